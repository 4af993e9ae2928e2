// The paper's three ways to divide the ground about the observer into sectors (its section 3.1).

import type { Bounds } from '../../core/geometry/union.js';
import type { Pair } from '../../core/options/checks.js';
import { bearingOf } from './ring-builder.js';
import { AHEAD_RIGHT, AHEAD_UP, type Wedge } from './view.js';

/** Each gives the first ray of every sector, counter-clockwise. The box holds the observer, who is at 0, 0. */
type Partitioner = (box: Bounds, sectors: number) => Pair[];

const rayAt = (turns: number): Pair => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];

/** Divides four regions into `sectors` in all, in proportion to their areas. One too small for its own joins the last. */
function divide(areas: number[], sectors: number, rayOf: (region: number, fraction: number) => Pair): Pair[] {
  const total = areas.reduce((sum, area) => sum + area);
  const due = areas.map((area) => (total > 0 ? (sectors * area) / total : sectors / 4));
  const counts = due.map(Math.floor);
  for (let left = sectors - counts.reduce((sum, count) => sum + count); left > 0; left--) {
    const remainders = due.map((fraction, region) => fraction - counts[region]);
    counts[remainders.indexOf(Math.max(...remainders))]++;
  }
  return counts.flatMap((count, region) => Array.from({ length: count }, (_, i) => rayOf(region, i / count)));
}

const equalAngle: Partitioner = (_, sectors) => Array.from({ length: sectors }, (_, i) => rayAt(i / sectors));

const quadrant: Partitioner = ([west, south, east, north], sectors) =>
  divide([east * north, -west * north, west * south, -east * south], sectors, (i, fraction) =>
    rayAt((i + fraction) / 4),
  );

/** Rays to the box's corners, and to points evenly spaced along its sides. */
const equalArea: Partitioner = ([west, south, east, north], sectors) => {
  const xs = [east, east, west, west, east];
  const ys = [south, north, north, south, south];
  const areas = [0, 1, 2, 3].map((i) => xs[i] * ys[i + 1] - ys[i] * xs[i + 1]);
  return divide(areas, sectors, (i, fraction) => [
    xs[i] + (xs[i + 1] - xs[i]) * fraction,
    ys[i] + (ys[i + 1] - ys[i]) * fraction,
  ]);
};

const PARTITIONERS = { 'equal-angle': equalAngle, quadrant, 'equal-area': equalArea };

function bearingOfRay([x, y]: Pair): number {
  const ahead = [x, y, -x, -y];
  const quarter = ahead.indexOf(Math.max(...ahead));
  return bearingOf(quarter, (AHEAD_RIGHT[quarter] * y - AHEAD_UP[quarter] * x) / ahead[quarter] || 0);
}

/** The sectors, each as its wedges: one for each quarter that it reaches into. Together they cover every direction. */
export function partition(kind: keyof typeof PARTITIONERS, box: Bounds, sectors: number): Wedge[][] {
  const starts = PARTITIONERS[kind](box, sectors)
    .map(bearingOfRay)
    .sort((a, b) => a - b);
  const between = (from: number, to: number): Wedge[] =>
    [0, 1, 2, 3]
      .map((quarter) => ({ quarter, from: Math.max(from - 2 * quarter, -1), to: Math.min(to - 2 * quarter, 1) }))
      .filter((wedge) => wedge.from < wedge.to);
  return starts.map((start, i) =>
    i + 1 < starts.length ? between(start, starts[i + 1]) : [...between(start, 7), ...between(-1, starts[0])],
  );
}
