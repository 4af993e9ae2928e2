// An elevation grid, and the viewsheds on it.
import {
  cumulativeViewshed,
  type Grid,
  type GridSource,
  SightlineError,
  type ViewshedOptions,
  viewshed,
} from 'sightline';
import { encodeGeoTiff, encodeOutline } from 'sightline/io';
import { pickOptions, VIEWPOINT_OPTIONS, VIEWSHED_OPTIONS } from 'sightline/options';
import { createPainter, format, type MapResult } from 'sightline/render';
import { toMap } from '../shared/cells.js';
import type { Figure, Outcome, Query } from '../shared/messages.js';
import type { Point } from '../shared/plan.js';
import { metres, percent } from '../shared/words.js';
import { createPlan, type Dataset, describeColours, type Grids, knownCrs, paintTerrain, type Warn } from './dataset.js';
import { buildSurface, createHeightReader, findSummit, heightUnder } from './grid-relief.js';
import { ResultBuffers } from './result-buffers.js';
import { traceLine } from './sight-line.js';

/** The terrain, its light and a result must all fit in a tab. */
const MAX_CELLS = 2 ** 27;

type Result = Grid & MapResult;
type Seen = Omit<Outcome, 'legend'> & { result: Result };

export async function readWhole({ read, close, ground, ...header }: GridSource, name: string): Promise<Grid> {
  const { width, height } = header;
  try {
    if (width * height <= MAX_CELLS) {
      const data = await read({ column: 0, row: 0, width, height });
      return { ...header, data, ground: ground && (await readWhole(ground, name)) };
    }
    const cause = `Its ${format.count(width)} × ${format.count(height)} cells are more than the ${format.count(MAX_CELLS)} that the viewer holds.`;
    const remedy = 'Use sightline viewshed, which reads a part at a time, or crop it with gdal_translate -srcwin.';
    throw new SightlineError('LIMIT_EXCEEDED', `${name}: ${cause} ${remedy}`);
  } finally {
    await close();
  }
}

function listCover(
  visibleArea: number,
  { visibleCells, targetCells }: Record<'visibleCells' | 'targetCells', number>,
): Figure[] {
  return [
    ['Visible area', format.area(visibleArea)],
    ['Cells', `${format.count(visibleCells)} of ${format.count(targetCells)} (${percent(visibleCells / targetCells)})`],
  ];
}

async function seeFromOne(
  { terrain, ground }: Grids,
  { observers, settings }: Query,
  onWarning: Warn,
  sink: ResultBuffers,
): Promise<Seen> {
  const options = { ...pickOptions(settings, VIEWSHED_OPTIONS), ground, observer: observers[0], onWarning, sink };
  const { summary, ...header } = await viewshed(terrain, options as ViewshedOptions & { sink: ResultBuffers });
  // With its summary, a saved grid is marked as a result.
  const result = { ...header, data: sink.data, summary };
  const { mode, observerElevation, groundElevation } = summary;
  return {
    result,
    figures: [...listCover(summary.visibleArea, summary), ['Eye elevation', metres(observerElevation)]],
    formats: mode === 'visible' ? ['tif', 'geojson'] : ['tif'],
    masts: [[groundElevation ?? observerElevation, observerElevation]],
  };
}

async function seeFromMany({ terrain, ground }: Grids, { observers, settings }: Query, onWarning: Warn): Promise<Seen> {
  const options = pickOptions(settings, VIEWPOINT_OPTIONS);
  const result = await cumulativeViewshed(terrain, { ...options, ground, observers, onWarning });
  const { summary } = result;
  const visibleArea = summary.visibleCells * summary.cellSize[0] * summary.cellSize[1];
  const heights = createHeightReader(ground ?? terrain);
  const mastAt = (point: Point): [number, number] => {
    const foot = heightUnder(terrain, heights, point);
    const eye =
      settings.observerElevation ?? foot + (settings.observerHeight ?? VIEWPOINT_OPTIONS.observerHeight.default);
    return [Number.isNaN(foot) ? eye : foot, eye];
  };
  return {
    result,
    figures: [...listCover(visibleArea, summary), ['Highest count', `${summary.greatest} of ${observers.length}`]],
    formats: ['tif'],
    masts: observers.map(mastAt),
  };
}

export async function openGridDataset(terrain: Grid, ground: Grid | undefined): Promise<Dataset<Result>> {
  const grids = { terrain, ground };
  const { width, height, transform } = terrain;
  const crs = knownCrs(terrain.crs);
  const corners = [0, width].flatMap((column) => [0, height].map((row) => toMap(transform, column, row)));
  const bounds = [Math.min, Math.max].flatMap((end) => [0, 1].map((axis) => end(...corners.map((at) => at[axis]))));
  const plan = await createPlan(bounds, crs);
  const heights = createHeightReader(terrain);
  const painter = await createPainter(terrain);
  const buffers = new ResultBuffers();

  const size = `${format.count(width)} × ${format.count(height)} cells`;
  return {
    facts: { kind: 'grid', size, crs, plan, start: findSummit(terrain, heights), cells: { width, height, transform } },
    async see(query, onWarning) {
      const seen = await (query.observers.length > 1 ? seeFromMany : seeFromOne)(grids, query, onWarning, buffers);
      return { ...seen, legend: describeColours(painter, seen.result, query) };
    },
    paint: (canvas, frame, result) => paintTerrain(canvas, painter, plan, frame, result),
    // The cells are copied, as later moves may reuse their memory before the file is made.
    save: (result, type) => (type === 'tif' ? encodeGeoTiff : encodeOutline)({ ...result, data: result.data.slice() }),
    surface: () => buildSurface(terrain, heights, plan),
    heightAt: (point: Point) => heightUnder(terrain, heights, point),
    trace: (query: Query, target: Point) => traceLine(grids, query, target),
  };
}
