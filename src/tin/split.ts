// Cuts a TIN along the edge of what is seen, so that each face is wholly visible or wholly hidden.
//
//        /|\
//       / |#|\       A triangle that is seen in part (#) is cut into vertical slabs at every vertex, and each slab
//      /__|#|_\      into trapezoids between the edges that cross it.

import { ringArea, ringLength } from '../core/geometry/union.js';
import { yieldToEventLoop } from '../core/run.js';
import { isPause, type StepOptions } from '../core/steps.js';
import { ringInPlan } from './dissolve.js';
import { lerp } from './horizon-cut/view.js';
import { nearestOn } from './locate.js';
import { NumberList } from './number-list.js';
import type { TinViewshed } from './options.js';
import { cornersOf, type Tin } from './tin.js';

/** A point within this fraction of a triangle's size from a corner is that corner; an area within it is the whole. */
const CLOSE = 1e-9;
/** A trapezoid with one end this much shorter than the other is a triangle. */
const POINTED = 1e-7;
/** Cutting is quadratic in a triangle's visible parts, so parts with more corners than this are joined first. */
const MAX_CORNERS = 200;

/** An edge that is not upright, from west to east. */
interface Edge {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  /** How many more polygons hold a point just north of it than one just south. */
  step: number;
  isSide: boolean;
}

/** The ground between two edges, from one x to another. */
interface Trapezoid {
  south: Edge;
  north: Edge;
  from: number;
  to: number;
  isSeen: boolean;
}

const yOn = ({ x0, y0, x1, y1 }: Edge, x: number): number => lerp(y0, y1, (x - x0) / (x1 - x0));

function toEdges(ring: number[], isSide: boolean): Edge[] {
  const edges: Edge[] = [];
  for (let at = 0, last = ring.length - 2; at < ring.length; last = at, at += 2) {
    const step = Math.sign(ring[at] - ring[last]);
    const [a, b] = step > 0 ? [last, at] : [at, last];
    if (step !== 0) edges.push({ x0: ring[a], y0: ring[a + 1], x1: ring[b], y1: ring[b + 1], step, isSide });
  }
  return edges;
}

/** Every x where an edge ends, or where two cross by more than `slack`, as those of two observers may. */
function findSlabBorders(edges: Edge[], slack: number): Float64Array {
  const stops = edges.flatMap(({ x0, x1 }) => [x0, x1]);
  for (const [i, a] of edges.entries()) {
    for (let j = 0; j < i; j++) {
      const b = edges[j];
      const [from, to] = [Math.max(a.x0, b.x0), Math.min(a.x1, b.x1)];
      if (from >= to) continue;
      const [before, after] = [yOn(a, from) - yOn(b, from), yOn(a, to) - yOn(b, to)];
      if (Math.min(before, after) < -slack && Math.max(before, after) > slack)
        stops.push(lerp(from, to, before / (before - after)));
    }
  }
  return Float64Array.from(new Set(stops)).sort();
}

/**
 * Cuts a triangle into trapezoids, slab by slab. The rings run along its sides to within rounding, which misleads
 * clipping and ear cutting; here it can only make a trapezoid too thin to keep.
 */
function decomposeTriangle(corners: number[], rings: number[][]): Trapezoid[] {
  const edges = [...toEdges(corners, true), ...rings.flatMap((ring) => toEdges(ring, false))];
  const slack = CLOSE * ringLength(corners) + 4 * Number.EPSILON * Math.max(...corners.map(Math.abs));
  const stops = findSlabBorders(edges, slack);
  const found: Trapezoid[] = [];
  const latest = new Map<Edge, Trapezoid>();
  for (let slab = 1; slab < stops.length; slab++) {
    const [from, to] = [stops[slab - 1], stops[slab]];
    const level = (edge: Edge): number => (yOn(edge, from) + yOn(edge, to)) / 2;
    const stack = edges.filter(({ x0, x1 }) => x0 <= from && x1 >= to).sort((a, b) => level(a) - level(b));
    for (let i = 1, inside = 0, seen = 0; i < stack.length && to - from > slack; i++) {
      const [south, north] = [stack[i - 1], stack[i]];
      if (south.isSide) inside += south.step;
      else seen += south.step;
      if (inside <= 0 || level(north) - level(south) <= slack) continue;
      const before = latest.get(south);
      if (before?.north === north && from - before.to <= slack && before.isSeen === seen > 0) before.to = to;
      else latest.set(south, found[found.push({ south, north, from, to, isSeen: seen > 0 }) - 1]);
    }
  }
  return found;
}

