// What --queue does to a command.
import type { ClusterFacts, ClusterJob } from '../../cluster/submit.js';
import { formatCount } from '../../core/units.js';
import type { GridRun } from '../grid-run.js';
import type { SummaryRow } from '../reporter.js';

export function clusterJobOf({ paths, terrain, ground, flags }: GridRun, queue: string): ClusterJob {
  const { band, nodata, crs, zUnit } = flags;
  const reading = { nodata, crs, zUnit };
  return {
    queue,
    terrain: { paths, source: terrain, band, ...reading },
    ground: ground && { paths: [flags.ground as string], source: ground, ...reading },
  };
}

export function clusterRow({ cluster }: Partial<ClusterFacts>): SummaryRow {
  const resumed = cluster?.resumed ? `, ${formatCount(cluster.resumed)} of them done by an earlier run` : '';
  return ['Cluster', cluster && `${formatCount(cluster.shares)} shares${resumed}`];
}
