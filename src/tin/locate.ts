// Finds the triangles at a point.
import { orient } from '../core/geometry/predicates.js';
import type { Bounds } from '../core/geometry/union.js';
import { sharedBuffer } from '../core/parallel/threads.js';
import { lerp } from './horizon-cut/view.js';
import { cornersOf, type Mesh, RUN, type Tin } from './tin.js';

function findBorder(twinEdges: Int32Array): Uint32Array {
  const edges: number[] = [];
  for (let edge = 0; edge < twinEdges.length; edge++) if (twinEdges[edge] < 0) edges.push(edge);
  const border = new Uint32Array(sharedBuffer(4 * edges.length));
  border.set(edges);
  return border;
}

/** `coarser` is a TIN that the mesh refines: its triangles have only shrunk, so the boxes of its whole runs still hold. */
export function indexMesh(mesh: Mesh, coarser?: Tin): Tin {
  const { vertices, triangles } = mesh;
  const boxes = new Float64Array(4 * Math.ceil(triangles.length / 3 / RUN));
  const bounds: Bounds = coarser ? [...coarser.bounds] : [Infinity, Infinity, -Infinity, -Infinity];
  const known = Math.floor((coarser?.triangles.length ?? 0) / 3 / RUN);
  if (coarser) boxes.set(coarser.boxes);
  for (let at = 4 * known, corner = 3 * RUN * known; at < boxes.length; at += 4) {
    boxes.fill(Infinity, at, at + 2).fill(-Infinity, at + 2, at + 4);
    for (const end = Math.min(corner + 3 * RUN, triangles.length); corner < end; corner++) {
      for (let axis = 0; axis < 2; axis++) {
        const value = vertices[3 * triangles[corner] + axis];
        if (value < boxes[at + axis]) boxes[at + axis] = value;
        if (value > boxes[at + 2 + axis]) boxes[at + 2 + axis] = value;
      }
    }
    for (let side = 0; side < 4; side++)
      bounds[side] = (side < 2 ? Math.min : Math.max)(bounds[side], boxes[at + side]);
  }
  return { ...mesh, bounds, border: findBorder(mesh.twinEdges), boxes };
}

function reaches(a: number, b: number, c: number, value: number, reach: number): boolean {
  return Math.min(a, b, c) <= value + reach && Math.max(a, b, c) >= value - reach;
}

/** The triangles whose bounds come within `reach` of a point. */
export function trianglesNear(tin: Tin, x: number, y: number, reach: number): number[] {
  const { boxes, vertices: v, triangles } = tin;
  const found: number[] = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] > x + reach || boxes[at + 2] < x - reach) continue;
    if (boxes[at + 1] > y + reach || boxes[at + 3] < y - reach) continue;
    const first = (3 * RUN * at) / 4;
    for (let edge = first; edge < Math.min(first + 3 * RUN, triangles.length); edge += 3) {
      const a = 3 * triangles[edge];
      const b = 3 * triangles[edge + 1];
      const c = 3 * triangles[edge + 2];
      if (reaches(v[a], v[b], v[c], x, reach) && reaches(v[a + 1], v[b + 1], v[c + 1], y, reach)) found.push(edge / 3);
    }
  }
  return found;
}

/** The height of a triangle at the point of it that is nearest to x, y, and how far away that is. */
export function nearestOn(mesh: Mesh, triangle: number, x: number, y: number): { z: number; distance: number } {
  const [ax, ay, bx, by, cx, cy] = cornersOf(mesh, triangle);
  const z = [0, 1, 2].map((k) => mesh.vertices[3 * mesh.triangles[3 * triangle + k] + 2]);
  const weights = [orient(bx, by, cx, cy, x, y), orient(cx, cy, ax, ay, x, y), orient(ax, ay, bx, by, x, y)];
  if (Math.min(...weights) > 0) {
    const total = weights[0] + weights[1] + weights[2];
    return { z: z[0] + (weights[1] * (z[1] - z[0]) + weights[2] * (z[2] - z[0])) / total, distance: 0 };
  }
  const xs = [ax - x, bx - x, cx - x];
  const ys = [ay - y, by - y, cy - y];
  let nearest = { z: z[0], distance: Infinity };
  for (let k = 0; k < 3; k++) {
    const next = (k + 1) % 3;
    const [dx, dy] = [xs[next] - xs[k], ys[next] - ys[k]];
    const fraction = Math.min(Math.max(-(xs[k] * dx + ys[k] * dy) / (dx * dx + dy * dy), 0), 1);
    const distance = Math.hypot(lerp(xs[k], xs[next], fraction), lerp(ys[k], ys[next], fraction));
    if (distance < nearest.distance) nearest = { z: lerp(z[k], z[next], fraction), distance };
  }
  return nearest;
}

/** Heights that differ by more than this at one point make a step. */
const STEP = 1e-3;

/** The ground at a point, or the nearest within `reach`, in the TIN's unit; the top of a step; NaN if there is none. */
export function heightAt(tin: Tin, x: number, y: number, reach: number): number {
  const heights = trianglesNear(tin, x, y, reach)
    .map((triangle) => nearestOn(tin, triangle, x, y))
    .filter(({ distance }) => distance <= reach)
    .sort((a, b) => a.distance - b.distance)
    .map(({ z }) => z);
  return heights.reduce((kept, z) => (z > kept + STEP ? z : kept), heights[0] ?? Number.NaN);
}
