// Puts the wedges' visible fragments together.
import { NumberList } from '../number-list.js';
import type { TinLines, TinPolygons } from '../options.js';
import { BORDER_PART, type WedgeFragments } from './fragments.js';
import { E0, E1, FROM, OPEN, PIECE, S0, T0, T1, TO, U0, U1 } from './horizon.js';
import { bearingOf, RingBuilder, SAME_DIRECTION, toMap } from './ring-builder.js';
import type { WedgeResult } from './sector-task.js';
import { FAR, NEAR, SPOKE } from './strip.js';
import { AHEAD_RIGHT, AHEAD_UP, lerp, SLIVER_WIDTH, type TinView, zeroCrossing } from './view.js';

type Rings = Pick<WedgeFragments, 'rings' | 'vertices'>;

/** Points of the horizon within this many metres are one. */
const TOUCH = 1e-6;

/** Outlines the border parts of one triangle, which may run through any direction, or all round the observer. */
function joinBorderParts(builder: RingBuilder, data: Float64Array, borderParts: number[]): void {
  const startOf = (at: number): number => bearingOf(data[at + 1], data[at + 2]);
  const endOf = (at: number): number => bearingOf(data[at + 1], data[at + 2 + SPOKE]);
  const { length } = borderParts;
  if (borderParts.some((at, i) => i > 0 && startOf(at) < startOf(borderParts[i - 1]))) {
    borderParts.sort((a, b) => startOf(a) - startOf(b));
  }
  const isApart = (a: number, b: number): boolean =>
    startOf(b) - endOf(a) > SAME_DIRECTION || data[b + 2 + FAR] - data[b + 2 + NEAR] <= SLIVER_WIDTH;
  // A ring must not start in the middle of a run.
  const first = borderParts.findIndex((at, i) => i > 0 && isApart(borderParts[i - 1], at));
  // An inner radius may leave a ring with a hole, which is given as two halves.
  const isRing =
    first < 0 &&
    endOf(borderParts[length - 1]) - startOf(borderParts[0]) >= 8 &&
    data[borderParts[0] + 2 + NEAR] > TOUCH;
  for (let i = 0; i < length; i++) {
    const at = borderParts[(Math.max(first, 0) + i) % length];
    if (isRing && startOf(at) === 3) builder.close();
    builder.add(data[at], data[at + 1], data, at + 2);
  }
  builder.close();
}

/** Joins the parts of the triangles that sector borders cut, so that no polygon shows where those ran. */
function stitch(view: TinView, wedges: readonly WedgeFragments[]): Rings {
  const data = new Float64Array(wedges.reduce((sum, { borderParts }) => sum + borderParts.length, 0));
  let end = 0;
  for (const { borderParts } of wedges) {
    data.set(borderParts, end);
    end += borderParts.length;
  }
  const byTriangle = new Map<number, number[]>();
  for (let at = 0; at < end; at += BORDER_PART) {
    const borderParts = byTriangle.get(data[at] | 0);
    if (borderParts) borderParts.push(at);
    else byTriangle.set(data[at] | 0, [at]);
  }
  const builder = new RingBuilder(view);
  for (const borderParts of byTriangle.values()) joinBorderParts(builder, data, borderParts);
  return { rings: builder.rings.view(), vertices: builder.vertices.view() };
}

export function gatherPolygons(view: TinView, wedges: readonly WedgeFragments[]): TinPolygons {
  const batches: Rings[] = [...wedges, stitch(view, wedges)];
  const count = batches.reduce((sum, { rings }) => sum + rings.length / 2, 0);
  const triangles = new Uint32Array(count);
  const offsets = new Uint32Array(count + 1);
  const vertices = new Float64Array(batches.reduce((sum, batch) => sum + batch.vertices.length, 0));
  let next = 0;
  for (const batch of batches) {
    vertices.set(batch.vertices, 3 * offsets[next]);
    next = numberRings(batch.rings, triangles, offsets, next);
  }
  return { triangles, offsets, vertices };
}

function numberRings(rings: Float64Array, triangles: Uint32Array, offsets: Uint32Array, first: number): number {
  let next = first;
  for (let at = 0; at < rings.length; at += 2, next++) {
    triangles[next] = rings[at];
    offsets[next + 1] = offsets[next] + rings[at + 1];
  }
  return next;
}

type Point = readonly [right: number, up: number, elevation: number];

function pointOfPiece({ horizon, quarter }: WedgeResult, at: number, t: number): Point {
  const fraction = zeroCrossing(horizon[at + U0] * (horizon[at + T0] - t), horizon[at + U1] * (horizon[at + T1] - t));
  const u = lerp(horizon[at + U0], horizon[at + U1], fraction);
  const right = AHEAD_RIGHT[quarter];
  const up = AHEAD_UP[quarter];
  return [u * (right - up * t), u * (up + right * t), lerp(horizon[at + E0], horizon[at + E1], fraction)];
}

const apart = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** Adds a point to a line, in place of the last if that lies on the way. */
function extendLine(line: Point[], point: Point): void {
  const [a, b] = [line[line.length - 2], line[line.length - 1]];
  const fraction = apart(a, b) / apart(a, point);
  const onTheWay: Point = [
    lerp(a[0], point[0], fraction),
    lerp(a[1], point[1], fraction),
    lerp(a[2], point[2], fraction),
  ];
  if (apart(onTheWay, b) <= TOUCH) line.pop();
  line.push(point);
}

/** The final horizon on the ground. It is broken wherever it jumps from one ridge to another. */
export function gatherHorizon(view: TinView, wedges: readonly WedgeResult[]): TinLines {
  const lines: Point[][] = [];
  for (const wedge of wedges) {
    const { horizon } = wedge;
    for (let at = 0; at < horizon.length; at += PIECE) {
      if (horizon[at + S0] === OPEN) continue;
      const start = pointOfPiece(wedge, at, horizon[at + FROM]);
      const end = pointOfPiece(wedge, at, horizon[at + TO]);
      const line = lines.at(-1);
      if (apart(start, end) <= TOUCH || horizon[at + TO] - horizon[at + FROM] <= SAME_DIRECTION) continue;
      if (line && apart(line[line.length - 1], start) <= 2 * TOUCH) extendLine(line, end);
      else lines.push([start, end]);
    }
  }
  const last = lines[lines.length - 1];
  if (lines.length > 1 && apart(last[last.length - 1], lines[0][0]) <= 2 * TOUCH) {
    for (const point of lines.shift()?.slice(1) ?? []) extendLine(last, point);
  }
  const vertices = new NumberList();
  const offsets = new Uint32Array(lines.length + 1);
  for (const [i, line] of lines.entries()) {
    for (const point of line) {
      vertices.push3(...point);
      toMap(view, vertices.data, vertices.length - 3);
    }
    offsets[i + 1] = vertices.length / 3;
  }
  return { offsets, vertices: vertices.view().slice() };
}
