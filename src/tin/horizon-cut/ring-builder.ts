// Joins the visible trapezoids of a triangle into polygons on the map.
import { NumberList } from '../number-list.js';
import { FAR, NEAR, SPOKE } from './strip.js';
import { AHEAD_RIGHT, AHEAD_UP, SLIVER_WIDTH, type TinView } from './view.js';

/** Directions this close are the same. */
export const SAME_DIRECTION = 1e-12;

/** Rises with the direction from -1 to 7, once round the observer. */
export const bearingOf = (quarter: number, t: number): number => 2 * quarter + t;

/** Turns metres right and up from the observer into the TIN's coordinates, in place. */
export function toMap({ x, y, xScale, yScale, shear }: TinView, points: Float64Array, at: number): void {
  const dx = points[at] / xScale;
  points[at + 1] = y + (points[at + 1] - shear * dx) / yScale;
  points[at] = x + dx;
}

function isStraight(points: Float64Array, a: number, b: number, c: number): boolean {
  const ax = points[a] - points[b];
  const ay = points[a + 1] - points[b + 1];
  const cx = points[c] - points[b];
  const cy = points[c + 1] - points[b + 1];
  return (ax * cy - ay * cx) ** 2 <= SLIVER_WIDTH * SLIVER_WIDTH * Math.max(ax * ax + ay * ay, cx * cx + cy * cy);
}

/** Takes trapezoids in order of direction, and makes a counter-clockwise ring of each run that touches. */
export class RingBuilder {
  /** The triangle and the number of vertices of each ring. */
  readonly rings = new NumberList();
  /** x and y on the map, and the elevation in metres. */
  readonly vertices = new NumberList();
  private readonly far = new NumberList();
  private readonly near = new NumberList();
  private readonly ring = new NumberList();
  private triangle = 0;
  /** The last spoke. */
  private readonly last = { bearing: 0.5, near: 0.5, far: 0.5 };

  constructor(private readonly view: TinView) {}

  add(triangle: number, quarter: number, data: Float64Array, at: number): void {
    const { last } = this;
    const turn = Math.abs(bearingOf(quarter, data[at]) - last.bearing);
    const overlap = Math.min(last.far, data[at + FAR]) - Math.max(last.near, data[at + NEAR]);
    if (Math.min(turn, 8 - turn) > SAME_DIRECTION || overlap <= SLIVER_WIDTH) this.close();
    this.triangle = triangle;
    const right = AHEAD_RIGHT[quarter];
    const up = AHEAD_UP[quarter];
    for (let spoke = at; spoke <= at + SPOKE; spoke += SPOKE) {
      const x = right - up * data[spoke];
      const y = up + right * data[spoke];
      this.near.push3(x * data[spoke + NEAR], y * data[spoke + NEAR], data[spoke + NEAR + 2]);
      this.far.push3(x * data[spoke + FAR], y * data[spoke + FAR], data[spoke + FAR + 2]);
    }
    last.bearing = bearingOf(quarter, data[at + SPOKE]);
    last.near = data[at + SPOKE + NEAR];
    last.far = data[at + SPOKE + FAR];
  }

  addTriangle(triangle: number): void {
    const { vertices, triangles, zScale } = this.view;
    this.rings.push(triangle);
    this.rings.push(3);
    const at = this.vertices.extend(9);
    const { data } = this.vertices;
    for (let k = 0; k < 3; k++) {
      const corner = 3 * triangles[3 * triangle + k];
      data[at + 3 * k] = vertices[corner];
      data[at + 3 * k + 1] = vertices[corner + 1];
      data[at + 3 * k + 2] = vertices[corner + 2] * zScale;
    }
  }

  /** Ends the ring being processed. */
  close(): void {
    const { far, near, ring } = this;
    if (far.length === 0) return;
    for (let at = 0; at < far.length; at += 3) this.addCorner(far.data, at);
    for (let at = near.length - 3; at >= 0; at -= 3) this.addCorner(near.data, at);
    let start = 0;
    let end = ring.length;
    while (end - start >= 9) {
      if (isStraight(ring.data, end - 6, end - 3, start)) end -= 3;
      else if (isStraight(ring.data, end - 3, start, start + 3)) start += 3;
      else break;
    }
    if (end - start >= 9) {
      this.rings.push(this.triangle);
      this.rings.push((end - start) / 3);
      for (let at = start; at < end; at += 3) this.addVertex(ring.data, at);
    }
    far.length = 0;
    near.length = 0;
    ring.length = 0;
  }

  private addCorner(points: Float64Array, at: number): void {
    const { ring } = this;
    ring.push3(points[at], points[at + 1], points[at + 2]);
    const { data } = ring;
    for (let end = ring.length; end >= 9 && isStraight(data, end - 9, end - 6, end - 3); end -= 3) {
      for (let i = end - 6; i < end - 3; i++) data[i] = data[i + 3];
      ring.length -= 3;
    }
  }

  /** A point at a corner of the triangle gets that corner's very numbers. */
  private addVertex(points: Float64Array, at: number): void {
    const { view } = this;
    const { vertices, triangles } = view;
    for (let k = 0; k < 3; k++) {
      const corner = 3 * triangles[3 * this.triangle + k];
      const dx = vertices[corner] - view.x;
      const up = view.shear * dx + view.yScale * (vertices[corner + 1] - view.y);
      if (Math.abs(view.xScale * dx - points[at]) + Math.abs(up - points[at + 1]) > SLIVER_WIDTH) continue;
      this.vertices.push3(vertices[corner], vertices[corner + 1], vertices[corner + 2] * view.zScale);
      return;
    }
    toMap(view, points, at);
    this.vertices.push3(points[at], points[at + 1], points[at + 2]);
  }
}
