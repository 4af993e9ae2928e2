// Lets a TIN follow the Earth's curve. Curvature lowers only vertices, so the middle of an edge of length L lies
// drop · L² / 4 too low. Long edges are halved until that sag is too small to matter, by longest-edge bisection
// (Rivara, "New longest-edge algorithms for the refinement and/or improvement of unstructured triangulations").
//
//       /\              /|\
//      /__\     =>     /_|_\      The longest edge is halved in both of its triangles, so no T-junction appears.
//      \  /            \ | /
//       \/              \|/
import { nextEdge } from '../core/geometry/half-edges.js';
import { orient } from '../core/geometry/predicates.js';
import { sharedBuffer } from '../core/parallel/threads.js';
import type { Steps } from '../core/steps.js';
import type { TinView } from './horizon-cut/view.js';
import { indexMesh } from './locate.js';
import { RUN, type Tin } from './tin.js';

/** An edge may sag by this many metres, or by this fraction of its distance from the observer if that is more. */
const [SAG, SAG_PER_METRE] = [1e-3, 1e-6];
const MAX_NEW_TRIANGLES = 4_000_000;

type Frame = Pick<TinView, 'x' | 'y' | 'xScale' | 'yScale' | 'shear' | 'drop' | 'radius'>;

export interface Refined {
  tin: Tin;
  /** The original triangle that each lies in. Absent if none was split. */
  parents?: Uint32Array;
  /** Whether some triangles still sag, as they could not be split. */
  sags?: boolean;
}

function resized<T extends Float64Array | Uint32Array | Int32Array>(list: T, length: number): T {
  const List = list.constructor as new (buffer: ArrayBufferLike) => T;
  const larger = new List(sharedBuffer(length * list.BYTES_PER_ELEMENT));
  larger.set(list);
  return larger;
}

class Refiner {
  vertices: Float64Array;
  triangles: Uint32Array;
  twinEdges: Int32Array;
  /** Empty until the first split, before which the other lists are the TIN's own. */
  parents: Uint32Array = new Uint32Array(0);
  vertexEnd: number;
  count: number;

  constructor(
    tin: Tin,
    private readonly frame: Frame,
  ) {
    [this.vertices, this.triangles, this.twinEdges] = [tin.vertices, tin.triangles, tin.twinEdges];
    [this.vertexEnd, this.count] = [tin.vertices.length, tin.triangles.length / 3];
  }

  squaredMetres(dx: number, dy: number): number {
    const { xScale, yScale, shear } = this.frame;
    return (xScale * dx) ** 2 + (shear * dx + yScale * dy) ** 2;
  }

  /** Whether ground that reaches from a point for a length, given squared, sags too much. */
  sagsAt(x: number, y: number, squaredLength: number): boolean {
    const { frame } = this;
    const sag = (Math.abs(frame.drop) * squaredLength) / 4;
    if (sag <= SAG) return false;
    const nearest = Math.sqrt(this.squaredMetres(x - frame.x, y - frame.y)) - Math.sqrt(squaredLength);
    return nearest <= frame.radius && sag > SAG_PER_METRE * nearest;
  }

  sags(triangle: number): boolean {
    const { vertices: v, triangles } = this;
    const a = 3 * triangles[3 * triangle];
    const b = 3 * triangles[3 * triangle + 1];
    const c = 3 * triangles[3 * triangle + 2];
    const ab = this.squaredMetres(v[b] - v[a], v[b + 1] - v[a + 1]);
    const bc = this.squaredMetres(v[c] - v[b], v[c + 1] - v[b + 1]);
    const ca = this.squaredMetres(v[a] - v[c], v[a + 1] - v[c + 1]);
    return this.sagsAt(v[a], v[a + 1], Math.max(ab, bc, ca));
  }

  /** Walks across longest edges to one that is the longest on both its sides, and halves it. False if it cannot. */
  bisectToward(triangle: number): boolean {
    let edge = this.longestEdge(3 * triangle);
    for (let twin = this.twinEdges[edge]; twin >= 0 && this.longestEdge(twin) !== twin; twin = this.twinEdges[edge]) {
      edge = this.longestEdge(twin);
    }
    const twin = this.twinEdges[edge];
    const middle = this.middleOf(edge, twin);
    if (!middle) return false;
    this.reserve();
    const vertex = this.vertexEnd / 3;
    this.vertices.set(middle, this.vertexEnd);
    this.vertexEnd += 3;
    const rest = this.split(edge, vertex);
    if (twin >= 0) {
      this.link(edge, this.split(twin, vertex));
      this.link(twin, rest);
    }
    return true;
  }

  private squaredLength(edge: number): number {
    const { vertices, triangles } = this;
    const a = 3 * triangles[edge];
    const b = 3 * triangles[nextEdge(edge)];
    return this.squaredMetres(vertices[b] - vertices[a], vertices[b + 1] - vertices[a + 1]);
  }

