// Writes a cell's number in full, keeping what its format adds to the meaning: a date, a time, a unit or leading zeros.
import { lengthUnitNamed } from '../../core/units.js';

export type NumberWriter = (value: number) => string;

const DAY_MS = 86_400_000;
/** The quoted and escaped text in a format's code. */
const LITERAL = /"([^"]*)"|\\(.)/g;

/** A code that stands for one of the formats that a workbook gives only by number. */
export function findBuiltInCode(id: number): string {
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || (id >= 45 && id <= 47)) return 'h:mm';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy' : '';
}

/** Days count from 1900 or 1904. Excel takes 1900 for a leap year, so its first two months are a day out. */
function writeDate(days: number, from1904: boolean): string {
  const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const date = new Date(origin + Math.round(days * DAY_MS));
  return Number.isNaN(date.getTime()) ? '#NUM!' : date.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, '');
}

/** Hours, minutes and seconds. The hours may pass 24. */
function writeTime(days: number): string {
  const ms = Math.round(Math.abs(days) * DAY_MS);
  const parts = [Math.floor(ms / 3_600_000), Math.floor(ms / 60_000) % 60, (ms % 60_000) / 1000];
  return (days < 0 ? '-' : '') + parts.map((part) => (part < 10 ? `0${part}` : part)).join(':');
}

export function createNumberWriter(code: string, from1904: boolean): NumberWriter {
  const [positive] = code.slice(0, 255).split(';');
  const pattern = positive.replace(LITERAL, '').replace(/\[(?![hms]+\])[^\]]*\]|[_*].|general/gi, '');
  const unit = [...positive.matchAll(LITERAL)]
    .map((match) => match[1] ?? match[2])
    .join('')
    .trim();
  if (/[0#]|^$/.test(pattern.trim()) && !/[ydhs]/i.test(pattern)) {
    // A comma after the digits shows thousands, so that the unit is not that of the number.
    if (lengthUnitNamed(unit) && !/,(?![0#])/.test(pattern)) return (value) => `${value} ${unit}`;
    if (/^00+$/.test(positive))
      return (value) => String(value).replace(/^\d+$/, (n) => n.padStart(positive.length, '0'));
    return String;
  }
  if (/[yd]/i.test(pattern) || /^[^hs]*m[^hs]*$/i.test(pattern)) return (value) => writeDate(value, from1904);
  return /[hs]/i.test(pattern) ? writeTime : String;
}
