import type { ClusterFacts } from '../../cluster/submit.js';
import { withFileName } from '../../core/errors.js';
import { formatCount, formatLength } from '../../core/units.js';
import { type StreamedTotal, type TotalSummary, totalViewshed } from '../../grid/total/total.js';
import type { GridSink } from '../../raster/sink.js';
import { GRID_FORMATS, type GridFlags, type GridRun, withGrids } from '../grid-run.js';
import { withOutputs } from '../outputs.js';
import { Reporter, type SummaryRow } from '../reporter.js';
import { describeEyes } from '../sight-rows.js';
import { clusterJobOf, clusterRow } from './queue.js';
import { assumptionRows, gridFacts, type MapPlan, percent, terrainOptionsOf, withGridOutputs } from './shared.js';

export interface TotalFlags extends GridFlags {
  queue?: string;
  radius: number;
  directions?: number;
}

const describeMethod = ({ directions }: TotalSummary): string =>
  directions ? `estimated from ${directions} directions` : 'exact';

function resultRows(summary: TotalSummary): SummaryRow[] {
  const { least, mean, greatest, error } = summary;
  const spread = error && `median ${percent(error.median, 1)}, nine in ten within ${percent(error.percentile90, 1)}`;
  return [
    [
      'Cells seen',
      `${formatCount(least)} to ${formatCount(greatest)}, ${formatCount(mean)} on average; ${describeMethod(summary)}`,
    ],
    ['Error', error !== null && `${spread}, bias ${percent(error.bias, 1)}, on ${error.samples} exact cells`],
  ];
}

async function compute(run: GridRun<TotalFlags>, sink: GridSink): Promise<StreamedTotal & Partial<ClusterFacts>> {
  const { radius, directions, queue } = run.flags;
  const options = { ...terrainOptionsOf(run, 'Total viewshed'), radius, directions, sink };
  if (queue !== undefined)
    return (await import('../../cluster/submit.js')).submitTotal(clusterJobOf(run, queue), options);
  return totalViewshed(run.terrain, options);
}

export async function runTotal(paths: string[], flags: TotalFlags): Promise<void> {
  const reporter = new Reporter(flags);
  // The job may take hours, so this is said first.
  if (!flags.output && !flags.json) reporter.warn('Nothing will be saved. Add -o with a .tif or .png file.');
  const map: MapPlan<StreamedTotal> = {
    title: 'Total viewshed of',
    subtitle: ({ summary }) =>
      `Within ${formatLength(flags.radius)} of an eye ${describeEyes(flags)}; ${describeMethod(summary)}.`,
    style: { kind: 'ramp', label: 'Cells seen' },
  };
  const [run, result] = await withOutputs(
    flags,
    { formats: GRID_FORMATS, inputs: [...paths, flags.ground] },
    (outputs) =>
      withGrids(paths, flags, reporter, async (run) => {
        const result = await withGridOutputs<StreamedTotal & Partial<ClusterFacts>>(run, outputs, map, (sink) =>
          withFileName(run.name, () => compute(run, sink)),
        );
        return [run, result] as const;
      }),
  );
  const { summary } = result;
  reporter.summary([...assumptionRows(run, summary, []), ...resultRows(summary), clusterRow(result)], {
    ...summary,
    cluster: result.cluster,
    ...gridFacts(run, result),
  });
}
