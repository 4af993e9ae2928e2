// An elevation grid, and the viewsheds on it.
import { cumulativeViewshed, type Grid, type GridSource, SightlineError, viewshed } from 'sightline';
import { encodeGeoTiff, encodeOutline } from 'sightline/io';
import { cornerAt } from '../shared/cells.js';
import { COLOURS } from '../shared/colours.js';
import { DEFAULTS, type Figure, type Format, type Outcome, type Query } from '../shared/messages.js';
import type { Frame, Point } from '../shared/plan.js';
import { area, metres, percent, whole } from '../shared/words.js';
import { type Classes, countClasses, modeClasses } from './grid-classes.js';
import { heightsOf, heightUnder, lightsOf, sampleGrid, smoothly, summitOf, surfaceOf } from './grid-relief.js';
import { ResultPages } from './result-pages.js';
import { byFrame, NO_KEY, shade } from './shading.js';
import { traceLine } from './sight-line.js';
import { type Canvas, type Grids, knownCrs, NO_RESULT, planOf, type Warn, type World } from './world.js';

/** The terrain, its light and a result must all fit in a tab. */
const MAX_CELLS = 2 ** 27;

const OUTSIDE: [string, string] = [COLOURS.unjudged, 'Outside the limits'];

interface Result extends Classes, Omit<Outcome, 'legend'> {
  grid: Grid;
}

export async function readWhole({ read, close, ...header }: GridSource, name: string): Promise<Grid> {
  const { width, height } = header;
  try {
    if (width * height <= MAX_CELLS) return { ...header, data: await read({ column: 0, row: 0, width, height }) };
    const cause = `Its ${whole(width)} × ${whole(height)} cells are more than the ${whole(MAX_CELLS)} that the viewer holds.`;
    const remedy = 'Use sightline viewshed, which reads a part at a time, or crop it with gdal_translate -srcwin.';
    throw new SightlineError('LIMIT_EXCEEDED', `${name}: ${cause} ${remedy}`);
  } finally {
    await close();
  }
}

function coverOf({
  visibleArea,
  visibleCells,
  targetCells,
}: {
  visibleArea: number;
  visibleCells: number;
  targetCells: number;
}): Figure[] {
  return [
    ['Visible area', area(visibleArea)],
    ['Cells', `${whole(visibleCells)} of ${whole(targetCells)} (${percent(visibleCells / targetCells)})`],
  ];
}

async function seeFromOne(
  { terrain, ground }: Grids,
  { observers, settings }: Query,
  onWarning: Warn,
  sink: ResultPages,
): Promise<Result> {
  const { algorithm, ...options } = settings;
  const { summary, ...header } = await viewshed(terrain, {
    ...options,
    ground,
    observer: observers[0],
    onWarning,
    sink,
  });
  // With its summary, a saved grid is marked as a result.
  const grid = { ...header, data: sink.data, summary };
  const { mode, observerElevation, groundElevation } = summary;
  return {
    ...modeClasses(grid, mode),
    grid,
    figures: [...coverOf(summary), ['Eye elevation', metres(observerElevation)]],
    formats: mode === 'visible' ? ['tif', 'geojson'] : ['tif'],
    masts: [[groundElevation ?? observerElevation, observerElevation]],
  };
}

async function seeFromMany(
  { terrain, ground }: Grids,
  { observers, settings }: Query,
  onWarning: Warn,
): Promise<Result> {
  const { mode, algorithm, ...options } = settings;
  const grid = await cumulativeViewshed(terrain, { ...options, ground, observers, onWarning });
  const { summary } = grid;
  const visibleArea = summary.visibleCells * summary.cellSize[0] * summary.cellSize[1];
  const heights = heightsOf(ground ?? terrain);
  const mastAt = (point: Point): [number, number] => {
    const foot = heightUnder(terrain, heights, point);
    const eye = settings.observerElevation ?? foot + (settings.observerHeight ?? DEFAULTS.observerHeight);
    return [Number.isNaN(foot) ? eye : foot, eye];
  };
  return {
    ...countClasses(grid, observers.length),
    grid,
    figures: [...coverOf({ ...summary, visibleArea }), ['Highest count', `${summary.greatest} of ${observers.length}`]],
    formats: ['tif'],
    masts: observers.map(mastAt),
  };
}

export async function gridWorld(terrain: Grid, ground: Grid | undefined): Promise<World> {
  const grids = { terrain, ground };
  const { width, height, transform } = terrain;
  const crs = knownCrs(terrain.crs);
  const corners = [0, width].flatMap((column) => [0, height].map((row) => cornerAt(transform, column, row)));
  const bounds = [Math.min, Math.max].flatMap((end) => [0, 1].map((axis) => end(...corners.map((at) => at[axis]))));
  const plan = await planOf(bounds, crs);
  const heights = heightsOf(terrain);
  const lightAt = smoothly(lightsOf(terrain, heights, plan), terrain);
  const lightsIn = byFrame((frame) => sampleGrid(terrain, plan, frame, lightAt));
  const pages = new ResultPages();
  let result: Result | undefined;

  function classesIn(frame: Frame): Uint8Array {
    if (!result) return new Uint8Array(frame.width * frame.height);
    const { grid, classOf } = result;
    return sampleGrid(grid, plan, frame, (column, row) => classOf(grid.data[(row | 0) * grid.width + (column | 0)]));
  }

  const size = `${whole(width)} × ${whole(height)} cells`;
  return {
    facts: { kind: 'grid', size, crs, plan, start: summitOf(terrain, heights), cells: { width, height, transform } },
    async see(query: Query, onWarning: Warn): Promise<Outcome> {
      result = await (query.observers.length > 1 ? seeFromMany : seeFromOne)(grids, query, onWarning, pages);
      const { figures, formats, masts, key } = result;
      const { radius, innerRadius, azimuth, pitch, mode } = query.settings;
      const isLimited =
        (radius ?? innerRadius ?? azimuth ?? pitch) !== undefined && mode !== 'angle' && query.observers.length === 1;
      const swatches = isLimited ? [...key.legend.swatches, OUTSIDE] : key.legend.swatches;
      return { figures, formats, masts, legend: { ...key.legend, swatches } };
    },
    forget(): void {
      result = undefined;
    },
    paint: (canvas: Canvas, frame: Frame) => shade(canvas, lightsIn(frame), classesIn(frame), result?.key ?? NO_KEY),
    async save(format: Format): Promise<Uint8Array> {
      if (!result) throw new Error(NO_RESULT);
      // Later moves may reuse the cells' memory before the file is made.
      const grid = { ...result.grid, data: result.grid.data.slice() };
      return format === 'tif' ? encodeGeoTiff(grid) : encodeOutline(grid);
    },
    surface: () => surfaceOf(terrain, heights, plan),
    heightAt: (point: Point) => heightUnder(terrain, heights, point),
    trace: (query: Query, target: Point) => traceLine(grids, query, target),
  };
}
