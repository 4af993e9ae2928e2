// A constrained Delaunay triangulation that grows a vertex at a time, on exact predicates.
//
// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, counter-clockwise. Two extra triangles close the back of the
// frame, so that every half-edge has a twin and a walk round any vertex returns to its start.
//
//        c                 c
//       / \               /|\
//      a---b    flip     a | b
//       \ /      =>       \|/
//        d                 d

import { incircle } from 'robust-predicates';
import { nextEdge, previousEdge } from '../core/geometry/half-edges.js';
import { orient } from '../core/geometry/predicates.js';
import type { Bounds } from '../core/geometry/union.js';

/** The frame's four corners come first among the points. */
export const FIRST_VERTEX = 8;
/** The two triangles behind the frame come first among the half-edges. */
export const FIRST_EDGE = 6;

export function doubled<T extends Float64Array | Int32Array | Uint8Array>(list: T): T {
  const larger = new (list.constructor as new (length: number) => T)(2 * list.length);
  larger.set(list);
  return larger;
}

export class Mesh {
  points: Float64Array;
  /** The vertex that each half-edge leaves. */
  origins: Int32Array;
  twins: Int32Array;
  /** 1 for a wall, or for the frame. */
  walls: Uint8Array;
  /** A half-edge that leaves each vertex, by half its offset. */
  leaving: Int32Array;
  pointsEnd = FIRST_VERTEX;
  edgeCount = 12;
  private seed = 1;

  constructor(
    readonly frame: Bounds,
    vertices: number,
  ) {
    const [west, south, east, north] = frame;
    const room = vertices + 8;
    this.points = new Float64Array(2 * room);
    this.leaving = new Int32Array(room);
    this.origins = new Int32Array(6 * room);
    this.twins = new Int32Array(6 * room);
    this.walls = new Uint8Array(6 * room);
    this.points.set([west, south, east, south, east, north, west, north]);
    this.origins.set([2, 0, 6, 6, 4, 2, 0, 2, 4, 4, 6, 0]);
    this.twins.set([6, 10, 5, 9, 7, 2, 0, 4, 11, 3, 1, 8]);
    this.walls.set([1, 1, 1, 1, 1, 1, 1, 1, 0, 1, 1, 0]);
    this.leaving.set([6, 7, 9, 10]);
  }

  /** Positive when the vertices turn counter-clockwise. */
  side(a: number, b: number, c: number): number {
    const { points } = this;
    return orient(points[a], points[a + 1], points[b], points[b + 1], points[c], points[c + 1]);
  }

  /** Positive when the point is on the side of the half-edge where its triangle is. */
  sideOfEdge(edge: number, x: number, y: number): number {
    const { points } = this;
    const a = this.origins[edge];
    const b = this.origins[nextEdge(edge)];
    return orient(points[a], points[a + 1], points[b], points[b + 1], x, y);
  }

  /** The next half-edge counter-clockwise that leaves the same vertex. */
  around(edge: number): number {
    return this.twins[previousEdge(edge)];
  }

  /** A half-edge of a triangle that holds a point inside the frame, found by walking from another. */
  locate(x: number, y: number, start: number): number {
    let edge = this.sideOfEdge(start, x, y) < 0 ? this.twins[start] : start;
    for (;;) {
      // Among walls a walk that always tried the same side first could go in circles.
      this.seed = (Math.imul(this.seed, 1103515245) + 12345) & 0x3fffffff;
      const first = this.seed & 0x10000 ? nextEdge(edge) : previousEdge(edge);
      const second = nextEdge(edge) + previousEdge(edge) - first;
      if (this.sideOfEdge(first, x, y) < 0) edge = this.twins[first];
      else if (this.sideOfEdge(second, x, y) < 0) edge = this.twins[second];
      else return edge;
    }
  }

  /** The half-edge that leaves a vertex at the point or, failing that, has the point on it; else -1. */
  edgeThrough(x: number, y: number, inTriangle: number): number {
    let through = -1;
    for (let side = 0, edge = inTriangle; side < 3; side++, edge = nextEdge(edge)) {
      if (this.startsAt(edge, x, y)) return edge;
      if (this.sideOfEdge(edge, x, y) === 0) through = edge;
    }
    return through;
  }

  startsAt(edge: number, x: number, y: number): boolean {
    return this.points[this.origins[edge]] === x && this.points[this.origins[edge] + 1] === y;
  }

