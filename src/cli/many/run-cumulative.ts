import type { ClusterFacts } from '../../cluster/submit.js';
import { aboutFile } from '../../core/errors.js';
import { formatCount, formatNumber } from '../../core/units.js';
import { type CumulativeSummary, cumulativeViewshed, type StreamedCumulative } from '../../grid/many/cumulative.js';
import type { Observer } from '../../grid/many/roster.js';
import type { GridSink } from '../../grid/sink.js';
import { createScratchStorage } from '../../io/files/scratch-storage.js';
import { GRID_FORMATS, type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import { hireEarly } from '../hire-early.js';
import { withOutputs } from '../outputs.js';
import { Talk } from '../talk.js';
import type { ListFlags } from './flags.js';
import { clusterJobOf, clusterRow } from './queue.js';
import {
  assumptionRows,
  gridFacts,
  type MapPlan,
  percent,
  readPoints,
  terrainOptionsOf,
  withGridOutputs,
} from './shared.js';
import { type PlacedRow, rounded, TABLE_FORMATS, writeTable } from './table.js';

export interface CumulativeFlags extends GridFlags, ListFlags {
  queue?: string;
  observers: string;
}

const HEADER = ['name', 'x', 'y', 'visible_cells', 'target_cells', 'visible_area'];
/** More markers than this would only hide the map. */
const MOST_MARKERS = 5000;

function* rowsOf(observers: readonly Observer[], { views }: StreamedCumulative): Generator<PlacedRow> {
  for (const [i, { name, observer }] of observers.entries()) {
    const seen = [views.visibleCells[i], views.targetCells[i], views.visibleArea[i]].map((value) => rounded(value));
    yield { cells: [name ?? i + 1, ...observer, ...seen], place: observer };
  }
}

function describeSeen({ visibleCells, targetCells, greatest, weighted }: CumulativeSummary): string {
  const most = weighted
    ? `the greatest weight is ${formatNumber(greatest, 6)}`
    : `no cell by more than ${formatCount(greatest)}`;
  return `${formatCount(visibleCells)} of ${formatCount(targetCells)} cells (${percent(visibleCells, targetCells)}); ${most}`;
}

function mapOf(observers: readonly Observer[]): MapPlan<StreamedCumulative> {
  const label = observers.some(({ weight }) => weight !== undefined) ? 'Weight of observers' : 'Observers that see it';
  const marked = observers.length > MOST_MARKERS ? [] : observers;
  return {
    title: 'Cumulative viewshed of',
    subtitle: ({ summary }) => `Observers: ${formatCount(summary.observers)}. Seen: ${describeSeen(summary)}.`,
    style: { kind: 'ramp', label, zero: 'hidden' },
    observers: marked.map(({ observer: [x, y], name }) => ({ x, y, name })),
  };
}

async function compute(
  run: GridRun<CumulativeFlags>,
  observers: Observer[],
  sink: GridSink,
): Promise<StreamedCumulative & Partial<ClusterFacts>> {
  const { skipInvalid, tempDir, queue } = run.flags;
  const options = { ...terrainOptionsOf(run, 'Viewsheds'), observers, skipInvalid, sink };
  if (queue !== undefined)
    return (await import('../../cluster/submit.js')).submitCumulative(clusterJobOf(run, queue), options);
  return cumulativeViewshed(run.terrain, { ...options, scratch: createScratchStorage({ tempDir }) });
}

export async function runCumulative(paths: string[], flags: CumulativeFlags): Promise<void> {
  await hireEarly(paths[0], flags);
  const talk = new Talk(flags);
  const rules = { formats: { ...GRID_FORMATS, ...TABLE_FORMATS }, inputs: [...paths, flags.ground, flags.observers] };
  const [run, result] = await withOutputs(flags, rules, (outputs) =>
    withGrids(paths, flags, talk, async (run) => {
      const observers = await readPoints(flags.observers, run, flags.spacing);
      const result = await withGridOutputs<StreamedCumulative & Partial<ClusterFacts>>(
        run,
        outputs,
        mapOf(observers),
        (sink) => aboutFile(run.name, () => compute(run, observers, sink)),
      );
      await writeTable(run, outputs, HEADER, rowsOf(observers, result));
      return [run, result] as const;
    }),
  );
  const { summary } = result;
  if (!flags.output && !flags.json) talk.warn('The counts were not saved. Add -o with a .tif or .png file.');
  const skipped = summary.skipped > 0 ? `, and ${formatCount(summary.skipped)} left out` : '';
  const about = `${formatCount(summary.observers)} from ${flags.observers}${skipped}; their own settings come before these`;
  talk.summary(
    [...assumptionRows(run, summary, [['Observers', about]]), ['Seen', describeSeen(summary)], clusterRow(result)],
    {
      ...summary,
      cluster: result.cluster,
      ...gridFacts(run, result),
    },
  );
}
