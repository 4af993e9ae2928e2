// What the commands on grids share: their terrain's flags, opening it, and describing it.
import { existsSync, statSync } from 'node:fs';
import { type Crs, describeCrs, type GridHeader, type GridSource, type Pair, warmUp } from '../index.js';
import { openGrid } from '../io/index.js';
import { OPEN_GRID_OPTIONS, type VIEWSHED_OPTIONS } from '../options.js';
import { format } from '../render/index.js';
import { readCrsFlag } from './crs-file.js';
import type { SummaryRow } from './reporter.js';
import type { Run } from './runner.js';

export const DEM_ARGUMENT = [
  '<dem...>',
  'a GeoTIFF, ASCII grid, x y z text or SRTM file; several tiles or their folder; or a URL',
] as const;

/** The command's --crs may also name a file. */
export const CRS_FLAG = { ...OPEN_GRID_OPTIONS.crs, type: { ...OPEN_GRID_OPTIONS.crs.type, parse: readCrsFlag } };
export const TERRAIN_FLAGS = { ...OPEN_GRID_OPTIONS, crs: CRS_FLAG };
export const GRID_FORMATS = { '.tif': 'geotiff', '.tiff': 'geotiff', '.png': 'map' };

export interface Grids {
  terrain: GridSource;
  ground: GridSource | undefined;
  crs: Crs | undefined;
}

export type GridRun = Run<Pick<typeof VIEWSHED_OPTIONS, 'ground'>>;

/**
 * A worker takes as long to start as a terrain does to open, so a job that reads the whole of a large file starts it first.
 * Under --memory the job must first find how many threads fit.
 */
export async function warmUpFor(
  path: string,
  { memory, threads }: { memory?: number; threads?: number },
): Promise<void> {
  if (memory === undefined && existsSync(path))
    await warmUp(statSync(path).size / Float64Array.BYTES_PER_ELEMENT, { threads });
}

/** Opens the terrain and any --ground, until the run ends. */
export async function openGrids(run: GridRun): Promise<Grids> {
  const options = run.options(OPEN_GRID_OPTIONS);
  const terrain = run.closeLater(await openGrid(run.paths, options));
  const path = run.flags.ground;
  const ground = path ? run.closeLater(await openGrid(path, { ...options, band: undefined })) : undefined;
  return { terrain, ground, crs: terrain.crs };
}

export function terrainRows({ name, flags }: GridRun, { terrain, crs }: Grids, cellSize: Pair): SummaryRow[] {
  const cells = `${terrain.width} × ${terrain.height} cells of ${cellSize.map((size) => format.number(size)).join(' × ')} m`;
  const count = terrain.files?.rasters.length ?? 1;
  const files = count > 1 ? `${format.count(count)} files, ` : '';
  return [
    ['Terrain', `${name}: ${files}${cells}, heights in ${terrain.zUnit ?? 'm'}`],
    ['CRS', describeCrs(crs)],
    ['Ground', flags.ground],
  ];
}

/** The fields of --json that describe a resulting grid. */
export function gridFacts({ crs, terrain }: Grids, { width, height, transform }: GridHeader): object {
  return { width, height, transform, crs: crs ? describeCrs(crs) : null, files: terrain.files?.rasters };
}
