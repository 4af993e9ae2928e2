// A set of a grid's cells, a bit for each.
import { flattenGeoJson, isGeoJson } from '../../core/geometry/geojson.js';
import { invalidOption } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import type { GridHeader } from '../../raster/grid.js';
import { longitudeShift, toCells } from '../../raster/transform.js';
import type { Area } from './options.js';

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The bits of a row's `word`-th word that lie from `first` up to `end`. */
function wordMask(word: number, first: number, end: number): number {
  const from = word === first >> 5 ? -1 << (first & 31) : -1;
  return word === (end - 1) >> 5 ? from & (-1 >>> (31 - ((end - 1) & 31))) : from;
}

export const cellSetBytes = ({ width, height }: GridHeader): number => 4 * Math.ceil(width / 32) * height;

/** Stretches run along a row, from the column `first` up to `end`, and are never empty. */
export class CellSet {
  readonly words: Int32Array;
  private readonly stride: number;

  constructor(grid: GridHeader) {
    this.stride = Math.ceil(grid.width / 32);
    this.words = new Int32Array(this.stride * grid.height);
  }

  get size(): number {
    return this.words.reduce((sum, word) => sum + countBits(word), 0);
  }

  has(column: number, row: number): boolean {
    return ((this.words[row * this.stride + (column >> 5)] >>> (column & 31)) & 1) === 1;
  }

  count(row: number, first: number, end: number): number {
    let count = 0;
    for (let word = first >> 5; word << 5 < end; word++)
      count += countBits(this.words[row * this.stride + word] & wordMask(word, first, end));
    return count;
  }

  /** Adds a stretch, or only its cells that are in `within`. */
  add(row: number, first: number, end: number, within?: CellSet): void {
    for (let word = first >> 5, at = row * this.stride + word; word << 5 < end; word++, at++) {
      this.words[at] |= wordMask(word, first, end) & (within ? within.words[at] : -1);
    }
  }

  remove(row: number, first: number, end: number): void {
    for (let word = first >> 5; word << 5 < end; word++)
      this.words[row * this.stride + word] &= ~wordMask(word, first, end);
  }
}

/** The columns at which a polygon's rings cross the middle of each row, and whether they pass the grid's edge. */
async function findCrossings(
  rings: readonly ArrayLike<number>[],
  grid: GridHeader & { crs?: Crs },
  signal?: AbortSignal,
): Promise<{ crossings: Map<number, number[]>; spills: boolean }> {
  const { transform, width, height } = grid;
  let spills = false;
  const crossings = new Map<number, number[]>();
  for (const ring of rings) {
    if (!(ring?.length >= 6) || ring.length % 2 !== 0 || !Array.from(ring).every(Number.isFinite)) {
      throw invalidOption('Each ring of the area', 'x and y of at least three points', ring);
    }
    const turn = longitudeShift(grid, grid.crs, ring[0]);
    for (let at = 0; at < ring.length; at += 2) {
      const ends = [at, (at + 2) % ring.length].map((i) => toCells(transform, ring[i] + turn, ring[i + 1]));
      if (at % 4096 === 0) await yieldToEventLoop(signal);
      spills ||= ends.some(([x, y]) => x < -1 || y < -1 || x > width + 1 || y > height + 1);
      const [[x0, y0], [x1, y1]] = ends.sort((a, b) => a[1] - b[1]);
      for (let row = Math.max(Math.ceil(y0 - 0.5), 0); row + 0.5 < y1 && row < height; row++) {
        if (!crossings.has(row)) crossings.set(row, []);
        crossings.get(row)?.push(x0 + ((row + 0.5 - y0) * (x1 - x0)) / (y1 - y0));
      }
    }
  }
  return { crossings, spills };
}

/** The cells whose centres lie in an area, or all of them. */
export async function rasterizeArea(
  grid: GridHeader & { crs?: Crs },
  area: Area | undefined,
  { signal, onWarning }: { signal?: AbortSignal; onWarning?: WarningHandler } = {},
): Promise<CellSet> {
  let isShort = false;
  const cells = new CellSet(grid);
  for (let row = 0; !area && row < grid.height; row++) cells.add(row, 0, grid.width);
  const polygons = isGeoJson(area) ? flattenGeoJson('area', area).polygons : (area ?? []);
  if (!(Array.isArray(polygons) && polygons.every(Array.isArray)) || (isGeoJson(area) && polygons.length === 0))
    throw invalidOption(
      'area',
      'GeoJSON polygons, or a list of polygons that are each a list of rings',
      isGeoJson(area) ? area.type : area,
    );
  // Fill each row between every other pair of its crossings.
  for (const rings of polygons) {
    const { crossings, spills } = await findCrossings(rings, grid, signal);
    isShort ||= spills;
    for (const [row, places] of crossings) {
      const columns = places.map((x) => Math.min(Math.max(Math.ceil(x - 0.5), 0), grid.width)).sort((a, b) => a - b);
      for (let i = 0; i < columns.length; i += 2)
        if (columns[i] < columns[i + 1]) cells.add(row, columns[i], columns[i + 1]);
    }
  }
  if (isShort && cells.size > 0)
    onWarning?.(
      "The area reaches past the terrain's edge, and the coverage counts only the part on the terrain.",
      'INCOMPLETE_COVERAGE',
    );
  return cells;
}
