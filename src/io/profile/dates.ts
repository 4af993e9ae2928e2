// Dates and times as x. 01/02/2024 means different days to different people, so other dates must show the order.
import type { WarningHandler } from '../../core/warnings.js';
import { type Calendar, DAY_MS, monthOf, monthStart } from '../../profile/calendar.js';
import { DecimalList } from '../../profile/decimals.js';
import { invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';

interface Moment {
  form: 'month' | 'date' | 'time of day';
  /** Milliseconds since 1970 began, to the whole second. */
  time: number;
  /** The digits after the seconds' decimal mark. */
  fraction: string;
  hasClock: boolean;
}

const DATE = /^(\d{4})(?:[-/](\d\d?)|([-/.])(\d\d?)\3(\d\d?))(?:[T ]+(.+))?$/i;
/** With dots, the day comes first wherever this form is used. */
const DOTTED = /^(\d\d?)\.(\d\d?)\.(\d{4})\b/;
const YEAR_LAST = /^(\d\d?)([-/])(\d\d?)\2(\d{4})\b/;
const NAMED = /^(?:(\d\d?)[- ])?([a-z]{3,9})\.?[- ](?:(\d\d?),? )?(\d{4})\b/i;
const COMPACT = /^(\d{4})(\d\d)(?:(\d\d)(?:[T _]?(\d\d):?(\d\d)(?::?(\d\d))?(Z)?)?)?$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)? ?(?:([AP])M ?)?(?:Z|UTC|([-+])(\d\d):?([0-5]\d)?)?$/i;

/** True also for the forms that are refused, so that the refusal can name the cause. */
export const looksLikeTime = (text: string): boolean =>
  /^\d+(?:[-/:]\d|\.\d\d?\.\d{1,4}(?<!\.\d{3})\b|[- ][a-z]{3})|^(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]{0,6}[- ]\d/i.test(
    text,
  );

