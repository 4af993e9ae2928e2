// Describes a grid: its storage, its place and its heights.
import { RUN_OPTIONS } from '../../core/options/common.js';
import { pickOptions } from '../../core/options/declarations.js';
import { formatCount, formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import { findCommonNodata, undeclaredNodataWarning } from '../../raster/common-nodata.js';
import { boundsOf } from '../../raster/transform.js';
import { listNames } from '../grids/choose-tiles.js';
import { type OpenedGrid, openGridInDetail } from '../open-grid.js';
import type { Raster } from '../raster/raster.js';
import { type Survey, surveyGrid } from '../raster/survey.js';
import { findBlocks } from '../raster/window-reader.js';
import { type Describer, type Description, describePlace, joinDescriptions, unitName } from './description.js';

function describeCells({ source, raster }: OpenedGrid): Description {
  const { rasters, sidecars, skipped } = source.files;
  const tiles = rasters.length;
  const { width, height, transform: t, crs, resampled, credit } = source;
  const { format, layout, sampleType, bands = 1 } = raster;
  const cellSize = [Math.hypot(t[1], t[4]), Math.hypot(t[2], t[5])];
  const turn = t[2] !== 0 || t[4] !== 0 ? ', rotated' : t[5] > 0 ? ', south up' : '';
  const storage = [
    format,
    tiles > 1 && `${formatCount(tiles)} files`,
    sampleType,
    bands > 1 && `${bands} bands`,
    layout,
  ];
  return {
    rows: [
      ['Kind', 'grid'],
      ['Format', storage.filter(Boolean).join(', ')],
      ['Columns', raster.columns],
      ['Sidecars', listNames(sidecars)],
      ['Passed over', listNames(skipped)],
      ['Size', `${formatCount(width)} × ${formatCount(height)} cells`],
      ['Cell size', `${cellSize.map((size) => formatNumber(size, 7)).join(' × ')} ${unitName(crs)}${turn}`],
      ['Resampled', resampled],
      ['Credit', credit],
    ],
    facts: {
      kind: 'grid',
      format,
      files: tiles,
      sidecars,
      skipped,
      resampled,
      credit,
      sampleType,
      bands,
      width,
      height,
      cellSize,
      transform: t,
    },
  };
}

function describeHeights({ source, reader }: OpenedGrid, { nodataCells, lowest, highest }: Survey): Description {
  const { width, height, zUnit = 'm' } = source;
  const { nodata, scale, offset } = reader;
  const range =
    lowest <= highest ? [lowest, highest].map((value) => value * scale + offset).sort((a, b) => a - b) : undefined;
  const metres = range?.map((value) => value * METRES_PER_UNIT[zUnit]);
  const span = (ends: number[] = []): string => ends.map((value) => formatNumber(value, 7)).join(' to ');
  const note = zUnit !== 'm' ? ` (${span(metres)} m)` : source.zUnit ? '' : ' (no unit is stated)';
  const share =
    nodataCells > 0
      ? `${formatCount(nodataCells)} (${formatNumber((100 * nodataCells) / (width * height), 3)} %)`
      : 'none';
  return {
    rows: [
      ['Heights', range ? `${span(range)} ${zUnit}${note}` : 'none: every cell is nodata'],
      ['Stored as', (scale !== 1 || offset !== 0) && `value × ${scale} + ${offset}`],
      ['Voids', `${share}; ${nodata === undefined ? 'no nodata value' : `the nodata value is ${nodata}`}`],
    ],
    // JSON has no NaN or infinities, so those go as text.
    facts: {
      zUnit,
      heightRange: metres ?? null,
      nodata: nodata === undefined ? null : Number.isFinite(nodata) ? nodata : String(nodata),
      voids: nodataCells,
    },
  };
}

export const describeGrid: Describer = async (input, { column, ...options }) => {
  // A point cloud is described as it is, unless it is given cells.
  let cloud: Description | undefined;
  const keepPoints = async (clouds: Raster[]): Promise<Raster> => {
    cloud = await (await import('./point-cloud.js')).describeClouds(clouds, options);
    return { ...clouds[0], zUnit: 'm' };
  };
  const grid = await openGridInDetail(input, options, options.cellSize || options.project ? undefined : keepPoints);
  const { source } = grid;
  // After any step, the heights are those that it gives.
  grid.reader = (source.read.blocks ?? findBlocks(source)?.reader ?? grid.reader) as OpenedGrid['reader'];
  const { reader } = grid;
  try {
    if (cloud) return cloud;
    const survey = await surveyGrid(reader, source, pickOptions(options, RUN_OPTIONS));
    const unit = METRES_PER_UNIT[source.zUnit ?? 'm'] * reader.scale;
    const suspect = findCommonNodata([survey.lowest, survey.highest], unit);
    if (suspect) options.onWarning?.(undeclaredNodataWarning(suspect), 'UNDECLARED_NODATA');
    return joinDescriptions([
      describeCells(grid),
      await describePlace(source.crs, boundsOf(source), options.onWarning),
      describeHeights(grid, survey),
    ]);
  } finally {
    await source.close();
  }
};
