// The flags that the commands with many observers share.
import type { Command, Option } from 'commander';
import { DEM_HELP, groundFlag, heightFlags, limitFlags, memoryFlag, modelFlag, snapFlag } from '../grid-flags.js';
import { addFlags, flag, LENGTHS_HELP, pointFlags, readDistance } from '../legacy-flags.js';
import { type ColumnFlags, columnFlag } from '../lists.js';
import { terrainFlags } from '../terrain.js';

export interface ListFlags extends ColumnFlags {
  spacing?: number;
  skipInvalid?: boolean;
}

export const POINT_FILES = 'CSV, GeoJSON, GPX, KML or a Shapefile';

export const listFlags = (): Option[] => [
  columnFlag(),
  flag('--spacing <length>', 'also place observers this far apart along the lines of the file', readDistance),
  flag('--skip-invalid', 'leave out points that are off the grid or on nodata, which otherwise stop the run'),
  ...pointFlags(),
  snapFlag(),
];

export const queueFlag = (): Option =>
  flag('--queue <url>', 'share the job among the workers on a Redis server, such as redis://host:6379');

export function gridCommand(program: Command, name: string, summary: string, description: string): Command {
  return program
    .command(name)
    .summary(summary)
    .description(`${description} ${LENGTHS_HELP}`)
    .argument('<dem...>', DEM_HELP);
}

/** Adds the flags that mean what they do for `viewshed`. */
export function addSightFlags(command: Command, heights = heightFlags()): void {
  addFlags(command, 'Heights', heights);
  // The results always cover the whole grid, so --full-extent asks for nothing more.
  addFlags(command, 'Limits', [...limitFlags(), flag('--full-extent', '').hideHelp()]);
  addFlags(command, 'Terrain', [groundFlag(), ...terrainFlags(), modelFlag(), memoryFlag()]);
}
