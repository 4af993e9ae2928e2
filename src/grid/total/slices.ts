// The estimate of the total viewshed, as the conclusion of Afshani and others, "An Efficient Algorithm for the 1D Total
// Visibility-Index Problem", proposes: the index is found along 1D slices of the terrain, and
// interpolated. Here a slice in each direction runs through every centre, so only the directions are interpolated.
import { EYE_HEIGHT } from '../../core/eye.js';
import type { Pair } from '../../core/options/checks.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../../core/wasm.js';
import { binaries } from '../../generated/slices.js';
import type { GridWindow } from '../../raster/grid.js';
import { type Station, stationsOf } from '../line-of-sight/ray-samples.js';
import type { SightOptions } from '../options.js';
import { heightsOf, type RowCache } from '../row-cache/row-cache.js';
import { tangent } from '../sweep/scene.js';
import { TOLERANCE, type Viewpoint } from '../viewpoint.js';

interface SliceKernel {
  startTile(toGround: number, lowSlope: number, highSlope: number, groundFactor: number, eyeHeight: number): void;
  addObservers(cell: number, width: number, count: number): void;
  startPeaks(surface: number, peaks: number, bytes: number): void;
  doublePeaks(from: number, to: number, bytes: number, right: number, down: number): void;
  walkSlice(first: number, end: number, level: number): void;
}

export interface Slicing {
  directions: number;
  /** The most columns and rows that an observer looks over, to each side. */
  reach: Pair;
}

/** The observers that are done in one go: at most the kernel's 4,096, in rows of whole packets of four. */
export const TILE = { width: 128, height: 16 };
/** The side of the square of cells that a span of stations fits in, at each level. They are powers of two. */
const SPAN_SIDES = [8, 32];
/** The kernel's Station and Span both have seven fields of four bytes. */
const RECORD_BYTES = 28;
/** Float32 holds a height to about a quarter of this, in metres, so a grazing line still counts as visible. */
const SLACK = 1e-3;
/** Where the kernel's memory holds the tile's counts, and the first patch. */
const COUNTS = PAGE_BYTES;
const SURFACE = COUNTS + 4 * TILE.width * TILE.height;

/** A patch is a tile with all that its observers look over. Both sides are even, so it is a whole number of vectors. */
const patchSize = ({ reach }: Slicing): Pair => [TILE.width + 2 * reach[0] + 2, TILE.height + 2 * reach[1] + 2];

/** The memory that one thread takes, with the stations as objects while they are made. */
export function slicingBytes(slicing: Slicing, stores: number): number {
  const [width, height] = patchSize(slicing);
  const patches = stores + SPAN_SIDES.length;
  return 4 * patches * width * height + 400 * slicing.directions * (slicing.reach[0] + slicing.reach[1] + 2);
}

/** Splits stations into the longest runs whose centres fit in a square. Gives each with its square's top left cell. */
function splitIntoSpans(stations: Station[], side: number): { run: Station[]; corner: Pair }[] {
  const spans = [];
  for (let first = 0, end = 0; first < stations.length; first = end) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    for (; end < stations.length; end++) {
      const { near, far } = stations[end];
      const [x0, x1] = [Math.min(left, near[0], far[0]), Math.max(right, near[0], far[0])];
      const [y0, y1] = [Math.min(top, near[1], far[1]), Math.max(bottom, near[1], far[1])];
      if (x1 - x0 >= side || y1 - y0 >= side) break;
      [left, top, right, bottom] = [x0, y0, x1, y1];
    }
    // Centre the square on the run: on a hillside, that gives the lowest peak.
    const corner: Pair = [(left + right + 2 - side) >> 1, (top + bottom + 2 - side) >> 1];
    spans.push({ run: stations.slice(first, end), corner });
  }
  return spans;
}

/**
 * One thread's kernel. Its memory holds a tile's counts, a patch of heights for each store, a patch of peaks for each
 * level of spans, then the stations and spans.
 */
class Slicer {
  private readonly memory = createMemory(false);
  private readonly kernel = instantiate<SliceKernel>(compileKernel(binaries, false), this.memory);
  /** What the slices were made for, and where each direction's longest spans start and end. */
  private key = '';
  private slices: Pair[] = [];

