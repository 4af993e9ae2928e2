import type { Pair } from '../core/options/checks.js';
import type { RunOptions, WarningHandler } from '../core/run.js';
import type { PointInput, PointOptions } from '../crs/points.js';
import type { Grid, GridSource } from '../raster/grid.js';
import type { ScratchStorage } from '../raster/scratch-storage.js';
import type { GridSink } from '../raster/sink.js';

export const MODELS = ['gridline', 'cell'] as const;
export type ViewshedModel = (typeof MODELS)[number];

/** The kernel numbers the modes in this order. */
export const MODES = ['visible', 'height', 'elevation', 'angle'] as const;
export type ViewshedMode = (typeof MODES)[number];

export const ALGORITHMS = ['auto', 'kreveld', 'external', 'distribution'] as const;
export type ViewshedAlgorithm = (typeof ALGORITHMS)[number];

export const NORTHS = ['grid', 'true'] as const;
export type North = (typeof NORTHS)[number];

/** What decides which cells an observer sees. Lengths are metres, and angles degrees. */
export interface SightOptions {
  /** The eye above the ground. Default 1.75. */
  observerHeight?: number;
  /** The absolute height of the eye instead. The observer may then be over a void or off the grid. */
  observerElevation?: number;
  /** Added to each target, never to obstacles. It may be negative. Default 0. */
  targetHeight?: number;
  /** The absolute height of every target, in place of `targetHeight`. */
  targetElevation?: number;
  /** The farthest target, between centres and inclusive. */
  radius?: number;
  /** The nearest target, likewise. */
  innerRadius?: number;
  /** From and to, clockwise from north and inclusive. It may wrap through north. */
  azimuth?: Pair;
  /** The north that `azimuth` counts from. Default `grid`. */
  north?: North;
  /** Low and high, positive upward and inclusive. */
  pitch?: Pair;
  /** Whether to allow for the Earth's curve. Default: on if the grid has a CRS. */
  curvature?: boolean;
  /** The coefficient of refraction. Default 0.13, or 0 off the Earth. */
  refraction?: number;
  /** Default `gridline`. */
  model?: ViewshedModel;
}

export const SIGHT_OPTIONS = [
  'observerHeight',
  'observerElevation',
  'targetHeight',
  'targetElevation',
  'radius',
  'innerRadius',
  'azimuth',
  'north',
  'pitch',
  'curvature',
  'refraction',
  'model',
] as const satisfies (keyof SightOptions)[];

/** Just the options that decide what is seen, as plain data. */
export function sightOptionsOf(options: SightOptions): SightOptions {
  return Object.fromEntries(SIGHT_OPTIONS.map((name) => [name, options[name]]));
}

export interface ViewshedOptions extends SightOptions, PointOptions, RunOptions {
  /** In the grid's coordinates. The observer stands at the centre of the cell that holds this point. */
  observer: PointInput;
  /** Moves the observer to the highest cell within this distance, the nearest of equals. */
  snap?: number;
  /** Bare ground on the same cells: the observer and the targets stand on it, while the main grid blocks. */
  ground?: Grid | GridSource;
  /** Default `visible`. */
  mode?: ViewshedMode;
  /** Keeps the whole grid's extent, where the result would be cropped to the radius. */
  fullExtent?: boolean;
  /** A ceiling on the whole process's resident memory, in bytes or as text such as `256MB`. */
  memory?: number | string;
  /** Default `auto`, the fast sweep. The others are for the cell model only. The choice never changes the result. */
  algorithm?: ViewshedAlgorithm;
  /** Where `external` and `distribution` keep their files. Without it they use memory, if that is enough, and warn. */
  scratch?: ScratchStorage;
  /** Takes the result as it is made; the call then gives no `data`. */
  sink?: GridSink;
  onWarning?: WarningHandler;
}

export const VIEWSHED_OPTIONS: readonly (keyof ViewshedOptions)[] = [
  'observer',
  'lonlat',
  'latlon',
  'snap',
  ...SIGHT_OPTIONS,
  'ground',
  'mode',
  'fullExtent',
  'memory',
  'algorithm',
  'scratch',
  'sink',
  'threads',
  'signal',
  'onProgress',
  'onWarning',
];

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
  /** The ground under the observer; null over a void or off the grid. */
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
  /** The cells that are within the limits and not void. */
  targetCells: number;
  visibleCells: number;
  /** In square metres. */
  visibleArea: number;
  threads: number;
}
