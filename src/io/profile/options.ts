// What `readProfile` and `readViewpoints` take.
import { SIGNAL_OPTIONS, WARNING_OPTIONS } from '../../core/options/common.js';
import { group, type OptionDeclarations, type Options, type OptionType } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import { LINE_OPTIONS } from '../../profile/options.js';
import type { FileInput } from '../bytes/inputs.js';
import { OPEN_GRID_OPTIONS } from '../options.js';

const column = types.text('column') as OptionType<string | number, string>;

/**
 * With `from` and `to` the input is a grid.
 *
 * @example
 * READ_PROFILE_OPTIONS.x.type.placeholder; // 'column'
 */
export const READ_PROFILE_OPTIONS = {
  ...group('Input', {
    x: {
      type: column,
      label: 'Column of x',
      help: "a table's column of x, by its heading or its number from 1; none numbers the rows from 0",
    },
    y: { type: column, label: 'Column of heights', help: 'its column of heights, likewise' },
  }),
  ...OPEN_GRID_OPTIONS,
  ...LINE_OPTIONS,
} satisfies OptionDeclarations;

/**
 * @example
 * READ_VIEWPOINTS_OPTIONS.viewpoints.type.parse('viewpoints', '45,120'); // ['45', '120']
 */
export const READ_VIEWPOINTS_OPTIONS = {
  ...group('Viewpoints', {
    viewpoints: { type: types.list('i,j,...'), help: 'vertex numbers, from 0' },
    viewpointsX: { type: types.list('x,x,...'), help: 'values of x, or dates; each takes the nearest vertex' },
    viewpointsFile: {
      type: types.inputFile<FileInput>(),
      help: 'a list of vertex numbers, or a table with a column named viewpoint or x',
    },
    observerHeight: { type: types.distance(), default: 0, help: 'each eye above the ground' },
  }),
  encoding: OPEN_GRID_OPTIONS.encoding,
  signal: SIGNAL_OPTIONS.signal,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface ReadProfileOptions extends Options<typeof READ_PROFILE_OPTIONS> {}
export interface ReadViewpointsOptions extends Options<typeof READ_VIEWPOINTS_OPTIONS> {}
export type ColumnOptions = Pick<ReadProfileOptions, 'x' | 'y'>;
