// One triangle as the observer sees it.
import { orient } from '../../core/geometry/predicates.js';
import { isSliver, lerp, type Quarter, type TinView, zeroCrossing } from './view.js';

const NEXT = [1, 2, 0];

/** Some of a triangle's edges, in order of direction. */
export class Chain {
  readonly edges = new Int32Array(3);
  count = 0;

  add(edge: number, from: Float64Array): void {
    let at = this.count++;
    for (; at > 0 && from[this.edges[at - 1]] > from[edge]; at--) this.edges[at] = this.edges[at - 1];
    this.edges[at] = edge;
  }
}

/**
 * Edge k runs from corner k to the next. Triangles are counter-clockwise, so sight lines leave by the edges along which
 * t rises (`far`), and enter by those along which it falls (`near`). Two triangles always agree about the edge that
 * they share, however thin they are.
 */
export class Face {
  readonly u = new Float64Array(3);
  readonly v = new Float64Array(3);
  readonly t = new Float64Array(3);
  /** Above the eye, after curvature. */
  readonly z = new Float64Array(3);
  readonly elevation = new Float64Array(3);
  /** The directions that each edge spans; infinite where it runs on behind the observer. */
  readonly from = new Float64Array(3);
  readonly to = new Float64Array(3);
  readonly near = new Chain();
  readonly far = new Chain();
  triangle = 0;
  /** For an edge with an end behind the observer, the cross product of its ends. */
  private readonly turns = new Float64Array(3);

  constructor(
    private readonly view: TinView,
    private readonly quarter: Quarter,
  ) {}

  load(triangle: number): void {
    const { view, quarter } = this;
    const { vertices, triangles } = view;
    this.triangle = triangle;
    for (let k = 0; k < 3; k++) {
      const at = 3 * triangles[3 * triangle + k];
      const dx = vertices[at] - view.x;
      const dy = vertices[at + 1] - view.y;
      const u = quarter.ux * dx + quarter.uy * dy;
      const v = quarter.vx * dx + quarter.vy * dy;
      this.u[k] = u;
      this.v[k] = v;
      this.t[k] = v / u;
      this.elevation[k] = vertices[at + 2] * view.zScale;
      this.z[k] = this.elevation[k] - view.eye - view.drop * (u * u + v * v);
    }
    this.near.count = 0;
    this.far.count = 0;
    for (let k = 0; k < 3; k++) this.classify(k);
  }

  /** The first and last directions that the triangle spans. */
  get first(): number {
    return this.far.count > 0 ? this.from[this.far.edges[0]] : Infinity;
  }

  get last(): number {
    return this.far.count > 0 ? this.to[this.far.edges[this.far.count - 1]] : -Infinity;
  }

  /** Writes u, z and the elevation of the point where the direction `t` meets an edge. */
  pointOn(edge: number, t: number, out: Float64Array, at: number): void {
    const next = NEXT[edge];
    const fraction = this.fractionAt(edge, t);
    out[at] = Math.max(lerp(this.u[edge], this.u[next], fraction), 0);
    out[at + 1] = lerp(this.z[edge], this.z[next], fraction);
    out[at + 2] = lerp(this.elevation[edge], this.elevation[next], fraction);
  }

  /** About the most, in metres, that a sight line over the near side passes under the far side. Negative if face down. */
  rise(): number {
    const { u, v, z } = this;
    const a = u[1] * v[2] - v[1] * u[2];
    const b = u[2] * v[0] - v[2] * u[0];
    const c = u[0] * v[1] - v[0] * u[1];
    return -(a * z[0] + b * z[1] + c * z[2]) / Math.max(Math.abs(a), Math.abs(b), Math.abs(c));
  }

  isSliver(): boolean {
    const { u, v } = this;
    return isSliver(u[1] - u[0], v[1] - v[0], u[2] - u[0], v[2] - v[0]);
  }

  /** How far along an edge the direction `t` lies, from how far each end is to the left of it. */
  private fractionAt(edge: number, t: number): number {
    const { u } = this;
    const next = NEXT[edge];
    if (u[edge] > 0 && u[next] > 0) return zeroCrossing(u[edge] * (this.t[edge] - t), u[next] * (this.t[next] - t));
    // The exact cross product keeps the point in front, however closely the edge passes the observer.
    const ahead = u[edge] > 0 ? edge : next;
    const turn = Math.abs(this.t[ahead] - t);
    const fraction = zeroCrossing(
      -u[ahead] * turn,
      Math.abs(this.turns[edge]) / u[ahead] - u[edge + next - ahead] * turn,
    );
    return ahead === edge ? fraction : 1 - fraction;
  }

  private classify(edge: number): void {
    const { u, v, t } = this;
    const next = NEXT[edge];
    if (u[edge] <= 0 && u[next] <= 0) return;
    const turn = u[edge] > 0 && u[next] > 0 ? t[next] - t[edge] : orient(0, 0, u[edge], v[edge], u[next], v[next]);
    if (turn === 0) return;
    this.turns[edge] = turn;
    const start = turn > 0 ? edge : next;
    const end = turn > 0 ? next : edge;
    this.from[edge] = u[start] > 0 ? t[start] : -Infinity;
    this.to[edge] = u[end] > 0 ? t[end] : Infinity;
    (turn > 0 ? this.far : this.near).add(edge, this.from);
  }
}
