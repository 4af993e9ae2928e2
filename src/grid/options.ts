// The options that every analysis of a grid shares.
import { MEMORY_OPTIONS, RUN_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { type OptionDeclarations, type Options, pickOptions } from '../core/options/declarations.js';
import { AZIMUTH_OPTIONS, CURVATURE_OPTIONS, HEIGHT_OPTIONS, RADIUS_OPTIONS } from '../core/options/sight.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Grid, GridSource } from '../raster/grid.js';
import type { ScratchStorage } from '../raster/scratch-storage.js';
import type { GridSink } from '../raster/sink.js';

/**
 * What decides which cells an observer sees. Each row of a list may set any of them.
 * @example
 * VIEWPOINT_OPTIONS.radius.type.parse('radius', '10km'); // 10000
 */
export const VIEWPOINT_OPTIONS = {
  ...HEIGHT_OPTIONS,
  targetElevation: {
    type: types.length(),
    group: 'Heights',
    conflicts: 'targetHeight',
    help: 'the absolute height of every target instead',
  },
  ...RADIUS_OPTIONS,
  ...AZIMUTH_OPTIONS,
  pitch: { type: types.angles('low,high'), group: 'Limits', help: 'degrees above the horizontal, such as -10,30' },
  ...CURVATURE_OPTIONS,
  model: {
    type: types.choice('model', { gridline: 'straight between the centres of cells', cell: 'whole cells block' }),
    group: 'Model',
    default: 'gridline',
    help: 'the shape of the ground',
  },
} satisfies OptionDeclarations;

/** What decides which cells an observer sees. Lengths are metres, and angles degrees. Limits are inclusive. */
export interface SightOptions extends Options<typeof VIEWPOINT_OPTIONS> {}
export type ViewshedModel = NonNullable<SightOptions['model']>;

/** Just the options that decide what is seen, as plain data. */
export const sightOptionsOf = (options: SightOptions): SightOptions => pickOptions(options, VIEWPOINT_OPTIONS);

export const GRID_ANALYSIS_OPTIONS = {
  ...VIEWPOINT_OPTIONS,
  ground: {
    type: types.inputFile<Grid | GridSource>('dtm'),
    group: 'Input',
    help: 'bare ground, which observers and targets stand on while the main grid blocks',
  },
  memory: MEMORY_OPTIONS.memory,
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export const SNAP_OPTIONS = {
  snap: {
    type: types.distance(),
    group: 'Observer',
    help: 'move each observer to the highest cell within this distance, the nearest of equals',
  },
} satisfies OptionDeclarations;

export const SINK_OPTIONS = {
  sink: { type: types.object<GridSink>(), help: 'takes the result as it is made; the call then gives no data' },
} satisfies OptionDeclarations;

export const SCRATCH_OPTIONS = {
  scratch: { type: types.object<ScratchStorage>(), help: 'where to keep what does not fit in memory' },
} satisfies OptionDeclarations;
