// Esri's codes, such as ESRI:102003.
import type { Crs } from './crs.js';
import { ellipsoidOf, projectedOn, withoutGaps } from './epsg.js';
import { identify, withKnownDatum } from './identify.js';
import { findGeographic, parseProjection } from './registry.js';
import { findRow } from './rows.js';

function geographicFrom([, name, unit, known, semiMajor, inverseFlattening, meridian]: string[]): Crs {
  const ellipsoid = ellipsoidOf(Number(semiMajor), Number(inverseFlattening));
  const datum = findGeographic(Number(known))?.datum ?? withoutGaps({ primeMeridian: Number(meridian) || undefined });
  // As for a .prj, a datum may be known by its name.
  return withKnownDatum({ name, geographic: true, unit: Number(unit), ellipsoid, datum }, known ? [] : [name]);
}

/** The CRS with this code, or EPSG's own if one equals it. */
export async function findEsriCrs(code: number): Promise<Crs | undefined> {
  const { ESRI_GEOGRAPHIC, ESRI_PROJECTED } = await import('./tables/esri.js');
  const [, name, baseCode = code, unit, terms, axes] = findRow(ESRI_PROJECTED, code) ?? [];
  const row = findRow(ESRI_GEOGRAPHIC, baseCode);
  const base = row ? geographicFrom(row) : name ? findGeographic(Number(baseCode)) : undefined;
  if (!base || !name) return base && identify(base);
  const projection = terms ? parseProjection(terms, axes) : undefined;
  return identify(projectedOn(base, { name, unit: Number(unit), projection }));
}
