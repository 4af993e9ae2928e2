// Lines and rings on their way to GeoJSON.

import { between, type Path, type Position } from '../../core/geometry/valid/edges.js';
import type { Pair } from '../../core/options/checks.js';
import { isPause, type Steps } from '../../core/steps.js';

export type Converter = (x: number, y: number) => Pair;

export const METRES_PER_DEGREE = 111_320;
/** The decimals of a longitude that survive adding 360 and taking it away again. */
export const MAX_DECIMALS = 12;
/** Degrees. A longer edge is always halved, since one that bends both ways may be true at its middle. */
const LONGEST_EDGE = 0.5;
const MAX_HALVINGS = 20;
export const POSITIONS_A_STEP = 1024;

export const samePlace = (a: Position, b: Position): boolean => a[0] === b[0] && a[1] === b[1];

/** The multiple of 360° that brings a longitude nearest to another. */
export const turnsToward = (lon: number, near: number): number => 360 * Math.round((near - lon) / 360);

export const isPole = (position: Position): boolean => Math.abs(position[1]) > 90 - 1e-10;

/** The ring without repeats of a position, its first included. */
export function withoutRepeats(ring: Path): Path {
  return ring.filter((position, i) => !samePlace(position, ring[(i + 1) % ring.length]));
}

/** Positive for a counter-clockwise ring. */
export function signedArea(ring: Path): number {
  let twice = 0;
  for (let i = 2; i < ring.length; i++) {
    const first = ring[0];
    const a = ring[i - 1];
    const b = ring[i];
    twice += (a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0]);
  }
  return twice / 2;
}

/** The size of a ring's finest detail: its shortest edge, or the width of its sharpest spike. */
export function finestDetail(ring: Path): number {
  let least = Infinity;
  for (let i = 0; i < ring.length; i++) {
    const before = ring[(i || ring.length) - 1];
    const after = ring[(i + 1) % ring.length];
    const ax = before[0] - ring[i][0];
    const ay = before[1] - ring[i][1];
    const bx = after[0] - ring[i][0];
    const by = after[1] - ring[i][1];
    const squared = ax * ax + ay * ay;
    least = Math.min(least, squared);
    if (ax * bx + ay * by > 0) least = Math.min(least, (ax * by - ay * bx) ** 2 / Math.max(squared, bx * bx + by * by));
  }
  return Math.sqrt(least);
}

export function roundPosition(position: Position, decimals: number): Position {
  const scale = 10 ** decimals;
  const rounded = [Math.round(position[0] * scale) / scale, Math.round(position[1] * scale) / scale];
  if (position.length > 2) rounded.push(Math.round(position[2] * 1e6) / 1e6);
  return rounded;
}

/**
 * Takes lines to lon/lat, where a straight edge bends: edges are halved until they are within `tolerance` metres of
 * their true course. Longitudes run on past ±180 rather than jump. Where `polesArePoints`, as in a projection, a
 * line that meets a pole arrives along one meridian and leaves along another.
 */
export function createLineProjector(
  convert: Converter,
  tolerance: number,
  polesArePoints: boolean,
): (line: Path) => Steps<Path> {
  // An edge shorter than this many degrees cannot bend enough to be worth a test.
  const shortEdge = 0.02 * Math.sqrt(tolerance);
  const place = (source: Position, near?: Position): Position => {
    const [lon, beyond] = convert(source[0], source[1]);
    // Where a grid has a row of points on a pole, their cells reach past it.
    const lat = Math.min(Math.max(beyond, -90), 90);
    const unwrapped = near ? lon + turnsToward(lon, near[0]) : lon;
    return source.length > 2 ? [unwrapped, lat, source[2]] : [unwrapped, lat];
  };
  const addEdge = (out: Path, from: Position, to: Position, halvings: number): void => {
    let start = out[out.length - 1];
    const end = place(to, start);
    if (polesArePoints && isPole(end)) end[0] = start[0];
    else if (polesArePoints && isPole(start) && start[0] !== end[0]) {
      start = [end[0], ...start.slice(1)];
      out.push(start);
    }
    const span = Math.max(Math.abs(end[0] - start[0]), Math.abs(end[1] - start[1]));
    // An edge right round the world ends where it starts.
    if ((span > shortEdge || span < 1e-9) && halvings < MAX_HALVINGS) {
      const source = between(from, to, 0.5);
      const [lon, lat] = place(source, start);
      const east = (lon - (start[0] + end[0]) / 2) * Math.cos((lat * Math.PI) / 180);
      // Along a pole such an edge strays no distance, and would be lost.
      const isLong = span > LONGEST_EDGE || (!polesArePoints && Math.abs(lon - start[0]) > LONGEST_EDGE);
      if (isLong || Math.hypot(east, lat - (start[1] + end[1]) / 2) * METRES_PER_DEGREE > tolerance) {
        addEdge(out, from, source, halvings + 1);
        addEdge(out, source, to, halvings + 1);
        return;
      }
    }
    out.push(end);
  };
  return function* (line) {
    const out = [place(line[0])];
    for (let i = 1; i < line.length; i++) {
      addEdge(out, line[i - 1], line[i], 0);
      if (isPause(i)) yield;
    }
    return out;
  };
}

/** `map` over paths, with a pause after each thousand positions or so. */
export function* mapPaths<Item extends ArrayLike<unknown>, Result>(
  paths: readonly Item[],
  change: (path: Item, index: number) => Result,
): Steps<Result[]> {
  const results: Result[] = [];
  for (let i = 0, positions = 0; i < paths.length; i++) {
    results.push(change(paths[i], i));
    positions += paths[i].length;
    if (positions < POSITIONS_A_STEP) continue;
    positions = 0;
    yield;
  }
  return results;
}
