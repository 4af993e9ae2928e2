// Round dates and times for a chart's x axis.
import { type Calendar, DAY_MS, monthOf, monthStart, timeAt, xAt } from '../profile/calendar.js';
import type { Tick } from './chart-axes.js';
import { ticksBetween } from './ticks.js';

const MAX_TICKS = 8;
const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];
const STEPS = [
  [1, [1, 2, 5, 10, 20, 50, 100, 200, 500]],
  [SECOND, [1, 2, 5, 15, 30]],
  [MINUTE, [1, 2, 5, 15, 30]],
  [HOUR, [1, 2, 3, 6, 12]],
  [DAY_MS, [1, 2, 4, 7, 14]],
] as const;

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** The times of the ticks, and how much of an ISO date tells them apart. */
function roundTimes(calendar: Calendar, low: number, high: number): [times: number[], length: number] {
  const finest = { months: Infinity, days: DAY_MS, seconds: 1 }[calendar.unit];
  const steps = STEPS.flatMap(([unit, counts]) => counts.map((count) => count * unit));
  const step = steps.find((size) => size >= finest && size * MAX_TICKS >= high - low);
  if (step) return [multiples(step, low, high), step >= DAY_MS ? 10 : step >= MINUTE ? 16 : step >= SECOND ? 19 : 23];
  const [first, last] = [monthOf(low - 1) + 1, monthOf(high)];
  const months = [1, 2, 3, 6].find((count) => count * MAX_TICKS >= last - first);
  if (months) return [multiples(months, first, last).map(monthStart), 7];
  return [ticksBetween(first / 12, last / 12, MAX_TICKS, 1).map((year) => monthStart(12 * year)), 4];
}

export function dateTicks(calendar: Calendar, low: number, high: number): Tick[] {
  const [times, length] = roundTimes(calendar, timeAt(calendar, low), timeAt(calendar, high));
  let day = '';
  return times.map((time) => {
    const text = new Date(time).toISOString().slice(0, length).replace('T', ' ');
    // A time shows its date only where that changes.
    const isBare = length > 10 && (!calendar.dated || text.startsWith(day || 'none'));
    day = text.slice(0, 10);
    return { value: xAt(calendar, time), label: isBare ? text.slice(11) : text };
  });
}
