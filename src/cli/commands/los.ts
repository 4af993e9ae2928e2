import { basename } from 'node:path';
import {
  type LinesSummary,
  lineOfSight,
  linesOfSight,
  type Observer,
  type PointInput,
  type SightLine,
  SightlineError,
} from '../../index.js';
import { type CsvCell, type PointList, type TableRow, withFileName } from '../../io/index.js';
import { LINE_OF_SIGHT_OPTIONS, LINES_OF_SIGHT_OPTIONS, VIEWPOINT_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { createPlacer, DEM_ARGUMENT, type Grids, type ListReader, openGrids, originFacts } from '../grids.js';
import { readList, warnIfNoList } from '../lists.js';
import { assumptionRows, IN_GRID_COORDINATES, LIST_FLAGS, percent, WHOLE_GRID_FLAGS } from '../many.js';
import type { Description, SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions, type Run } from '../runner.js';
import { describeEyes, sightRows, snapRow } from '../sight-rows.js';
import { rounded, TABLE_FORMATS, writeTables } from '../tables.js';

const { from, to } = LINE_OF_SIGHT_OPTIONS;
const { observers, ...LINES_FLAGS } = LINES_OF_SIGHT_OPTIONS;
const OUTPUTS = 'a table (.csv), lines (.geojson), or the chart of one line (.png, .svg)';
const OPTIONS = {
  from: { ...from, required: undefined, conflicts: 'observers' },
  to: { ...to, required: undefined, conflicts: 'targets' },
  observers: {
    ...observers,
    required: undefined,
    help: 'a list of observers: CSV, Excel, GeoJSON, GeoPackage, GPX, KML or a Shapefile',
  },
  ...LINES_FLAGS,
  ...LIST_FLAGS,
  ...WHOLE_GRID_FLAGS,
  ...outputOptions(OUTPUTS, { ...TABLE_FORMATS, '.png': 'png', '.svg': 'svg' }),
} as const;

type Job = Run<typeof OPTIONS> & Grids;

/** The observers or the targets: a list, or one typed point. */
interface End {
  rows: Observer[];
  list?: PointList;
  summary: SummaryRow[];
}

const EYE_SETTINGS = ['observerHeight', 'observerElevation'];
const TARGET_SETTINGS = ['targetHeight', 'targetElevation'];
/** How far a line in GeoJSON may stray from its course, in metres. */
const TOLERANCE = 0.1;
const ROWS_PER_BATCH = 256;

const listColumns = ({ flags }: Job): string[] => [
  ...['observer', 'target', 'visible', 'distance', 'azimuth', 'clearance', 'target_height_needed'],
  ...['obstruction_distance', 'obstruction_x', 'obstruction_y', 'within_limits'],
  ...(flags.frequency ? ['fresnel_ratio', 'fresnel_clear'] : []),
  ...['true_azimuth', 'pitch'],
];

function makeRow(line: SightLine, observer: CsvCell, target: CsvCell): TableRow & { cells: CsvCell[] } {
  const { obstruction, fresnel, from, to } = line;
  const cells = [
    observer,
    target,
    line.visible,
    rounded(line.distance),
    rounded(line.azimuth),
    rounded(line.clearance),
    rounded(line.targetHeightNeeded),
    rounded(obstruction?.distance),
    rounded(obstruction?.position[0], 8),
    rounded(obstruction?.position[1], 8),
    line.withinLimits,
    rounded(line.trueAzimuth),
    rounded(line.pitch),
  ];
  if (fresnel) cells.splice(-2, 0, rounded(fresnel.ratio), fresnel.clear);
  return { cells, line: [from[0], from[1], to[0], to[1]] };
}

function describeZone({ fresnel }: SightLine): string | undefined {
  if (!fresnel || fresnel.ratio === null) return undefined;
  const offset = Number((fresnel.offset ?? 0).toFixed(1));
  const side = offset ? ` and ${format.length(Math.abs(offset))} to the ${offset > 0 ? 'right' : 'left'}` : '';
  const least = `the least clearance is ${format.number(100 * fresnel.ratio, 3)} % of its radius`;
  return `${fresnel.clear ? 'clear' : 'obstructed'}; ${least}, ${format.length(fresnel.distance ?? 0)} away${side}`;
}

function describeLine(line: SightLine): SummaryRow[] {
  const { visible, withinLimits, trueAzimuth, clearance, obstruction, targetHeightNeeded } = line;
  const fromTrue = trueAzimuth === null ? '' : `${rounded(trueAzimuth)}° from true north, `;
  const blocked =
    obstruction && `${format.length(obstruction.distance)} away, at ${format.point(obstruction.position)}`;
  return [
    ['Visible', visible ? 'yes' : withinLimits ? 'no' : 'no, as the target is outside the limits'],
    ['Distance', format.length(line.distance)],
    ['Azimuth', `${fromTrue}${rounded(line.azimuth)}° from grid north`],
    ['Pitch', `${rounded(line.pitch)}°`],
    ['Clearance', clearance !== null && format.length(clearance)],
    ['Obstruction', blocked ?? false],
    ['Target height needed', targetHeightNeeded > 0 && format.length(targetHeightNeeded)],
    ['Fresnel zone', describeZone(line)],
  ];
}

/** The summary's rows up to the result. */
function describeSettings(
  job: Job,
  assumed: Parameters<typeof assumptionRows>[2],
  about: SummaryRow[],
  ends: (End | undefined)[] = [],
): SummaryRow[] {
  const { flags, crs } = job;
  const [observers, targets] = ends.map((end) => end?.rows);
  const setsTarget = (rows?: Observer[]): boolean | undefined =>
    rows?.some(({ options }) => (options?.targetHeight ?? options?.targetElevation) !== undefined);
  return assumptionRows(job, job, assumed, about, observers).map((row) => {
    if (row[0] !== 'Targets') return row;
    if (flags.mastToMast) return ['Targets', `at their masts' tops, ${describeEyes(flags, targets ?? observers)}`];
    if (!setsTarget(targets)) return row;
    return setsTarget(observers)
      ? ['Targets', `as their own rows say, else ${row[1]}`]
      : sightRows(flags, assumed, crs, targets)[0];
  });
}

async function followOne(job: Job, from: PointInput, to: PointInput): Promise<Description> {
  const { terrain, ground, crs, name } = job;
  const options = { ...job.options(LINE_OF_SIGHT_OPTIONS), from, to, ...job.typed, ground };
  const result = await withFileName(name, () => lineOfSight(terrain, options));
  const { profile, ...line } = result;
  const verdict = describeLine(line);
  await writeTables(job, job.outputs(), [makeRow(line, 1, 1)], {
    columns: listColumns(job),
    crs,
    tolerance: TOLERANCE,
  });
  for (const { format, file } of job.outputs()) {
    if (format !== 'png' && format !== 'svg') continue;
    const subtitle = verdict.flatMap(([label, value]) => (value ? `${label}: ${value}.` : [])).join(' ');
    const { drawSightLine } = await import('../../render/index.js');
    file.write(await drawSightLine(result, { format, title: `Sight line over ${basename(name)}`, subtitle }));
  }
  const ends: SummaryRow[] = [['From', format.point(line.from)], snapRow(line), ['To', format.point(line.to)]];
  return { rows: [...describeSettings(job, line, ends), ...verdict], facts: { ...line, ...originFacts(job) } };
}

async function readEnd(
  run: Run<typeof OPTIONS>,
  input: Parameters<ListReader>[0],
  isObserver: boolean,
): Promise<PointList | undefined> {
  const { flags } = run;
  const { mastToMast } = flags;
  const path = isObserver ? flags.observers : flags.targets;
  if (!path) return undefined;
  const ofObservers = Object.keys(VIEWPOINT_OPTIONS).filter((name) => !(mastToMast && TARGET_SETTINGS.includes(name)));
  return readList(run, path, {
    ...input,
    spacing: isObserver ? flags.spacing : undefined,
    settings: isObserver ? ofObservers : mastToMast ? EYE_SETTINGS : TARGET_SETTINGS,
    asTargets: !mastToMast && !(isObserver && (flags.targets || flags.to)),
  });
}

async function describeEnd(job: Job, isObserver: boolean): Promise<End | undefined> {
  const { crs, flags, terrain, lists } = job;
  const [path, point, list] = isObserver
    ? [flags.observers, flags.from, lists[0]]
    : [flags.targets, flags.to, lists[1]];
  if (point) {
    const observer = await withFileName(job.name, () =>
      createPlacer(job, { crs, inputCrs: terrain.inputCrs }).point(point),
    );
    const rows = [{ observer, where: isObserver ? '--from' : '--to' }];
    return { rows, summary: [[isObserver ? 'From' : 'To', format.point(observer)]] };
  }
  if (!list) return undefined;
  const count: SummaryRow = [
    isObserver ? 'Observers' : 'Target points',
    `${format.count(list.rows.length)} from ${path}`,
  ];
  return { rows: list.rows, list, summary: [count, ['Columns', list.description]] };
}

async function followAll(job: Job): Promise<Description> {
  const { terrain, ground, crs } = job;
  const [observers, targets] = [(await describeEnd(job, true)) as End, await describeEnd(job, false)];
  const ends = [observers, targets ?? observers];
  const columns = listColumns(job);
  // Make each point's name and other columns once, as every line from or to it repeats them.
  const [starts, stops] = ends.map(({ rows, list }, end) => {
    const carried = list?.carried(columns, end === 0 ? 'observer_' : 'target_');
    columns.push(...(carried?.headings ?? []));
    return rows.map(({ name }, row) => ({ name: name ?? row + 1, cells: carried?.cells(row) ?? [] }));
  });
  let summary!: LinesSummary;
  let hasTrueAzimuth = false;
  const lines = linesOfSight(terrain, {
    ...job.options(LINES_FLAGS, 'Sight lines'),
    ...{ observers: observers.rows, targets: targets?.rows, ground, ...IN_GRID_COORDINATES },
    onSummary: (found) => (summary = found),
  });
  async function* makeRows(): AsyncGenerator<TableRow[]> {
    const rows: TableRow[] = [];
    for await (const line of lines) {
      const [start, stop] = [starts[line.observer], stops[line.target]];
      const row = makeRow(line, start.name, stop.name);
      if (start.cells.length + stop.cells.length > 0) row.cells.push(...start.cells, ...stop.cells);
      hasTrueAzimuth ||= line.trueAzimuth !== null;
      if (rows.push(row) === ROWS_PER_BATCH) yield rows.splice(0);
    }
    yield rows;
  }
  await withFileName(job.name, () =>
    writeTables(job, job.outputs(), makeRows(), { columns, crs, tolerance: TOLERANCE }),
  );
  const { clearPairs, ...facts } = summary;
  const describeCount = (count: number): string =>
    `${format.count(count)} of ${format.count(facts.pairs)} pairs (${percent(count, facts.pairs)})`;
  const about = [...observers.summary, snapRow(facts), ...(targets?.summary ?? [])];
  const rows: SummaryRow[] = [
    ...describeSettings(job, facts, about, [observers, targets]),
    ['North', `azimuth is from grid north${hasTrueAzimuth ? ', and true_azimuth from true north' : ''}`],
    ['Visible', describeCount(facts.visiblePairs)],
    ['Fresnel zone', clearPairs !== undefined && `clear for ${describeCount(clearPairs)}`],
  ];
  return {
    rows,
    facts: { ...facts, ...originFacts(job), columns: observers.list?.columns, targetColumns: targets?.list?.columns },
  };
}

export const command = defineCommand({
  description: 'Follow one sight line, or that of every pair of points. The answer is always that of viewshed.',
  argument: DEM_ARGUMENT,
  options: OPTIONS,
  examples: [
    'sightline los dem.tif --from 368646,4725198 --to 371200,4729000 -o profile.png',
    'sightline los dem.tif --observers masts.csv --observer-height 30 --mast-to-mast --frequency 5.8GHz -o links.geojson',
  ],
  async run(run) {
    const { from, to, observers, targets } = run.flags;
    if (!observers && !(from && (to || targets)))
      throw new SightlineError('INVALID_OPTION', 'Give --from with --to or --targets, or a file with --observers.');
    if (!(from && to) && run.outputs().some(({ format }) => format === 'png' || format === 'svg'))
      throw new SightlineError(
        'INVALID_OPTION',
        'A chart shows one line. Give --from and --to, or write .csv or .geojson.',
      );
    warnIfNoList(run);
    const readLists: ListReader = async (input) => [await readEnd(run, input, true), await readEnd(run, input, false)];
    const job = { ...run, ...(await openGrids(run, readLists, true)) };
    return from && to ? followOne(job, from, to) : followAll(job);
  },
});
