import { basename } from 'node:path';
import { aboutFile, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options.js';
import { formatCount, formatLength, formatNumber, formatPoint } from '../../core/units.js';
import { lineOfSight, linesOfSight } from '../../grid/many/line-of-sight.js';
import { assumptionsOf, middleSight } from '../../grid/many/options.js';
import type { SightLine } from '../../grid/many/sight-line.js';
import type { CsvCell } from '../../io/text/csv-writer.js';
import { pointReader } from '../coordinates.js';
import { type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import { type Output, withOutputs } from '../outputs.js';
import { type SummaryRow, Talk } from '../talk.js';
import type { ListFlags } from './flags.js';
import { assumptionRows, percent, readPoints, terrainOptionsOf } from './shared.js';
import { type PlacedRow, rounded, TABLE_FORMATS, writeTable } from './table.js';

export interface LosFlags extends GridFlags, ListFlags {
  from?: Pair;
  to?: Pair;
  observers?: string;
  targets?: string;
  frequency?: number;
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

const headerFor = ({ frequency }: LosFlags): string[] =>
  frequency ? [...HEADER, 'fresnel_ratio', 'fresnel_clear'] : HEADER;

function rowOf(names: CsvCell[], line: SightLine): PlacedRow {
  const { obstruction, fresnel } = line;
  const measures = [line.distance, line.azimuth, line.clearance, line.targetHeightNeeded, obstruction?.distance];
  const position = [0, 1].map((i) => rounded(obstruction?.position[i], 8));
  const cells = [...names, line.visible, ...measures.map((value) => rounded(value)), ...position, line.withinLimits];
  return {
    cells: fresnel ? [...cells, rounded(fresnel.ratio), fresnel.clear] : cells,
    place: [...line.from, ...line.to],
  };
}

function verdictRows(line: SightLine): SummaryRow[] {
  const { visible, withinLimits, clearance, obstruction, targetHeightNeeded, fresnel } = line;
  const zone =
    fresnel &&
    fresnel.ratio !== null &&
    `${fresnel.clear ? 'clear' : 'obstructed'}; the least clearance is ${formatNumber(100 * fresnel.ratio, 3)} % of its radius, ${formatLength(fresnel.distance ?? 0)} away`;
  return [
    ['Visible', visible ? 'yes' : withinLimits ? 'no' : 'no, as the target is outside the limits'],
    ['Distance', `${formatLength(line.distance)} at azimuth ${formatNumber(line.azimuth)}°`],
    ['Clearance', clearance !== null && formatLength(clearance)],
    [
      'Obstruction',
      obstruction !== null && `${formatLength(obstruction.distance)} away, at ${formatPoint(obstruction.position)}`,
    ],
    ['Target height needed', targetHeightNeeded > 0 && formatLength(targetHeightNeeded)],
    ['Fresnel zone', zone],
  ];
}

async function followOne(run: GridRun<LosFlags>, outputs: Output<string>[], ends: Pair[]): Promise<Report> {
  const { flags, crs, talk, name } = run;
  const result = await aboutFile(name, async () => {
    const place = await pointReader(flags, crs, talk, ends);
    const [from, to] = ends.map((end) => place(end));
    return lineOfSight(run.terrain, { ...terrainOptionsOf(run, 'Sight line'), from, to, frequency: flags.frequency });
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
  const about: SummaryRow[] = [
    ['From', formatPoint(line.from)],
    ['To', formatPoint(line.to)],
  ];
  return [[...assumptionRows(run, line, about), ...verdict], line];
}

async function followAll(run: GridRun<LosFlags>, outputs: Output<string>[], path: string): Promise<Report> {
  const { flags, terrain } = run;
  const observers = await readPoints(path, run, flags.spacing);
  const targets = flags.targets ? await readPoints(flags.targets, run) : undefined;
  const { skipInvalid, frequency } = flags;
  const counts = { pairs: 0, visiblePairs: 0 };
  async function* rows(): AsyncGenerator<PlacedRow> {
    const options = { ...terrainOptionsOf(run, 'Sight lines'), observers, targets, skipInvalid, frequency };
    for await (const line of linesOfSight(terrain, options)) {
      counts.pairs++;
      counts.visiblePairs += Number(line.visible);
      const names = [
        observers[line.observer].name ?? line.observer + 1,
        (targets ?? observers)[line.target].name ?? line.target + 1,
      ];
      yield rowOf(names, line);
    }
  }
  const assumed = assumptionsOf(await middleSight(terrain, run.crs, flags));
  await aboutFile(run.name, () => writeTable(run, outputs, headerFor(flags), rows()));
  const { pairs, visiblePairs } = counts;
  const seen = `${formatCount(visiblePairs)} of ${formatCount(pairs)} pairs (${percent(visiblePairs, pairs)})`;
  const about: SummaryRow = ['Observers', `${formatCount(observers.length)} from ${path}`];
  return [[...assumptionRows(run, assumed, [about]), ['Visible', seen]], { ...counts, ...assumed }];
}

export async function runLos(paths: string[], flags: LosFlags): Promise<void> {
  const { from, to, observers } = flags;
  if (!observers && !(from && to)) {
    throw new SightlineError('INVALID_OPTION', 'Give both ends with --from and --to, or a file with --observers.');
  }
  const talk = new Talk(flags);
  const formats: Record<string, string> = observers
    ? TABLE_FORMATS
    : { ...TABLE_FORMATS, '.png': 'png', '.svg': 'svg' };
  const inputs = [...paths, flags.ground, observers, flags.targets];
  const report = await withOutputs(flags, { formats, inputs }, (outputs) =>
    withGrids(paths, flags, talk, (run) =>
      observers ? followAll(run, outputs, observers) : followOne(run, outputs, [from, to] as Pair[]),
    ),
  );
  talk.summary(...report);
}
