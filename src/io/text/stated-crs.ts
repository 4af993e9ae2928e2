// Decides the CRS of points whose file states a unit for x and y, or an EPSG code in its text.

import { option, SightlineError } from '../../core/errors.js';
import { METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { describeCrs } from '../../crs/crs.js';
import { WGS84 } from '../../crs/epsg.js';
import { resolveCrs } from '../../crs/resolve.js';
import type { GridHeader } from '../../raster/grid.js';
import { unitNamed } from '../units.js';
import type { LengthUnit } from './quantities.js';
import { warnAbout } from './read-text.js';

export function createLocalCrs(unit: LengthUnit): Crs {
  return { name: `Local grid in ${unit}`, geographic: false, unit: METRES_PER_UNIT[unit], ellipsoid: WGS84.ellipsoid };
}

/** A text file's header is often wrong, so a CRS that cannot be right is only dropped. `xyz` holds points to test it on. */
export async function resolveStatedCrs(
  text: string | undefined,
  xyz: Float64Array | number[],
  warn: WarningHandler,
): Promise<Crs | undefined> {
  if (text === undefined) return undefined;
  const remedy = `It is ignored; name the right one with ${option('crs')}.`;
  try {
    const crs = await resolveCrs(text);
    const isOffGlobe = (value: number, at: number): boolean => Math.abs(value * crs.unit) > [360, 90, Infinity][at % 3];
    if (!crs.geographic || !xyz.some(isOffGlobe)) return crs;
    warn(`Its CRS, ${describeCrs(crs)}, is lon/lat, but its coordinates are not. ${remedy}`, 'DOUBTFUL_CRS');
  } catch (error) {
    if (!(error instanceof SightlineError)) throw error;
    warn(`Its CRS cannot be read. ${remedy} (${error.message})`, 'DOUBTFUL_CRS');
  }
  return undefined;
}

/**
 * What to multiply x and y by, to bring them from their stated unit to the CRS's. A map's coordinates may be given in km
 * or miles, but feet beside a CRS in metres more likely mean that one of the two is wrong.
 */
export function scaleToCrs(unit: LengthUnit | undefined, crs: Crs | undefined, warn: WarningHandler): number {
  if (!unit || !crs) return 1;
  const scale = METRES_PER_UNIT[unit] / crs.unit;
  if (!crs.geographic && Math.abs(scale - 1) <= 1e-3) return 1;
  const isConverted = !crs.geographic && !unitNamed(unit);
  const outcome = isConverted ? "They are converted, so type points in the CRS's unit." : 'The CRS is followed.';
  warn(`It gives x and y in ${unit}, but ${describeCrs(crs)} does not. ${outcome}`, 'DOUBTFUL_CRS');
  return isConverted ? scale : 1;
}

/** Gives a raster with no CRS a local one in its stated unit, or else brings its x and y to the unit of its CRS. */
export function applyXyUnit(
  raster: { name: string; xyUnit?: LengthUnit; crs?: Crs; transform?: GridHeader['transform'] },
  warn: WarningHandler,
): void {
  const { name, xyUnit, crs, transform } = raster;
  if (!crs && xyUnit && xyUnit !== 'm') raster.crs = createLocalCrs(xyUnit);
  const scale = scaleToCrs(xyUnit, crs, warnAbout(name, warn));
  raster.transform = transform?.map((value) => value * scale) as typeof transform;
}
