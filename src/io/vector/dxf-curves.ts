// DXF's curves as chords.
import { ARC_STEP } from '../../polygon/arc.js';
import { invalid } from '../bytes/byte-source.js';
import type { Entity } from './dxf-entities.js';
import { checkVertexCount, type Position } from './features.js';

const TURN = 2 * Math.PI;
export const RADIANS: number = Math.PI / 180;
const CHORDS_PER_SPAN = 16;
const MAX_DEGREE = 25;

/** Points from `start` to `end` counter-clockwise. Ends at right angles are exact, so that they meet their walls. */
export function sweep(centre: Position, axes: readonly Position[], start: number, end: number): Position[] {
  const angle = (((end - start) % TURN) + TURN) % TURN;
  const whole = angle < 1e-9 || angle > TURN - 1e-9;
  const steps = Math.ceil((whole ? TURN : angle) / ARC_STEP);
  const snap = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const at = start + (whole ? (TURN * (step % steps)) / steps : (angle * step) / steps);
    return centre.map((value, i) => value + axes[0][i] * snap(Math.cos(at)) + axes[1][i] * snap(Math.sin(at)));
  });
}

/** Each vertex is x, y, z and the bulge of the stretch after it: the tangent of a quarter of its arc's angle. */
export function bulged(vertices: number[][], closed: boolean): Position[] {
  const all = closed && vertices.length > 0 ? [...vertices, vertices[0]] : vertices;
  checkVertexCount(all.reduce((sum, [, , , bulge]) => sum + Math.abs(4 * Math.atan(bulge)) / ARC_STEP, 0));
  return all.flatMap(([x, y, z, bulge], index) => {
    const next = all[index + 1];
    const angle = next ? 4 * Math.atan(bulge) : 0;
    const steps = Math.max(Math.ceil(Math.abs(angle) / ARC_STEP), 1);
    return Array.from({ length: steps }, (_, step) => {
      if (step === 0) return [x, y, z];
      const length = Math.sin((angle * step) / steps / 2) / Math.sin(angle / 2);
      const turn = (angle * (step / steps - 1)) / 2;
      const [dx, dy, cos, sin] = [next[0] - x, next[1] - y, length * Math.cos(turn), length * Math.sin(turn)];
      return [x + dx * cos - dy * sin, y + dx * sin + dy * cos, z];
    });
  });
}

/** By de Boor's algorithm. A spline given only by points to pass through is left out. */
export function splinePoints(entity: Entity, degree: number, weights: number[]): Position[] | undefined {
  const [xs, ys, zs, knots] = [10, 20, 30, 40].map((code) => entity.numbers(code));
  if (xs.length === 0) return undefined;
  if (!(Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE && knots.length === xs.length + degree + 1)) {
    throw invalid(`The spline at line ${entity.line} has the wrong number of knots.`);
  }
  checkVertexCount(xs.length * CHORDS_PER_SPAN);
  const controls = xs.map((x, i) => [x, ys[i], zs[i] ?? 0, 1].map((value) => value * (weights[i] ?? 1)));
  const path: Position[] = [];
  for (let span = degree; span < xs.length; span++) {
    for (let step = path.length > 0 ? 1 : 0; step <= CHORDS_PER_SPAN && knots[span + 1] > knots[span]; step++) {
      const t = knots[span] + ((knots[span + 1] - knots[span]) * step) / CHORDS_PER_SPAN;
      let points = controls.slice(span - degree, span + 1);
      while (points.length > 1) {
        const earlier = points;
        points = earlier.slice(1).map((point, i) => {
          const low = knots[span - earlier.length + 2 + i];
          const share = (t - low) / (knots[span + 1 + i] - low);
          return point.map((value, axis) => earlier[i][axis] * (1 - share) + value * share);
        });
      }
      path.push(points[0].slice(0, 3).map((value) => value / points[0][3]));
    }
  }
  return path;
}
