// Between a time series' x and its dates.
import { invalidOption } from '../core/options/checks.js';

/** How x counts time. */
export interface Calendar {
  /** x is the number of these since `start`. */
  unit: 'months' | 'days' | 'seconds';
  /** Milliseconds since 1970 began. A time without a zone counts as UTC, and one without a date falls on that first day. */
  start: number;
  /** False where the times have no dates. */
  dated: boolean;
}

export const DAY_MS = 86_400_000;

/** The start of a month, counted from January of the year 0. */
export const monthStart = (months: number): number => new Date(0).setUTCFullYear(0, months, 1);

export function monthOf(time: number): number {
  const date = new Date(time);
  return 12 * date.getUTCFullYear() + date.getUTCMonth();
}

/** Milliseconds since 1970 began, from an x. */
export function timeAt({ unit, start }: Calendar, x: number): number {
  if (unit !== 'months') return start + x * (unit === 'days' ? DAY_MS : 1000);
  const month = monthOf(start) + Math.floor(x);
  return monthStart(month) + (x - Math.floor(x)) * (monthStart(month + 1) - monthStart(month));
}

export function xAt({ unit, start }: Calendar, time: number): number {
  if (unit !== 'months') return (time - start) / (unit === 'days' ? DAY_MS : 1000);
  const month = monthOf(time);
  return month - monthOf(start) + (time - monthStart(month)) / (monthStart(month + 1) - monthStart(month));
}

/**
 * Writes an x as ISO 8601 in UTC, one step finer than the calendar's unit.
 *
 * @example
 * formatTime({ unit: 'days', start: Date.UTC(2024, 0, 1), dated: true }, 1.5); // '2024-01-02T12:00:00'
 */
export function formatTime(calendar: Calendar, x: number): string {
  if (!calendar?.unit) throw invalidOption('The calendar', 'that of a profile whose x is time', calendar);
  const { unit, dated } = calendar;
  const date = new Date(Math.round(timeAt(calendar, x)));
  if (Number.isNaN(date.getTime())) throw invalidOption('x', 'a time that the calendar reaches', x);
  const text = date.toISOString();
  return text.slice(dated ? 0 : 11, { months: 10, days: 19, seconds: 23 }[unit]).replace(/\.000$/, '');
}
