import { plainMinus } from './degrees.js';
import { invalidOption } from './options/checks.js';

/** The Earth's mean radius in metres. */
export const EARTH_RADIUS = 6_371_008.8;

/**
 * The metres in each unit of length that a `zUnit` or an `xyUnit` may name.
 * @example
 * METRES_PER_UNIT.ft; // 0.3048
 */
export const METRES_PER_UNIT = {
  m: 1,
  km: 1000,
  dm: 0.1,
  cm: 0.01,
  mm: 0.001,
  ft: 0.3048,
  'us-ft': 1200 / 3937,
  mi: 1609.344,
  nmi: 1852,
  in: 0.0254,
  yd: 0.9144,
} as const;

type LengthUnit = keyof typeof METRES_PER_UNIT;

const UNIT_NAMES: readonly [LengthUnit, RegExp][] = [
  ['m', /^(m|met(er|re)s?)$/],
  ['km', /^(km|kilomet(er|re)s?)$/],
  ['ft', /^((international|intl)?(ft|foot|feet)|['′’])$/],
  ['us-ft', /^(us(survey)?(ft|foot|feet)|(ft|foot|feet)us|survey(foot|feet))$/],
  ['dm', /^(dm|decimet(er|re)s?)$/],
  ['cm', /^(cm|centimet(er|re)s?)$/],
  ['mm', /^(mm|millimet(er|re)s?)$/],
  ['mi', /^(mi|miles?)$/],
  ['nmi', /^(nmi|nauticalmiles?)$/],
  ['in', /^(in|inch(es)?|["″”])$/],
  ['yd', /^(yds?|yards?)$/],
];

/** The unit of a name such as `km`, `Metres` or `US survey foot`. */
export function lengthUnitNamed(name: string): LengthUnit | undefined {
  const key = name.toLowerCase().replace(/[\s_.()-]/g, '');
  return UNIT_NAMES.find(([, pattern]) => pattern.test(key))?.[0];
}

/** The units that heights may be stored in. */
export const Z_UNITS = ['m', 'ft', 'us-ft', 'dm', 'cm', 'mm'] as const;
export type ZUnit = (typeof Z_UNITS)[number];

export const MB = 2 ** 20;
const BYTES_PER_UNIT = { b: 1, kb: 2 ** 10, mb: MB, gb: 2 ** 30, tb: 2 ** 40 };

function parseQuantity(text: string): { amount: number; unit: string } {
  const match = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z-]*|['′’"″”])\s*$/i.exec(plainMinus(text));
  return { amount: Number(match?.[1]), unit: match?.[2].toLowerCase() ?? '' };
}

function scaled(amount: number, unit: string, units: Readonly<Record<string, number>>): number {
  return Object.hasOwn(units, unit) ? amount * units[unit] : Number.NaN;
}

/** Metres from text such as `250`, `10km` or `30ft`. `name` is what an error calls the value. */
export function parseLength(name: string, text: string): number {
  const { amount, unit } = parseQuantity(text);
  const metres = scaled(amount, lengthUnitNamed(unit || 'm') ?? '', METRES_PER_UNIT);
  if (Number.isFinite(metres)) return metres;
  throw invalidOption(name, 'a length such as 250, 10km or 30ft', text);
}

/** Bytes from text such as `256MB` or `2G`; the units are powers of 1024. */
export function parseSize(name: string, text: string): number {
  const { amount, unit } = parseQuantity(text);
  const bytes = scaled(amount, unit.replace(/^([kmgt])(ib)?$/, '$1b'), BYTES_PER_UNIT);
  if (bytes > 0 && Number.isFinite(bytes)) return Math.floor(bytes);
  throw invalidOption(name, 'a size with its unit, such as 256MB or 2GB', text);
}

/** A size in the form that `parseSize` reads, rounded up. */
export function formatSize(bytes: number): string {
  return bytes < MB ? `${Math.ceil(bytes / 1024)}KB` : `${Math.ceil(bytes / MB)}MB`;
}

/** A whole number with commas between its thousands. `toLocaleString` takes 15 ms to start. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A count with its noun, such as `1 vertex` or `2,000 vertices`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** A number to at most `digits` significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** A point as it would be typed. */
export function formatPoint(point: readonly number[]): string {
  return point.map((value) => formatNumber(value, 10)).join();
}

export function formatLength(metres: number): string {
  return Math.abs(metres) >= 10_000 ? `${formatNumber(metres / 1000)} km` : `${formatNumber(metres)} m`;
}

export function formatArea(squareMetres: number): string {
  return squareMetres >= 100_000 ? `${formatNumber(squareMetres / 1e6)} km²` : `${formatNumber(squareMetres)} m²`;
}

/**
 * Numbers as summaries, maps and charts word them.
 * @example
 * format.length(12_500); // '12.5 km'
 */
export const format = {
  area: formatArea,
  count: formatCount,
  counted,
  length: formatLength,
  number: formatNumber,
  point: formatPoint,
  size: formatSize,
};
