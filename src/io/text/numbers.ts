// Strict reading of numbers: the whole text is a decimal number, or the result is NaN.
import { plainMinus } from '../../core/degrees.js';

const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** The number in `text` from `start` to `end`, with a decimal point and no spaces. NaN unless it is finite. */
export function parseNumber(text: string, start = 0, end: number = text.length): number {
  const first = text.charCodeAt(start);
  const from = first === 45 ? start + 1 : start;
  let whole = 0;
  let point = -1;
  let i = from;
  for (; i < end; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
    else if (digit === -2 && point < 0) point = i;
    else break;
  }
  const digits = end - from - (point < 0 ? 0 : 1);
  if (i === end && digits > 0 && digits <= 15) {
    // Both operands are exact, so the one division rounds as Number() does.
    const size = point < 0 ? whole : whole / POWERS_OF_TEN[end - point - 1];
    return first === 45 ? -size : size;
  }
  const piece = text.slice(start, end);
  const value = DECIMAL.test(piece) ? Number(piece) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

/** True for text such as `1,234` or `1.234`, whose mark may set off either decimals or thousands. */
export function mayBeThousands(text: string): boolean {
  return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(plainMinus(text));
}

/** Respelling takes time that grows as the square of a text's length. */
const LONGEST_NUMBER = 400;
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;

/**
 * A number as people type it, respelled for `parseNumber` with the same digits: `1,5`, `1.234,5`, `1,234.5`, `−2`,
 * `1.5D3`, `42.5°`. A lone comma or point is the decimal mark; see `mayBeThousands`. Other text stays unreadable.
 */
export function plainDecimal(typed: string): string {
  if (typed.length > LONGEST_NUMBER) return typed;
  const text = plainMinus(typed.trim()).replace(/(?<=\d)°$/, '');
  const grouped = mayBeThousands(text) ? null : GROUPED.exec(text);
  if (grouped) return grouped[1].replaceAll(grouped[2], '') + (grouped[3] ? `.${grouped[3]}` : '');
  return text.replace(',', '.').replace(/(?<=\.\d*)d(?=[-+]?\d+$)/i, 'e');
}

/** `parseNumber`, but taking every spelling that `plainDecimal` does. */
export function parseTypedNumber(text: string): number {
  const value = parseNumber(text);
  return Number.isNaN(value) ? parseNumber(plainDecimal(text)) : value;
}

/** True for the words that programs write in place of a missing number. */
export function isMissing(text: string): boolean {
  return /^(?:|[-+]?nan|na|#?n\/a|null|none)$/i.test(text);
}
