// Finds the EPSG codes of a CRS that was spelled out, so that it gets its datum shift and is written by its code.

import { crsFromCode } from './codes.js';
import { sameCrs, sameEllipsoid } from './compare.js';
import type { Crs } from './crs.js';
import { usualZonesAt, withoutGaps } from './epsg.js';
import { codesMovedTo, findDatums, findGeographic, projectedOnDatum } from './registry.js';
import { plainName } from './rows.js';

/** `crs` on the first of the named or numbered datums that EPSG has with the same ellipsoid and meridian. */
export function withKnownDatum(crs: Crs, hints: readonly (string | number | undefined)[]): Crs {
  const meridian = crs.datum?.primeMeridian ?? 0;
  const known = hints
    .flatMap((hint) => (hint ? findDatums(hint) : []))
    .find((base) => sameEllipsoid(base, crs) && Math.abs((base.datum?.primeMeridian ?? 0) - meridian) < 1e-6);
  return known ? { ...crs, ellipsoid: known.ellipsoid, datum: withoutGaps({ ...crs.datum, ...known.datum }) } : crs;
}

async function findTwin(crs: Crs, claimed: number | undefined): Promise<Crs | undefined> {
  const named = claimed ? await crsFromCode(claimed) : undefined;
  // A claim stands unless the parameters contradict it. It also settles a datum whose name was not recognised.
  const datum = crs.datum?.epsg ? crs.datum : named?.datum;
  if (named && sameEllipsoid(named, crs) && sameCrs(named, { ...crs, datum })) return named;
  const base = findGeographic(crs.datum?.epsg ?? 0);
  const { projection } = crs;
  if (!base || !projection) return sameCrs(base, crs) ? base : undefined;
  const usual = usualZonesAt(projection.parameters.lon_0 ?? 0).find((zone) => sameCrs(zone, crs));
  if (usual && !claimed) return usual;
  const twins = (await projectedOnDatum(base, projection.method)).filter((candidate) => sameCrs(candidate, crs));
  for (const code of await codesMovedTo(base.epsg ?? 0)) {
    const moved = await crsFromCode(code);
    if (moved && sameCrs({ ...moved, datum: base.datum }, crs)) twins.push(moved);
  }
  const isNamed = (twin: Crs): boolean => plainName(twin.name) === plainName(crs.name);
  return twins.find((twin) => twin.epsg === claimed) ?? usual ?? twins.find(isNamed) ?? twins[0];
}

/** EPSG's own CRS if one equals `crs`, else `crs`. `claimed` is the code that its text gave, if any. */
export async function identify(crs: Crs, claimed?: number): Promise<Crs> {
  const twin = await findTwin(crs, claimed);
  return twin ? { ...twin, datum: withoutGaps({ ...twin.datum, toWgs84: crs.datum?.toWgs84 }) } : crs;
}
