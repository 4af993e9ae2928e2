// Collects the visible fragments of triangles that one thread finds, and their areas.
import { NumberList } from '../number-list.js';
import type { Face } from './face.js';
import { RingBuilder } from './ring-builder.js';
import { FAR, NEAR, SPOKE, type Strip, TRAPEZOID } from './strip.js';
import { isSliver, type TinView } from './view.js';

/** A trapezoid of a triangle that lies in several wedges, after its triangle and its quarter. */
export const BORDER_PART = 2 + TRAPEZOID;

/** The visible fragments in one wedge, as plain data. */
export interface WedgeFragments {
  /** As `RingBuilder` lays them out. */
  rings: Float64Array;
  vertices: Float64Array;
  borderParts: Float64Array;
  planArea: number;
  surfaceArea: number;
}

export class VisibleFragments {
  private readonly borderParts = new NumberList();
  private readonly builder: RingBuilder;
  /** In plan, and on the surface. */
  private readonly areas = new Float64Array(2);

  constructor(private readonly view: TinView) {
    this.builder = new RingBuilder(view);
  }

  addWhole(triangle: number): void {
    const { vertices, triangles, xScale, yScale, shear, zScale } = this.view;
    const first = 3 * triangles[3 * triangle];
    for (let k = 0; k < 2; k++) {
      const corner = 3 * triangles[3 * triangle + k + 1];
      const dx = vertices[corner] - vertices[first];
      sides[3 * k] = xScale * dx;
      sides[3 * k + 1] = shear * dx + yScale * (vertices[corner + 1] - vertices[first + 1]);
      sides[3 * k + 2] = zScale * (vertices[corner + 2] - vertices[first + 2]);
    }
    if (isSliver(sides[0], sides[1], sides[3], sides[4])) return;
    this.builder.addTriangle(triangle);
    this.addArea();
  }

  /** The visible part of a triangle that was cut in one go. */
  addPart(face: Face, quarter: number, strip: Strip): void {
    for (let at = 0; at < strip.length; at += TRAPEZOID) {
      this.measure(strip.data, at);
      this.builder.add(face.triangle, quarter, strip.data, at);
    }
    this.builder.close();
  }

  /** The visible part, within one wedge, of what the paper calls a border triangle. */
  addBorderParts(face: Face, quarter: number, strip: Strip): void {
    for (let at = 0; at < strip.length; at += TRAPEZOID) {
      this.measure(strip.data, at);
      const to = this.borderParts.extend(BORDER_PART);
      const { data } = this.borderParts;
      data[to] = face.triangle;
      data[to + 1] = quarter;
      for (let i = 0; i < TRAPEZOID; i++) data[to + 2 + i] = strip.data[at + i];
    }
  }

  /** Hands over everything so far. */
  take(): WedgeFragments {
    const [planArea, surfaceArea] = this.areas;
    this.areas.fill(0);
    const lists = { rings: this.builder.rings.take(), vertices: this.builder.vertices.take() };
    return { borderParts: this.borderParts.take(), ...lists, planArea, surfaceArea };
  }

  /** A trapezoid has the area of the triangle between its diagonals. */
  private measure(data: Float64Array, at: number): void {
    for (let k = 0; k < 2; k++) {
      const near = k === 0 ? at : at + SPOKE;
      const far = k === 0 ? at + SPOKE : at;
      sides[3 * k] = data[far + FAR] - data[near + NEAR];
      sides[3 * k + 1] = data[far + FAR] * data[far] - data[near + NEAR] * data[near];
      sides[3 * k + 2] = data[far + FAR + 2] - data[near + NEAR + 2];
    }
    this.addArea();
  }

  private addArea(): void {
    const x = sides[1] * sides[5] - sides[2] * sides[4];
    const y = sides[2] * sides[3] - sides[0] * sides[5];
    const z = sides[0] * sides[4] - sides[1] * sides[3];
    this.areas[0] += Math.abs(z) / 2;
    this.areas[1] += Math.sqrt(x * x + y * y + z * z) / 2;
  }
}

/** Two sides of the triangle being measured. */
const sides = new Float64Array(6);
