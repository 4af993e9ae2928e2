import { warnIfBuried } from '../../core/eye.js';
import { checkOptions } from '../../core/options/declarations.js';
import { chooseThreads, startWorkers } from '../../core/parallel/threads.js';
import { throwIfAborted } from '../../core/run.js';
import { pointPlacer } from '../../crs/points.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { SAMPLE_ARRAYS } from '../../raster/samples.js';
import { type GridSink, type SinkHeader, streamTo } from '../../raster/sink.js';
import { toMap, wholeWindow, windowTransform } from '../../raster/transform.js';
import { MODES, type Mode, VIEWSHED_MODES } from '../modes.js';
import { describeCircle, ENOUGH_COVER, formatShare, SHORT_REMEDY, shareOnGrid } from '../reach.js';
import { CheckedFeed, SeaCheck } from '../sea-check.js';
import { snapObserver } from '../snap.js';
import type { BandFeed } from '../sweep/band-feed.js';
import { type Budget, type Demand, planBudget } from '../sweep/budget.js';
import { prepareHeightInput } from '../sweep/height-store.js';
import { ResultSlabs } from '../sweep/result-slabs.js';
import { sweep } from '../sweep/sweep.js';
import { withWorkspace } from '../sweep/workspace.js';
import { checkTerrain, warnOfBentSightLines, warnOfUnplacedPoints, withOwnGround } from '../terrain-checks.js';
import { createSampler, measureCell, measureCellArea, resolveViewpoint, type Viewpoint } from '../viewpoint.js';
import { CELLS_PER_THREAD } from '../warm-up.js';
import { type AlgorithmSummary, VIEWSHED_OPTIONS, type ViewshedOptions, type ViewshedSummary } from './options.js';

export interface Viewshed extends Grid<Uint8Array | Float32Array> {
  summary: ViewshedSummary;
}

/** A viewshed whose cells went to a sink. */
export interface StreamedViewshed extends GridHeader {
  summary: ViewshedSummary;
}

/** Lets tests force on a small grid what only a large one would need. */
export type TestOverrides = Partial<Pick<Budget, 'threads' | 'bandRows' | 'slabRows'> & { workingBytes: number }>;

/**
 * Which cells of a grid can be seen from a point. The answer is exact, and the same for any threads and memory.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const { data, summary } = await viewshed(terrain, { observer: '36.1983N 84.2308W', observerHeight: 30 });
 */
export function viewshed(
  terrain: Grid | GridSource,
  options: ViewshedOptions & { sink: GridSink },
): Promise<StreamedViewshed>;
export function viewshed(terrain: Grid | GridSource, options: ViewshedOptions): Promise<Viewshed>;
export function viewshed(terrain: Grid | GridSource, options: ViewshedOptions): Promise<StreamedViewshed> {
  return computeViewshed(terrain, options, {});
}

function summarize(terrain: GridHeader, viewpoint: Viewpoint, feed: BandFeed, how: AlgorithmSummary): ViewshedSummary {
  const { column, row, targetHeight, targetElevation, model, curvature, refraction, metric } = viewpoint;
  return {
    observer: toMap(terrain.transform, column + 0.5, row + 0.5),
    observerCell: [column, row],
    groundElevation: Number.isNaN(viewpoint.groundElevation) ? null : viewpoint.groundElevation,
    observerElevation: viewpoint.eye,
    targetHeight,
    ...(targetElevation !== undefined && { targetElevation }),
    model,
    mode: MODES[feed.scene.mode],
    curvature,
    refraction,
    terrainShare: shareOnGrid(viewpoint, terrain),
    cellSize: measureCell(metric),
    targetCells: feed.counts.targets,
    visibleCells: feed.counts.visible,
    visibleArea: feed.counts.visible * measureCellArea(metric),
    threads: feed.options.threads,
    ...how,
  };
}

/** An algorithm, fitted into the memory allowed. */
interface Route extends Budget {
  run(feed: BandFeed, slabs: ResultSlabs): Promise<AlgorithmSummary>;
}

