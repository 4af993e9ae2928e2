// EPSG codes. The usual ones are built here, so that most runs never load the tables.
import type { Crs, Projection } from './crs.js';

/** Takes an inverse flattening of 0 to mean a sphere, as WKT does. */
export function ellipsoidOf(semiMajor: number, inverseFlattening: number): Crs['ellipsoid'] {
  return { semiMajor, semiMinor: inverseFlattening === 0 ? semiMajor : semiMajor * (1 - 1 / inverseFlattening) };
}

export function inverseFlatteningOf({ semiMajor, semiMinor }: Crs['ellipsoid']): number {
  return semiMajor === semiMinor ? 0 : semiMajor / (semiMajor - semiMinor);
}

function lonLat(epsg: number, name: string, inverseFlattening: number): Crs {
  const ellipsoid = ellipsoidOf(6_378_137, inverseFlattening);
  return { name, epsg, geographic: true, unit: 1, ellipsoid, datum: { epsg } };
}

const wgs84 = (): Crs => lonLat(4326, 'WGS 84', 298.257223563);
const nad83 = (): Crs => lonLat(4269, 'NAD83', 298.257222101);
const etrs89 = (): Crs => lonLat(4258, 'ETRS89', 298.257222101);

export const WGS84: Crs = wgs84();

/** A CRS on the datum of `base`. */
export function projectedOn(base: Crs, own: Pick<Crs, 'name' | 'epsg' | 'unit' | 'projection'>): Crs {
  return withoutGaps({ ...own, geographic: false, ellipsoid: base.ellipsoid, datum: base.datum });
}

/** Drops undefined fields, so that the value comes back from JSON as it went in. */
export function withoutGaps<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T;
}

export function utm(zone: number, south: boolean): Projection {
  const parameters = { lon_0: 6 * zone - 183, k_0: 0.9996, x_0: 500_000 };
  return { method: 'tmerc', parameters: south ? { ...parameters, y_0: 10_000_000 } : parameters };
}

const UTM_FAMILIES = [
  { zoneZero: 32600, first: 1, last: 60, base: wgs84, south: false },
  { zoneZero: 32700, first: 1, last: 60, base: wgs84, south: true },
  { zoneZero: 26900, first: 1, last: 23, base: nad83, south: false },
  { zoneZero: 25800, first: 28, last: 38, base: etrs89, south: false },
];

export function usualCrs(epsg: number): Crs | undefined {
  if (epsg === 3857) {
    const projection = { method: 'webmerc', parameters: {} };
    return projectedOn(WGS84, { name: 'WGS 84 / Pseudo-Mercator', epsg, unit: 1, projection });
  }
  for (const { zoneZero, first, last, base, south } of UTM_FAMILIES) {
    const geographic = base();
    const zone = epsg - zoneZero;
    if (epsg === geographic.epsg) return geographic;
    if (zone < first || zone > last) continue;
    const name = `${geographic.name} / UTM zone ${zone}${south ? 'S' : 'N'}`;
    return projectedOn(geographic, { name, epsg, unit: 1, projection: utm(zone, south) });
  }
  return undefined;
}

/** The usual UTM systems whose zone holds a longitude. */
export function usualZonesAt(lon: number): Crs[] {
  return UTM_FAMILIES.flatMap(({ zoneZero }) => usualCrs(zoneZero + Math.ceil((lon + 180) / 6)) ?? []);
}
