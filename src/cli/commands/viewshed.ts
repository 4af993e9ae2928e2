import { basename } from 'node:path';
import { withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { formatArea, formatCount, formatNumber, formatPoint, formatSize } from '../../core/units.js';
import { groundFrame } from '../../crs/ground.js';
import { ENOUGH_COVER, formatShare } from '../../grid/reach.js';
import { cellAt } from '../../grid/viewpoint.js';
import { viewshed } from '../../grid/viewshed/viewshed.js';
import type { ViewshedMode, ViewshedSummary } from '../../index.js';
import { GeoTiffSink } from '../../io/geotiff/write.js';
import { VIEWSHED_OPTIONS } from '../../options.js';
import { type GridSink, joinSinks } from '../../raster/sink.js';
import { toMap } from '../../raster/transform.js';
import type { MapStyle } from '../../render/map-style.js';
import type { MapObserver } from '../../render/map-view.js';
import { pointReader } from '../coordinates.js';
import { DEM_ARGUMENT, GRID_FORMATS, type Grids, gridFacts, openGrids, TERRAIN_FLAGS, terrainRows } from '../grids.js';
import { hireEarly } from '../hire-early.js';
import type { Output } from '../outputs.js';
import { describeEye, type SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions, type Run } from '../runner.js';
import { sightRows, snapRow } from '../sight-rows.js';

const OPTIONS = {
  ...VIEWSHED_OPTIONS,
  ...TERRAIN_FLAGS,
  ...outputOptions('a GeoTIFF (.tif), a map (.png) or polygons (.geojson)', {
    ...GRID_FORMATS,
    '.geojson': 'outline',
    '.json': 'outline',
  }),
};

const STYLES: Readonly<Record<ViewshedMode, MapStyle>> = {
  visible: { kind: 'mask' },
  height: { kind: 'ramp', label: 'Height needed', unit: 'm', zero: 'visible' },
  elevation: { kind: 'ramp', label: 'Elevation needed', unit: 'm' },
  angle: { kind: 'ramp', label: 'Pitch', unit: '°', hasLowTail: true, nodataLabel: 'Hidden or not analysed' },
};

interface Job extends Run<typeof OPTIONS>, Grids {
  observer: Pair;
  /** Set before the outputs are closed. */
  summary?: ViewshedSummary;
}

const share = ({ visibleCells, targetCells }: ViewshedSummary): string =>
  `${formatNumber((100 * visibleCells) / Math.max(targetCells, 1), 3)} %`;

async function sinkFor({ format, file: writer }: Output, job: Job): Promise<GridSink> {
  if (format === 'geotiff') return new GeoTiffSink(writer);
  const { terrain, flags } = job;
  const [column, row] = cellAt({ grid: terrain, crs: job.crs }, job.observer);
  const observer = toMap(terrain.transform, column + 0.5, row + 0.5);
  // An observer that cannot be placed is better explained by the viewshed's own error.
  const frame = await groundFrame(job.crs, ...observer).catch(() => undefined);
  if (format === 'outline') {
    const { createOutlineSink } = await import('../../io/grids/write-outline.js');
    const { visibilityTest } = await import('../../raster/outline.js');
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
  const { createMapSink } = await import('../../render/map-sink.js');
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
    ...terrainRows(job, job, summary.cellSize),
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

export const command = defineCommand({
  description: 'Find exactly which cells of an elevation grid can be seen from a point.',
  argument: DEM_ARGUMENT,
  options: OPTIONS,
  examples: [
    'sightline viewshed dem.tif --observer 368646,4725198 -o seen.tif -o seen.png',
    'sightline viewshed N42E001.hgt --observer 42.667N,1.398E --observer-height 30 --radius 15km -o mast.geojson',
    'sightline viewshed dsm.tif --ground dtm.tif --observer 1200,-350 --azimuth 310,50 --mode height -o needed.tif',
    'sightline viewshed tiles/ --observer 663355,3835865 --memory 256MB -o seen.tif',
  ],
  async run(run) {
    const { flags, reporter } = run;
    if (flags.radius === undefined && (flags.algorithm ?? 'auto') === 'auto') await hireEarly(run.paths[0], flags);
    const grids = await openGrids(run);
    const { terrain, ground, crs } = grids;
    return withFileName(run.name, async () => {
      const observer = (await pointReader(flags, crs, reporter, [flags.observer]))(flags.observer);
      const job: Job = { ...run, ...grids, observer };
      const scratch =
        flags.algorithm &&
        (await import('../../io/files/scratch-storage.js')).createScratchStorage({ tempDir: flags.tempDir });
      const sink = joinSinks(await Promise.all(run.outputs().map((output) => sinkFor(output, job))));
      const options = { ...run.options(VIEWSHED_OPTIONS, 'Viewshed'), lonlat: false, latlon: undefined };
      const result = await viewshed(terrain, {
        ...options,
        observer,
        ground,
        scratch,
        sink: { ...sink, close: undefined },
      });
      job.summary = result.summary;
      await sink.close?.();
      if (!flags.output && !flags.json) reporter.warn('Nothing was saved. Add -o with a .tif, .png or .geojson file.');
      return { rows: summaryRows(job, result.summary), facts: { ...result.summary, ...gridFacts(grids, result) } };
    });
  },
});
