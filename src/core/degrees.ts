// Reads angles as people write them: 43.9N, W70.25, 42°35'10"N, N 42 35.17.
import type { Pair } from './options/checks.js';

export interface Degrees {
  /** Negative to the south and the west. */
  degrees: number;
  /** Known only from a hemisphere letter. */
  axis?: 'lon' | 'lat';
}

/** Replaces the minus sign and dashes that web pages and word processors write with a hyphen. */
export const plainMinus = (text: string): string => text.replace(/[\u2212\u2010-\u2015\uff0d]/g, '-');

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW]?) ?([-+]?)${PART}(?: ?[°º˚d:]? ?(?<!\d)${PART}(?: ?[':]? ?(?<!\d)${PART} ?"?| ?'?)| ?[°º˚]?) ?([NSEW]?)$`,
  'i',
);

/** One angle in decimal degrees, or in degrees, minutes and seconds, with a sign or a hemisphere letter. */
export function parseDegrees(text: string): Degrees | undefined {
  const plain = plainMinus(text)
    .replace(/[′’‘´]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/\s+/g, ' ');
  const match = ANGLE.exec(plain.trim());
  if (!match) return undefined;
  const [, before, sign, , , , after] = match;
  const parts = match.slice(3, 6).flatMap((part) => (part ? [Number(part.replace(',', '.'))] : []));
  // Only the last part may have a fraction, and minutes and seconds end at 60.
  if (parts.some((part, i) => (i > 0 && part > 60) || (i < parts.length - 1 && part % 1 !== 0))) return undefined;
  const hemisphere = (before + after).toUpperCase();
  // "-70W" could mean either side.
  if (hemisphere.length > 1 || (hemisphere && sign === '-')) return undefined;
  const size = parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
  const degrees = sign === '-' || hemisphere === 'S' || hemisphere === 'W' ? -size : size;
  if (!hemisphere) return { degrees };
  const axis = 'NS'.includes(hemisphere) ? 'lat' : 'lon';
  return size <= (axis === 'lat' ? 90 : 360) ? { degrees, axis } : undefined;
}

const LONGEST_POINT = 100;

/**
 * The longitude and latitude of a point with hemisphere letters, in either order, or with degree signs alone, where
 * `latitudeFirst` gives the order. Two plain numbers are not read, since they may not be degrees.
 */
export function parseLonLat(text: string, latitudeFirst = false): Pair | undefined {
  if (text.length > LONGEST_POINT) return undefined;
  // Commas and spaces also occur inside an angle, so try every place that could part the two.
  const readings = new Map<string, Pair>();
  for (const { index, 0: gap } of text.matchAll(/\s*[,;/]\s*|\s+|(?<=[NSEW])(?=\d)|(?<=[\d°'"′″])(?=[NSEW])/gi)) {
    const halves = [text.slice(0, index), text.slice(index + gap.length)];
    const [first, second] = halves.map(parseDegrees);
    if (!first || !second) continue;
    const hasLetters = first.axis && second.axis && first.axis !== second.axis;
    if (!hasLetters && (first.axis || second.axis || !halves.every((half) => /[°º˚]/.test(half)))) continue;
    const isSwapped = hasLetters ? first.axis === 'lat' : latitudeFirst;
    const point: Pair = isSwapped ? [second.degrees, first.degrees] : [first.degrees, second.degrees];
    readings.set(point.join(), point);
  }
  return readings.size === 1 ? [...readings.values()][0] : undefined;
}
