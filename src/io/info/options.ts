// The options of `info`.
import type { Options } from '../../core/options/declarations.js';
import { LIST_OPTIONS, type ReadObserversOptions } from '../lists/options.js';
import { AREA_OPTIONS, OPEN_GRID_OPTIONS } from '../options.js';

/**
 * What `info` takes.
 * @example
 * 'nodata' in INFO_OPTIONS; // true
 */
export const INFO_OPTIONS = {
  ...OPEN_GRID_OPTIONS,
  ...AREA_OPTIONS,
  column: { ...LIST_OPTIONS.column, group: 'Input' },
};

export interface InfoOptions
  extends Options<typeof OPEN_GRID_OPTIONS>,
    Options<typeof AREA_OPTIONS>,
    Pick<ReadObserversOptions, 'column'> {}
