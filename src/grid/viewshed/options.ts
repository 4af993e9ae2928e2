// What a single viewshed takes, and what it reports.
import type { Pair } from '../../core/options/checks.js';
import { COORDINATE_OPTIONS } from '../../core/options/common.js';
import type { OptionDeclarations, Options } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import { MODES, VIEWSHED_MODES, type ViewshedMode } from '../modes.js';
import { GRID_ANALYSIS_OPTIONS, SCRATCH_OPTIONS, SINK_OPTIONS, SNAP_OPTIONS, type ViewshedModel } from '../options.js';

const modeChoices = Object.fromEntries(MODES.map((mode) => [mode, VIEWSHED_MODES[mode].help]));

/**
 * @example
 * VIEWSHED_OPTIONS.observerHeight.default; // 1.75
 */
export const VIEWSHED_OPTIONS = {
  observer: {
    type: types.point(),
    group: 'Observer',
    required: true,
    help: "where the observer stands, in the grid's coordinates: at the centre of the cell that holds this point",
  },
  ...COORDINATE_OPTIONS,
  ...SNAP_OPTIONS,
  ...GRID_ANALYSIS_OPTIONS,
  mode: {
    type: types.choice('mode', modeChoices as Record<ViewshedMode, string>),
    group: 'Output',
    default: 'visible',
    help: 'what each cell holds',
  },
  fullExtent: { type: types.switch(), group: 'Output', help: 'keep the whole grid, not cropped to the radius' },
  algorithm: {
    type: types.choice('name', { auto: 'the fastest', kreveld: '', external: '', distribution: '' }),
    group: 'Resources',
    default: 'auto',
    help: 'the method, which never changes the result; all but auto need `model: cell`',
  },
  ...SCRATCH_OPTIONS,
  ...SINK_OPTIONS,
} satisfies OptionDeclarations;

export interface ViewshedOptions extends Options<typeof VIEWSHED_OPTIONS> {}
export type ViewshedAlgorithm = NonNullable<ViewshedOptions['algorithm']>;

/** How a viewshed was computed. */
export interface AlgorithmSummary {
  algorithm: ViewshedAlgorithm;
  /** The traffic with scratch storage, which only `external` and `distribution` use. */
  bytesRead: number;
  bytesWritten: number;
  /** How many times over `distribution` cut a sector into smaller ones. */
  recursionDepth: number;
}

/** What a viewshed assumed and found. Lengths are metres. */
export interface ViewshedSummary extends AlgorithmSummary {
  /** The centre of the observer's cell, in the grid's coordinates. */
  observer: Pair;
  /** That cell's column and row in the terrain. */
  observerCell: Pair;
  /** How far `snap` moved the observer, between centres. Only with that option. */
  snapDistance?: number;
  /** The ground under the observer; null over nodata or off the grid. */
  groundElevation: number | null;
  observerElevation: number;
  targetHeight: number;
  /** Only with that option. */
  targetElevation?: number;
  model: ViewshedModel;
  mode: ViewshedMode;
  curvature: boolean;
  refraction: number;
  /** The share of the area within the radius and the azimuth that lies on the terrain. 1 without a radius. */
  terrainShare: number;
  /** The width and height of a cell on the ground at the observer. */
  cellSize: Pair;
  /** The cells that are within the limits and have a height. */
  targetCells: number;
  visibleCells: number;
  /** In square metres. */
  visibleArea: number;
  threads: number;
}
