// A TIN's ground: its edges, its summit and its form in 3D.
import type { Tin } from 'sightline';
import { METRES_PER_UNIT } from 'sightline';
import type { Surface } from '../shared/messages.js';
import { type Frame, type Plan, type Point, pixelTransform, tidied, toPlan } from '../shared/plan.js';
import type { Canvas } from './dataset.js';

/** Edges are drawn once the triangles in view have this many of the page's pixels each. */
const PIXELS_FOR_EDGES = 24;

export function buildSurface({ vertices, triangles, zUnit }: Tin, plan: Plan): Surface {
  const positions = new Float32Array(vertices.length);
  for (let at = 0; at < vertices.length; at += 3) {
    positions.set(toPlan(plan, [vertices[at], vertices[at + 1]]), at);
    positions[at + 2] = vertices[at + 2] * METRES_PER_UNIT[zUnit ?? 'm'];
  }
  return { positions, triangles: Uint32Array.from(triangles) };
}

/** A clear sheet with the mesh's edges on it, unless they would be too close to tell apart. */
export function drawEdges({ vertices, triangles }: Tin, plan: Plan, frame: Frame): OffscreenCanvas | undefined {
  const [west, across, , north, , down] = pixelTransform(plan, frame);
  const { width, height, ratio } = frame;
  const x = (corner: number): number => (vertices[3 * triangles[corner]] - west) / across;
  const y = (corner: number): number => (vertices[3 * triangles[corner] + 1] - north) / down;
  const meets = (place: typeof x, i: number, size: number): boolean =>
    Math.max(place(i), place(i + 1), place(i + 2)) > 0 && Math.min(place(i), place(i + 1), place(i + 2)) < size;
  const inView: number[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    if (!meets(x, i, width) || !meets(y, i, height)) continue;
    if (inView.push(i) * PIXELS_FOR_EDGES * ratio ** 2 > width * height) return undefined;
  }
  const canvas = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true }) as Canvas;
  canvas.strokeStyle = 'rgb(27 36 48 / 0.16)';
  canvas.lineWidth = 0.6 * ratio;
  for (const first of inView) {
    canvas.beginPath();
    for (const corner of [first, first + 1, first + 2, first]) canvas.lineTo(x(corner), y(corner));
    canvas.stroke();
  }
  return canvas.canvas;
}

/** The middle of a high triangle near the middle of the TIN. */
export function findSummit({ vertices, triangles }: Tin, plan: Plan): Point {
  let [best, first] = [-Infinity, 0];
  for (let i = 0; i < triangles.length; i += 3) {
    const at = 3 * triangles[i];
    const [right, up] = toPlan(plan, [vertices[at], vertices[at + 1]]);
    const isCentral = Math.abs(right) < 0.5 * plan.extent[2] && Math.abs(up) < 0.5 * plan.extent[3];
    const merit = vertices[at + 2] - (isCentral ? 0 : 1e9);
    if (merit > best) [best, first] = [merit, i];
  }
  const [xs, ys] = [0, 1].map((axis) => [0, 1, 2].map((corner) => vertices[3 * triangles[first + corner] + axis]));
  const middle: Point = [(xs[0] + xs[1] + xs[2]) / 3, (ys[0] + ys[1] + ys[2]) / 3];
  const twiceArea = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0]);
  const size = Math.hypot(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys));
  // The triangle is at least this wide, so rounding cannot take the point out of it.
  return tidied(middle, (10 * twiceArea) / size);
}
