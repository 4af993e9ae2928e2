// The options of the functions on polygons.
import { COORDINATE_OPTIONS, RUN_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import type { OptionDeclarations, Options } from '../core/options/declarations.js';
import { AZIMUTH_OPTIONS } from '../core/options/sight.js';
import { optionTypes as types } from '../core/options/types.js';
import type { View } from './outline.js';
import type { QueryPoint } from './query-point.js';

export const XY_UNITS = ['mm', 'cm', 'dm', 'm', 'km', 'in', 'ft', 'us-ft', 'yd', 'mi'] as const;
export type XyUnit = (typeof XY_UNITS)[number];

const ALGORITHMS = { auto: 'any walls', stack: '', merge: '', gpu: '' };
export type IsovistAlgorithm = keyof typeof ALGORITHMS;

/** What `openGpu` of `sightline/gpu` gives. */
export interface IsovistGpu {
  /** The adapter's name. */
  readonly adapter: string;
  /** @internal Undefined for an observer outside the ring. */
  view(query: QueryPoint): Promise<(View & { exactTests: number }) | undefined>;
}

export const VISIBILITY_POLYGON_OPTIONS = {
  check: {
    type: types.switch(),
    help: 'make sure that the ring is simple, which takes far longer than the query (default: up to 1,000 vertices)',
  },
} satisfies OptionDeclarations;

export const SCENE_OPTIONS = {
  obstacles: {
    type: types.switch(),
    group: 'Model',
    help: 'every polygon is solid, even one that an observer stands on',
  },
} satisfies OptionDeclarations;

export const FIELD_OF_VIEW_OPTIONS = {
  radius: {
    type: types.length(),
    group: 'Limits',
    help: "how far the observer sees, in the scene's unit or, with a CRS, in metres (default: to the walls or the bounds)",
  },
  azimuth: AZIMUTH_OPTIONS.azimuth,
} satisfies OptionDeclarations;

/**
 * The options of `isovist`.
 * @example
 * Object.keys(ISOVIST_OPTIONS.algorithm.type.choices); // ['auto', 'stack', 'merge', 'gpu']
 */
export const ISOVIST_OPTIONS = {
  observer: {
    type: types.point(),
    group: 'Observer',
    required: true,
    help: "where the observer stands, in the scene's coordinates or as in 43.9N,113.6W",
  },
  ...COORDINATE_OPTIONS,
  ...FIELD_OF_VIEW_OPTIONS,
  north: AZIMUTH_OPTIONS.north,
  ...SCENE_OPTIONS,
  algorithm: {
    type: types.choice('name', ALGORITHMS),
    group: 'Model',
    default: 'auto',
    help: 'all but the first take only one simple polygon, and give the same region',
  },
  gpu: { type: types.object<IsovistGpu>(), help: 'what the algorithm `gpu` runs on' },
  refuseFar: {
    type: types.object<boolean>(),
    help: "refuse an observer that is over 100 times the scene's size away from it, rather than warn",
  },
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface VisibilityPolygonOptions extends Options<typeof VISIBILITY_POLYGON_OPTIONS> {}
export interface SceneOptions extends Options<typeof SCENE_OPTIONS> {}
export interface FieldOfView extends Options<typeof FIELD_OF_VIEW_OPTIONS> {}
export interface IsovistOptions extends Options<typeof ISOVIST_OPTIONS> {}
