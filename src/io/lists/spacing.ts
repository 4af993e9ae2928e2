// Points at even steps along lines, such as a driver's places along a road.
import { option, SightlineError } from '../../core/errors.js';
import { checkNumber, invalidOption } from '../../core/options/checks.js';
import type { Crs } from '../../crs/crs.js';
import { groundFrame } from '../../crs/ground.js';
import type { Feature } from '../vector/features.js';

const MAX_POINTS = 1_000_000;
/** A line that is a whole number of steps long ends with a point, despite rounding. */
const ROUNDING = 1e-6;

/** Each line becomes points `spacing` metres apart on the ground, from its start. They keep its properties. */
export async function spaceAlongLines(features: Feature[], spacing: number, crs: Crs | undefined): Promise<Feature[]> {
  if (checkNumber('spacing', spacing) <= 0) throw invalidOption('spacing', 'above 0', spacing);
  const spaced: Feature[] = [];
  for (const feature of features) {
    if (feature.type !== 'line') {
      spaced.push(feature);
      continue;
    }
    const { paths, heights, altitudes, ...about } = feature;
    /** Adds the point that lies `fraction` of the way from the vertex `from` to the next. */
    const add = (x: number, y: number, from: number, fraction: number): void => {
      const between = (values: Float64Array): Float64Array =>
        Float64Array.of(values[from] + (fraction && fraction * (values[from + 1] - values[from])));
      const point: Feature = { ...about, type: 'point', paths: [Float64Array.of(x, y)] };
      if (heights) point.heights = [between(heights[0])];
      if (altitudes) point.altitudes = { ...altitudes, values: between(altitudes.values) };
      if (spaced.push(point) <= MAX_POINTS) return;
      throw new SightlineError(
        'LIMIT_EXCEEDED',
        `Its lines give over a million observers. Give a larger ${option('spacing')}.`,
      );
    };
    const [path] = paths;
    add(path[0], path[1], 0, 0);
    for (let at = 2, ahead = spacing; at < path.length; at += 2) {
      const [x, y] = [path[at - 2], path[at - 1]];
      const turn = crs?.geographic ? 360 / crs.unit : 0;
      // A step over the antimeridian goes the short way.
      const dx = path[at] - x - (turn && turn * Math.round((path[at] - x) / turn));
      const dy = path[at + 1] - y;
      const { xScale, yScale, shear } = await groundFrame(crs, x + dx / 2, y + dy / 2);
      const length = Math.hypot(xScale * dx, shear * dx + yScale * dy);
      for (; length > 0 && ahead <= length + ROUNDING; ahead += spacing) {
        const fraction = Math.min(ahead / length, 1);
        add(x + fraction * dx, y + fraction * dy, at / 2 - 1, fraction);
      }
      ahead -= length;
    }
  }
  return spaced;
}
