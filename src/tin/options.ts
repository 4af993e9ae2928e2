// The options and the results of the functions on TINs.
import type { GeoJson } from '../core/geometry/geojson.js';
import type { Pair } from '../core/options/checks.js';
import { COORDINATE_OPTIONS, RUN_OPTIONS, SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { group, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { CURVATURE_OPTIONS, HEIGHT_OPTIONS, RADIUS_OPTIONS } from '../core/options/sight.js';
import { optionTypes as types } from '../core/options/types.js';
import { Z_UNITS, type ZUnit } from '../core/units.js';
import type { CrsInput } from '../crs/crs.js';

const PARTITIONS = { 'equal-angle': '', quadrant: '', 'equal-area': '', adaptive: '' };
export type TinPartition = keyof typeof PARTITIONS;
export type TinSchedule = 'static' | 'dynamic';

const unit = types.choice('unit', Object.fromEntries(Z_UNITS.map((name) => [name, ''])) as Record<ZUnit, string>);

export const CREATE_TIN_OPTIONS = {
  triangles: {
    type: types.object<ArrayLike<number>>(),
    help: 'the three vertex numbers of each face, from 0 and wound either way (default: the Delaunay triangulation)',
  },
  breaklines: {
    type: types.object<readonly ArrayLike<number>[] | GeoJson>(),
    help: "lines that edges must follow, each as x, y, z over and over; a z that is NaN or missing takes the ground's",
  },
  crs: { type: types.object<CrsInput>(), help: 'the CRS of x and y' },
  xyUnit: { type: unit, default: 'm', help: 'the unit of x and y where there is no CRS' },
  zUnit: { type: unit, default: 'm', help: 'the unit of the heights' },
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export const TIN_FROM_GRID_OPTIONS = {
  maxError: {
    type: types.distance(),
    group: 'Input',
    default: 1,
    help: 'for a DEM: the most that the TIN may pass above or below the centre of a cell',
  },
  ...SIGNAL_OPTIONS,
} satisfies OptionDeclarations;

/**
 * The options of `tinViewshed`.
 * @example
 * TIN_VIEWSHED_OPTIONS.partition.default; // 'equal-area'
 */
export const TIN_VIEWSHED_OPTIONS = {
  observer: {
    type: types.point(),
    group: 'Observer',
    required: true,
    help: "exactly where the observer stands, in the TIN's coordinates or as in 43.9N,113.6W",
  },
  ...COORDINATE_OPTIONS,
  ...HEIGHT_OPTIONS,
  ...RADIUS_OPTIONS,
  ...CURVATURE_OPTIONS,
  ...group('Speed (the result is the same)', {
    partition: {
      type: types.choice('kind', PARTITIONS),
      default: 'equal-area',
      help: 'how the view is cut into sectors',
    },
    schedule: {
      type: types.choice<TinSchedule>('kind', { static: 'beforehand', dynamic: 'when free' }),
      default: 'dynamic',
      help: 'when a thread is given its sectors',
    },
    sectors: { type: types.count(), help: 'how many sectors there are at first (default: from the size of the TIN)' },
  }),
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface CreateTinOptions extends Options<typeof CREATE_TIN_OPTIONS> {}
export interface TinFromGridOptions extends Options<typeof TIN_FROM_GRID_OPTIONS> {}
export interface TinViewshedOptions extends Options<typeof TIN_VIEWSHED_OPTIONS> {}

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