/** The visible faces or the hidden ones, with vertices of their own. */
class MeshPart {
  readonly vertices = new NumberList();
  readonly triangles = new NumberList();
  /** This part's number for each vertex of the TIN, or -1. */
  private readonly numbers: Int32Array;

  constructor(private readonly tin: Tin) {
    this.numbers = new Int32Array(tin.vertices.length / 3).fill(-1);
  }

  addTriangle(triangle: number): void {
    for (let k = 0; k < 3; k++) this.triangles.push(this.cornerOf(triangle, k));
  }

  addTrapezoid(triangle: number, { south, north, from, to }: Trapezoid): void {
    const sides = [from, to].map((x) => [yOn(south, x), yOn(north, x)]);
    const tallest = Math.max(...sides.map(([low, high]) => high - low));
    const [[a, d], [b, c]] = sides.map(([low, high], i) => {
      const x = i === 0 ? from : to;
      const first = this.pointOf(triangle, x, low);
      return [first, high - low > POINTED * tallest ? this.pointOf(triangle, x, high) : first];
    });
    if (b !== c) this.triangles.push3(a, b, c);
    if (a !== d) this.triangles.push3(a, c, d);
  }

  private cornerOf(triangle: number, k: number): number {
    const { vertices, triangles } = this.tin;
    const vertex = triangles[3 * triangle + k];
    if (this.numbers[vertex] < 0) {
      this.numbers[vertex] = this.vertices.length / 3;
      this.vertices.push3(vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]);
    }
    return this.numbers[vertex];
  }

  private pointOf(triangle: number, x: number, y: number): number {
    const corners = cornersOf(this.tin, triangle);
    const distances = [0, 2, 4].map((at) => Math.abs(corners[at] - x) + Math.abs(corners[at + 1] - y));
    const corner = distances.findIndex((distance) => distance <= CLOSE * Math.max(...distances));
    if (corner >= 0) return this.cornerOf(triangle, corner);
    this.vertices.push3(x, y, nearestOn(this.tin, triangle, x, y).z);
    return this.vertices.length / 3 - 1;
  }
}

/** A mesh whose first vertices and faces, as many as `visible` says, are those seen in any of the views. */
export async function splitByVisibility(
  tin: Tin,
  views: readonly TinViewshed[],
  { signal, onProgress }: StepOptions = {},
): Promise<{ vertices: Float64Array; triangles: Float64Array; visible: { vertices: number; triangles: number } }> {
  // Gather the visible parts of each triangle.
  const isWhole = new Uint8Array(tin.triangles.length / 3);
  const parts = new Map<number, number[][]>();
  for (const { polygons } of views) {
    for (const [i, triangle] of polygons.triangles.entries()) {
      if (isPause(i)) await yieldToEventLoop(signal);
      const ring = ringInPlan(polygons, i);
      if (ringArea(ring) >= (1 - CLOSE) * ringArea(cornersOf(tin, triangle))) isWhole[triangle] = 1;
      else if (parts.has(triangle)) parts.get(triangle)?.push(ring);
      else parts.set(triangle, [ring]);
    }
  }

  // Copy each triangle that is all one kind, and cut the others into trapezoids.
  const [visible, hidden] = [new MeshPart(tin), new MeshPart(tin)];
  for (let triangle = 0; triangle < isWhole.length; triangle++) {
    let seen = parts.get(triangle);
    if (seen || isPause(triangle)) await yieldToEventLoop(signal).then(() => onProgress?.(triangle / isWhole.length));
    if (isWhole[triangle] || !seen) {
      (isWhole[triangle] ? visible : hidden).addTriangle(triangle);
      continue;
    }
    if (views.length > 1 && seen.reduce((sum, ring) => sum + ring.length / 2, 0) > MAX_CORNERS) {
      const union = await (await import('../core/geometry/overlay.js')).unionRegions(seen.map((ring) => [ring]));
      seen = union.flat().map((ring) => [...ring]);
    }
    for (const piece of decomposeTriangle(cornersOf(tin, triangle), seen)) {
      (piece.isSeen ? visible : hidden).addTrapezoid(triangle, piece);
    }
  }

  // Append the hidden part to the visible one.
  const counts = { vertices: visible.vertices.length / 3, triangles: visible.triangles.length / 3 };
  for (const value of hidden.vertices.view()) visible.vertices.push(value);
  for (const vertex of hidden.triangles.view()) visible.triangles.push(vertex + counts.vertices);
  return { vertices: visible.vertices.view(), triangles: visible.triangles.view(), visible: counts };
}
