// Light and shade from a sample of the terrain.
import type { RunOptions } from '../core/run.js';
import type { Grid, GridSource, GridWindow, Transform } from '../raster/grid.js';
import { type Lattice, sampleCells } from '../raster/sample-cells.js';
import type { Size } from './reduce.js';

/** Gentle relief is exaggerated until its typical slope is this, but no more than `MAX_EXAGGERATION` times. */
const TYPICAL_SLOPE = 0.4;
const MAX_EXAGGERATION = 8;

/** The middle cell of each bin along one axis. */
export const middles = (first: number, cells: number, bins: number): Int32Array =>
  Int32Array.from({ length: bins }, (_, bin) => first + Math.floor(((bin + 0.5) * cells) / bins));

/** Takes the middle cell of each bin. */
export function sampleTerrain(
  terrain: Grid | GridSource,
  window: GridWindow,
  bins: Size,
  run: RunOptions = {},
): Promise<Lattice> {
  const { column, row, width, height } = window;
  return sampleCells(terrain, middles(column, width, bins.width), middles(row, height, bins.height), run.threads, run);
}

/** The rise per cell along one axis, from whichever neighbours are not nodata. */
function rise(heights: Float32Array, at: number, stride: number, cells: Int32Array, i: number): number {
  const back = i > 0 && !Number.isNaN(heights[at - stride]) ? 1 : 0;
  const on = i + 1 < cells.length && !Number.isNaN(heights[at + stride]) ? 1 : 0;
  return (heights[at + on * stride] - heights[at - back * stride]) / (cells[i + on] - cells[i - back] || 1);
}

/** Gives the function that finds the rise for each metre right and down the page. Each call reuses one array. */
function slopeMeter(
  { columns, rows, heights }: Lattice,
  toMetres: Transform,
): (column: number, row: number) => Float64Array {
  const [, a, b, , c, d] = toMetres;
  const area = a * d - b * c;
  const slope = new Float64Array(2);
  return (column, row) => {
    const at = row * columns.length + column;
    const across = rise(heights, at, 1, columns, column);
    const down = rise(heights, at, columns.length, rows, row);
    slope[0] = (across * d - down * c) / area;
    slope[1] = (down * a - across * b) / area;
    return slope;
  };
}

/** Chooses how much to steepen gentle ground for its form to show, from a sample of its slopes. */
export function chooseExaggeration(steepness: readonly number[]): number {
  const sorted = Float64Array.from(steepness.filter((slope) => slope > 0)).sort();
  const typical = sorted[Math.floor(0.85 * sorted.length)] ?? TYPICAL_SLOPE;
  return Math.min(Math.max(TYPICAL_SLOPE / typical, 1), MAX_EXAGGERATION);
}

export function measureExaggeration(lattice: Lattice, toMetres: Transform): number {
  const { columns, heights } = lattice;
  const measure = slopeMeter(lattice, toMetres);
  const steepness: number[] = [];
  for (let at = 0; at < heights.length; at += 1 + 2 * Math.floor(heights.length / 8000))
    steepness.push(Math.hypot(...measure(at % columns.length, Math.floor(at / columns.length))));
  return chooseExaggeration(steepness);
}

/** How much lighter (to 1) or darker (to -1) a slope is than level ground, under a light from the top left. */
export function lightSlope(riseRight: number, riseDown: number, exaggeration: number): number {
  // Lift the faintest slopes further, so that plains show their form beside mountains.
  const steep = exaggeration * Math.sqrt(riseRight * riseRight + riseDown * riseDown);
  const gain = exaggeration * (1 + 1.5 / (1 + 10 * steep));
  const right = riseRight * gain;
  const down = riseDown * gain;
  // Apply Lambert's law with the light 45° up, as a multiple of what level ground gets.
  return Math.max((1 + Math.SQRT1_2 * (right + down)) / Math.sqrt(1 + right * right + down * down), 0) - 1;
}

/** The light of each point, or NaN for nodata. `toMetres` takes cells to metres right and down the page. */
export function hillshade(
  lattice: Lattice,
  toMetres: Transform,
  exaggeration = measureExaggeration(lattice, toMetres),
): Float32Array {
  const { columns, rows, heights } = lattice;
  const measure = slopeMeter(lattice, toMetres);
  const light = new Float32Array(heights.length);
  for (let row = 0, at = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++, at++) {
      const slope = measure(column, row);
      light[at] = Number.isNaN(heights[at]) ? Number.NaN : lightSlope(slope[0], slope[1], exaggeration);
    }
  }
  return light;
}
