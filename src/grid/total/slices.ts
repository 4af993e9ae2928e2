// The estimate of the total viewshed, as the conclusion of Afshani and others, "An Efficient Algorithm for the 1D Total
// Visibility-Index Problem", proposes: the index is found along 1D slices of the terrain, and
// interpolated. Here a slice in each direction runs through every centre, so only the directions are interpolated.
import { EYE_HEIGHT } from '../../core/eye.js';
import type { Pair } from '../../core/options/checks.js';
import { compileKernel, createMemory, instantiate, PAGE_BYTES } from '../../core/wasm.js';
import { binaries } from '../../generated/slices.js';
import type { GridWindow } from '../../raster/grid.js';
import { stationsOf } from '../line-of-sight/ray-samples.js';
import type { SightOptions } from '../options.js';
import { heightsOf, type RowCache } from '../row-cache/row-cache.js';
import { tangent } from '../sweep/scene.js';
import { TOLERANCE, type Viewpoint } from '../viewpoint.js';

interface SliceKernel {
  setView(toGround: number, lowSlope: number, highSlope: number, sampler: number, raise: number): void;
  walkSlices(cell: number, count: number, first: number, end: number, out: number): void;
}

export interface Slicing {
  directions: number;
  /** The most columns and rows that an observer looks over, to each side. */
  reach: Pair;
}

/** The observers that are done in one go. The width is a multiple of the kernel's eight. */
export const TILE = { width: 128, height: 16 };
const STATION_FIELDS = 7;
/** Float32 holds a height to about a quarter of this, in metres, so a grazing line still counts as visible. */
const SLACK = 1e-3;

/** A tile, with all that its observers look over. */
const patchOf = ({ reach }: Slicing): Pair => [TILE.width + 2 * reach[0] + 2, TILE.height + 2 * reach[1] + 2];

/** The memory that one thread takes, with the stations as objects while they are made. */
export function slicingBytes(slicing: Slicing, stores: number): number {
  const [width, height] = patchOf(slicing);
  return 4 * stores * width * height + 400 * slicing.directions * (slicing.reach[0] + slicing.reach[1] + 2);
}

/** One thread's kernel. Its memory holds a tile's sums, the patch of each store, then the stations. */
class Slicer {
  private readonly memory = createMemory(false);
  private readonly kernel = instantiate<SliceKernel>(compileKernel(binaries, false), this.memory);
  /** What the stations were made for, and where each direction's start; the last is where they end. */
  private key = '';
  private starts: number[] = [];

  estimate(hold: RowCache, sight: Viewpoint, eye: SightOptions, slicing: Slicing, tile: GridWindow): Float32Array {
    const [width, height] = patchOf(slicing);
    const patch = PAGE_BYTES + 4 * TILE.width * TILE.height;
    const patchBytes = 4 * width * height;
    this.placeStations(sight, slicing, patch + hold.stores.length * patchBytes);
    const { buffer } = this.memory;
    const [left, top] = [tile.column - slicing.reach[0] - 1, tile.row - slicing.reach[1] - 1];
    for (const [i, store] of hold.stores.entries()) {
      const heights = new Float32Array(buffer, patch + i * patchBytes, width * height).fill(Number.NaN);
      const end = Math.min(tile.row + tile.height + slicing.reach[1] + 1, hold.grid.height);
      for (let row = Math.max(top, 0); row < end; row++) {
        const part = heightsOf(hold, store, row).subarray(Math.max(left, 0), left + width);
        heights.set(part, (row - top) * width + Math.max(-left, 0));
      }
    }
    const { observerElevation, observerHeight = EYE_HEIGHT } = eye;
    const toGround = (hold.stores.length - 1) * patchBytes;
    const [low, high] = sight.pitch.map(tangent);
    this.kernel.setView(
      toGround,
      low,
      high,
      observerElevation === undefined ? 1 : 0,
      observerElevation ?? observerHeight,
    );
    const sums = new Float32Array(buffer, PAGE_BYTES, TILE.width * TILE.height).fill(
      sight.innerRadius > TOLERANCE ? 0 : 1,
    );
    for (let direction = 0; direction < slicing.directions; direction++) {
      for (let row = 0; row < tile.height; row++) {
        const cell = patch + 4 * ((tile.row + row - top) * width + tile.column - left);
        this.kernel.walkSlices(
          cell,
          tile.width,
          this.starts[direction],
          this.starts[direction + 1],
          PAGE_BYTES + 4 * TILE.width * row,
        );
      }
    }
    return sums;
  }

  private placeStations(sight: Viewpoint, slicing: Slicing, at: number): void {
    const { metric, model, radius, innerRadius, azimuth, drop, targetHeight } = sight;
    const key = JSON.stringify([metric, model, radius, innerRadius, azimuth, drop, targetHeight, slicing, at]);
    if (key === this.key) return;
    const [width] = patchOf(slicing);
    const slices = stationsOf(sight, slicing.directions, slicing.reach);
    const length = STATION_FIELDS * slices.reduce((sum, stations) => sum + stations.length, 0);
    this.memory.grow(Math.max(0, Math.ceil((at + 4 * length - this.memory.buffer.byteLength) / PAGE_BYTES)));
    const [offsets, numbers] = [
      new Int32Array(this.memory.buffer, at, length),
      new Float32Array(this.memory.buffer, at, length),
    ];
    let field = 0;
    this.starts = [at];
    for (const stations of slices) {
      for (const { near, far, share, distance, weight } of stations) {
        offsets.set([4 * (near[1] * width + near[0]), 4 * (far[1] * width + far[0])], field);
        numbers.set([share, 1 / distance, drop * distance, (targetHeight + SLACK) / distance, weight], field + 2);
        field += STATION_FIELDS;
      }
      this.starts.push(at + 4 * field);
    }
    this.key = key;
  }
}

let slicer: Slicer | undefined;

/** The estimates of a tile's cells, in rows of `TILE.width`. They last until the next call on this thread. */
export function estimateTile(...job: Parameters<Slicer['estimate']>): Float32Array {
  slicer ??= new Slicer();
  return slicer.estimate(...job);
}
