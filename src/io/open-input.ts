// Opens a file without being told what kind of ground it holds.
import { checkChoice, checkKnown } from '../core/options/checks.js';
import type { Crs } from '../crs/crs.js';
import type { GridSource } from '../raster/grid.js';
import type { Tin } from '../tin/tin.js';
import type { FileInput } from './bytes/inputs.js';
import type { ReadSceneOptions } from './features/options.js';
import { readScene, type SceneFile } from './features/scene.js';
import { readFirstKind } from './kinds.js';
import { GRID_OPTIONS, type OpenGridOptions, openGrid } from './open-grid.js';
import type { ColumnOptions } from './profile/columns.js';
import type { LoadedProfile } from './profile/loaded.js';
import { readProfile } from './profile/read.js';
import { type ReadTinOptions, readTin } from './read-tin.js';

export type OpenedInput =
  | { kind: 'grid'; grid: GridSource & { crs?: Crs } }
  | { kind: 'tin'; tin: Tin }
  | { kind: 'scene'; scene: SceneFile }
  | { kind: 'profile'; profile: LoadedProfile };

export type InputKind = OpenedInput['kind'];

/** Each reader takes those of them that it knows. */
export interface OpenInputOptions
  extends OpenGridOptions,
    ReadSceneOptions,
    ColumnOptions,
    Pick<ReadTinOptions, 'surface' | 'pointsOnly' | 'maxError'> {
  /** Default: the first kind that the file can be read as. */
  kind?: InputKind;
}

const OPTIONS = ['kind', 'layer', 'surface', 'pointsOnly', 'maxError', 'x', 'y', ...GRID_OPTIONS];

/** Opens a grid, or reads a TIN, a scene or a profile, whichever the input holds. Close a grid when you are done. */
export async function openInput(
  input: FileInput | readonly FileInput[],
  options: OpenInputOptions = {},
): Promise<OpenedInput> {
  checkKnown(options, OPTIONS);
  const { kind, layer, surface, pointsOnly, maxError, x, y, ...ofGrid } = options;
  const { crs, band, ...ofHeights } = ofGrid;
  const { signal, onWarning } = options;
  const readers: Record<InputKind, () => Promise<OpenedInput>> = {
    grid: async () => ({ kind: 'grid', grid: await openGrid(input, ofGrid) }),
    scene: async () => ({ kind: 'scene', scene: await readScene(input, { crs, layer, signal, onWarning }) }),
    tin: async () => ({ kind: 'tin', tin: await readTin(input, { ...ofGrid, surface, pointsOnly, maxError }) }),
    profile: async () => ({ kind: 'profile', profile: await readProfile(input, { ...ofHeights, x, y }) }),
  };
  if (kind !== undefined) return readers[checkChoice('kind', kind, Object.keys(readers) as InputKind[])]();
  return x !== undefined || y !== undefined ? readers.profile() : readFirstKind(input, readers);
}
