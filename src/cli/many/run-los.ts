import { basename } from 'node:path';
import { SightlineError, withFileName } from '../../core/errors.js';
import type { PointInput } from '../../core/options/types.js';
import { formatCount, formatLength, formatNumber, formatPoint } from '../../core/units.js';
import type { SightLine } from '../../grid/line-of-sight/sight-line.js';
import type { Observer } from '../../grid/observers/entries.js';
import { type Assumptions, assumptionsOf, resolveMiddle } from '../../grid/observers/options.js';
import { SIGHT_OPTIONS } from '../../grid/options.js';
import { type LinesOfSightOptions, lineOfSight, linesOfSight } from '../../index.js';
import type { CsvCell } from '../../io/text/csv-writer.js';
import { pointReader } from '../coordinates.js';
import { type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import { type List, readList } from '../lists.js';
import { type Output, withOutputs } from '../outputs.js';
import { Reporter, type SummaryRow } from '../reporter.js';
import { describeEyes, sightRows, snapRow } from '../sight-rows.js';
import type { ListFlags } from './flags.js';
import { assumptionRows, percent, terrainOptionsOf } from './shared.js';
import { type PlacedRow, rounded, TABLE_FORMATS, writeTable } from './table.js';

export interface LosFlags extends GridFlags, ListFlags {
  from?: PointInput;
  to?: PointInput;
  observers?: string;
  targets?: string;
  frequency?: number;
  mastToMast?: boolean;
}

type Report = [rows: SummaryRow[], facts: object];

const HEADER = [
  'observer',
  'target',
  'visible',
  'distance',
  'azimuth',
  'clearance',
  'target_height_needed',
  'obstruction_distance',
  'obstruction_x',
  'obstruction_y',
  'within_limits',
];

const EYE_SETTINGS = ['observerHeight', 'observerElevation'];
const TARGET_SETTINGS = ['targetHeight', 'targetElevation'];

const headerFor = ({ frequency }: LosFlags): string[] => [
  ...HEADER,
  ...(frequency ? ['fresnel_ratio', 'fresnel_clear'] : []),
  'true_azimuth',
  'pitch',
];

function rowOf(names: CsvCell[], line: SightLine, carried: CsvCell[] = []): PlacedRow {
  const { obstruction, fresnel } = line;
  const measures = [line.distance, line.azimuth, line.clearance, line.targetHeightNeeded, obstruction?.distance];
  const position = [0, 1].map((i) => rounded(obstruction?.position[i], 8));
  const cells = [...names, line.visible, ...measures.map((value) => rounded(value)), ...position, line.withinLimits];
  if (fresnel) cells.push(rounded(fresnel.ratio), fresnel.clear);
  cells.push(rounded(line.trueAzimuth), rounded(line.pitch), ...carried);
  return { cells, place: [...line.from, ...line.to] };
}

function describeZone({ fresnel }: SightLine): string | undefined {
  if (!fresnel || fresnel.ratio === null) return undefined;
  const [ratio, distance, offset] = [fresnel.ratio, fresnel.distance ?? 0, fresnel.offset ?? 0];
  const side =
    Math.abs(offset) < 0.05
      ? ''
      : ` and ${formatLength(Number(Math.abs(offset).toFixed(1)))} to the ${offset > 0 ? 'right' : 'left'}`;
  const least = `the least clearance is ${formatNumber(100 * ratio, 3)} % of its radius`;
  return `${fresnel.clear ? 'clear' : 'obstructed'}; ${least}, ${formatLength(distance)} away${side}`;
}

function verdictRows(line: SightLine): SummaryRow[] {
  const { visible, withinLimits, trueAzimuth, clearance, obstruction, targetHeightNeeded } = line;
  const angle = (degrees: number): string => `${rounded(degrees)}°`;
  const fromTrue = trueAzimuth === null ? '' : `${angle(trueAzimuth)} from true north, `;
  return [
    ['Visible', visible ? 'yes' : withinLimits ? 'no' : 'no, as the target is outside the limits'],
    ['Distance', formatLength(line.distance)],
    ['Azimuth', `${fromTrue}${angle(line.azimuth)} from grid north`],
    ['Pitch', angle(line.pitch)],
    ['Clearance', clearance !== null && formatLength(clearance)],
    [
      'Obstruction',
      obstruction !== null && `${formatLength(obstruction.distance)} away, at ${formatPoint(obstruction.position)}`,
    ],
    ['Target height needed', targetHeightNeeded > 0 && formatLength(targetHeightNeeded)],
    ['Fresnel zone', describeZone(line)],
  ];
}

function lineOptionsOf(run: GridRun<LosFlags>, label: string): Omit<LinesOfSightOptions, 'observers'> {
  const { frequency, mastToMast, snap } = run.flags;
  return { ...terrainOptionsOf(run, label), frequency, mastToMast, snap };
}

/** The summary's rows up to the result. */
function settingRows(
  run: GridRun<LosFlags>,
  assumed: Assumptions,
  about: SummaryRow[],
  observers?: End,
  targets?: End,
): SummaryRow[] {
  const setsTarget = (end?: End): boolean =>
    Boolean(end?.rows.some(({ options }) => (options?.targetHeight ?? options?.targetElevation) !== undefined));
  return assumptionRows(run, assumed, about, observers?.rows).map((row) => {
    if (row[0] !== 'Targets') return row;
    if (run.flags.mastToMast)
      return ['Targets', `at their masts' tops, ${describeEyes(run.flags, (targets ?? observers)?.rows)}`];
    if (!setsTarget(targets)) return row;
    if (setsTarget(observers)) return ['Targets', `as their own rows say, else ${row[1]}`];
    return sightRows(run.flags, assumed, run.crs, targets?.rows)[0];
  });
}

async function followOne(run: GridRun<LosFlags>, outputs: Output<string>[], ends: PointInput[]): Promise<Report> {
  const { flags, crs, reporter, name } = run;
  const result = await withFileName(name, async () => {
    const place = await pointReader(flags, crs, reporter, ends);
    const [from, to] = ends.map((end) => place(end));
    return lineOfSight(run.terrain, { ...lineOptionsOf(run, 'Sight line'), from, to });
  });
  const { profile, ...line } = result;
  const verdict = verdictRows(line);
  await writeTable(run, outputs, headerFor(flags), [rowOf([1, 1], line)]);
  for (const { format, file } of outputs) {
    if (format !== 'png' && format !== 'svg') continue;
    const subtitle = verdict.flatMap(([label, value]) => (value ? `${label}: ${value}.` : [])).join(' ');
    const { chartSightLine } = await import('../../render/sight-line-chart.js');
    file.write(await chartSightLine(result, { format, title: `Sight line over ${basename(name)}`, subtitle }));
  }
  const about: SummaryRow[] = [['From', formatPoint(line.from)], snapRow(line), ['To', formatPoint(line.to)]];
  return [[...settingRows(run, line, about), ...verdict], line];
}

/** The observers or the targets: a list, or one typed point. */
interface End {
  rows: Observer[];
  list?: List;
  summary: SummaryRow[];
}

async function readEnd(run: GridRun<LosFlags>, role: 'observer' | 'target'): Promise<End | undefined> {
  const { crs, flags, reporter, terrain } = run;
  const isObserver = role === 'observer';
  const [path, point] = isObserver ? [flags.observers, flags.from] : [flags.targets, flags.to];
  if (point) {
    const observer = await withFileName(run.name, async () =>
      (await pointReader(flags, crs, reporter, [point]))(point),
    );
    return {
      rows: [{ observer, where: isObserver ? '--from' : '--to' }],
      summary: [[isObserver ? 'From' : 'To', formatPoint(observer)]],
    };
  }
  if (!path) return undefined;
  const ofObservers = SIGHT_OPTIONS.filter((name) => !(flags.mastToMast && TARGET_SETTINGS.includes(name)));
  const list = await readList(path, {
    ...{ crs, flags, reporter, zUnit: terrain.zUnit },
    spacing: isObserver ? flags.spacing : undefined,
    settings: isObserver ? ofObservers : flags.mastToMast ? EYE_SETTINGS : TARGET_SETTINGS,
    asTargets: !flags.mastToMast && !(isObserver && (flags.targets || flags.to)),
  });
  const count: SummaryRow = [
    isObserver ? 'Observers' : 'Target points',
    `${formatCount(list.rows.length)} from ${path}`,
  ];
  return { rows: list.rows, list, summary: [count, ['Columns', list.description]] };
}

async function followAll(run: GridRun<LosFlags>, outputs: Output<string>[]): Promise<Report> {
  const { flags, terrain } = run;
  const [observers, targets] = [(await readEnd(run, 'observer')) as End, await readEnd(run, 'target')];
  const ends = [observers, targets ?? observers];
  const header = headerFor(flags);
  const carried = ends.map(({ list }, end) => {
    const columns = list?.carried(header, end === 0 ? 'observer_' : 'target_');
    header.push(...(columns?.headings ?? []));
    return columns;
  });
  const counts = { pairs: 0, visiblePairs: 0 };
  const moved = new Set<number>();
  let [clearPairs, snapDistance, hasTrueAzimuth] = [0, 0, false];
  async function* rows(): AsyncGenerator<PlacedRow> {
    const lists = { observers: observers.rows, targets: targets?.rows, skipInvalid: flags.skipInvalid };
    for await (const line of linesOfSight(terrain, { ...lineOptionsOf(run, 'Sight lines'), ...lists })) {
      counts.pairs++;
      counts.visiblePairs += Number(line.visible);
      if (line.visible && line.fresnel?.clear) clearPairs++;
      if (line.snapDistance) moved.add(line.observer);
      snapDistance = Math.max(snapDistance, line.snapDistance ?? 0);
      hasTrueAzimuth ||= line.trueAzimuth !== null;
      const places = [line.observer, line.target];
      const names = places.map((place, end) => ends[end].rows[place].name ?? place + 1);
      yield rowOf(
        names,
        line,
        places.flatMap((place, end) => carried[end]?.cells(place) ?? []),
      );
    }
  }
  const assumed = assumptionsOf(await resolveMiddle(terrain, run.crs, flags));
  await withFileName(run.name, () => writeTable(run, outputs, header, rows()));
  const describeShare = (count: number): string =>
    `${formatCount(count)} of ${formatCount(counts.pairs)} pairs (${percent(count, counts.pairs)})`;
  const snapped = flags.snap === undefined ? {} : { snapped: moved.size, snapDistance };
  const summary: SummaryRow[] = [
    ...settingRows(
      run,
      assumed,
      [...observers.summary, snapRow(snapped), ...(targets?.summary ?? [])],
      observers,
      targets,
    ),
    ['North', `azimuth is from grid north${hasTrueAzimuth ? ', and true_azimuth from true north' : ''}`],
    ['Visible', describeShare(counts.visiblePairs)],
    ['Fresnel zone', flags.frequency !== undefined && `clear for ${describeShare(clearPairs)}`],
  ];
  const columns = { columns: observers.list?.facts, targetColumns: targets?.list?.facts };
  return [summary, { ...counts, ...assumed, ...columns, ...snapped }];
}

export async function runLos(paths: string[], flags: LosFlags): Promise<void> {
  const { from, to, observers, targets } = flags;
  if (!observers && !(from && (to || targets))) {
    throw new SightlineError('INVALID_OPTION', 'Give --from with --to or --targets, or a file with --observers.');
  }
  const reporter = new Reporter(flags);
  const ends = from && to && [from, to];
  const formats: Record<string, string> = ends ? { ...TABLE_FORMATS, '.png': 'png', '.svg': 'svg' } : TABLE_FORMATS;
  const inputs = [...paths, flags.ground, observers, targets];
  const report = await withOutputs(flags, { formats, inputs }, (outputs) =>
    withGrids(paths, flags, reporter, (run) => (ends ? followOne(run, outputs, ends) : followAll(run, outputs))),
  );
  reporter.summary(...report);
}
