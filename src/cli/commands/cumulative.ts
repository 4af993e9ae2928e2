import type { ClusterFacts } from '../../cluster/index.js';
import { type CumulativeSummary, cumulativeViewshed, type GridSink, type StreamedCumulative } from '../../index.js';
import { createScratchStorage, type PointList, type TableRow } from '../../io/index.js';
import { CLUSTER_OPTIONS, CUMULATIVE_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { DEM_ARGUMENT, GRID_FORMATS, type GridRun, type Grids, gridFacts, openGrids, warmUpFor } from '../grids.js';
import { readList } from '../lists.js';
import {
  assumptionRows,
  clusterRow,
  IN_GRID_COORDINATES,
  LIST_FLAGS,
  percent,
  WHOLE_GRID_FLAGS,
  writeGrids,
} from '../many.js';
import type { SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions } from '../runner.js';
import { snapRow } from '../sight-rows.js';
import { rounded, TABLE_FORMATS, writeTables } from '../tables.js';

const COLUMNS = ['name', 'x', 'y', 'visible_cells', 'target_cells', 'visible_area'];

/** Writes what each observer sees, and where it stood, to the tables among the outputs. */
function writeViews(run: GridRun, { crs }: Grids, list: PointList, { views }: StreamedCumulative): Promise<void> {
  const { snaps } = views;
  const own = snaps ? [...COLUMNS, 'snap_distance'] : COLUMNS;
  const { headings, cells } = list.carried(own);
  function* rows(): Generator<TableRow> {
    for (const [i, { name, observer }] of list.rows.entries()) {
      const point = snaps?.[i]?.point ?? observer;
      const figures = [views.visibleCells[i], views.targetCells[i], views.visibleArea[i]];
      if (snaps) figures.push(snaps[i]?.distance);
      yield { cells: [name ?? i + 1, ...point, ...figures.map((value) => rounded(value)), ...cells(i)], point };
    }
  }
  return writeTables(run, run.outputs(), rows(), { columns: [...own, ...headings], crs, tolerance: 0.1 });
}

function describeSeen({ visibleCells, targetCells, greatest, weighted }: CumulativeSummary): string {
  const most = weighted
    ? `the greatest weight is ${format.number(greatest, 6)}`
    : `no cell by more than ${format.count(greatest)}`;
  return `${format.count(visibleCells)} of the terrain's ${format.count(targetCells)} cells (${percent(visibleCells, targetCells)}); ${most}`;
}

export const command = defineCommand({
  description: 'Count exactly how many observers see each cell, or add up their weights.',
  argument: DEM_ARGUMENT,
  options: {
    ...CUMULATIVE_OPTIONS,
    ...LIST_FLAGS,
    ...WHOLE_GRID_FLAGS,
    ...CLUSTER_OPTIONS,
    ...outputOptions('the counts as a GeoTIFF (.tif) or a map (.png), or what each observer sees (.csv, .geojson)', {
      ...GRID_FORMATS,
      ...TABLE_FORMATS,
    }),
  },
  examples: [
    'sightline cumulative dem.tif --observers turbines.csv --column "observer_height=Tip height (m)" --radius 20km -o count.tif -o count.png',
    'sightline cumulative dem.tif --observers road.gpx --spacing 100 --radius 5km -o count.tif -o each.csv',
  ],
  async run(run) {
    const { flags } = run;
    await warmUpFor(run.paths[0], flags);
    const grids = await openGrids(run, async (input) => [
      await readList(run, flags.observers, { ...input, spacing: flags.spacing }),
    ]);
    const { terrain, ground } = grids;
    const list = grids.lists[0] as PointList;
    const options = { ...run.options(CUMULATIVE_OPTIONS, 'Viewsheds'), ...IN_GRID_COORDINATES, observers: list.rows };
    const compute = async (sink: GridSink): Promise<StreamedCumulative & Partial<ClusterFacts>> => {
      if (flags.queue === undefined) {
        const scratch = createScratchStorage({ tempDir: flags.tempDir });
        return cumulativeViewshed(terrain, { ...options, ground, scratch, sink });
      }
      const { cumulativeOnCluster } = await import('../../cluster/index.js');
      return cumulativeOnCluster(terrain, { ...options, ground, queue: flags.queue, sink });
    };
    const result = await writeGrids(run, grids, options, compute, {
      title: 'Cumulative viewshed of',
      subtitle: ({ summary }) => `Observers: ${format.count(summary.observers)}. Seen: ${describeSeen(summary)}.`,
    });
    const { summary, views, cluster } = result;
    await writeViews(run, grids, list, result);

    if (!flags.output && !flags.json) run.reporter.warn('The counts were not saved. Add -o with a .tif or .png file.');
    const skipped = summary.skipped > 0 ? `, and ${format.count(summary.skipped)} left out` : '';
    const about: SummaryRow[] = [
      ['Observers', `${format.count(summary.observers)} from ${flags.observers}${skipped}`],
      ['Columns', list.description],
      snapRow(summary),
    ];
    const counted = list.rows.filter((_, i) => !Number.isNaN(views.targetCells[i]));
    const rows = assumptionRows(run, grids, summary, about, counted);
    rows.push(['Seen', describeSeen(summary)], clusterRow(result));
    return { rows, facts: { ...summary, columns: list.columns, cluster, ...gridFacts(grids, result) } };
  },
});
