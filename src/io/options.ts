// The options that readers share.
import { invalidOption } from '../core/options/checks.js';
import { MEMORY_OPTIONS, RUN_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { group, type OptionDeclarations, type OptionType } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { Z_UNITS, type ZUnit } from '../core/units.js';
import type { CrsInput } from '../crs/crs.js';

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