  estimate(hold: RowCache, sight: Viewpoint, eye: SightOptions, slicing: Slicing, tile: GridWindow): Uint32Array {
    const { kernel } = this;
    const [width, height] = patchSize(slicing);
    const patchBytes = 4 * width * height;
    const toGround = (hold.stores.length - 1) * patchBytes;
    const peaks = SURFACE + toGround + patchBytes;
    this.placeSlices(sight, slicing, toGround + patchBytes);

    // Copy the heights, with nodata past the edge of the grid.
    const { buffer } = this.memory;
    const [left, top] = [tile.column - slicing.reach[0] - 1, tile.row - slicing.reach[1] - 1];
    for (const [i, store] of hold.stores.entries()) {
      const heights = new Float32Array(buffer, SURFACE + i * patchBytes, width * height).fill(Number.NaN);
      const end = Math.min(tile.row + tile.height + slicing.reach[1] + 1, hold.grid.height);
      for (let row = Math.max(top, 0); row < end; row++) {
        const part = heightsOf(hold, store, row).subarray(Math.max(left, 0), left + width);
        heights.set(part, (row - top) * width + Math.max(-left, 0));
      }
    }

    // Place the observers. Each sees its own cell, unless an inner radius leaves that out.
    const { observerElevation, observerHeight = EYE_HEIGHT } = eye;
    const [low, high] = sight.pitch.map(tangent);
    kernel.startTile(toGround, low, high, observerElevation === undefined ? 1 : 0, observerElevation ?? observerHeight);
    const counts = new Uint32Array(buffer, COUNTS, TILE.width * TILE.height);
    counts.fill(sight.innerRadius > TOLERANCE ? 0 : 1);
    for (let row = 0; row < tile.height; row++) {
      const cell = SURFACE + 4 * ((tile.row + row - top) * width + tile.column - left);
      kernel.addObservers(cell, tile.width, COUNTS + 4 * TILE.width * row);
    }

    // Find the peak of the square at every cell, doubling its side up to that of each level.
    kernel.startPeaks(SURFACE, peaks, patchBytes);
    for (let level = 0, side = 1, from = peaks; level < SPAN_SIDES.length; level++) {
      for (const to = peaks + level * patchBytes; side < SPAN_SIDES[level]; side *= 2, from = to)
        kernel.doublePeaks(from, to, patchBytes, 4 * side, 4 * side * width);
    }

    for (const [first, end] of this.slices) kernel.walkSlice(first, end, SPAN_SIDES.length - 1);
    return counts;
  }

  /** Writes the stations and spans of every direction, unless the last tile's will do. */
  private placeSlices(sight: Viewpoint, slicing: Slicing, toPeaks: number): void {
    const { metric, model, radius, innerRadius, azimuth, drop, targetHeight } = sight;
    const key = JSON.stringify([metric, model, radius, innerRadius, azimuth, drop, targetHeight, slicing, toPeaks]);
    if (key === this.key) return;
    const { directions, reach } = slicing;
    const [width, height] = patchSize(slicing);
    const offset = (cell: Pair): number => 4 * (cell[1] * width + cell[0]);
    const lift = (distance: number): number => (targetHeight + SLACK) / distance;
    let at = SURFACE + toPeaks + SPAN_SIDES.length * 4 * width * height;
    let [integers, floats] = [new Int32Array(0), new Float32Array(0)];

    /** Takes room for some records, and gives where they start and end. */
    const allocate = (records: number): Pair => {
      at += records * RECORD_BYTES;
      if (at > integers.byteLength) {
        // Leave room to spare, as doublePeaks reads up to half a square's rows past the last patch.
        const needed = at + 4 * width * Math.max(...SPAN_SIDES);
        this.memory.grow(Math.max(0, Math.ceil((needed - this.memory.buffer.byteLength) / PAGE_BYTES)));
        [integers, floats] = [new Int32Array(this.memory.buffer), new Float32Array(this.memory.buffer)];
      }
      return [at - records * RECORD_BYTES, at];
    };

    const writeStations = (stations: Station[]): Pair => {
      const range = allocate(stations.length);
      let field = range[0] / 4;
      for (const { near, far, share, distance, weight } of stations) {
        integers[field++] = offset(near);
        integers[field++] = offset(far);
        for (const value of [share, 1 / distance, drop * distance, lift(distance)]) floats[field++] = value;
        integers[field++] = weight;
      }
      return range;
    };

    const writeSpans = (stations: Station[], level: number): Pair => {
      const spans = splitIntoSpans(stations, SPAN_SIDES[level]);
      const range = allocate(spans.length);
      let field = range[0] / 4;
      for (const { run, corner } of spans) {
        const parts = level > 0 ? writeSpans(run, level - 1) : writeStations(run);
        // Keep the square's corner in the patch, as the stations are.
        const square = offset([Math.max(corner[0], -reach[0] - 1), Math.max(corner[1], -reach[1] - 1)]);
        for (const value of [toPeaks + level * 4 * width * height + square, ...parts]) integers[field++] = value;
        // Each term of a slope is monotonic in distance, so its extremes lie at the run's ends.
        const [near, far] = [run[0].distance, run[run.length - 1].distance];
        const bounds = [1 / near, 1 / far, Math.min(drop * near, drop * far), Math.max(lift(near), 0)];
        for (const value of bounds) floats[field++] = value;
      }
      return range;
    };

    this.slices = stationsOf(sight, directions, reach).map((stations) => writeSpans(stations, SPAN_SIDES.length - 1));
    this.key = key;
  }
}

let slicer: Slicer | undefined;

/** The estimates of a tile's cells, in rows of `TILE.width`. They last until the next call on this thread. */
export function estimateTile(...job: Parameters<Slicer['estimate']>): Uint32Array {
  slicer ??= new Slicer();
  return slicer.estimate(...job);
}
