// Triangulates the space round walls that may touch, overlap and cross. Ready-made triangulators refuse such walls.
//
// Each wall ab is traced through the mesh. Plain edges in its way are flipped aside. A wall cd in its way is split with
// it at their crossing, and the four halves are inserted in turn:
//
//         c                c
//   a ----|---- b  =>  a---x---b
//         d                d

import { option, SightlineError } from '../core/errors.js';
import { nextEdge, previousEdge } from '../core/geometry/half-edges.js';
import type { Bounds } from '../core/geometry/union.js';
import { isPause, type Steps } from '../core/steps.js';
import { Mesh } from './mesh.js';
import { FuzzyPoint } from './ring.js';
import { intersectLines } from './simple.js';
import { forEachWall, type Walls } from './walls.js';

export interface Triangulation {
  mesh: Mesh;
  /** How far any wall may have been bent to pass through a crossing, which has to be rounded. */
  drift: number;
}

const MAX_CROSSINGS = 2 ** 22;
const CURVE_BITS = 12;
const ROUNDS = 8;
const INDEXES = 2 ** 26;

/**
 * The ends of the walls, in rounds that each have eight times the walls of the last, evenly spread. A wall then crosses
 * few edges, in whatever order the file has it: a line of hatching only those between two walls that are already close.
 */
function wallRounds(walls: Walls): number[][] {
  const rounds = Array.from({ length: ROUNDS }, (): number[] => []);
  let count = 0;
  forEachWall(walls, (a, b) => {
    rounds[Math.min(ROUNDS - 1, Math.floor(Math.clz32(Math.imul(++count, 0x9e3779b1)) / 3))].push(a >> 1, b >> 1);
  });
  return rounds.reverse();
}

/** Vertices in order along a Z curve, so that the walk from each to the next is short. */
function sortByZOrder({ points, bounds: [west, south, east, north] }: Walls, indexes: number[]): Float64Array {
  const scale = (2 ** CURVE_BITS - 1) / (Math.max(east - west, north - south) || 1);
  const keys = new Float64Array(indexes).map((index) => {
    const column = (points[2 * index] - west) * scale;
    const row = (points[2 * index + 1] - south) * scale;
    let key = 0;
    for (let bit = CURVE_BITS - 1; bit >= 0; bit--) key = 4 * key + 2 * ((row >> bit) & 1) + ((column >> bit) & 1);
    return key * INDEXES + index;
  });
  return keys.sort().map((key) => key % INDEXES);
}

class WallBuilder {
  drift = 0;
  private crossings = 0;

  constructor(
    private readonly mesh: Mesh,
    private readonly rounding: number,
  ) {}

  *add(start: number, end: number): Steps<void> {
    const pending = [start, end];
    for (let detours = 0; pending.length > 0; ) {
      const [a, b] = [pending.pop() ?? 0, pending.pop() ?? 0];
      if (a === b) continue;
      const { crossed, reached } = this.march(a, b);
      if (reached >= 0) {
        this.insertEdge(a, reached, crossed);
        pending.push(b, reached);
        continue;
      }
      // Walls that nearly meet could be rerouted through each other's ends for ever, so the tolerance grows.
      const reach = this.rounding * 2 ** (2 + (detours >> 6));
      const before = this.mesh.pointsEnd;
      pending.push(...this.cross([a, b], crossed[crossed.length - 1], reach));
      if (this.mesh.pointsEnd === before) detours++;
      if (isPause(this.crossings)) yield;
    }
  }

  /** Follows ab to the first vertex on it, or to a wall across it, in which case `reached` is -1. */
  private march(a: number, b: number): { crossed: number[]; reached: number } {
    const { mesh } = this;
    const { origins, twins, walls } = mesh;
    const sideOf = (edge: number): number => (origins[edge] === b ? 0 : mesh.side(a, b, origins[edge]));
    let edge = mesh.leaving[a >> 1];
    while (sideOf(nextEdge(edge)) > 0 || sideOf(previousEdge(edge)) <= 0) edge = mesh.around(edge);
    edge = nextEdge(edge);
    if (sideOf(edge) === 0) return { crossed: [], reached: origins[edge] };
    for (const crossed = []; ; ) {
      crossed.push(edge);
      if (walls[edge]) return { crossed, reached: -1 };
      const across = previousEdge(twins[edge]);
      const side = sideOf(across);
      if (side === 0) return { crossed, reached: origins[across] };
      edge = side > 0 ? previousEdge(across) : across;
    }
  }

