// The warnings about sight lines whose answer may not be the one that was meant.

import { formatCount } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { isOnEarth } from '../../crs/ground.js';
import { SEA_REMEDY } from '../terrain-checks.js';
import type { JudgedLine } from './sight-line.js';

/** "Much of" a line. */
const LARGE_SHARE = 0.25;

export const GROUND_ANTENNA_WARNING =
  "The radio link is aimed at the ground at its far end. Add --mast-to-mast to aim at each target's own observer height, or give a --target-height.";

/** Counts the lines that may cross the sea, whose surface would block them where nodata or its bed does not. */
export class SeaCrossings {
  private lines = 0;
  private overNodata = 0;
  private overSeaBed = 0;

  constructor(private readonly crs: Crs | undefined) {}

  add({ line, nodataShare, seaBedShare }: JudgedLine): void {
    this.lines++;
    if (!line.withinLimits) return;
    if (nodataShare >= LARGE_SHARE) this.overNodata++;
    else if (nodataShare + seaBedShare >= LARGE_SHARE && this.crs && isOnEarth(this.crs)) this.overSeaBed++;
  }

  warn(onWarning: WarningHandler | undefined): void {
    const { lines, overNodata, overSeaBed } = this;
    if (overNodata + overSeaBed === 0) return;
    const which = lines > 1 ? `${formatCount(overNodata + overSeaBed)} of the ${formatCount(lines)} lines` : 'the line';
    const under = [overNodata && 'nodata, which blocks nothing', overSeaBed && 'ground below sea level'];
    const remedy = isOnEarth(this.crs) ? ` ${SEA_REMEDY}` : '';
    onWarning?.(`Much of ${which} lies over ${under.filter(Boolean).join(', or ')}.${remedy}`);
  }
}