  /** The vertex at a point, new or not. A wall through it is split. `near` is a vertex to search from. */
  addVertex(x: number, y: number, near: number): number {
    const found = this.locate(x, y, this.leaving[near >> 1]);
    const through = this.edgeThrough(x, y, found);
    if (through >= 0 && this.startsAt(through, x, y)) return this.origins[through];
    if (this.pointsEnd === this.points.length) this.grow();
    const vertex = this.pointsEnd;
    this.points[vertex] = x;
    this.points[vertex + 1] = y;
    this.pointsEnd += 2;
    const base = through >= 0 ? through : found;
    const [second, third] = this.splitTriangle(base, vertex);
    if (through >= 0) {
      // The triangle on the split edge has no area, and flipping that edge removes it.
      const wall = this.walls[base];
      this.setWall(nextEdge(base), wall);
      this.setWall(previousEdge(base), wall);
      this.flip(base);
      this.legalize([previousEdge(base), nextEdge(this.twins[base]), second, third]);
    } else this.legalize([base, second, third]);
    return vertex;
  }

  setWall(edge: number, wall: number): void {
    this.walls[edge] = wall;
    this.walls[this.twins[edge]] = wall;
  }

  /** Turns ab, between the triangles abc and bad, into dc. */
  flip(ab: number): void {
    const { origins, twins } = this;
    const ba = twins[ab];
    const bc = nextEdge(ab);
    const ca = previousEdge(ab);
    const ad = nextEdge(ba);
    const db = previousEdge(ba);
    const outside = [twins[ca], twins[ad], twins[db], twins[bc]];
    const c = origins[ca];
    const d = origins[db];
    const a = origins[ab];
    const b = origins[ba];
    this.setTriangle(ab, d, c, a);
    this.setTriangle(ba, c, d, b);
    this.setWall(ab, 0);
    this.link(bc, outside[0]);
    this.link(ca, outside[1]);
    this.link(ad, outside[2]);
    this.link(db, outside[3]);
  }

  /** Whether an edge is no wall, and the circle through its triangle holds the vertex across it. */
  isIllegal(edge: number): boolean {
    if (this.walls[edge]) return false;
    const { origins, points: p } = this;
    const a = origins[edge];
    const b = origins[nextEdge(edge)];
    const c = origins[previousEdge(edge)];
    const d = origins[previousEdge(this.twins[edge])];
    return incircle(p[a], p[a + 1], p[b], p[b + 1], p[c], p[c + 1], p[d], p[d + 1]) > 0;
  }

  /** Lawson's flips, from the edges that face a new vertex. */
  private legalize(facing: number[]): void {
    for (let edge = facing.pop(); edge !== undefined; edge = facing.pop()) {
      if (!this.isIllegal(edge)) continue;
      this.flip(edge);
      facing.push(previousEdge(edge), nextEdge(this.twins[edge]));
    }
  }

  /** Makes three triangles of abc round a vertex. ab stays, and the new half-edges bc and ca are returned. */
  private splitTriangle(ab: number, vertex: number): [number, number] {
    const { origins, twins } = this;
    const [toB, toA] = [nextEdge(ab), previousEdge(ab)];
    const [a, b, c] = [origins[ab], origins[toB], origins[toA]];
    const [bc, ca] = [this.edgeCount, this.edgeCount + 3];
    this.edgeCount += 6;
    this.link(bc, twins[toB]);
    this.link(ca, twins[toA]);
    this.setTriangle(ab, a, b, vertex);
    this.setTriangle(bc, b, c, vertex);
    this.setTriangle(ca, c, a, vertex);
    this.link(toB, bc + 2);
    this.link(bc + 1, ca + 2);
    this.link(toA, ca + 1);
    return [bc, ca];
  }

  private setTriangle(ab: number, a: number, b: number, c: number): void {
    const { origins, leaving } = this;
    origins[ab] = a;
    origins[nextEdge(ab)] = b;
    origins[previousEdge(ab)] = c;
    leaving[a >> 1] = ab;
    leaving[b >> 1] = nextEdge(ab);
    leaving[c >> 1] = previousEdge(ab);
  }

  /** Pairs a half-edge with a twin, from which it learns whether it is a wall. */
  private link(edge: number, twin: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
    this.walls[edge] = this.walls[twin];
  }

  private grow(): void {
    this.points = doubled(this.points);
    this.leaving = doubled(this.leaving);
    this.origins = doubled(this.origins);
    this.twins = doubled(this.twins);
    this.walls = doubled(this.walls);
  }
}
