import type { Command } from 'commander';
import { ALGORITHMS, MODES } from '../../grid/options.js';
import {
  addCommonFlags,
  addExamples,
  addFlags,
  flag,
  LENGTHS_HELP,
  pointFlags,
  readChoice,
  readPoint,
} from '../flags.js';
import { DEM_HELP, groundFlag, heightFlags, limitFlags, memoryFlag, modelFlag, snapFlag } from '../grid-flags.js';
import type { ViewshedFlags } from '../run-viewshed.js';
import { terrainFlags } from '../terrain.js';

export function register(program: Command): void {
  const command = program
    .command('viewshed')
    .summary('what can be seen from a point on an elevation grid')
    .description(`Find exactly which cells of an elevation grid can be seen from a point. ${LENGTHS_HELP}`)
    .argument('<dem...>', DEM_HELP)
    .action(async (paths: string[], flags: ViewshedFlags) =>
      (await import('../run-viewshed.js')).runViewshed(paths, flags),
    );
  addFlags(command, 'Observer', [
    flag(
      '--observer <x,y>',
      "where the observer stands, in the grid's coordinates or as in 43.9N,113.6W",
      readPoint,
    ).makeOptionMandatory(),
    ...pointFlags(),
    snapFlag(),
    ...heightFlags(),
  ]);
  addFlags(command, 'Limits', [
    ...limitFlags(),
    flag('--full-extent', 'keep the whole grid, not cropped to the radius'),
  ]);
  addFlags(command, 'Terrain', [groundFlag(), ...terrainFlags()]);
  addFlags(command, 'Result', [
    flag(
      '--mode <mode>',
      'visible (default): 1 or 0; height: the target height needed to show; elevation: the ground plus that; angle: the pitch to each visible target',
      readChoice(MODES),
    ),
    modelFlag(),
    memoryFlag(),
    flag(
      '--algorithm <name>',
      'auto (default, and fastest), or for --model cell: kreveld, external or distribution. All give the same result',
      readChoice(ALGORITHMS),
    ),
  ]);
  addCommonFlags(command, 'a GeoTIFF (.tif), a map (.png) or polygons (.geojson)');
  addExamples(command, [
    'sightline viewshed dem.tif --observer 368646,4725198 -o seen.tif -o seen.png',
    'sightline viewshed N42E001.hgt --observer 1.398,42.667 --lonlat --observer-height 30 --radius 15km -o mast.geojson',
    'sightline viewshed dsm.tif --ground dtm.tif --observer 1200,-350 --azimuth 310,50 --mode height -o needed.tif',
    'sightline viewshed tiles/ --observer 663355,3835865 --memory 256MB -o seen.tif',
  ]);
}
