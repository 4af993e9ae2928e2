// Cuts an outline down to a field of view and a radius, and closes it where it opens onto empty space.

import type { Bounds } from '../core/geometry/union.js';
import type { Pair } from '../core/options/checks.js';
import { Drawing } from './drawing.js';
import { Kind, type Outline } from './kinds.js';
import { BoxRim, CircleRim } from './rims.js';
import type { Place } from './ring.js';
import {
  ANGLE_SLACK,
  angleAfter,
  angleOf,
  type Direction,
  narrowed,
  rayToward,
  type Scales,
  TURN,
  turnedPast,
  type Wedge,
  wedgeBetween,
} from './wedges.js';

export interface Limits {
  observer: Pair;
  scales: Scales;
  /** Undefined for all round. */
  wedges?: readonly Wedge[];
  radius?: number;
  /** Where open space ends if there is no radius. They hold the observer. */
  bounds: Bounds;
}

/** A point, and the step to it from the observer. */
type Point = Place & Direction;

/** A stretch of the border that faces the observer. A rim's ends give only its directions. */
interface Piece {
  from: Point;
  to: Point;
  kind: Kind;
}

/** The directions that lead along the west, south, east and north sides, with the inside on their left. */
const SIDES: readonly Pair[] = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** An observer on a side of the bounds looks only inward. */
function inwardWedges({ observer, scales, bounds, wedges }: Limits): readonly Wedge[] | undefined {
  let kept = wedges;
  for (let side = 0; side < 4; side++) {
    if (bounds[side] !== observer[side & 1]) continue;
    const [dx, dy] = SIDES[side];
    kept = narrowed(kept, wedgeBetween(rayToward(scales, dx, dy), rayToward(scales, -dx, -dy), Kind.Side));
  }
  return kept;
}

function piecesOf({ ring, kinds }: Outline, [x, y]: Pair): Piece[] {
  const pieces: Piece[] = [];
  const pointAt = (at: number): Point => ({ x: ring[at], y: ring[at + 1], dx: ring[at] - x, dy: ring[at + 1] - y });
  for (let index = 0, from = pointAt(0); index < kinds.length; index++) {
    const to = pointAt(index + 1 < kinds.length ? 2 * index + 2 : 0);
    if (kinds[index] < Kind.Window) pieces.push({ from, to, kind: kinds[index] });
    from = to;
  }
  return pieces;
}

/** The angle where each piece starts, and then where the last ends, growing all the way round. */
function anglesOf(pieces: readonly Piece[], scales: Scales): number[] {
  const angles = [angleOf(scales, pieces[0].from)];
  for (const { to } of pieces) angles.push(angleAfter(angles[angles.length - 1], scales, to));
  return angles;
}

function pointBetween({ from, to }: Piece, part: number, whole: number): Point {
  const along = (start: number, end: number): number =>
    start + ((end - start) * Math.min(Math.max(part, 0), whole)) / whole;
  return { x: along(from.x, to.x), y: along(from.y, to.y), dx: along(from.dx, to.dx), dy: along(from.dy, to.dy) };
}

function pointToward(piece: Piece, { dx, dy }: Direction): Point {
  const { from, to } = piece;
  const short = dy * from.dx - dx * from.dy;
  const whole = short + dx * to.dy - dy * to.dx;
  return whole > 0 ? pointBetween(piece, short, whole) : from;
}

function piecesWithin(pieces: readonly Piece[], angles: readonly number[], wedge: Wedge): Piece[] {
  const { angle: start } = turnedPast(wedge[0], angles[0]);
  const within: Piece[] = [];
  for (const low of [start, start - TURN]) {
    const high = low + wedge[1].angle - wedge[0].angle;
    for (let index = 0; index < pieces.length && angles[index] < high - ANGLE_SLACK; index++) {
      if (angles[index + 1] <= low + ANGLE_SLACK) continue;
      const piece = pieces[index];
      const from = angles[index] < low - ANGLE_SLACK ? pointToward(piece, wedge[0]) : piece.from;
      const to = angles[index + 1] > high + ANGLE_SLACK ? pointToward(piece, wedge[1]) : piece.to;
      within.push({ from, to, kind: piece.kind });
    }
  }
  return within;
}

