// Lights a grid, and paints its results, for a canvas.
import type { RunOptions } from '../core/run.js';
import { groundFrame } from '../crs/ground.js';
import { crsOf } from '../crs/resolve.js';
import type { Grid, GridSource, Transform } from '../raster/grid.js';
import { sampleCells } from '../raster/sample-cells.js';
import { toCells, toMap, wholeWindow } from '../raster/transform.js';
import { hillshade, measureExaggeration, middles, sampleTerrain } from './hillshade.js';
import type { MapResult } from './map-observers.js';
import { type Colouring, chooseStyle, createColouring } from './map-style.js';
import { NO_SHADE, type PixelView, SHADE_STRIDE, tabulateShades, toShade } from './relief.js';

const STRIP_ROWS = 256;
/** The exaggeration comes from at most so many cells along each side, and a ramp's range from about so many in all. */
const [SAMPLE_SIDE, SAMPLE_CELLS] = [800, 100_000];

/** Takes the centre of a view's pixel, by its column and row, to a grid's cells. */
function pixelsToCells({ transform: t }: PixelView, transform: Transform): Transform {
  const linear: Transform = [0, transform[1], transform[2], 0, transform[4], transform[5]];
  const [column, row] = toCells(transform, ...toMap(t, 0.5, 0.5));
  const [right, down] = [toCells(linear, t[1], t[4]), toCells(linear, t[2], t[5])];
  return [column, right[0], down[0], row, right[1], down[1]];
}

/** Gives each pixel the shade between the centres of the four cells round it, while nodata keeps its square edges. */
function resampleShades(cells: Uint8Array, { width, height, transform }: PixelView, view: PixelView): Uint8Array {
  const [column0, a, b, row0, c, d] = pixelsToCells(view, transform);
  const shades = new Uint8Array(view.width * view.height).fill(NO_SHADE);
  const known = (at: number, own: number): number => (cells[at] === NO_SHADE ? own : cells[at]);
  for (let pixel = 0, y = 0; y < view.height; y++) {
    for (let x = 0; x < view.width; x++, pixel++) {
      const column = column0 + x * a + y * b;
      const row = row0 + x * c + y * d;
      if (!(column >= 0 && row >= 0 && column < width && row < height)) continue;
      const own = cells[(row | 0) * width + (column | 0)];
      if (own === NO_SHADE) continue;
      const u = Math.max(column - 0.5, 0);
      const v = Math.max(row - 0.5, 0);
      const at = (v | 0) * width + (u | 0);
      const right = u < width - 1 ? 1 : 0;
      const below = v < height - 1 ? at + width : at;
      const along = u - (u | 0);
      const upper = known(at, own) * (1 - along) + known(at + right, own) * along;
      const lower = known(below, own) * (1 - along) + known(below + right, own) * along;
      shades[pixel] = upper + (lower - upper) * (v - (v | 0)) + 0.5;
    }
  }
  return shades;
}

/** Shades every cell, and gives the function that shades a view's pixels from them. */
export async function lightGrid(
  terrain: Grid | GridSource,
  { signal, onProgress }: RunOptions,
): Promise<(view: PixelView) => Uint8Array> {
  const { width, height, transform: t } = terrain;
  const { xScale, yScale, shear } = await groundFrame(await crsOf(terrain), ...toMap(t, width / 2, height / 2));
  const toMetres: Transform = [
    0,
    xScale * t[1],
    xScale * t[2],
    0,
    -shear * t[1] - yScale * t[4],
    -shear * t[2] - yScale * t[5],
  ];
  const sample = { width: Math.min(width, SAMPLE_SIDE), height: Math.min(height, SAMPLE_SIDE) };
  const exaggeration = measureExaggeration(
    await sampleTerrain(terrain, wholeWindow(terrain), sample, { signal }),
    toMetres,
  );

  // Light a strip at a time, with the row above and the row below that its slopes need.
  const cells = new Uint8Array(width * height);
  const columns = middles(0, width, width);
  for (let row = 0; row < height; row += STRIP_ROWS) {
    const [top, end] = [Math.max(row - 1, 0), Math.min(row + STRIP_ROWS, height)];
    const count = Math.min(end + 1, height) - top;
    const strip = await sampleCells(terrain, columns, middles(top, count, count), undefined, { signal });
    const light = hillshade(strip, toMetres, exaggeration);
    for (let cell = row * width; cell < end * width; cell++) cells[cell] = toShade(light[cell - top * width]);
    onProgress?.(end / height);
  }
  return (view) => resampleShades(cells, terrain, view);
}

export function colourGrid({ data, nodata, summary }: Grid & MapResult): Colouring {
  const style = chooseStyle(summary);
  // An odd stride keeps the sample from following one column. It may miss the greatest value, which is added.
  const stride = 1 + 2 * Math.floor(data.length / SAMPLE_CELLS / 2);
  const sample = 'greatest' in summary ? [summary.greatest] : [];
  for (let i = 0; style !== 'mask' && i < data.length; i += stride) if (data[i] !== nodata) sample.push(data[i]);
  return createColouring(style, sample, data instanceof Uint32Array);
}

/** Gives each pixel the colour of the cell at its centre, in the pixel's shade. */
export function paintGrid(
  { data, width, height, transform, nodata = Number.NaN }: Grid,
  { colours, indexOf }: Colouring,
  view: PixelView,
  shades: Uint8Array,
  pixels: Uint32Array,
): void {
  const [column0, a, b, row0, c, d] = pixelsToCells(view, transform);
  const table = tabulateShades(colours);
  const unjudged = SHADE_STRIDE * colours.length;
  const locate = (value: number): number =>
    value === nodata || Number.isNaN(value) ? unjudged : SHADE_STRIDE * indexOf(value);
  // A mask's few values are looked up, which is quicker.
  const byByte = data instanceof Uint8Array && Int32Array.from({ length: 256 }, (_, value) => locate(value));
  const paintRow = (y: number): void => {
    for (let x = 0, pixel = y * view.width; x < view.width; x++, pixel++) {
      const column = column0 + x * a + y * b;
      const row = row0 + x * c + y * d;
      let start = unjudged;
      if (column >= 0 && row >= 0 && column < width && row < height) {
        const value = data[(row | 0) * width + (column | 0)];
        start = byByte ? byByte[value] : locate(value);
      }
      pixels[pixel] = table[start + shades[pixel]];
    }
  };
  for (let y = 0; y < view.height; y++) paintRow(y);
}
