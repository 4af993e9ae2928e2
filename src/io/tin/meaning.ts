// Settles what a surface's numbers mean, from the file, its .prj and the caller.

import { SightlineError } from '../../core/errors.js';
import type { WarningHandler } from '../../core/run.js';
import { METRES_PER_UNIT, type ZUnit } from '../../core/units.js';
import type { Crs, CrsInput } from '../../crs/crs.js';
import { describeCrs, resolveChosenCrs, resolveCrs } from '../../crs/resolve.js';
import type { TinUnits } from '../../tin/tin.js';
import { assumeZUnit } from '../units.js';
import type { Surface } from './surface.js';

export interface Meaning extends TinUnits {
  crs?: Crs;
}

/** A mesh's header is often wrong, and nothing here needs a CRS, so one that cannot be right is only dropped. */
async function statedCrs({ crs: text, xyz }: Surface, warn: WarningHandler): Promise<Crs | undefined> {
  if (text === undefined) return undefined;
  const remedy = 'It is ignored; name the right one with --crs.';
  try {
    const crs = await resolveCrs(text);
    const isOffGlobe = (value: number, at: number): boolean => Math.abs(value * crs.unit) > [360, 90, Infinity][at % 3];
    if (!crs.geographic || !xyz.view().some(isOffGlobe)) return crs;
    warn(`Its CRS, ${describeCrs(crs)}, is lon/lat, but its coordinates are not. ${remedy}`);
  } catch (error) {
    if (!(error instanceof SightlineError)) throw error;
    warn(`Its CRS cannot be read. ${remedy} (${error.message})`);
  }
  return undefined;
}

export async function meaningOf(
  surface: Surface,
  given: { crs?: CrsInput; zUnit?: ZUnit },
  warn: WarningHandler,
): Promise<Meaning> {
  const crs = await (given.crs ? resolveChosenCrs(given.crs) : statedCrs(surface, warn));
  const stated = surface.xyUnit && METRES_PER_UNIT[surface.xyUnit];
  if (crs && stated && (crs.geographic || Math.abs(stated / crs.unit - 1) > 1e-3)) {
    warn(`It gives x and y in ${surface.xyUnit}, but ${describeCrs(crs)} does not. The CRS is followed.`);
  }
  const statedZ = given.zUnit ?? surface.zUnit ?? crs?.zUnit;
  const zUnit = statedZ ?? (crs?.geographic ? undefined : assumeZUnit(crs?.unit ?? stated ?? 1, warn));
  return { crs, xyUnit: crs ? undefined : surface.xyUnit, zUnit };
}