/** Cuts each wall into the part within the radius, and rims before and after it. */
function withinRadius(pieces: readonly Piece[], { xScale, yScale, shear }: Scales, radius: number): Piece[] {
  const cut: Piece[] = [];
  for (const piece of pieces) {
    const { from, to, kind } = piece;
    const x = xScale * from.dx;
    const y = shear * from.dx + yScale * from.dy;
    const dx = xScale * to.dx - x;
    const dy = shear * to.dx + yScale * to.dy - y;
    const length = Math.sqrt(dx * dx + dy * dy);
    const foot = -(x * dx + y * dy) / length;
    const halfChord = Math.sqrt(radius ** 2 - ((x * dy - y * dx) / length) ** 2);
    const startsBeyond = x * x + y * y > radius * radius;
    const endsBeyond = (x + dx) ** 2 + (y + dy) ** 2 > radius * radius;
    if (kind === Kind.Rim || !(startsBeyond || endsBeyond)) cut.push(piece);
    else if (!(halfChord > 0 && foot + halfChord > 0 && foot - halfChord < length))
      cut.push({ from, to, kind: Kind.Rim });
    else {
      const enter = startsBeyond ? pointBetween(piece, foot - halfChord, length) : from;
      const leave = endsBeyond ? pointBetween(piece, foot + halfChord, length) : to;
      if (startsBeyond) cut.push({ from, to: enter, kind: Kind.Rim });
      cut.push({ from: enter, to: leave, kind });
      if (endsBeyond) cut.push({ from: leave, to, kind: Kind.Rim });
    }
  }
  return cut;
}

function drawPieces(drawing: Drawing, all: readonly Piece[], { scales, radius }: Limits, lastKind: Kind): void {
  const pieces = radius === undefined ? all : withinRadius(all, scales, radius);
  for (let index = 0; index < pieces.length; index++) {
    const { from, to, kind } = pieces[index];
    const directions = [from, to];
    while (kind === Kind.Rim && pieces[index + 1]?.kind === Kind.Rim) directions.push(pieces[++index].to);
    const next = index + 1 < pieces.length ? Kind.Window : lastKind;
    if (kind === Kind.Rim) drawing.addRim(directions, next);
    else {
      drawing.add(from.x, from.y, kind);
      drawing.add(to.x, to.y, next);
    }
  }
}

/** With no limit but the bounds, the walls stay as they are. */
function drawClosed(drawing: Drawing, outline: Outline, observer: Pair): void {
  const { ring, kinds } = outline;
  // The vertex where a rim ends is drawn with the rim.
  for (let at = kinds[kinds.length - 1] === Kind.Rim && kinds[0] !== Kind.Rim ? 1 : 0; at < kinds.length; at++) {
    if (kinds[at] !== Kind.Rim) at = drawing.addWalls(outline, at);
    if (at === kinds.length) return;
    const directions: Direction[] = [];
    for (; ; at++) {
      const offset = at < kinds.length ? 2 * at : 0;
      directions.push({ dx: ring[offset] - observer[0], dy: ring[offset + 1] - observer[1] });
      if (at === kinds.length || kinds[at] !== Kind.Rim) break;
    }
    drawing.addRim(directions, Kind.Window);
  }
}

/** An outline of several wedges passes through the observer between each two. */
export function limitOutline(outline: Outline, limits: Limits): Outline {
  const { observer, scales, radius, bounds } = limits;
  const wedges = radius === undefined && outline.kinds.includes(Kind.Rim) ? inwardWedges(limits) : limits.wedges;
  const rim = radius === undefined ? new BoxRim(observer, scales, bounds) : new CircleRim(observer, scales, radius);
  const drawing = new Drawing({ x: observer[0], y: observer[1] }, scales, rim);
  if (wedges) {
    const pieces = piecesOf(outline, observer);
    const angles = pieces.length > 0 ? anglesOf(pieces, scales) : [];
    for (const wedge of wedges) {
      const within = piecesWithin(pieces, angles, wedge);
      if (within.length > 0) drawing.add(...observer, wedge[0].kind);
      drawPieces(drawing, within, limits, wedge[1].kind);
    }
  } else if (radius === undefined) drawClosed(drawing, outline, observer);
  else drawPieces(drawing, piecesOf(outline, observer), limits, Kind.Window);
  return drawing.finish();
}
