// What the commands on grids do alike: open the terrain and its ground, and say what was assumed.
import type { Pair } from '../core/options/checks.js';
import { formatCount, formatNumber } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { describeCrs } from '../crs/resolve.js';
import type { SightOptions } from '../grid/options.js';
import type { GridSource } from '../raster/grid.js';
import type { CommonFlags, CoordinateFlags } from './legacy-flags.js';
import { nameOfFiles, type Reporter, type SummaryRow } from './reporter.js';
import { openTerrain, type TerrainFlags } from './terrain.js';

export interface GridFlags extends CommonFlags, CoordinateFlags, TerrainFlags, SightOptions {
  ground?: string;
  snap?: number;
}

export const GRID_FORMATS = { '.tif': 'geotiff', '.tiff': 'geotiff', '.png': 'map' } as const;

export interface GridRun<Flags extends GridFlags = GridFlags> {
  paths: readonly string[];
  /** What messages call the terrain. */
  name: string;
  terrain: GridSource;
  ground: GridSource | undefined;
  crs: Crs | undefined;
  flags: Flags;
  reporter: Reporter;
}

/** Keeps the terrain and its ground open while `work` runs. */
export async function withGrids<Flags extends GridFlags, Result>(
  paths: readonly string[],
  flags: Flags,
  reporter: Reporter,
  work: (run: GridRun<Flags>) => Promise<Result>,
): Promise<Result> {
  const name = nameOfFiles(paths);
  const terrain = await openTerrain(paths, flags, reporter);
  let ground: GridSource | undefined;
  try {
    if (flags.ground) ground = await openTerrain([flags.ground], { ...flags, band: undefined }, reporter);
    return await work({ paths, name, terrain, ground, crs: terrain.crs, flags, reporter });
  } finally {
    await terrain.close();
    await ground?.close();
  }
}

export function terrainRows({ name, terrain, crs, flags }: GridRun, cellSize: Pair): SummaryRow[] {
  const cells = `${terrain.width} × ${terrain.height} cells of ${cellSize.map((size) => formatNumber(size)).join(' × ')} m`;
  const files = terrain.files?.rasters.length ?? 1;
  return [
    [
      'Terrain',
      `${name}: ${files > 1 ? `${formatCount(files)} files, ` : ''}${cells}, heights in ${terrain.zUnit ?? 'm'}`,
    ],
    ['CRS', describeCrs(crs)],
    ['Ground', flags.ground],
  ];
}