function parseClock(text: string): Moment | undefined {
  const match = CLOCK.exec(text);
  if (!match || Number(match[1]) > (match[5] ? 12 : 24)) return undefined;
  const [, typedHours, minutes, seconds = 0, fraction = '', half, sign, zoneHours = 0, zoneMinutes = 0] = match;
  const hours = half ? (Number(typedHours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(typedHours);
  const zone = (sign === '-' ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const time = 1000 * (60 * (60 * hours + Number(minutes) - zone) + Number(seconds));
  return { form: 'time of day', time, fraction, hasClock: true };
}

/** Respells `5 Jan 2024`, `Jan 5, 2024` and `January 2024` year first. */
function withoutMonthName(text: string): string {
  return text.replace(NAMED, (whole, before?: string, name = '', after?: string, year?: string) => {
    const month = MONTHS.findIndex((known) => known.startsWith(name.toLowerCase())) + 1;
    const day = before ?? after;
    return month === 0 || (before && after) ? whole : `${year}-${month}${day ? `-${day}` : ''}`;
  });
}

/** Respells `202401`, `20240131` and `20240131T153000`. */
function expandCompact(text: string): string {
  const [, year, month, day, hours, minutes, seconds = '00'] = COMPACT.exec(text) ?? [];
  if (!year) return text;
  return `${year}-${month}${day ? `-${day}` : ''}${hours ? `T${hours}:${minutes}:${seconds}` : ''}`;
}

/** Whether the first cells of x are dates. Digits alone, as in `20240131`, need the heading's word for it. */
export function holdsDates(heading: string, cells: readonly string[], warn: WarningHandler): boolean {
  if (looksLikeTime(cells[0])) return true;
  const isDate = /date|datum|fecha|^data$|^day$|yyyy/i.test(heading);
  const isCompact = (cell: string): boolean => /^(?:1[6-9]|2[01])\d{4}/.test(cell) && !!parseMoment(cell, undefined);
  const areCompact = cells.every(isCompact);
  // 200105 may be May 2001 or the fifth of January 2020, and ten or more digits under "time" may count seconds.
  const isSure =
    cells[0].length === 6
      ? /month|yyyymm/i.test(heading)
      : isDate || /\D/.test(cells[0]) || (/time/i.test(heading) && cells[0].length !== 10);
  if (areCompact && isSure) return true;
  // Spreadsheets hold a date as a count of days, such as 45321.
  if (isDate ? cells.every((cell) => /^\d{5,8}(?:[.,]\d+)?$/.test(cell)) : areCompact && cells[0].length === 8) {
    const remedy = 'If they are dates, write them as 2024-01-31, or as 20240131 under the heading "date".';
    warn(`Values of x such as ${cells[0]} are taken as plain numbers. ${remedy}`, 'AMBIGUOUS_INPUT');
  }
  return false;
}

type DateOrder = 'day first' | 'month first';

/** The order of dates such as `15/01/2024`, as the first with a number above 12 shows it. */
export function findDateOrder(texts: readonly string[]): DateOrder | undefined {
  for (const text of texts) {
    const [, first, , second] = YEAR_LAST.exec(text) ?? [];
    if (Number(first) > 12) return 'day first';
    if (Number(second) > 12) return 'month first';
  }
  return undefined;
}

function parseMoment(text: string, order: DateOrder | undefined): Moment | undefined {
  const yearFirst = order ? text.replace(YEAR_LAST, order === 'day first' ? '$4-$3-$1' : '$4-$1-$3') : text;
  const match = DATE.exec(withoutMonthName(expandCompact(yearFirst)).replace(DOTTED, '$3-$2-$1'));
  if (!match) return parseClock(text);
  const [, year, loneMonth, , month = loneMonth, day, clockText] = match;
  const months = 12 * Number(year) + Number(month) - 1;
  const time = monthStart(months) + (Number(day ?? 1) - 1) * DAY_MS;
  if (Number(month) < 1 || Number(month) > 12 || monthOf(time) !== months) return undefined;
  if (!clockText) return { form: day ? 'date' : 'month', time, fraction: '', hasClock: false };
  const clock = day ? parseClock(clockText) : undefined;
  return clock && { ...clock, form: 'date', time: time + clock.time };
}

/** Milliseconds since 1970 began, or NaN. */
export function parseTime(text: string, order: DateOrder | undefined): number {
  const moment = parseMoment(text, order);
  return moment ? moment.time + 1000 * Number(`0.${moment.fraction}`) : NaN;
}

/** Gathers a column of dates as the time since the first. */
export class DateList {
  readonly typed: string[] = [];
  /** Months, or else seconds. */
  readonly elapsed = new DecimalList();
  private first?: Moment;
  private hasClock = false;

  constructor(private readonly order: DateOrder | undefined) {}

  push(text: string, line: number): void {
    const moment = parseMoment(text, this.order);
    if (!moment) {
      const isUnclear = !this.order && YEAR_LAST.test(text);
      const fault = isUnclear ? 'could have the day or the month first' : 'cannot be read as a date';
      throw invalid(
        `Line ${line}: ${text ? `${excerpt(text)} ${fault}` : 'the date is missing'}. Write it year first, as in 2024-01-31, 2024-01-31T15:30:00Z or 2024-01.`,
      );
    }
    this.first ??= moment;
    const { form, time } = this.first;
    if (moment.form !== form)
      throw invalid(
        `Line ${line}: ${excerpt(text)} is a ${moment.form}, but the first row has a ${form}. Write them all alike.`,
      );
    this.hasClock ||= moment.hasClock;
    this.typed.push(text);
    this.elapsed.push(
      form === 'month'
        ? String(monthOf(moment.time) - monthOf(time))
        : `${(moment.time - time) / 1000}.${moment.fraction}`,
    );
  }

  finish(): { x: DecimalList; calendar: Calendar } {
    const { form, time: start = 0 } = this.first ?? {};
    const unit = form === 'month' ? 'months' : this.hasClock ? 'seconds' : 'days';
    const calendar: Calendar = { unit, start, dated: form !== 'time of day' };
    if (unit !== 'days') return { x: this.elapsed, calendar };
    const days = new DecimalList();
    for (const seconds of this.elapsed.finish().values) days.push(String((1000 * seconds) / DAY_MS));
    return { x: days, calendar };
  }
}
