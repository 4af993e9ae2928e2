// Cells that carry their own unit: lengths such as 100' or 5 m, and angles such as 42°35'10"N.
import { parseDegrees } from '../../core/degrees.js';
import { lengthUnitNamed, METRES_PER_UNIT } from '../../core/units.js';
import { parseTypedNumber } from './numbers.js';

export type LengthUnit = keyof typeof METRES_PER_UNIT;

const LONGEST_QUANTITY = 64;

/** A length's number as typed, and its unit. */
export function splitLength(text: string): { digits: string; unit: LengthUnit } | undefined {
  const match = text.length <= LONGEST_QUANTITY && /^(.*\d)\s*([a-z][a-z .-]*|['′’"″”])$/i.exec(text);
  const unit = match && !Number.isNaN(parseTypedNumber(match[1])) && lengthUnitNamed(match[2]);
  return unit ? { digits: match[1], unit } : undefined;
}

/** True for an angle with minutes or a hemisphere. A name such as `S1` is not one. */
export function isAngle(text: string): boolean {
  const isMarked =
    text.length <= LONGEST_QUANTITY && /[°º˚].|[NSEW].*\d[., :]\d|\d[., :]\d.*[NSEW]|\d ?[NSEW]$/.test(text);
  return isMarked && parseDegrees(text) !== undefined;
}

/** The number in a length, or the last one in an angle, to tell the decimal mark by. Undefined for other text. */
export function numberWithin(text: string): string | undefined {
  return splitLength(text)?.digits ?? (isAngle(text) ? /([\d.,]+)\D*$/.exec(text)?.[1] : undefined);
}

/** Rounds away the noise of the division, so that 30.48 m is 100 ft. */
export function convertLength(amount: number, from: LengthUnit, to: LengthUnit): number {
  return from === to ? amount : Number(((amount * METRES_PER_UNIT[from]) / METRES_PER_UNIT[to]).toPrecision(14));
}
