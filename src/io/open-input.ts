// Opens a file without being told what kind of ground it holds.

import { checkOptions, type Options, pickOptions } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { Crs } from '../crs/crs.js';
import type { GridSource } from '../raster/grid.js';
import type { Tin } from '../tin/tin.js';
import type { FileInput } from './bytes/inputs.js';
import { READ_SCENE_OPTIONS, type ReadSceneOptions } from './features/options.js';
import { readScene, type SceneFile } from './features/scene.js';
import { openGrid } from './open-grid.js';
import { GRID_SOURCE_OPTIONS, OPEN_GRID_OPTIONS } from './options.js';
import type { LoadedProfile } from './profile/loaded.js';
import { READ_PROFILE_OPTIONS } from './profile/options.js';
import { readProfile } from './profile/read.js';
import { readTin } from './read-tin.js';
import { READ_TIN_OPTIONS } from './read-tin-options.js';
import { sniffKind } from './sniff-kind.js';

export type OpenedInput =
  | { kind: 'grid'; grid: GridSource & { crs?: Crs } }
  | { kind: 'tin'; tin: Tin }
  | { kind: 'scene'; scene: SceneFile }
  | { kind: 'profile'; profile: LoadedProfile };

export type InputKind = OpenedInput['kind'];

const { breaklines: _breaklines, ...TIN_OPTIONS } = READ_TIN_OPTIONS;

/** Each reader is given those that it knows. */
const OPEN_INPUT_OPTIONS = {
  kind: {
    type: types.choice('kind', { grid: '', scene: '', tin: '', profile: '' }),
    help: 'what to read the input as (default: what it looks like)',
  },
  ...READ_SCENE_OPTIONS,
  ...TIN_OPTIONS,
  ground: GRID_SOURCE_OPTIONS.ground,
  x: READ_PROFILE_OPTIONS.x,
  y: READ_PROFILE_OPTIONS.y,
};

export interface OpenInputOptions
  extends Omit<Options<typeof OPEN_INPUT_OPTIONS>, 'layer'>,
    Pick<ReadSceneOptions, 'layer'> {}

/**
 * Opens a grid, or reads a TIN, a scene or a profile, whichever the input holds. Close a grid when you are done.
 * @example
 * const { kind } = await openInput('examples/ridges.csv'); // 'profile'
 */
export async function openInput(
  input: FileInput | readonly FileInput[],
  options: OpenInputOptions = {},
): Promise<OpenedInput> {
  checkOptions(options, OPEN_INPUT_OPTIONS);
  const { x, y } = options;
  const gridOptions = pickOptions(options, OPEN_GRID_OPTIONS);
  const kind = options.kind ?? (x !== undefined || y !== undefined ? 'profile' : await sniffKind(input, gridOptions));
  if (kind === 'grid') return { kind, grid: await openGrid(input, pickOptions(options, GRID_SOURCE_OPTIONS)) };
  if (kind === 'scene') return { kind, scene: await readScene(input, pickOptions(options, READ_SCENE_OPTIONS)) };
  if (kind === 'tin') return { kind, tin: await readTin(input, pickOptions(options, TIN_OPTIONS)) };
  const { crs, band, ...heightOptions } = gridOptions;
  return { kind: 'profile', profile: await readProfile(input, { ...heightOptions, x, y }) };
}
