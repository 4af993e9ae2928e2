// The options of the functions that read and write grids.
import { invalidOption } from '../core/options/checks.js';
import { MEMORY_OPTIONS, RUN_OPTIONS, SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { group, type OptionDeclarations, type OptionType } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Task } from '../core/parallel/tasks.js';
import { Z_UNITS, type ZUnit } from '../core/units.js';
import type { CrsInput } from '../crs/crs.js';
import type { FilesDescription } from '../raster/source.js';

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

/**
 * @example
 * OPEN_GRID_OPTIONS.band.default; // 1
 */
export const OPEN_GRID_OPTIONS = {
  ...group('Input', {
    band: { type: types.count(), default: 1, help: 'the band that holds the heights' },
    nodata: { type: storedValue, help: "a stored value that marks missing cells, besides the file's own" },
    zUnit: {
      type: types.choice('unit', Object.fromEntries(Z_UNITS.map((unit) => [unit, ''])) as Record<ZUnit, string>),
      label: 'Unit of height',
      help: "the unit of the file's heights",
    },
  }),
  ...FILE_OPTIONS,
  ...MEMORY_OPTIONS,
  ...RUN_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export const REOPEN_GRID_OPTIONS = {
  locate: {
    type: types.object<(files: FilesDescription) => readonly string[] | Promise<readonly string[]>>(),
    help: "gives this machine's paths for the files that a description names (default: the same paths)",
  },
  editors: {
    type: types.object<readonly Task<unknown>[]>(),
    help: 'the editors that the description may name; any other is refused, since it is code (default: none)',
  },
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
