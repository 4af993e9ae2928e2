// The map of a grid result: shaded relief, coloured by the result.
import { type RunOptions, yieldToEventLoop } from '../core/run.js';
import { MB } from '../core/units.js';
import { crsOf } from '../crs/crs.js';
import { markReach } from '../grid/reach.js';
import type { Viewpoint } from '../grid/viewpoint.js';
import type { ByteWriter } from '../io/byte-writer.js';
import type { Grid, GridSource, Transform } from '../raster/grid.js';
import type { GridSink, SinkHeader } from '../raster/sink.js';
import { toCells, toMap } from '../raster/transform.js';
import { hillshade, middles, sampleTerrain } from './hillshade.js';
import { observersKey } from './legend.js';
import { createColouring, createReducer, type MapStyle } from './map-style.js';
import {
  drawObservers,
  fitView,
  type MapObserver,
  type MapScales,
  type MapView,
  northOf,
  PLAIN_SCALES,
} from './map-view.js';
import { createPage } from './page.js';
import { PALETTE } from './palette.js';
import type { Reducer, Size } from './reduce.js';
import { paintRelief } from './relief.js';
import { boxRing, DENSITY, type PictureFormat } from './surface.js';

export interface MapOptions extends Omit<RunOptions, 'threads'> {
  /** The result lies on its cells, but may be cropped. It must stay open until the sink is closed. */
  terrain: Grid | GridSource;
  writer: ByteWriter;
  title: string;
  /** A function is called after the last band, so it may quote totals. */
  subtitle?: string | (() => string);
  style: MapStyle;
  /** A function is called before the first band, to fit the view, and again after the last. */
  observers?: readonly MapObserver[] | (() => readonly MapObserver[]);
  /** For a result on the whole terrain whose 0 also stands for ground that none of these sights reaches. */
  sights?(): AsyncIterable<Viewpoint>;
  /** Without one, a unit of x and y counts as a metre. */
  frame?: MapScales;
  /** Default: png. */
  format?: PictureFormat;
}

/** The bins, the light on them, the pixels and their encoding, for the largest page. */
const PICTURE_BYTES = 72 * MB;

interface MapPlan {
  result: SinkHeader;
  view: MapView;
  /** Takes the result's cells to pixels of the plot. */
  toPixels: Transform;
  bins: Size;
  reducer: Reducer;
}

const observersOf = ({ observers = [] }: MapOptions): readonly MapObserver[] =>
  typeof observers === 'function' ? observers() : observers;

function planMap(result: SinkHeader, options: MapOptions): MapPlan {
  const { width, height, transform: t } = result;
  const corners = [0, width].flatMap((column) => [0, height].map((row) => toMap(t, column, row)));
  const view = fitView(corners, { ...options, observers: observersOf(options) });
  const linear: Transform = [0, view.toPlot[1], view.toPlot[2], 0, view.toPlot[4], view.toPlot[5]];
  const [x, y] = toMap(view.toPlot, t[0], t[3]);
  const [a, c] = toMap(linear, t[1], t[4]);
  const [b, d] = toMap(linear, t[2], t[5]);
  const toPixels = [x, a, b, y, c, d].map((term) => term * DENSITY) as unknown as Transform;
  // Each bin is large enough to hold a whole pixel, however it is turned, so each is sure to be drawn.
  const area = Math.abs(a * d - b * c) * DENSITY;
  const binsAlong = (cells: number, slant: number): number =>
    Math.max(1, Math.min(cells, Math.floor((cells * area) / slant) - 1));
  const bins = {
    width: binsAlong(width, Math.abs(b) + Math.abs(d)),
    height: binsAlong(height, Math.abs(a) + Math.abs(c)),
  };
  return { result, view, toPixels, bins, reducer: createReducer(options.style, result, bins) };
}

async function lightOf(
  { result, view, toPixels, bins }: MapPlan,
  { terrain, signal, onProgress }: MapOptions,
): Promise<Float32Array> {
  const [column, row] = toCells(terrain.transform, result.transform[0], result.transform[3]).map(Math.round);
  const lattice = await sampleTerrain(terrain, { column, row, width: result.width, height: result.height }, bins, {
    threads: result.threads,
    signal,
    onProgress,
  });
  return hillshade(lattice, toPixels.map((term) => (term * view.metresPerUnit) / DENSITY) as unknown as Transform);
}

/** Takes the value from each bin that nobody sees and whose middle cell is beyond every sight's limits. */
async function clearUnreached(
  { result, bins }: MapPlan,
  values: Float32Array,
  sights: AsyncIterable<Viewpoint>,
  signal?: AbortSignal,
): Promise<void> {
  const [columns, rows] = [middles(0, result.width, bins.width), middles(0, result.height, bins.height)];
  const reached = new Uint8Array(values.length);
  for await (const sight of sights) {
    if (sight.radius === Infinity && sight.innerRadius === 0 && sight.azimuth[1] >= 360) return;
    markReach(sight, columns, rows, reached);
    await yieldToEventLoop(signal);
  }
  for (let bin = 0; bin < values.length; bin++) if (values[bin] === 0 && !reached[bin]) values[bin] = Number.NaN;
}

async function drawMap(plan: MapPlan, options: MapOptions): Promise<Uint8Array> {
  const { result, view, toPixels: t, bins } = plan;
  const { title, style, format = 'png', signal } = options;
  const observers = observersOf(options);
  const values = plan.reducer.finish();
  if (options.sights) await clearUnreached(plan, values, options.sights(), signal);
  const light = await lightOf(plan, options);
  await yieldToEventLoop(signal);
  const colouring = createColouring(style, values, !result.sampleType.startsWith('float'));

  const legend = [...colouring.legend];
  if (values.some((value, bin) => Number.isNaN(value) && !Number.isNaN(light[bin]))) {
    const label = (style.kind === 'ramp' && style.nodataLabel) || 'Not analysed';
    legend.push({ label, swatch: { fill: PALETTE.ground } });
  }
  if (light.includes(Number.NaN))
    legend.push({ label: 'No data', swatch: { fill: PALETTE.blank, stroke: PALETTE.rule } });
  if (observers.length > 0) legend.unshift(observersKey(observers.length));
  const subtitle = typeof options.subtitle === 'function' ? options.subtitle() : options.subtitle;
  const middle = toMap(result.transform, result.width / 2, result.height / 2);
  const north = await northOf(await crsOf(options.terrain), options.frame ?? PLAIN_SCALES, middle);
  const page = await createPage({ ...view, north, format, title, subtitle, legend });

  const [across, down] = [result.width / bins.width, result.height / bins.height];
  const toPixels: Transform = [t[0], t[1] * across, t[2] * down, t[3], t[4] * across, t[5] * down];
  const size = { width: view.width * DENSITY, height: view.height * DENSITY };
  page.surface.image(paintRelief({ bins, values, light, colouring, toPixels }, size), page.plot);
  page.surface.polygon([boxRing(page.plot)], { stroke: `${PALETTE.ink}40` });
  drawObservers(page, view, observers);
  await yieldToEventLoop(signal);
  return page.surface.encode();
}

/** Draws a result as it streams. Memory depends on the size of the picture, not of the grid. */
export function createMapSink(options: MapOptions): GridSink {
  let plan: MapPlan;
  return {
    workingBytes: PICTURE_BYTES,
    open: (header) => {
      plan = planMap(header, options);
    },
    write: (band) => plan.reducer.add(band),
    close: async () => options.writer.write(await drawMap(plan, options)),
  };
}
