// Chooses a surface's CRS and units, from the file, its .prj and the caller.

import { option } from '../../core/errors.js';
import { METRES_PER_UNIT, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs, CrsInput } from '../../crs/crs.js';
import { resolveChosenCrs } from '../../crs/resolve.js';
import type { TinUnits } from '../../tin/tin.js';
import { excerpt } from '../text/decode.js';
import { createLocalCrs, resolveStatedCrs, scaleToCrs } from '../text/stated-crs.js';
import { assumeZUnit, unitNamed } from '../units.js';
import type { Surface } from './surface.js';

export interface Georeferencing extends TinUnits {
  crs?: Crs;
}

/** Converts the surface's vertices, once, if they are in a unit that a TIN cannot have. */
export async function resolveGeoreferencing(
  surface: Surface,
  given: { crs?: CrsInput; zUnit?: ZUnit; nodata?: number },
  warn: WarningHandler,
): Promise<Georeferencing> {
  const xyz = surface.xyz.view();
  const crs = await (given.crs ? resolveChosenCrs(given.crs) : resolveStatedCrs(surface.crs, xyz, warn));
  if (surface.crsName && !surface.crs && !given.crs)
    warn(
      `It names its CRS, ${excerpt(surface.crsName)}, but gives no EPSG code, so none is used. Give one with ${option('crs')}.`,
      'DOUBTFUL_CRS',
    );
  const scale = scaleToCrs(surface.xyUnit, crs, warn);
  if (scale !== 1) {
    for (let at = 0; at < xyz.length; at++) if (at % 3 < 2) xyz[at] *= scale;
    surface.xyUnit = undefined;
  }
  if (surface.zUnit && !unitNamed(surface.zUnit) && !given.zUnit) {
    for (let at = 2; at < xyz.length; at += 3) if (xyz[at] !== given.nodata) xyz[at] *= METRES_PER_UNIT[surface.zUnit];
    surface.zUnit = 'm';
  }
  const { xyUnit } = surface;
  const statedZ = given.zUnit ?? unitNamed(surface.zUnit) ?? crs?.zUnit;
  const zUnit =
    statedZ ?? (crs?.geographic ? undefined : assumeZUnit(crs?.unit ?? METRES_PER_UNIT[xyUnit ?? 'm'], warn));
  if (crs || !xyUnit) return { crs, xyUnit: undefined, zUnit };
  return unitNamed(xyUnit) ? { crs, xyUnit: unitNamed(xyUnit), zUnit } : { crs: createLocalCrs(xyUnit), zUnit };
}
