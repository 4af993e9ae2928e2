// sightline/cluster: cumulative and total viewsheds on many machines. It is for Node, and needs bullmq and ioredis.
import { parseSize } from '../core/units.js';
import type { Cumulative, CumulativeOptions, StreamedCumulative } from '../grid/cumulative/cumulative.js';
import type { TerrainOptions } from '../grid/observers/options.js';
import type { StreamedTotal, Total, TotalOptions } from '../grid/total/total.js';
import { openGrid } from '../io/open-grid.js';
import type { GridSink } from '../raster/sink.js';
import { type ClusterFacts, type ClusterJob, submitCumulative, submitTotal } from './submit.js';
import { checkLocal, type GridFiles, type Reading } from './terrain-files.js';

export { type ClusterWorker, startWorker, type WorkerOptions } from './worker.js';
export type { ClusterFacts };

type Paths = string | readonly string[];

/** `band`, `nodata`, `crs` and `zUnit` are those of `openGrid`. */
export interface ClusterOptions extends Reading {
  /** The URL of Redis. */
  queue: string;
  /** The path of the bare ground. */
  ground?: string;
}

type OnCluster<Options> = Omit<Options, 'ground' | 'scratch'> & ClusterOptions;
type Streamed = { sink: GridSink };

async function withFiles<Options extends TerrainOptions, Result>(
  terrain: Paths,
  options: OnCluster<Options>,
  submit: (job: ClusterJob, options: Options) => Promise<Result>,
): Promise<Result> {
  const { queue, ground, band, nodata, crs, zUnit, ...others } = options;
  const rest = others as unknown as Options;
  const { threads, signal, onWarning } = rest;
  const memory = typeof rest.memory === 'string' ? parseSize('memory', rest.memory) : rest.memory;
  const opened: GridFiles[] = [];
  try {
    for (const paths of ground ? [[terrain].flat(), [ground]] : [[terrain].flat()]) {
      checkLocal(paths);
      const reading = { band: opened.length === 0 ? band : undefined, nodata, crs, zUnit };
      opened.push({
        paths,
        ...reading,
        source: await openGrid(paths, { ...reading, memory, threads, signal, onWarning }),
      });
    }
    return await submit({ queue, terrain: opened[0], ground: opened[1] }, rest);
  } finally {
    for (const { source } of opened) await source.close();
  }
}

/**
 * Computes `cumulativeViewshed` of terrain files that every worker has a copy of. The result is the same.
 * @example
 * const options = { queue: 'redis://localhost:6379', observers: [[-84.2308, 36.1983]], radius: 5000 };
 * const { data, cluster } = await cumulativeOnCluster('examples/jacksboro.tif', options);
 */
export function cumulativeOnCluster(
  terrain: Paths,
  options: OnCluster<CumulativeOptions> & Streamed,
): Promise<StreamedCumulative & ClusterFacts>;
export function cumulativeOnCluster(
  terrain: Paths,
  options: OnCluster<CumulativeOptions>,
): Promise<Cumulative & ClusterFacts>;
export function cumulativeOnCluster(
  terrain: Paths,
  options: OnCluster<CumulativeOptions>,
): Promise<StreamedCumulative> {
  return withFiles(terrain, options, submitCumulative);
}

/**
 * Computes `totalViewshed` of terrain files that every worker has a copy of. The result is the same.
 * @example
 * const { data } = await totalOnCluster('examples/jacksboro.tif', { queue: 'redis://localhost:6379', radius: 400 });
 */
export function totalOnCluster(
  terrain: Paths,
  options: OnCluster<TotalOptions> & Streamed,
): Promise<StreamedTotal & ClusterFacts>;
export function totalOnCluster(terrain: Paths, options: OnCluster<TotalOptions>): Promise<Total & ClusterFacts>;
export function totalOnCluster(terrain: Paths, options: OnCluster<TotalOptions>): Promise<StreamedTotal> {
  return withFiles(terrain, options, submitTotal);
}