  /** The longest edge of this edge's triangle; among equals, this one. */
  private longestEdge(edge: number): number {
    const longer = (a: number, b: number): number => (this.squaredLength(b) > this.squaredLength(a) ? b : a);
    return longer(longer(edge, nextEdge(edge)), nextEdge(nextEdge(edge)));
  }

  /** Rounding the middle of an edge could turn a sliver over, so the point may move aside by its last digit. */
  private middleOf(edge: number, twin: number): number[] | undefined {
    const { vertices: v, triangles } = this;
    const cornersFrom = (first: number): number[] =>
      [first, nextEdge(first), nextEdge(nextEdge(first))].map((at) => 3 * triangles[at]);
    const sides = twin < 0 ? [cornersFrom(edge)] : [cornersFrom(edge), cornersFrom(twin)];
    const [a, b] = sides[0];
    const [x, y, z] = [0, 1, 2].map((axis) => (v[a + axis] + v[b + axis]) / 2);
    const nudge = Number.EPSILON * Math.max(Math.abs(x), Math.abs(y));
    for (const aside of [0, nudge, -nudge]) {
      const [px, py] = [x + aside * Math.sign(v[b + 1] - v[a + 1]), y - aside * Math.sign(v[b] - v[a])];
      const turnsLeft = (from: number, to: number): boolean =>
        orient(v[from], v[from + 1], v[to], v[to + 1], px, py) > 0;
      if (sides.every(([start, end, apex]) => turnsLeft(end, apex) && turnsLeft(apex, start))) return [px, py, z];
    }
    return undefined;
  }

  /** Ends an edge at a new vertex, and gives the rest of it, which belongs to a new triangle. */
  private split(edge: number, vertex: number): number {
    const { triangles, twinEdges, parents } = this;
    const next = nextEdge(edge);
    const rest = 3 * this.count;
    parents[this.count++] = parents[Math.floor(edge / 3)];
    triangles.set([vertex, triangles[next], triangles[nextEdge(next)]], rest);
    triangles[next] = vertex;
    twinEdges[rest] = -1;
    this.link(rest + 1, twinEdges[next]);
    this.link(rest + 2, next);
    return rest;
  }

  private link(edge: number, twin: number): void {
    this.twinEdges[edge] = twin;
    if (twin >= 0) this.twinEdges[twin] = edge;
  }

  private reserve(): void {
    if (this.count + 2 <= this.parents.length) return;
    const isFirst = this.parents.length === 0;
    const spare = 4096 + (this.count >> (isFirst ? 4 : 1));
    const room = this.count + spare;
    this.vertices = resized(this.vertices.subarray(0, this.vertexEnd), this.vertexEnd + 3 * spare);
    this.triangles = resized(this.triangles, 3 * room);
    this.twinEdges = resized(this.twinEdges, 3 * room);
    this.parents = resized(this.parents, room);
    for (let triangle = 0; isFirst && triangle < this.count; triangle++) this.parents[triangle] = triangle;
  }
}

/** The triangles that sag too much. Most runs of triangles are too small to hold one. */
function findSagging({ boxes }: Tin, refiner: Refiner): number[] {
  const found: number[] = [];
  for (let at = 0, first = 0; at < boxes.length; at += 4, first += RUN) {
    const [width, height] = [boxes[at + 2] - boxes[at], boxes[at + 3] - boxes[at + 1]];
    const diagonal = Math.max(refiner.squaredMetres(width, height), refiner.squaredMetres(width, -height));
    if (!refiner.sagsAt(boxes[at], boxes[at + 1], diagonal)) continue;
    for (let triangle = first; triangle < Math.min(first + RUN, refiner.count); triangle++) {
      if (refiner.sags(triangle)) found.push(triangle);
    }
  }
  return found;
}

/** The same surface, in triangles that are small enough to curve as the ground does about one observer. */
export function* refineForCurvature(tin: Tin, frame: Frame): Steps<Refined> {
  const refiner = new Refiner(tin, frame);
  const pending = frame.drop === 0 ? [] : findSagging(tin, refiner);
  const most = refiner.count + MAX_NEW_TRIANGLES;
  let [sags, steps] = [false, 0];
  // The list grows as it is read, and a triangle goes to its back after each split, so the largest are split first.
  for (const triangle of pending) {
    if (++steps % 1024 === 0) yield;
    if (!refiner.sags(triangle)) continue;
    const before = refiner.count;
    if (before < most && refiner.bisectToward(triangle)) pending.push(triangle);
    else sags = true;
    for (let added = before; added < refiner.count; added++) pending.push(added);
  }
  const { vertices, triangles, twinEdges, parents, vertexEnd, count } = refiner;
  if (parents.length === 0) return { tin, sags };
  const [corners, twins] = [triangles.subarray(0, 3 * count), twinEdges.subarray(0, 3 * count)];
  const mesh = indexMesh({ vertices: vertices.subarray(0, vertexEnd), triangles: corners, twinEdges: twins }, tin);
  return { tin: { ...tin, ...mesh }, parents: parents.subarray(0, count), sags };
}
