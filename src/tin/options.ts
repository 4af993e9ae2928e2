import type { Pair } from '../core/options/checks.js';
import type { PointInput } from '../core/options/types.js';
import type { RunOptions } from '../core/run.js';
import type { WarningHandler } from '../core/warnings.js';
import type { PointOptions } from '../crs/points.js';

export const PARTITIONS = ['equal-angle', 'quadrant', 'equal-area', 'adaptive'] as const;
export type TinPartition = (typeof PARTITIONS)[number];

export const SCHEDULES = ['static', 'dynamic'] as const;
export type TinSchedule = (typeof SCHEDULES)[number];

/** Lengths are metres. */
export interface TinViewshedOptions extends RunOptions, PointOptions {
  /** In the TIN's coordinates. The observer stands exactly there. */
  observer: PointInput;
  /** The eye above the ground. Default 1.75. */
  observerHeight?: number;
  /** The absolute height of the eye instead. The observer may then be over a hole or off the TIN. */
  observerElevation?: number;
  /** Added to each target, never to obstacles. It may be negative. Default 0. */
  targetHeight?: number;
  /** The farthest target. */
  radius?: number;
  /** The nearest target. Nearer ground still blocks. */
  innerRadius?: number;
  /** Whether to allow for the Earth's curve. Default: on if the TIN has a CRS. */
  curvature?: boolean;
  /** The coefficient of refraction. Default: 0.13 on the Earth, and 0 on any other body. */
  refraction?: number;
  /** How the view is divided into sectors. It changes only the speed, as do the next two. Default `equal-area`. */
  partition?: TinPartition;
  /** Whether threads are given their sectors beforehand, or take the next when free. Default `dynamic`. */
  schedule?: TinSchedule;
  /** The number of sectors; under `adaptive`, to start with. Default: from the number of triangles. */
  sectors?: number;
  onWarning?: WarningHandler;
}

/** The options that decide what is visible from a given place. */
export const TIN_SIGHT_OPTIONS = [
  'observerHeight',
  'observerElevation',
  'targetHeight',
  'radius',
  'innerRadius',
  'curvature',
  'refraction',
] as const satisfies (keyof TinViewshedOptions)[];

export const TIN_VIEWSHED_OPTIONS: readonly (keyof TinViewshedOptions)[] = [
  'observer',
  'lonlat',
  'latlon',
  ...TIN_SIGHT_OPTIONS,
  'partition',
  'schedule',
  'sectors',
  'threads',
  'signal',
  'onProgress',
  'onWarning',
];

/** Line i has the vertices from `offsets[i]` up to `offsets[i + 1]`. */
export interface TinLines {
  offsets: Uint32Array;
  /** x and y in the TIN's coordinates, then the ground's elevation in metres. */
  vertices: Float64Array;
}

/** Counter-clockwise rings without holes, laid out as lines are. The first vertex is not repeated. */
export interface TinPolygons extends TinLines {
  /** The triangle that each lies in. A triangle may have several. */
  triangles: Uint32Array;
}

/** What a viewshed on a TIN assumed. Lengths are metres. */
export interface TinViewshedSummary {
  /** In the TIN's coordinates. */
  observer: Pair;
  /** The ground under the observer; null over a hole or off the TIN. */
  groundElevation: number | null;
  observerElevation: number;
  targetHeight: number;
  curvature: boolean;
  refraction: number;
  partition: TinPartition;
  schedule: TinSchedule;
  /** Those that were split off included. */
  sectors: number;
  threads: number;
}

export interface TinViewshed {
  /** In plan, in square metres. */
  visibleArea: number;
  /** Measured on the slope. */
  visibleSurfaceArea: number;
  /** The visible part of each triangle. */
  polygons: TinPolygons;
  /** The ground that stands against the sky, counter-clockwise about the observer. */
  horizon: TinLines;
  summary: TinViewshedSummary;
}
