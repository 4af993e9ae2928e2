import type { Command } from 'commander';
import { ISOVIST_ALGORITHMS, XY_UNITS } from '../../polygon/options.js';
import {
  addCommonFlags,
  addExamples,
  addFlags,
  azimuthFlag,
  crsFlag,
  encodingFlag,
  flag,
  listFlag,
  northFlag,
  pointFlags,
  readChoice,
  readDistance,
  readPoint,
} from '../legacy-flags.js';
import { columnFlag } from '../lists.js';
import type { IsovistFlags } from '../run-isovist.js';

const readRadius = (name: string, text: string): IsovistFlags['radius'] => ({
  length: readDistance(name, text),
  hasUnit: !/[\d.]\s*$/.test(text),
});

export function register(program: Command): void {
  const command = program
    .command('isovist')
    .summary('what can be seen from a point among walls and polygons')
    .description(
      'Find exactly the region that can be seen from a point in a floor plan, among buildings or within any outline. ' +
        "Every polygon edge and every line is a wall. A length has a unit, as in 30ft; without one it is in the drawing's unit, or metres if there is a CRS. Results are in metres.",
    )
    .argument('<file...>', 'GeoJSON, WKT, a Shapefile, DXF, KML or GPX, zipped or not; or a URL')
    .action(async (paths: string[], flags: IsovistFlags) =>
      (await import('../run-isovist.js')).runIsovist(paths, flags),
    );
  addFlags(command, 'Observers', [
    listFlag('--observer <x,y>', "where an observer stands, in the file's coordinates", readPoint),
    flag('--observers <file>', 'a table with x,y or lon,lat and perhaps name, radius and azimuth; or a file of points'),
    columnFlag(),
    ...pointFlags(),
    flag('--radius <length>', "how far they see (default: to the walls, or the scene's bounds)", readRadius),
    azimuthFlag(),
    northFlag(),
  ]);
  addFlags(command, 'Scene', [
    flag('--obstacles', 'every polygon is solid, even one that an observer stands on'),
    listFlag('--layer <name>', 'take walls from this layer only'),
    crsFlag(),
    flag(
      '--xy-unit <unit>',
      "the unit of a drawing without a CRS: mm, cm, m, in, ft or us-ft (default: a DXF's own, or m)",
      readChoice(XY_UNITS),
    ),
    encodingFlag(),
    flag(
      '--algorithm <name>',
      'auto (default) takes any walls; stack, merge and gpu take one simple polygon, and give the same region',
      readChoice(ISOVIST_ALGORITHMS),
    ),
  ]);
  addCommonFlags(command, 'polygons (.geojson, .wkt), a plan (.svg, .png) or a table of measures (.csv)');
  addExamples(command, [
    'sightline isovist examples/gallery.geojson --observer 4,3 -o seen.png',
    'sightline isovist buildings.shp --observer 14.4035,50.1030 --lonlat --radius 200 --azimuth 310,50 -o seen.geojson',
    'sightline isovist plan.dxf --layer Walls --observers cameras.csv -o cameras.svg -o measures.csv',
  ]);
}
