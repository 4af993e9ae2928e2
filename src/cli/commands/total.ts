import type { ClusterFacts } from '../../cluster/index.js';
import { type GridSink, type StreamedTotal, type TotalSummary, totalViewshed } from '../../index.js';
import { CLUSTER_OPTIONS, TOTAL_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { DEM_ARGUMENT, GRID_FORMATS, gridFacts, openGrids } from '../grids.js';
import { assumptionRows, clusterRow, percent, WHOLE_GRID_FLAGS, writeGrids } from '../many.js';
import type { SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions } from '../runner.js';
import { describeEyes } from '../sight-rows.js';

const describeMethod = ({ directions }: TotalSummary): string =>
  directions ? `estimated from ${directions} directions` : 'exact';

function resultRows(summary: TotalSummary): SummaryRow[] {
  const { least, mean, greatest, error } = summary;
  const range = `${format.count(least)} to ${format.count(greatest)}, ${format.count(mean)} on average`;
  const spread = error && `median ${percent(error.median)}, nine in ten within ${percent(error.percentile90)}`;
  return [
    ['Cells seen', `${range}; ${describeMethod(summary)}`],
    ['Error', error !== null && `${spread}, bias ${percent(error.bias)}, on ${error.samples} exact cells`],
  ];
}

export const command = defineCommand({
  description: 'Find the visibility index of every cell: how many cells it sees within --radius, itself included.',
  argument: DEM_ARGUMENT,
  options: {
    ...TOTAL_OPTIONS,
    ...WHOLE_GRID_FLAGS,
    ...CLUSTER_OPTIONS,
    ...outputOptions('a GeoTIFF (.tif) or a map (.png)', GRID_FORMATS),
  },
  examples: [
    'sightline total dem.tif --radius 1km -o index.tif',
    'sightline total dem.tif --radius 5km --directions 64 -o index.tif -o index.png',
  ],
  async run(run) {
    const { flags } = run;
    // The job may take hours, so this is said first.
    if (!flags.output && !flags.json) run.reporter.warn('Nothing will be saved. Add -o with a .tif or .png file.');
    const grids = await openGrids(run);
    const options = { ...run.options(TOTAL_OPTIONS, 'Total viewshed'), ground: grids.ground };
    const compute = async (sink: GridSink): Promise<StreamedTotal & Partial<ClusterFacts>> => {
      if (flags.queue === undefined) return totalViewshed(grids.terrain, { ...options, sink });
      const { totalOnCluster } = await import('../../cluster/index.js');
      return totalOnCluster(grids.terrain, { ...options, queue: flags.queue, sink });
    };
    const result = await writeGrids(run, grids, options, compute, {
      title: 'Total viewshed of',
      subtitle: ({ summary }) =>
        `Within ${format.length(flags.radius)} of an eye ${describeEyes(flags)}; ${describeMethod(summary)}.`,
    });
    const { summary, cluster } = result;
    return {
      rows: [...assumptionRows(run, grids, summary, []), ...resultRows(summary), clusterRow(result)],
      facts: { ...summary, cluster, ...gridFacts(grids, result) },
    };
  },
});
