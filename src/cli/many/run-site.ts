import { basename } from 'node:path';
import { SightlineError, withFileName } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import { SIGHT_OPTIONS } from '../../grid/options.js';
import type { Area } from '../../grid/siting/cell-set.js';
import { type Chosen, chooseSites, type SitingSummary } from '../../grid/siting/site.js';
import { GRID_FORMATS, type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import type { List } from '../lists.js';
import { type Output, withOutputs } from '../outputs.js';
import { Reporter, type SummaryRow } from '../reporter.js';
import { snapRow } from '../sight-rows.js';
import type { ListFlags } from './flags.js';
import { assumptionRows, gridFacts, percent, readObserverList, terrainOptionsOf, withGridOutputs } from './shared.js';
import { rounded, TABLE_FORMATS, writeTable } from './table.js';

export interface SiteFlags extends GridFlags, ListFlags {
  count?: number;
  coverage?: number;
  area?: string;
  candidates?: string;
  curve?: string;
}

const HEADER = ['rank', 'name', 'x', 'y', 'gain', 'gain_area', 'coverage', 'visible_cells'];
/** Each edge is converted in pieces, as it may bend in the terrain's CRS. */
const EDGE_PIECES = 8;
const SINK_BYTES = 48 * 2 ** 20;

async function readArea(path: string, { crs, flags, reporter }: GridRun<SiteFlags>): Promise<Area> {
  const set = await (await import('../../io/features/read.js')).readFeatures(path, {
    encoding: flags.encoding,
    onWarning: reporter.warn,
  });
  const polygons = set.features.filter(({ type }) => type === 'polygon').map(({ paths }) => paths);
  if (polygons.length === 0)
    throw new SightlineError('INVALID_INPUT', `${path} holds no polygon. Give the area as one.`);
  if (set.crs && !crs)
    reporter.warn(`${path} has a CRS, but the terrain has none, so its coordinates are used as they are.`);
  if (!set.crs || !crs) return polygons;
  const convert = await (await import('../../crs/convert.js')).createConverter(set.crs, crs, reporter.warn);
  const converted = (ring: Float64Array): number[] =>
    Array.from({ length: (EDGE_PIECES * ring.length) / 2 }, (_, piece) => {
      const [at, share] = [2 * Math.floor(piece / EDGE_PIECES), (piece % EDGE_PIECES) / EDGE_PIECES];
      const [x, y] = [at, at + 1].map((i) => ring[i] + share * (ring[(i + 2) % ring.length] - ring[i]));
      return convert(x, y);
    }).flat();
  return withFileName(path, () => polygons.map((rings) => rings.map(converted)));
}

const describeSeen = ({ visibleCells, targetCells }: SitingSummary): string =>
  `${formatCount(visibleCells)} of ${formatCount(targetCells)} cells (${percent(visibleCells, targetCells)})`;

async function choose(run: GridRun<SiteFlags>, list: List | undefined, drawsMask: boolean): Promise<Chosen> {
  const { flags } = run;
  const { count, coverage, skipInvalid, snap } = flags;
  const candidates = list?.rows;
  const area = flags.area ? await readArea(flags.area, run) : undefined;
  // The outputs are made once the sites are known. This sink only keeps room for them.
  const sink = { write: (): void => {}, workingBytes: drawsMask ? SINK_BYTES : 0 };
  const options = {
    ...terrainOptionsOf(run, 'Candidates'),
    count,
    coverage,
    skipInvalid,
    snap,
    candidates,
    area,
    sink,
  };
  return withFileName(run.name, () => chooseSites(run.terrain, options));
}

async function site(
  run: GridRun<SiteFlags>,
  outputs: Output<string>[],
  curves: Output<'png' | 'svg'>[],
): Promise<[Chosen, List | undefined]> {
  const { candidates, snap } = run.flags;
  const list = candidates ? await readObserverList(candidates, run, SIGHT_OPTIONS) : undefined;
  const drawsMask = outputs.some(({ format }) => format === 'geotiff' || format === 'map');
  const chosen = await choose(run, list, drawsMask);
  const { sites, summary } = chosen;
  const subtitle = `Observers: ${formatCount(sites.length)}. Seen: ${describeSeen(summary)}.`;
  const observers = sites.map(({ observer, name, candidate = -1 }, i) => ({
    observer,
    options: list?.rows[candidate].options,
    name: name ? `${i + 1}. ${name}` : `${i + 1}`,
  }));
  const map = {
    title: 'Sites on',
    subtitle: () => subtitle,
    style: { kind: 'mask' },
    observers: () => observers,
  } as const;
  if (drawsMask) await withGridOutputs(run, outputs, map, chosen.writeMask);
  const header = snap === undefined ? HEADER : [...HEADER, 'snap_distance'];
  const carried = list?.carried(header);
  const rows = sites.map(
    ({ name, observer, gain, gainArea, coverage, visibleCells, snapDistance, candidate = -1 }, i) => ({
      cells: [
        i + 1,
        name,
        ...observer.map((at) => rounded(at, 9)),
        gain,
        rounded(gainArea),
        rounded(coverage, 6),
        visibleCells,
        ...(snap === undefined ? [] : [rounded(snapDistance)]),
        ...(carried?.cells(candidate) ?? []),
      ],
      place: observer,
    }),
  );
  await writeTable(run, outputs, [...header, ...(carried?.headings ?? [])], rows);
  for (const { format, file } of curves) {
    const { chartCoverage } = await import('../../render/coverage-chart.js');
    const heading = { format, title: `Coverage of ${basename(run.flags.area ?? run.name)}`, subtitle };
    file.write(
      await chartCoverage(
        sites.map(({ coverage }) => coverage),
        run.flags.coverage,
        heading,
      ),
    );
  }
  return [chosen, list];
}

export async function runSite(paths: string[], flags: SiteFlags): Promise<void> {
  const { count, coverage, area, candidates, curve, output = [] } = flags;
  if (count === undefined && coverage === undefined) {
    throw new SightlineError(
      'INVALID_OPTION',
      'Give the number of observers with --count, or a --coverage such as 90%.',
    );
  }
  if (flags.column && !candidates) {
    throw new SightlineError(
      'INVALID_OPTION',
      '--column names a column of the candidates. Give those with --candidates.',
    );
  }
  if (flags.spacing !== undefined && !candidates) {
    throw new SightlineError(
      'INVALID_OPTION',
      '--spacing places candidates along lines. Give those with --candidates.',
    );
  }
  const curves = curve ? [curve] : [];
  const reporter = new Reporter({ ...flags, output: [...output, ...curves] });
  const inputs = [...paths, flags.ground, area, candidates];
  const curveRules = { formats: { '.png': 'png', '.svg': 'svg' }, inputs: [...inputs, ...output] } as const;
  const [run, result, list] = await withOutputs(
    flags,
    { formats: { ...TABLE_FORMATS, ...GRID_FORMATS }, inputs },
    (outputs) =>
      withOutputs({ ...flags, output: curves }, curveRules, (charts) =>
        withGrids(paths, flags, reporter, async (run) => [run, ...(await site(run, outputs, charts))] as const),
      ),
  );
  const { sites, summary } = result;
  const about: SummaryRow[] = [
    ['Area', area],
    ['Candidates', `${formatCount(summary.candidates)} ${candidates ? `from ${candidates}` : 'found'}`],
    ['Columns', list?.description],
    snapRow(summary),
  ];
  const rows: SummaryRow[] = [
    ...assumptionRows(run, summary, about, list?.rows),
    ['Sites', formatCount(sites.length)],
    ['Seen', describeSeen(summary)],
  ];
  reporter.summary(rows, { sites, ...summary, columns: list?.facts, ...gridFacts(run, result) });
}
