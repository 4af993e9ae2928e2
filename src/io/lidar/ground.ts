// The Delaunay triangulation of all the ground points, sampled at cell centres, without ever holding them all.
//
//   +-----------+-----------+   A triangle whose circumcircle lies inside its tile (#) belongs to the whole
//   | o  o  o  o| o  o   o  |   triangulation, as no other tile's point can be in that circle. Every other triangle
//   |o ####### o|o ####### o|   of the whole has its corners among the seam points (o): those on a tile's hull, or at a
//   |o ####### o|o ###  o  o|   corner of a triangle whose circle leaves the tile. So each tile is triangulated alone,
//   | o  o   o o| o  o   o o|   and then the seam points of all tiles together, for the cells that are still empty.
//   +-----------+-----------+
//
// Points are (u, v, z), with u and v in cells: cell (i, j) has its centre at (i + 0.5, j + 0.5), and v grows northward.
import Delaunator from 'delaunator';
import type { Reused } from './buckets.js';

/** A square of cells, by its south-west corner. Its values are stored from the north. */
export interface Square {
  u: number;
  v: number;
  side: number;
}

export interface Mesh {
  points: Float64Array;
  triangles: Uint32Array;
  hull: Uint32Array;
}

/** What triangulating takes for each point, with the point itself. */
export const BYTES_PER_POINT = 140;

/** Keeps the highest of the points that share a place. They are moved to the front of the array. */
function dropRepeats(points: Float64Array, memory: Reused): Float64Array {
  const slots = memory.take(Int32Array, 2 ** Math.ceil(Math.log2(points.length + 1))).fill(-1);
  const mask = slots.length - 1;
  let length = 0;
  for (let at = 0; at < points.length; at += 3) {
    const [u, v, z] = [points[at], points[at + 1], points[at + 2]];
    const hash = Math.imul(Math.imul(u * 65537, 0x9e3779b1) ^ (v * 65537), 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot] >= 0 && (points[slots[slot]] !== u || points[slots[slot] + 1] !== v)) slot = (slot + 1) & mask;
    if (slots[slot] >= 0) points[slots[slot] + 2] = Math.max(points[slots[slot] + 2], z);
    else {
      slots[slot] = length;
      points[length++] = u;
      points[length++] = v;
      points[length++] = z;
    }
  }
  return points.subarray(0, length);
}

export function triangulate(all: Float64Array, memory: Reused): Mesh {
  const points = dropRepeats(all, memory);
  const count = points.length / 3;
  if (count < 3) return { points, triangles: new Uint32Array(), hull: Uint32Array.of(0, 1) };
  const places = memory.take(Float64Array, 2 * count);
  for (let i = 0; i < count; i++) {
    places[2 * i] = points[3 * i];
    places[2 * i + 1] = points[3 * i + 1];
  }
  const { triangles, hull } = new Delaunator(places);
  return { points, triangles, hull };
}

/** Gives the empty cells of a square, whose centres are in or on the triangle that starts at `first`, its heights. */
export function fillTriangle({ points, triangles }: Mesh, first: number, square: Square, cells: Float32Array): void {
  const v0 = points[3 * triangles[first] + 1];
  const v1 = points[3 * triangles[first + 1] + 1];
  const v2 = points[3 * triangles[first + 2] + 1];
  const lastRow = Math.min(Math.floor(Math.max(v0, v1, v2) - 0.5), square.v + square.side - 1);
  for (let j = Math.max(Math.ceil(Math.min(v0, v1, v2) - 0.5), square.v); j <= lastRow; j++) {
    // Find where the row's centre line enters and leaves. Each edge is taken from its south end, so that the two
    // triangles that share it agree to the last bit.
    let west = Number.POSITIVE_INFINITY;
    let east = Number.NEGATIVE_INFINITY;
    let westZ = 0;
    let eastZ = 0;
    for (let edge = 0; edge < 3; edge++) {
      const p = 3 * triangles[first + edge];
      const q = 3 * triangles[first + ((edge + 1) % 3)];
      const a = points[p + 1] < points[q + 1] ? p : q;
      const b = p + q - a;
      const t = (j + 0.5 - points[a + 1]) / (points[b + 1] - points[a + 1]);
      if (!(t >= 0 && t <= 1)) continue;
      const u = t === 1 ? points[b] : points[a] + t * (points[b] - points[a]);
      const z = points[a + 2] + t * (points[b + 2] - points[a + 2]);
      if (u < west) [west, westZ] = [u, z];
      if (u > east) [east, eastZ] = [u, z];
    }
    const slope = east > west ? (eastZ - westZ) / (east - west) : 0;
    const rowAt = (square.v + square.side - 1 - j) * square.side - square.u;
    const lastColumn = Math.min(Math.floor(east - 0.5), square.u + square.side - 1);
    for (let i = Math.max(Math.ceil(west - 0.5), square.u); i <= lastColumn; i++) {
      if (Number.isNaN(cells[rowAt + i])) cells[rowAt + i] = westZ + slope * (i + 0.5 - west);
    }
  }
}

/** Covers rounding, and the points that count as on a tile's edge though they are just short of it. */
const EDGE_MARGIN = 1e-3;

function hasCircleInside({ points, triangles }: Mesh, first: number, { u, v, side }: Square): boolean {
  const a = 3 * triangles[first];
  const b = 3 * triangles[first + 1];
  const c = 3 * triangles[first + 2];
  const bu = points[b] - points[a];
  const bv = points[b + 1] - points[a + 1];
  const cu = points[c] - points[a];
  const cv = points[c + 1] - points[a + 1];
  const scale = 0.5 / (bu * cv - bv * cu);
  const du = (cv * (bu * bu + bv * bv) - bv * (cu * cu + cv * cv)) * scale;
  const dv = (bu * (cu * cu + cv * cv) - cu * (bu * bu + bv * bv)) * scale;
  const centreU = points[a] + du - u;
  const centreV = points[a + 1] + dv - v;
  return Math.min(centreU, centreV, side - centreU, side - centreV) > Math.sqrt(du * du + dv * dv) + EDGE_MARGIN;
}

/** Fills the cells that a tile's own points decide, and returns its seam points. */
export function fillInterior(mesh: Mesh, square: Square, cells: Float32Array): Float64Array {
  const { points, triangles, hull } = mesh;
  const onSeam = new Uint8Array(points.length / 3);
  for (const index of hull) onSeam[index] = 1;
  for (let first = 0; first < triangles.length; first += 3) {
    if (hasCircleInside(mesh, first, square)) fillTriangle(mesh, first, square, cells);
    else for (let corner = first; corner < first + 3; corner++) onSeam[triangles[corner]] = 1;
  }
  const seam: number[] = [];
  for (let i = 0; i < onSeam.length; i++) if (onSeam[i]) seam.push(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  return Float64Array.from(seam);
}