  /** Takes down a wall that ab crosses, and gives the four edges that meet at the crossing instead. */
  private cross([a, b]: number[], wall: number, reach: number): number[] {
    const { mesh } = this;
    if (++this.crossings > MAX_CROSSINGS) {
      const remedy = `Leave out hatching and other clutter, as with ${option('layer')}.`;
      throw new SightlineError('LIMIT_EXCEEDED', `The walls cross each other over 4 million times. ${remedy}`);
    }
    const [c, d] = [mesh.origins[wall], mesh.origins[nextEdge(wall)]];
    const { points } = mesh;
    const isNear = (vertex: number, from: number, to: number): boolean =>
      new FuzzyPoint(points[vertex], points[vertex + 1], reach).touches(points, from, to);
    this.drift = Math.max(this.drift, 4 * reach);
    // An end that stops within rounding of the other wall is the crossing itself.
    const end = [c, d].find((vertex) => isNear(vertex, a, b));
    if (end !== undefined) return [b, end, end, a];
    mesh.setWall(wall, 0);
    const at =
      [a, b].find((vertex) => isNear(vertex, c, d)) ?? mesh.addVertex(...intersectLines(points, [a, b, c, d]), c);
    return [b, at, at, a, c, at, d, at];
  }

  private edgeBetween(a: number, b: number): number {
    const { mesh } = this;
    let edge = mesh.leaving[a >> 1];
    while (mesh.origins[nextEdge(edge)] !== b) edge = mesh.around(edge);
    return edge;
  }

  /** Flips the crossed edges until ab is an edge (Sloan, "A fast algorithm for generating constrained Delaunay triangulations"). */
  private insertEdge(a: number, b: number, crossed: number[]): void {
    const { mesh } = this;
    const { origins, twins } = mesh;
    // Flips renumber half-edges, so each is remembered by its ends.
    const endsOf = (edge: number): number[] => [origins[edge], origins[nextEdge(edge)]];
    const made: number[][] = [];
    for (let queue = crossed.map(endsOf); queue.length > 0; ) {
      queue = queue.flatMap(([from, to]) => {
        const edge = this.edgeBetween(from, to);
        const [left, right] = [origins[previousEdge(edge)], origins[previousEdge(twins[edge])]];
        if (mesh.side(right, left, from) <= 0 || mesh.side(left, right, to) <= 0) return [[from, to]];
        mesh.flip(edge);
        if (Math.sign(mesh.side(a, b, left)) * Math.sign(mesh.side(a, b, right)) < 0) return [[left, right]];
        made.push([left, right]);
        return [];
      });
    }
    // Fix ab as a wall, and restore the Delaunay property among the new edges.
    mesh.setWall(this.edgeBetween(a, b), 1);
    for (let flipped = made.length > 1; flipped; ) {
      flipped = false;
      for (const [index, [from, to]] of made.entries()) {
        const edge = this.edgeBetween(from, to);
        if (!mesh.isIllegal(edge)) continue;
        mesh.flip(edge);
        made[index] = endsOf(edge);
        flipped = true;
      }
    }
  }
}

/** Fills a frame that lies well outside `covered`. */
export function* triangulate(walls: Walls, [west, south, east, north]: Bounds): Steps<Triangulation> {
  const { points, rounding } = walls;
  const margin = 2 ** Math.ceil(Math.log2(Math.max(east - west, north - south, 2 ** 20 * rounding)));
  const mesh = new Mesh([west - margin, south - margin, east + margin, north + margin], points.length / 2);
  const vertices = new Int32Array(points.length / 2);
  const builder = new WallBuilder(mesh, rounding);
  let [last, done] = [0, 0];
  for (const ends of wallRounds(walls)) {
    // Insert the round's new vertices.
    for (const index of sortByZOrder(
      walls,
      ends.filter((end) => vertices[end] === 0),
    )) {
      if (vertices[index] > 0) continue;
      last = mesh.addVertex(points[2 * index], points[2 * index + 1], last);
      vertices[index] = last;
      if (++done % 256 === 0) yield done / points.length;
    }
    // Insert its walls as constrained edges.
    for (let at = 0; at < ends.length; at += 2) {
      yield* builder.add(vertices[ends[at]], vertices[ends[at + 1]]);
      if (++done % 256 === 0) yield done / points.length;
    }
  }
  return { mesh, drift: builder.drift };
}
