// Lengths and areas on the ground.

import { boxAround, ringArea } from '../core/geometry/union.js';
import type { Pair } from '../core/options/checks.js';
import { groundFrame } from '../crs/ground.js';
import { EdgeKind, type Outline } from './edge-kinds.js';
import { type SceneUnits, scalesAt } from './units.js';
import { forEachWall, type Walls } from './walls.js';
import { groundLength, type Scales } from './wedges.js';

/** Where the scale changes with y, it is sampled about this many metres apart. */
const SAMPLE_METRES = 2000;
const MAX_SAMPLES = 512;

export class Ruler {
  private constructor(
    /** The scales at even steps of y, from `south`. */
    private readonly samples: readonly Scales[],
    private readonly south: number,
    private readonly step: number,
  ) {}

  /** For shapes within these paths' bounds. Lon/lat and Web Mercator are followed north and south of `origin`. */
  static async create(units: SceneUnits, origin: Pair, paths: Iterable<ArrayLike<number>>): Promise<Ruler> {
    const { crs } = units;
    const scales = await scalesAt(units, origin);
    if (!crs || !(crs.geographic || crs.projection?.method === 'webmerc')) return new Ruler([scales], 0, 1);
    const pole = crs.geographic ? 90 / crs.unit : Infinity;
    const [, south, , north] = boxAround([origin, ...paths]).map((value) => Math.min(Math.max(value, -pole), pole));
    const steps = Math.min(Math.ceil(((north - south) * scales.yScale) / SAMPLE_METRES), MAX_SAMPLES);
    const step = (north - south) / steps || 1;
    const samples = Array.from({ length: steps + 1 }, (_, index) => groundFrame(crs, origin[0], south + index * step));
    return new Ruler(await Promise.all(samples), south, step);
  }

  length(ax: number, ay: number, bx: number, by: number): number {
    return this.mean(ay, by, (scales) => groundLength(scales, bx - ax, by - ay));
  }

  /** Positive for a counter-clockwise ring. */
  area(ring: ArrayLike<number>): number {
    if (this.samples.length === 1) return ringArea(ring) * this.samples[0].xScale * this.samples[0].yScale;
    let area = 0;
    for (let b = 0, a = ring.length - 2; b < ring.length; a = b, b += 2) {
      const [x, dx] = [ring[a] - ring[0], ring[b] - ring[a]];
      const width = this.mean(
        ring[a + 1],
        ring[b + 1],
        (scales, along) => (x + along * dx) * scales.xScale * scales.yScale,
      );
      area += width * (ring[b + 1] - ring[a + 1]);
    }
    return area;
  }

  /** The mean of something along a line from one y to another, by Simpson's rule. */
  private mean(from: number, to: number, valueAt: (scales: Scales, along: number) => number): number {
    if (this.samples.length === 1) return valueAt(this.samples[0], 0.5);
    const steps = 2 * Math.min(Math.ceil(Math.abs(to - from) / this.step / 64) || 1, 16);
    let sum = 0;
    for (let step = 0; step <= steps; step++) {
      const weight = step === 0 || step === steps ? 1 : 2 + 2 * (step % 2);
      sum += weight * valueAt(this.scalesAt(from + ((to - from) * step) / steps), step / steps);
    }
    return sum / (3 * steps);
  }

  private scalesAt(y: number): Scales {
    const place = Math.min(Math.max((y - this.south) / this.step, 0), this.samples.length - 1);
    const index = Math.min(Math.floor(place), this.samples.length - 2);
    const [low, high, fraction] = [this.samples[index], this.samples[index + 1], place - index];
    const xScale = low.xScale + (high.xScale - low.xScale) * fraction;
    return { xScale, yScale: low.yScale + (high.yScale - low.yScale) * fraction, shear: 0 };
  }
}

/** In metres and square metres. */
export interface Measures {
  area: number;
  perimeter: number;
  /** From the observer to the farthest point that it sees. */
  longestSightLine: number;
  /** The part of the perimeter with hidden space behind it: neither wall, nor the radius, bounds or field of view. */
  occludingLength: number;
}

/** The walls that the observer sees edge on, each as its two ends less the observer. */
function edgeOnWalls(walls: Walls, [x, y]: Pair): number[][] {
  const { points, rounding } = walls;
  const found: number[][] = [];
  forEachWall(walls, (a, b) => {
    const ax = points[a] - x;
    const ay = points[a + 1] - y;
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const slack = rounding * (Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by));
    if (Math.abs(ax * by - ay * bx) <= slack) found.push([ax, ay, bx, by]);
  });
  return found;
}

/** The fraction of a window, its ends given less the observer, that no wall runs along. */
function openFraction([ax, ay, bx, by]: number[], edgeOn: readonly number[][], rounding: number): number {
  const [farX, farY] = Math.hypot(ax, ay) > Math.hypot(bx, by) ? [ax, ay] : [bx, by];
  const length = Math.hypot(farX, farY);
  const along = (x: number, y: number): number => (x * farX + y * farY) / length;
  const isInLine = (x: number, y: number): boolean =>
    Math.abs(x * farY - y * farX) <= 4 * rounding * (length + Math.abs(x) + Math.abs(y));
  const spans = edgeOn
    .filter((wall) => isInLine(wall[0], wall[1]) && isInLine(wall[2], wall[3]))
    .map((wall) => [along(wall[0], wall[1]), along(wall[2], wall[3])].sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0]);
  if (spans.length === 0) return 1;
  const [start, end] = [along(ax, ay), along(bx, by)].sort((a, b) => a - b);
  let [open, reached] = [0, start];
  for (const [from, to] of [...spans, [end, end]]) {
    open += Math.max(Math.min(from, end) - reached, 0);
    reached = Math.max(reached, to);
  }
  return open > 4 * rounding ? open / (end - start) : 0;
}

export function measure({ ring, kinds }: Outline, observer: Pair, walls: Walls, ruler: Ruler): Measures {
  const [x, y] = observer;
  const edgeOn = kinds.includes(EdgeKind.Window) ? edgeOnWalls(walls, observer) : [];
  let [perimeter, longestSightLine, occludingLength] = [0, 0, 0];
  for (let b = 0, a = ring.length - 2; b < ring.length; a = b, b += 2) {
    const length = ruler.length(ring[a], ring[a + 1], ring[b], ring[b + 1]);
    perimeter += length;
    longestSightLine = Math.max(longestSightLine, ruler.length(x, y, ring[b], ring[b + 1]));
    if (kinds[a >> 1] !== EdgeKind.Window) continue;
    const fraction =
      edgeOn.length === 0
        ? 1
        : openFraction([ring[a] - x, ring[a + 1] - y, ring[b] - x, ring[b + 1] - y], edgeOn, walls.rounding);
    occludingLength += length * fraction;
  }
  return { area: ruler.area(ring), perimeter, longestSightLine, occludingLength };
}
