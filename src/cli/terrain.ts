// How every command on grids takes its terrain.
import type { Option } from 'commander';
import type { ZUnit } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import type { OpenGridOptions } from '../io/open-grid.js';
import type { GridSource } from '../raster/grid.js';
import { crsFlag, encodingFlag, flag, readCount, readNumber, zUnitFlag } from './legacy-flags.js';
import type { Reporter } from './reporter.js';

export interface TerrainFlags {
  band?: number;
  nodata?: number;
  zUnit?: ZUnit;
  crs?: string;
  encoding?: string;
  tempDir?: string;
  /** These two are declared by the commands that take them. */
  memory?: number;
  threads?: number;
}

export const nodataFlag = (): Option =>
  flag('--nodata <value>', "a stored value that marks voids, besides the file's own", (name, text) =>
    /^nan$/i.test(text) ? Number.NaN : readNumber(name, text),
  );

export const bandFlag = (): Option => flag('--band <n>', 'the band that holds the heights (default: 1)', readCount);

export const tempDirFlag = (): Option =>
  flag('--temp-dir <folder>', "where scratch files go (default: the system's temporary folder)");

export const terrainFlags = (): Option[] => [
  bandFlag(),
  nodataFlag(),
  zUnitFlag(),
  crsFlag(),
  encodingFlag(),
  tempDirFlag(),
];

export function terrainOptions(
  { band, nodata, zUnit, crs, encoding, tempDir, memory, threads }: TerrainFlags,
  reporter: Reporter,
): OpenGridOptions {
  return { band, nodata, zUnit, crs, encoding, tempDir, memory, threads, onWarning: reporter.warn };
}

/** Opens files, folders or URLs as one terrain, which the caller closes. */
export async function openTerrain(
  paths: readonly string[],
  flags: TerrainFlags,
  reporter: Reporter,
): Promise<GridSource & { crs?: Crs }> {
  return (await import('../io/open-grid.js')).openGrid(paths, terrainOptions(flags, reporter));
}
