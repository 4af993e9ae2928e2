// Look-ups in the EPSG tables. scripts/make-crs-tables.js writes them, and each says what its fields are.
import { METRES_PER_UNIT, Z_UNITS, type ZUnit } from '../core/units.js';
import type { Crs, Projection } from './crs.js';
import { ellipsoidOf, projectedOn, withoutGaps } from './epsg.js';
import { datumKey, findRow, findRows } from './rows.js';
import { COMPOUND, DATUMS, ELLIPSOIDS, GEOGRAPHIC, MERIDIANS, UNITS, VERTICAL } from './tables/geodetic.js';

const projectedTables = (): Promise<typeof import('./tables/projected.js')> => import('./tables/projected.js');

/** Metres or degrees in a unit. */
export function findUnit(code: number): number | undefined {
  const row = findRow(UNITS, code);
  return row && Number(row[1]);
}

export function findMeridian(code: number): number | undefined {
  const row = findRow(MERIDIANS, code);
  return row && Number(row[1]);
}

export function findEllipsoid(code: number): Crs['ellipsoid'] | undefined {
  const row = findRow(ELLIPSOIDS, code);
  return row && ellipsoidOf(Number(row[1]), Number(row[2]));
}

/** The unit of heights that is so many metres long. The old national feet count as feet. */
export function zUnitOf(metres: number): ZUnit | undefined {
  const within = (share: number): ZUnit | undefined =>
    Z_UNITS.find((unit) => Math.abs(metres / METRES_PER_UNIT[unit] - 1) < share);
  return within(1e-7) ?? within(1e-5);
}

export function findVerticalUnit(code: number): ZUnit | undefined {
  const row = findRow(VERTICAL, code);
  return row && zUnitOf(Number(row[1]));
}

/** Whether a vertical CRS measures downward. */
export const isDepth = (code: number): boolean => findRow(VERTICAL, code)?.[2] === 'down';

export function findGeographic(epsg: number): Crs | undefined {
  const row = findRow(GEOGRAPHIC, epsg);
  const datumRow = row && findRow(DATUMS, row[2]);
  const ellipsoid = datumRow && findEllipsoid(Number(datumRow[2]));
  if (!row || !datumRow || !ellipsoid) return undefined;
  const datum = withoutGaps({
    epsg: Number(datumRow[1]),
    primeMeridian: findMeridian(Number(datumRow[3])) || undefined,
  });
  return { name: row[1], epsg, geographic: true, unit: Number(row[3]), ellipsoid, datum };
}

/** The geographic CRS on each datum with this code, or with this EPSG or Esri name for it or its CRS. */
export function findDatums(datum: number | string): Crs[] {
  const rows = findRows(DATUMS, typeof datum === 'number' ? `\n${datum}|` : `|${datumKey(datum)}|`);
  return rows.map((row) => findGeographic(Number(row[1]))).filter((crs) => crs !== undefined);
}

/** What else the datum of a geographic CRS goes by. */
export function findDatumLabels(
  geographicCode: number,
): { code: number; meridian: number; esriName: string } | undefined {
  const row = findRow(DATUMS, findRow(GEOGRAPHIC, geographicCode)?.[2] ?? 0);
  return row && { code: Number(row[0]), meridian: Number(row[3]), esriName: row[4] };
}

export function parseProjection(text: string, axes?: string): Projection {
  const [method, ...pairs] = text.split(' ');
  const entries = pairs.map((pair) => pair.split('=')).map(([name, value]) => [name, Number(value)]);
  return withoutGaps({ method, parameters: Object.fromEntries(entries), axes: axes || undefined });
}

/** The projection that EPSG calls a conversion, such as 16011 for UTM zone 11N. */
export async function findProjection(code: number): Promise<Projection | undefined> {
  const row = findRow((await projectedTables()).CONVERSIONS, code);
  return row && parseProjection(row[1], row[2]);
}

function projectedFrom([code, name, , , unit, axes]: string[], base: Crs, projection: Projection | undefined): Crs {
  return projectedOn(base, {
    name: name.replace(/^\*/, () => `${base.name} / `),
    epsg: Number(code),
    unit: unit ? (findUnit(Number(unit)) ?? 1) : 1,
    projection: projection && axes ? { ...projection, axes } : projection,
  });
}

/** Every CRS on the datum of `base` that uses a method, those in use before the deprecated. */
export async function projectedOnDatum(base: Crs, method: string): Promise<Crs[]> {
  const { PROJECTED, CONVERSIONS } = await projectedTables();
  const conversions = new Map(findRows(CONVERSIONS, `|${method}`).map((row) => [row[0], row]));
  return findRows(PROJECTED, `@${base.epsg}|`).flatMap((row) => {
    const conversion = conversions.get(row[3]);
    return conversion ? [projectedFrom(row, base, parseProjection(conversion[1], conversion[2]))] : [];
  });
}

/** The codes that EPSG has moved to the datum of a geographic CRS. The tables keep each on the datum that it first had. */
export async function codesMovedTo(geographicCode: number): Promise<number[]> {
  return findRows((await projectedTables()).MOVED, `@${geographicCode}|`).map(([code]) => Number(code));
}

export async function findCrs(code: number): Promise<Crs | undefined> {
  const compound = findRow(COMPOUND, code);
  if (compound) {
    const horizontal = await findCrs(Number(compound[1]));
    return horizontal && withoutGaps({ ...horizontal, zUnit: findVerticalUnit(Number(compound[2])) });
  }
  const geographic = findGeographic(code);
  if (geographic) return geographic;
  const row = findRow((await projectedTables()).PROJECTED, code);
  const base = row && findGeographic(Number(row[2].slice(1)));
  return base && projectedFrom(row, base, await findProjection(Number(row[3])));
}
