// The options of the functions that read and write grids.
import { option, SightlineError } from '../core/errors.js';
import { invalidOption, type Pair } from '../core/options/checks.js';
import {
  COORDINATE_OPTIONS,
  MEMORY_OPTIONS,
  RUN_OPTIONS,
  SIGNAL_OPTIONS,
  WARNING_OPTIONS,
} from '../core/options/common.js';
import {
  group,
  type OptionDeclarations,
  type Options,
  type OptionType,
  pickOptions,
} from '../core/options/declarations.js';
import { type PointInput, optionTypes as types } from '../core/options/types.js';
import type { Task } from '../core/parallel/tasks.js';
import { Z_UNITS, type ZUnit } from '../core/units.js';
import type { Crs, CrsInput } from '../crs/crs.js';
import type { FilesDescription } from '../raster/source.js';
import type { FileInput } from './bytes/inputs.js';
import { type HeightStepOptions, SCREEN_OPTIONS, SEA_OPTIONS } from './steps/options.js';
import { CACHE_OPTIONS, TILE_OPTIONS } from './web/options.js';

/** Unlike other numbers, it may be NaN. */
const storedValue: OptionType<number> = {
  placeholder: 'value',
  parse: (name, text) => (/^nan$/i.test(text) ? Number.NaN : (types.number('').parse?.(name, text) as number)),
  check(name: string, value: unknown): void {
    if (typeof value !== 'number') throw invalidOption(name, 'a number', value);
  },
};

export const FILE_OPTIONS = group('Input', {
  crs: {
    type: types.text('crs') as OptionType<CrsInput, string>,
    label: 'CRS',
    help: "the input's CRS where it lacks one or has it wrong, such as EPSG:32611, or none",
  },
  encoding: {
    type: types.text('name'),
    help: "a text file's encoding, such as shift_jis (default: Unicode or Windows-1252)",
  },
});

/** How the input is read. A source's description holds these. */
export const READING_OPTIONS = {
  ...group('Input', {
    band: { type: types.count(), default: 1, help: 'the band that holds the heights' },
    nodata: { type: storedValue, help: "a stored value that marks missing cells, besides the file's own" },
    zUnit: {
      type: types.choice('unit', Object.fromEntries(Z_UNITS.map((unit) => [unit, ''])) as Record<ZUnit, string>),
      label: 'Unit of height',
      help: "the unit of the file's heights",
    },
  }),
  ...group('Input', {
    returns: {
      type: types.choice('which', { highest: "each cell's highest point", ground: 'the bare ground alone' }),
      default: 'highest',
      help: 'what blocks sight in a lidar point cloud',
    },
  }),
  ...FILE_OPTIONS,
  ...TILE_OPTIONS,
} satisfies OptionDeclarations;

const cellSize: OptionType<number> = {
  ...types.distance(),
  check(name: string, value: unknown): void {
    if (!(typeof value === 'number' && value > 0 && value < Infinity))
      throw invalidOption(name, 'a length above 0', value);
  },
};

/** What is done to the terrain once it is read, in this order. */
export const STEP_OPTIONS = group('Terrain', {
  project: {
    type: types.text('crs|local') as OptionType<CrsInput, string>,
    help: 'resample the terrain into this CRS; local is azimuthal equidistant about the observer',
  },
  cellSize: {
    type: cellSize,
    help: "resample, or grid a point cloud, to square cells of this size (default with `project`: the input's finer spacing)",
  },
});

/**
 * @example
 * OPEN_GRID_OPTIONS.band.default; // 1
 */
