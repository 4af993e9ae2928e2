import type { Command, Option } from 'commander';
import { GRAZING_RULES, INDEX_ALGORITHMS } from '../../profile/choices.js';
import { DEM_HELP } from '../grid-flags.js';
import {
  addCommonFlags,
  addExamples,
  addFlags,
  crsFlag,
  encodingFlag,
  flag,
  pointFlags,
  readChoice,
  readDistance,
  readPoint,
  refractionFlag,
  zUnitFlag,
} from '../legacy-flags.js';
import type { ProfileFlags } from '../profile/input.js';
import type { IndexFlags } from '../profile/run-index.js';
import type { MapFlags } from '../profile/run-map.js';
import { bandFlag, nodataFlag, tempDirFlag } from '../terrain.js';

const INPUT =
  'a table of heights or of x,height; a GPX, KML or GeoJSON track; - for standard input; or a grid, with --from and --to';
const OUTPUTS = 'a table (.csv, .json) or a chart (.svg, .png); without it, CSV goes to standard output';

function lineFlags(mandatory: boolean): Option[] {
  return [
    flag('--from <x,y>', "where the line starts, in the grid's coordinates", readPoint).makeOptionMandatory(mandatory),
    flag('--to <x,y>', 'where it ends', readPoint).makeOptionMandatory(mandatory),
    ...pointFlags(),
    flag('--curvature', "lower the heights by the Earth's curve from the start"),
    flag('--no-curvature', 'keep the heights as they are (default)'),
    refractionFlag(),
    bandFlag(),
    crsFlag(),
  ];
}

const heightFlags = (): Option[] => [nodataFlag(), zUnitFlag(), encodingFlag(), tempDirFlag()];

function addInputFlags(command: Command): void {
  addFlags(command, 'Input', [
    flag('--x <column>', 'the column of x, by its heading or its number from 1; none numbers the rows from 0'),
    flag('--y <column>', 'the column of heights, likewise'),
    ...heightFlags(),
  ]);
  addFlags(command, 'A line across a grid', lineFlags(false));
  addCommonFlags(command, OUTPUTS);
}

function registerIndex(profile: Command): void {
  const command = profile
    .command('index')
    .summary('how many vertices each vertex sees')
    .description(
      'Count the vertices that each vertex sees, itself included. For a time series, that is its degree in the natural visibility graph, plus one.',
    )
    .argument('[file...]', INPUT)
    .action(async (paths: string[], flags: IndexFlags) =>
      (await import('../profile/run-index.js')).runIndex(paths, flags),
    );
  addFlags(command, 'Result', [
    flag(
      '--grazing <rule>',
      'a vertex exactly on a sight line blocks (default), or leaves it visible',
      readChoice(GRAZING_RULES),
    ),
    flag('--sides', 'add the counts to the left and to the right'),
    flag('--edges', "make the table the visibility graph's edges, as pairs of vertex numbers from 0").conflicts(
      'sides',
    ),
    flag(
      '--algorithm <name>',
      'auto (default, and fastest), naive, redblue, sweep or parallel. All give the same result',
      readChoice(INDEX_ALGORITHMS),
    ),
  ]);
  addInputFlags(command);
  addExamples(command, [
    'sightline profile index heights.txt',
    'sightline profile index prices.csv --x date --y close --sides -o index.csv -o index.png',
    'sightline profile index ecg.txt --edges -o graph.csv',
  ]);
}

function registerMap(profile: Command): void {
  const command = profile
    .command('map')
    .summary('the stretches that a set of viewpoints sees')
    .description('Find the stretches of x that at least one viewpoint sees, each with a viewpoint that sees all of it.')
    .argument('[file...]', INPUT)
    .action(async (paths: string[], flags: MapFlags) => (await import('../profile/run-map.js')).runMap(paths, flags));
  addFlags(command, 'Viewpoints', [
    flag('--viewpoints <i,j,...>', 'vertex numbers, from 0'),
    flag('--viewpoints-x <x,x,...>', 'values of x, or dates; each takes the nearest vertex'),
    flag('--viewpoints-file <file>', 'a list of vertex numbers, or a table with a column named viewpoint or x'),
    flag('--observer-height <length>', 'each eye above the ground (default: 0)', readDistance),
  ]);
  addInputFlags(command);
  addExamples(command, [
    'sightline profile map heights.txt --viewpoints 0,120,455',
    'sightline profile map walk.gpx --viewpoints-x 0,2500 --observer-height 1.75 -o seen.csv -o seen.svg',
  ]);
}

function registerExtract(profile: Command): void {
  const command = profile
    .command('extract')
    .summary('cut a profile from an elevation grid')
    .description(
      'Cut a profile between two cell centres, with a vertex wherever the line crosses a row or column of centres. Both columns are metres.',
    )
    .argument('<dem...>', DEM_HELP)
    .action(async (paths: string[], flags: ProfileFlags) =>
      (await import('../profile/run-extract.js')).runExtract(paths, flags),
    );
  addFlags(command, 'Line', [...lineFlags(true), ...heightFlags()]);
  addCommonFlags(command, OUTPUTS);
  addExamples(command, [
    'sightline profile extract dem.tif --from -84.23,36.198 --to -84.184,36.33 --lonlat -o line.csv -o line.png',
  ]);
}

export function register(program: Command): void {
  const profile = program
    .command('profile')
    .summary('visibility along a profile or a time series: index, map, extract')
    .description('Find what is visible along a section through terrain, a GPS track or a time series.');
  addExamples(profile, [
    'sightline profile index heights.txt',
    'sightline profile map walk.gpx --viewpoints 0,120 -o seen.svg',
  ]);
  registerIndex(profile);
  registerMap(profile);
  registerExtract(profile);
}
