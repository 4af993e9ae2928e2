import type { ClusterFacts } from '../../cluster/submit.js';
import { withFileName } from '../../core/errors.js';
import { formatCount, formatNumber } from '../../core/units.js';
import {
  type CumulativeSummary,
  cumulativeViewshed,
  type StreamedCumulative,
} from '../../grid/cumulative/cumulative.js';
import type { Observer } from '../../grid/observers/observer-set.js';
import { createScratchStorage } from '../../io/files/scratch-storage.js';
import type { GridSink } from '../../raster/sink.js';
import { GRID_FORMATS, type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import { hireEarly } from '../hire-early.js';
import type { List } from '../lists.js';
import { type Output, withOutputs } from '../outputs.js';
import { Reporter, type SummaryRow } from '../reporter.js';
import { snapRow } from '../sight-rows.js';
import type { ListFlags } from './flags.js';
import { clusterJobOf, clusterRow } from './queue.js';
import {
  assumptionRows,
  gridFacts,
  type MapPlan,
  percent,
  readObserverList,
  terrainOptionsOf,
  withGridOutputs,
} from './shared.js';
import { type PlacedRow, rounded, TABLE_FORMATS, writeTable } from './table.js';

export interface CumulativeFlags extends GridFlags, ListFlags {
  queue?: string;
  observers: string;
}

const HEADER = ['name', 'x', 'y', 'visible_cells', 'target_cells', 'visible_area'];

/** Those that were not left out, where they really stood. */
function standing(observers: readonly Observer[], result?: StreamedCumulative): Observer[] {
  if (!result) return [...observers];
  return observers.flatMap((row, i) =>
    Number.isNaN(result.views.targetCells[i])
      ? []
      : { ...row, observer: result.views.snaps?.[i]?.point ?? row.observer },
  );
}

function writeViews(run: GridRun, outputs: Output<string>[], list: List, { views }: StreamedCumulative): Promise<void> {
  const { snaps } = views;
  const header = snaps ? [...HEADER, 'snap_distance'] : HEADER;
  const carried = list.carried(header);
  function* rows(): Generator<PlacedRow> {
    for (const [i, { name, observer }] of list.rows.entries()) {
      const place = snaps?.[i]?.point ?? observer;
      const figures = [
        views.visibleCells[i],
        views.targetCells[i],
        views.visibleArea[i],
        ...(snaps ? [snaps[i]?.distance] : []),
      ];
      yield { cells: [name ?? i + 1, ...place, ...figures.map((value) => rounded(value)), ...carried.cells(i)], place };
    }
  }
  return writeTable(run, outputs, [...header, ...carried.headings], rows());
}

function describeSeen({ visibleCells, targetCells, greatest, weighted }: CumulativeSummary): string {
  const most = weighted
    ? `the greatest weight is ${formatNumber(greatest, 6)}`
    : `no cell by more than ${formatCount(greatest)}`;
  return `${formatCount(visibleCells)} of the terrain's ${formatCount(targetCells)} cells (${percent(visibleCells, targetCells)}); ${most}`;
}

function mapOf(observers: readonly Observer[]): MapPlan<StreamedCumulative> {
  const label = observers.some(({ weight }) => weight !== undefined) ? 'Weight of observers' : 'Observers that see it';
  return {
    title: 'Cumulative viewshed of',
    subtitle: ({ summary }) => `Observers: ${formatCount(summary.observers)}. Seen: ${describeSeen(summary)}.`,
    style: { kind: 'ramp', label, zero: 'hidden' },
    observers: (result) => standing(observers, result),
  };
}

async function compute(
  run: GridRun<CumulativeFlags>,
  observers: Observer[],
  sink: GridSink,
): Promise<StreamedCumulative & Partial<ClusterFacts>> {
  const { skipInvalid, snap, tempDir, queue } = run.flags;
  const options = { ...terrainOptionsOf(run, 'Viewsheds'), observers, skipInvalid, snap, sink };
  if (queue !== undefined)
    return (await import('../../cluster/submit.js')).submitCumulative(clusterJobOf(run, queue), options);
  return cumulativeViewshed(run.terrain, { ...options, scratch: createScratchStorage({ tempDir }) });
}

export async function runCumulative(paths: string[], flags: CumulativeFlags): Promise<void> {
  await hireEarly(paths[0], flags);
  const reporter = new Reporter(flags);
  const rules = { formats: { ...GRID_FORMATS, ...TABLE_FORMATS }, inputs: [...paths, flags.ground, flags.observers] };
  const [run, list, result] = await withOutputs(flags, rules, (outputs) =>
    withGrids(paths, flags, reporter, async (run) => {
      const list = await readObserverList(flags.observers, run);
      const observers = list.rows;
      const result = await withGridOutputs<StreamedCumulative & Partial<ClusterFacts>>(
        run,
        outputs,
        mapOf(observers),
        (sink) => withFileName(run.name, () => compute(run, observers, sink)),
      );
      await writeViews(run, outputs, list, result);
      return [run, list, result] as const;
    }),
  );
  const { summary } = result;
  if (!flags.output && !flags.json) reporter.warn('The counts were not saved. Add -o with a .tif or .png file.');
  const skipped = summary.skipped > 0 ? `, and ${formatCount(summary.skipped)} left out` : '';
  const about: SummaryRow[] = [
    ['Observers', `${formatCount(summary.observers)} from ${flags.observers}${skipped}`],
    ['Columns', list.description],
    snapRow(summary),
  ];
  reporter.summary(
    [
      ...assumptionRows(run, summary, about, standing(list.rows, result)),
      ['Seen', describeSeen(summary)],
      clusterRow(result),
    ],
    {
      ...summary,
      columns: list.facts,
      cluster: result.cluster,
      ...gridFacts(run, result),
    },
  );
}
