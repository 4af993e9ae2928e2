// Whether two coordinate systems mean the same, however each was written.
import type { Crs, Projection } from './crs.js';

const near = (a: number, b: number, tolerance: number): boolean => Math.abs(a - b) <= tolerance;

/** Tells the US foot from the international, yet allows for a rounded figure. */
export const sameUnit = (a: number, b: number): boolean => near(a / b, 1, 1e-7);

export function sameEllipsoid(
  { ellipsoid: a }: Pick<Crs, 'ellipsoid'>,
  { ellipsoid: b }: Pick<Crs, 'ellipsoid'>,
): boolean {
  return near(a.semiMajor, b.semiMajor, 0.01) && near(a.semiMinor, b.semiMinor, 0.01);
}

export function sameDatum(a: Crs, b: Crs): boolean {
  if (a.datum?.epsg || b.datum?.epsg) return a.datum?.epsg === b.datum?.epsg;
  const [first, second] = [a, b].map(({ datum }) => [datum?.primeMeridian ?? 0, ...(datum?.toWgs84 ?? [])]);
  const agree = (_: unknown, i: number): boolean => near(first[i] ?? 0, second[i] ?? 0, 1e-7);
  return sameEllipsoid(a, b) && first.every(agree) && second.every(agree);
}

/** The parameters, less the differences that change nothing: whole turns, and the order of two parallels. */
function comparable({ parameters }: Projection): Projection['parameters'] {
  const { lat_1 = 0, lat_2 = 0, k_0 = 1, alpha = 0, gamma = 0 } = parameters;
  const parallels = { lat_1: Math.min(lat_1, lat_2), lat_2: Math.max(lat_1, lat_2) };
  return { ...parameters, ...parallels, k_0, alpha: (alpha + 360) % 360, gamma: (gamma + 360) % 360 };
}

function sameProjection(a: Projection, b: Projection): boolean {
  if (a.method !== b.method || a.axes !== b.axes) return false;
  const [first, second] = [comparable(a), comparable(b)];
  const tolerances: Record<string, number> = { x_0: 0.01, y_0: 0.01, k_0: 1e-9 };
  const agree = (key: string): boolean => near(first[key] ?? 0, second[key] ?? 0, tolerances[key] ?? 1e-7);
  return Object.keys({ ...first, ...second }).every(agree);
}

/** Whether x and y mean the same in both, however each was written. Names and vertical parts do not count. */
export function sameCrs(a: Crs | undefined, b: Crs | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.epsg && a.epsg === b.epsg) return true;
  if (a.geographic !== b.geographic || !sameUnit(a.unit, b.unit) || !sameDatum(a, b)) return false;
  if (a.projection && b.projection) return sameProjection(a.projection, b.projection);
  return a.geographic || (!a.projection && !b.projection && a.name === b.name && a.epsg === b.epsg);
}
