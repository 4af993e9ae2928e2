// The map of a result on a grid: shaded relief, coloured by the result, with its observers.
import { SightlineError } from '../core/errors.js';
import { checkOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import { MB } from '../core/units.js';
import { groundFrame } from '../crs/ground.js';
import { crsOf } from '../crs/resolve.js';
import type { Grid, GridSource, Transform } from '../raster/grid.js';
import { type GridSink, type SinkHeader, writeToSink } from '../raster/sink.js';
import { toCells, toMap } from '../raster/transform.js';
import { hillshade, sampleTerrain } from './hillshade.js';
import { observersKey } from './legend.js';
import { clearUnreached, type MapAnalysis, type MapResult, placeObservers } from './map-observers.js';
import { chooseStyle, createColouring } from './map-style.js';
import { drawObservers, findNorth, fitView, type MapView, PLAIN_SCALES } from './map-view.js';
import { PICTURE_OPTIONS, type PictureOptions } from './options.js';
import { createPage } from './page.js';
import { PALETTE } from './palette.js';
import { ExtremeReducer, MaskReducer, type Size } from './reduce.js';
import { paintRelief } from './relief.js';
import { boxRing, DENSITY } from './surface.js';

/** A sink that keeps a shrunken copy of a result, from which to draw its map. */
export interface MapSink extends GridSink {
  /** Gives the picture's bytes. `result` is what the analysis returned. The terrain must still be open. */
  draw(result: MapResult, options?: PictureOptions): Promise<Uint8Array>;
}

/** The bins, the light on them, the pixels and their encoding, for the largest page. */
const PICTURE_BYTES = 72 * MB;

/** Divides a result into bins, each large enough to hold a whole pixel however it is turned, so that each is drawn. */
function planBins({ width, height, transform: t }: SinkHeader, { toPlot }: MapView): [bins: Size, toPixels: Transform] {
  const linear: Transform = [0, toPlot[1], toPlot[2], 0, toPlot[4], toPlot[5]];
  const [x, y] = toMap(toPlot, t[0], t[3]);
  const [a, c] = toMap(linear, t[1], t[4]);
  const [b, d] = toMap(linear, t[2], t[5]);
  const area = Math.abs(a * d - b * c) * DENSITY;
  const binsAlong = (cells: number, slant: number): number =>
    Math.max(1, Math.min(cells, Math.floor((cells * area) / slant) - 1));
  return [
    { width: binsAlong(width, Math.abs(b) + Math.abs(d)), height: binsAlong(height, Math.abs(a) + Math.abs(c)) },
    [x, a, b, y, c, d].map((term) => term * DENSITY) as unknown as Transform,
  ];
}

async function openMap(terrain: Grid | GridSource, analysis: MapAnalysis, header: SinkHeader): Promise<MapSink> {
  // Fit the result, and any observers near it, into the plot.
  const { width, height, transform, threads } = header;
  const crs = await crsOf(terrain);
  const observers = await placeObservers(terrain, crs, analysis);
  const frame = crs ? await groundFrame(crs, ...observers.centre) : PLAIN_SCALES;
  const corners = [0, width].flatMap((column) => [0, height].map((row) => toMap(transform, column, row)));
  const view = fitView(corners, { frame, observers: observers.markers() });
  const [bins, t] = planBins(header, view);
  const reducer =
    header.sampleType === 'uint8'
      ? new MaskReducer(header, bins)
      : new ExtremeReducer(header, bins, analysis.mode === 'height' ? 'least' : 'greatest');
  let values: Float32Array | undefined;

  async function draw(result: MapResult, options: PictureOptions = {}): Promise<Uint8Array> {
    checkOptions(options, PICTURE_OPTIONS);
    const { signal, onProgress } = options;
    values ??= reducer.finish();
    await clearUnreached(values, header, bins, observers.viewpoints(result), signal);

    // Light the terrain under the bins.
    const [column, row] = toCells(terrain.transform, transform[0], transform[3]).map(Math.round);
    const lattice = await sampleTerrain(terrain, { column, row, width, height }, bins, { threads, signal, onProgress });
    const light = hillshade(lattice, t.map((term) => (term * view.metresPerUnit) / DENSITY) as unknown as Transform);
    await yieldToEventLoop(signal);

    // List in the legend only what the map holds.
    const colouring = createColouring(chooseStyle(result.summary), values, !header.sampleType.startsWith('float'));
    const markers = observers.markers(result);
    const legend = [...(markers.length > 0 ? [observersKey(markers.length)] : []), ...colouring.legend];
    if (values.some((value, bin) => Number.isNaN(value) && !Number.isNaN(light[bin])))
      legend.push({ label: colouring.nodataLabel ?? 'Not analysed', swatch: { fill: PALETTE.ground } });
    if (light.includes(Number.NaN))
      legend.push({ label: 'No data', swatch: { fill: PALETTE.blank, stroke: PALETTE.rule } });

    // Paint the page.
    const north = await findNorth(crs, frame, toMap(transform, width / 2, height / 2));
    const page = await createPage({ ...options, ...view, north, legend, credit: terrain.credit });
    const [across, down] = [width / bins.width, height / bins.height];
    const toPixels: Transform = [t[0], t[1] * across, t[2] * down, t[3], t[4] * across, t[5] * down];
    const size = { width: view.width * DENSITY, height: view.height * DENSITY };
    page.surface.image(paintRelief({ bins, values, light, colouring, toPixels }, size), page.plot);
    page.surface.polygon([boxRing(page.plot)], { stroke: `${PALETTE.ink}40` });
    drawObservers(page, view, markers);
    await yieldToEventLoop(signal);
    return page.surface.encode();
  }
  return { write: (strip) => reducer.add(strip), draw };
}

/**
 * Makes a sink for the map of a result of any size. Its memory depends on the picture, not on the grid.
 * `analysis` holds the options that the analysis itself is given, which tell the map its observers and their limits.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const options = { observer: '36.1983N 84.2308W', radius: 5000 };
 * const sink = createMapSink(terrain, options);
 * const png = await sink.draw(await viewshed(terrain, { ...options, sink }), { title: 'From the ridge' });
 */
export function createMapSink(terrain: Grid | GridSource, analysis: MapAnalysis = {}): MapSink {
  let map: MapSink | undefined;
  const opened = (): MapSink => {
    if (map) return map;
    throw new SightlineError('INVALID_OPTION', 'The map has no result yet. Give it to an analysis as its sink first.');
  };
  return {
    workingBytes: PICTURE_BYTES,
    open: async (header) => {
      map = await openMap(terrain, analysis, header);
    },
    write: (strip) => opened().write(strip),
    draw: async (result, options) => opened().draw(result, options),
  };
}

/**
 * Draws the map of a finished viewshed, cumulative or total viewshed, or siting. For a cumulative viewshed or a siting,
 * pass the analysis's own options as `analysis`, so that the map shows the observers and what lies beyond their limits.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const seen = await viewshed(terrain, { observer: '36.1983N 84.2308W', radius: 5000 });
 * const svg = await drawMap(terrain, seen, { title: 'From the ridge', format: 'svg' });
 */
export async function drawMap(
  terrain: Grid | GridSource,
  result: Grid & MapResult,
  options: PictureOptions = {},
  analysis: MapAnalysis = {},
): Promise<Uint8Array> {
  const { summary } = result;
  const sink = createMapSink(terrain, summary && 'mode' in summary ? summary : analysis);
  await writeToSink(result, sink, { signal: options.signal });
  return sink.draw(result, options);
}
