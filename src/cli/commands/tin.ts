import type { Command, Option } from 'commander';
import { PARTITIONS, SCHEDULES } from '../../tin/options.js';
import { radiusFlags } from '../grid-flags.js';
import {
  addCommonFlags,
  addExamples,
  addFlags,
  flag,
  LENGTHS_HELP,
  listFlag,
  pointFlags,
  readChoice,
  readCount,
  readDistance,
  readPoint,
  sightFlags,
} from '../legacy-flags.js';
import { columnFlag } from '../lists.js';
import { terrainFlags } from '../terrain.js';
import type { TinFlags } from '../tin/input.js';
import type { TinViewshedFlags } from '../tin/run-viewshed.js';

const INPUT = 'LandXML, OBJ, PLY, x y z text or CSV, or a DEM or its tiles; zipped or not, or a URL';

const inputFlags = (): Option[] => [
  flag('--surface <name>', 'the surface to take, from a LandXML file that has several'),
  flag('--points-only', "drop a mesh's faces, and triangulate the highest point at each x, y"),
  flag('--breaklines <file>', 'lines that edges must follow: GeoJSON, a Shapefile or DXF'),
  flag('--max-error <length>', 'for a DEM: the most that the TIN may depart from a cell (default: 1)', readDistance),
  ...terrainFlags(),
];

function registerBuild(parent: Command): void {
  const command = parent
    .command('build')
    .summary('make a TIN from points or a DEM, or convert one')
    .description('Triangulate points, simplify a DEM, or check and convert a mesh. Coordinates and units are kept.')
    .argument('<file...>', INPUT)
    .action(async (paths: string[], flags: TinFlags) => (await import('../tin/run-build.js')).runBuild(paths, flags));
  addFlags(command, 'Input', inputFlags());
  addCommonFlags(command, 'OBJ (.obj), PLY (.ply) or LandXML (.xml)');
  addExamples(command, [
    'sightline tin build survey.csv --breaklines kerbs.geojson --crs EPSG:27700 -o ground.xml',
    'sightline tin build dem.tif --max-error 2 -o dem.ply',
    'sightline tin build city.obj --points-only -o roofs.obj',
  ]);
}

function registerViewshed(parent: Command): void {
  const command = parent
    .command('viewshed')
    .summary('what can be seen from a point on a TIN')
    .description(`Find exactly the part of each triangle that can be seen from a point. ${LENGTHS_HELP}`)
    .argument('<file...>', INPUT)
    .action(async (paths: string[], flags: TinViewshedFlags) =>
      (await import('../tin/run-viewshed.js')).runTinViewshed(paths, flags),
    );
  addFlags(command, 'Observers', [
    listFlag('--observer <x,y>', 'where an observer stands, easting first', readPoint),
    flag(
      '--observers <file>',
      'a table with x,y or lon,lat and perhaps name, observer_height and radius; or a file of points',
    ),
    columnFlag(),
    ...pointFlags(),
    ...sightFlags(),
    ...radiusFlags(),
  ]);
  addFlags(command, 'Input', inputFlags());
  addFlags(command, 'Speed (the result is the same)', [
    flag('--partition <kind>', 'equal-area (default), equal-angle, quadrant or adaptive', readChoice(PARTITIONS)),
    flag('--schedule <kind>', 'dynamic (default) or static', readChoice(SCHEDULES)),
    flag('--sectors <n>', 'how many sectors to share between threads (default: from the size of the TIN)', readCount),
  ]);
  addCommonFlags(command, 'polygons (.geojson), a coloured mesh (.ply, .obj) or a map (.png, .svg)');
  addFlags(command, 'Output', [
    flag('--dissolve', "join each observer's polygons in the GeoJSON, without the triangles' edges"),
    flag('--horizon <file>', 'also write the horizon line, as GeoJSON'),
  ]);
  addExamples(command, [
    'sightline tin viewshed site.xml --surface EG --observer 1520,1830 -o seen.geojson -o seen.png',
    'sightline tin viewshed points.csv --observers masts.csv --radius 2km --dissolve -o coverage.geojson',
    'sightline tin viewshed ground.ply --observer 512300,4725100 --observer-height 10 -o seen.ply --horizon sky.geojson',
  ]);
}

export function register(program: Command): void {
  const command = program
    .command('tin')
    .summary('visibility on triangulated terrains: build, viewshed')
    .description('Build triangulated terrains (TINs), and find what is visible on them.');
  addExamples(command, [
    'sightline tin build dem.tif --max-error 2 -o dem.ply',
    'sightline tin viewshed dem.ply --observer 368646,4725198 -o seen.geojson',
  ]);
  registerBuild(command);
  registerViewshed(command);
}
