import { basename } from 'node:path';
import { withFileName } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import { formatArea, formatCount, formatNumber, formatPoint, formatSize } from '../core/units.js';
import { groundFrame } from '../crs/ground.js';
import type { PointInput } from '../crs/points.js';
import { describeCrs } from '../crs/resolve.js';
import type { ViewshedAlgorithm, ViewshedMode, ViewshedSummary } from '../grid/options.js';
import { sightOptionsOf } from '../grid/options.js';
import { ENOUGH_COVER, formatShare } from '../grid/reach.js';
import { cellAt } from '../grid/viewpoint.js';
import { type StreamedViewshed, viewshed } from '../grid/viewshed/viewshed.js';
import { GeoTiffSink } from '../io/geotiff/write.js';
import { type GridSink, joinSinks } from '../raster/sink.js';
import { toMap } from '../raster/transform.js';
import type { MapStyle } from '../render/map-style.js';
import type { MapObserver } from '../render/map-view.js';
import { pointReader } from './coordinates.js';
import { GRID_FORMATS, type GridFlags, type GridRun, terrainRows, withGrids } from './grid-run.js';
import { hireEarly } from './hire-early.js';
import { type Output, withOutputs } from './outputs.js';
import { describeEye, Reporter, type SummaryRow } from './reporter.js';
import { sightRows, snapRow } from './sight-rows.js';

export interface ViewshedFlags extends GridFlags {
  observer: PointInput;
  mode?: ViewshedMode;
  fullExtent?: boolean;
  algorithm?: ViewshedAlgorithm;
}

const FORMATS = {
  ...GRID_FORMATS,
  '.geojson': 'outline',
  '.json': 'outline',
} as const;
type Format = (typeof FORMATS)[keyof typeof FORMATS];

const STYLES: Readonly<Record<ViewshedMode, MapStyle>> = {
  visible: { kind: 'mask' },
  height: { kind: 'ramp', label: 'Height needed', unit: 'm', zero: 'visible' },
  elevation: { kind: 'ramp', label: 'Elevation needed', unit: 'm' },
  angle: { kind: 'ramp', label: 'Pitch', unit: '°', hasLowTail: true, nodataLabel: 'Hidden or not analysed' },
};

interface Job extends GridRun<ViewshedFlags> {
  observer: Pair;
  /** Set before the outputs are closed. */
  summary?: ViewshedSummary;
}

const share = ({ visibleCells, targetCells }: ViewshedSummary): string =>
  `${formatNumber((100 * visibleCells) / Math.max(targetCells, 1), 3)} %`;

async function sinkFor({ format, file: writer }: Output<Format>, job: Job): Promise<GridSink> {
  if (format === 'geotiff') return new GeoTiffSink(writer);
  const { terrain, flags } = job;
  const [column, row] = cellAt({ grid: terrain, crs: job.crs }, job.observer);
  const observer = toMap(terrain.transform, column + 0.5, row + 0.5);
  // An observer that cannot be placed is better explained by the viewshed's own error.
  const frame = await groundFrame(job.crs, ...observer).catch(() => undefined);
  if (format === 'outline') {
    const { createOutlineSink } = await import('../io/geojson/write-outline.js');
    const { visibilityTest } = await import('../raster/outline.js');
    const memory = flags.memory && flags.memory / 4;
    return createOutlineSink({
      writer,
      frame,
      memory,
      isVisible: visibilityTest(flags),
      onWarning: job.reporter.warn,
      onProgress: job.reporter.progress('Outline'),
    });
  }
  const { createMapSink } = await import('../render/map-sink.js');
  const subtitle = ({ summary } = job): string =>
    summary ? `Eye ${describeEye(summary)}. Visible: ${formatArea(summary.visibleArea)}, or ${share(summary)}.` : '';
  const observers = (): MapObserver[] => [job.summary?.observer ?? observer].map(([x, y]) => ({ x, y }));
  const style = STYLES[flags.mode ?? 'visible'];
  return createMapSink({
    terrain,
    writer,
    frame,
    observers,
    style,
    subtitle,
    onProgress: job.reporter.progress('Map'),
    title: `Viewshed of ${basename(job.name)}`,
  });
}

function describeAlgorithm({ algorithm, bytesRead, bytesWritten, recursionDepth }: ViewshedSummary): string {
  if (algorithm === 'auto') return '';
  const traffic = `${formatSize(bytesWritten)} written to scratch files and ${formatSize(bytesRead)} read`;
  return `${algorithm}, ${algorithm === 'kreveld' ? 'in memory' : `${traffic}, recursion depth ${recursionDepth}`}`;
}

function summaryRows(job: Job, summary: ViewshedSummary): SummaryRow[] {
  const { observer, observerCell, visibleCells, targetCells } = summary;
  const seen = `${formatCount(visibleCells)} of ${formatCount(targetCells)} cells (${share(summary)})`;
  return [
    ...terrainRows(job, summary.cellSize),
    ['Observer', `${formatPoint(observer)} (column ${observerCell[0]}, row ${observerCell[1]})`],
    snapRow(summary),
    ['Eye', describeEye(summary)],
    ...sightRows(job.flags, summary, job.crs),
    [
      'Covered',
      summary.terrainShare < ENOUGH_COVER &&
        `${formatShare(summary.terrainShare)} of the area within the limits is on the terrain`,
    ],
    ['Algorithm', describeAlgorithm(summary)],
    ['Visible', `${seen}, ${formatArea(summary.visibleArea)}`],
  ];
}

async function compute(job: Job, outputs: Output<Format>[]): Promise<StreamedViewshed> {
  const { terrain, ground, observer, flags, reporter } = job;
  const { mode, fullExtent, memory, threads, algorithm, snap, tempDir } = flags;
  const scratch = algorithm && (await import('../io/files/scratch-storage.js')).createScratchStorage({ tempDir });
  const sink = joinSinks(await Promise.all(outputs.map((output) => sinkFor(output, job))));
  const result = await viewshed(terrain, {
    ...sightOptionsOf(flags),
    ...{ observer, snap, ground, mode, fullExtent, memory, threads, algorithm, scratch },
    // The map quotes the summary, so the outputs are closed after it is known.
    sink: { ...sink, close: undefined },
    onProgress: reporter.progress('Viewshed'),
    onWarning: reporter.warn,
  });
  job.summary = result.summary;
  await sink.close?.();
  return result;
}

export async function runViewshed(paths: string[], flags: ViewshedFlags): Promise<void> {
  if (flags.radius === undefined && (flags.algorithm ?? 'auto') === 'auto') await hireEarly(paths[0], flags);
  const reporter = new Reporter(flags);
  const [job, result] = await withOutputs(flags, { formats: FORMATS, inputs: [...paths, flags.ground] }, (outputs) =>
    withGrids(paths, flags, reporter, (run) =>
      withFileName(run.name, async () => {
        const job: Job = {
          ...run,
          observer: (await pointReader(flags, run.crs, reporter, [flags.observer]))(flags.observer),
        };
        return [job, await compute(job, outputs)] as const;
      }),
    ),
  );
  const { width, height, transform, summary } = result;
  if (!flags.output && !flags.json) reporter.warn('Nothing was saved. Add -o with a .tif, .png or .geojson file.');
  reporter.summary(summaryRows(job, summary), {
    ...summary,
    width,
    height,
    transform,
    crs: job.crs ? describeCrs(job.crs) : null,
    files: job.terrain.files?.rasters,
  });
}
