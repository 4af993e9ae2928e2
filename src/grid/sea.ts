// The rule for ground that may be sea. Nodata blocks nothing and a sea bed lies too low, where the water itself would block.
import { COMMON_NODATA } from '../raster/common-nodata.js';

/** Polders lie above this many metres. */
const SEA_BED = -10;
/** The fraction of a view or a line that is worth a warning. */
const MUCH = 0.25;

/** Counts the samples of a view or of a sight line that are nodata or sea bed. */
export class SeaTally {
  all = 0;
  nodata = 0;
  seaBed = 0;

  /** `height` is metres, or NaN. Ground counts as sea bed below `seaBed`. */
  add(height: number, seaBed = SEA_BED): void {
    this.all++;
    if (Number.isNaN(height)) this.nodata++;
    // An undeclared nodata value has a warning of its own.
    else if (height < seaBed && !COMMON_NODATA.includes(height)) this.seaBed++;
  }

  isMuch(count: number): boolean {
    return count > MUCH * this.all;
  }
}