async function planRoute(
  viewpoint: Viewpoint,
  demand: Demand,
  options: ViewshedOptions,
  overrides: TestOverrides,
): Promise<Route> {
  const algorithm = options.algorithm ?? 'auto';
  if (algorithm !== 'auto') {
    const [{ planPaper }, { sweepByPaper }] = await Promise.all([
      import('../external-memory/plan.js'),
      import('../external-memory/paper.js'),
    ]);
    const plan = { ...(await planPaper(algorithm, viewpoint, demand, options)), ...overrides };
    return { ...plan, run: (feed, slabs) => sweepByPaper(feed, slabs, plan, options.onProgress) };
  }
  const run: Route['run'] = async (feed, slabs) => {
    await sweep(feed, slabs, options.onProgress);
    return { algorithm, bytesRead: 0, bytesWritten: 0, recursionDepth: 0 };
  };
  return Object.assign({ run }, await planBudget(demand, options.memory), overrides);
}

export async function computeViewshed(
  terrain: Grid | GridSource,
  options: ViewshedOptions,
  overrides: TestOverrides,
): Promise<StreamedViewshed | Viewshed> {
  checkOptions(options, VIEWSHED_OPTIONS);
  options = withOwnGround(terrain, options);
  const { ground, snap, signal, onWarning } = options;
  throwIfAborted(signal);
  const mode = options.mode ?? 'visible';
  const crs = await checkTerrain(terrain, ground);

  // Place the observer, and warn of anything that would make the answer mislead.
  const observer = (await pointPlacer(options, crs, [options.observer]))(options.observer, 'observer');
  if (terrain.inputCrs) await warnOfUnplacedPoints(terrain, [options.observer], options);
  const snapped = snap === undefined ? undefined : await snapObserver(ground ?? terrain, crs, observer, snap, signal);
  const viewpoint = await resolveViewpoint(createSampler(ground ?? terrain, crs), snapped?.point ?? observer, options);
  if (options.observerElevation !== undefined) warnIfBuried(viewpoint.eye, viewpoint.groundElevation, onWarning);
  if (onWarning) warnOfBentSightLines(viewpoint, terrain, crs, onWarning);
  const share = shareOnGrid(viewpoint, terrain);
  if (share < ENOUGH_COVER)
    onWarning?.(
      `The terrain covers ${formatShare(share)} of ${describeCircle(viewpoint)}. ${SHORT_REMEDY}`,
      'INCOMPLETE_COVERAGE',
    );
  const sea = onWarning && new SeaCheck({ crs, seaLevel: terrain.seaLevel });

  // Fit the threads and the rows in hand into the memory allowed.
  const { window } = viewpoint;
  const extent = options.fullExtent ? wholeWindow(terrain) : window;
  const { width, height } = extent;
  const { sampleType, unit }: Mode = VIEWSHED_MODES[mode];
  const rowBytes = width * SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT;
  const inputs = await Promise.all(
    (ground ? [terrain, ground] : [terrain]).map((grid) => prepareHeightInput(grid, window)),
  );
  const wanted = await chooseThreads(options.threads, (window.width * window.height) / CELLS_PER_THREAD);
  const otherBytes = options.sink ? (options.sink.workingBytes ?? 0) : rowBytes * height;
  const demand = { inputs, window, rowBytes, otherBytes, threads: wanted };
  const { threads, bandRows, slabRows, workspaceBytes, run } = await planRoute(viewpoint, demand, options, overrides);
  await startWorkers(threads);

  // Stream the terrain through the algorithm, and its result to the sink.
  const transform = windowTransform(terrain.transform, extent);
  const header: GridHeader = { width, height, transform, crs, nodata: sampleType === 'uint8' ? 255 : Number.NaN };
  // Results are metres even where the CRS is in feet, and a file must say so.
  if (unit === 'm') header.zUnit = 'm';
  if (terrain.credit) Object.assign(header, { credit: terrain.credit });
  const sinkHeader: SinkHeader = Object.assign({ sampleType, bandHeight: slabRows, threads }, header);
  const { result: summary, data } = await streamTo(options.sink, sinkHeader, (sink) =>
    withWorkspace(workspaceBytes, async (workspace) => {
      const slabs = new ResultSlabs(workspace, { extent, window, sampleType, slabRows }, sink);
      const view = { viewpoint, resultRows: slabs.table, mode: MODES.indexOf(mode) };
      const feed = new CheckedFeed(workspace, view, inputs, { threads, bandRows, signal, onWarning });
      feed.sea = sea;
      await slabs.finishMargins();
      const summary = summarize(terrain, viewpoint, feed, await run(feed, slabs));
      sea?.warn(onWarning);
      return snapped ? { ...summary, snapDistance: snapped.distance } : summary;
    }),
  );
  return Object.assign(header, data && { data: data as Viewshed['data'] }, { summary });
}