export const OPEN_GRID_OPTIONS = {
  ...READING_OPTIONS,
  ...CACHE_OPTIONS,
  ...STEP_OPTIONS,
  ...SEA_OPTIONS,
  ...MEMORY_OPTIONS,
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

/** For an input that turns out to be no grid, such as `a mesh`. */
export function refuseSteps(options: object, input: string): void {
  const [name] = Object.keys(pickOptions(options, STEP_OPTIONS));
  if (name) throw new SightlineError('INVALID_OPTION', `${option(name)} applies to grids. Leave it out for ${input}.`);
}

/** For points that cannot be read until the input's CRS is known. They come back in that CRS, any `observers` first. */
export type AreaCallback = (input: {
  crs?: Crs;
  zUnit?: ZUnit;
}) => Promise<{ points: Pair[]; radius: number; observers?: number }>;

/**
 * Where terrain is needed. A command that has observers gives these itself.
 * @example
 * AREA_OPTIONS.around.type.parse('around', '7.84,46.56'); // [7.84, 46.56]
 */
export const AREA_OPTIONS = group('Terrain', {
  around: {
    type: types.point() as OptionType<PointInput | readonly PointInput[] | AreaCallback, PointInput>,
    help: "the point about which terrain is needed, in the input's own coordinates or as 46.56N,7.84E",
  },
  radius: { type: types.distance(), help: 'how far from `around` it is needed' },
  ...COORDINATE_OPTIONS,
});

export interface AreaOptions extends Options<typeof AREA_OPTIONS>, Options<typeof WARNING_OPTIONS> {}

const ON_OPEN_OPTIONS = {
  onOpen: {
    type: types.object<(path: string) => void>(),
    help: 'called with each path or URL before it is opened, sidecars and the members of a mosaic too; throw to refuse it',
  },
};

/** All that `openGrid` and `readGrid` take. */
export const GRID_SOURCE_OPTIONS = {
  ...OPEN_GRID_OPTIONS,
  ...SCREEN_OPTIONS,
  ...AREA_OPTIONS,
  ...ON_OPEN_OPTIONS,
  ground: {
    type: types.object<FileInput | readonly FileInput[]>(),
    help: "the bare ground, which is resampled to the surface's cells and becomes its `ground`",
  },
} satisfies OptionDeclarations;

export interface OpenGridOptions
  extends Omit<Options<typeof GRID_SOURCE_OPTIONS>, keyof HeightStepOptions>,
    HeightStepOptions {}

export const REOPEN_GRID_OPTIONS = {
  ...ON_OPEN_OPTIONS,
  locate: {
    type: types.object<(files: FilesDescription) => readonly string[] | Promise<readonly string[]>>(),
    help: "gives this machine's paths for the files that a description names (default: the same paths)",
  },
  editors: {
    type: types.object<readonly Task<unknown>[]>(),
    help: 'the editors that the description may name; any other is refused, since it is code (default: none)',
  },
  ...CACHE_OPTIONS,
  ...MEMORY_OPTIONS,
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export const WRITE_OPTIONS = {
  overwrite: { type: types.switch(), help: 'replace the file if it exists' },
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

/** The options of a viewshed, or the fields of its summary, that say which of its values mean a visible target. */
export interface VisibilityRule {
  mode?: string;
  targetHeight?: number | null;
  targetElevation?: number | null;
}

export const ENCODE_OUTLINE_OPTIONS = {
  isVisible: {
    type: types.object<(value: number) => boolean>(),
    help: "which values are inside; never asked about nodata (default: a viewshed's visible cells, or else those above 0)",
  },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export const OUTLINE_SINK_OPTIONS = {
  ...ENCODE_OUTLINE_OPTIONS,
  viewshed: { type: types.object<VisibilityRule>(), help: 'the options of the viewshed that writes to the sink' },
  memory: {
    type: types.object<number>(),
    help: 'the bytes that the polygons may take while they are traced (default: 2 GB)',
  },
} satisfies OptionDeclarations;

/**
 * What `writeTerrain` takes.
 * @example
 * 'around' in WRITE_TERRAIN_OPTIONS; // true
 */
export const WRITE_TERRAIN_OPTIONS = {
  ...AREA_OPTIONS,
  memory: MEMORY_OPTIONS.memory,
  ...RUN_OPTIONS,
  ...WRITE_OPTIONS,
} satisfies OptionDeclarations;
