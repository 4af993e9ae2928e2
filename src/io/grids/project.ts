// The steps that move cells: the options `project`, `cellSize` and `ground`.
import { SightlineError } from '../../core/errors.js';
import type { GridSource } from '../../raster/grid.js';
import type { OpenGridOptions } from '../options.js';
import type { AreaFinder } from './area.js';

export async function projectGrid(
  _source: GridSource,
  _options: OpenGridOptions,
  _area: AreaFinder,
): Promise<GridSource> {
  throw new SightlineError('UNSUPPORTED', 'The terrain cannot be resampled.');
}

export async function addGround(
  surface: GridSource,
  ground: GridSource,
  _options: OpenGridOptions,
): Promise<GridSource> {
  return { ...surface, ground, close: async () => void (await Promise.all([surface.close(), ground.close()])) };
}
