// Cuts an outline down to a field of view and a radius, and closes it where it opens onto empty space.

//    wall ____                 The outline is split into pieces that face q. Each is cut to the field of view (a
//      \ '    `--.. /          wedge), and then to the radius. What lies beyond the radius, or is open space, is
//       \    arc   /           replaced by the clip boundary: an arc, or the scene's bounds.
//        \        /
//            q
import type { Bounds } from '../core/geometry/union.js';
import type { Pair } from '../core/options/checks.js';
import { BoxBoundary, CircleBoundary } from './clip-boundary.js';
import { EdgeKind, type Outline } from './edge-kinds.js';
import { OutlineBuilder } from './outline-builder.js';
import type { Point } from './ring.js';
import {
  ANGLE_EPSILON,
  angleAfter,
  angleOf,
  type Direction,
  intersectWedges,
  rayToward,
  type Scales,
  TURN,
  unwrapRay,
  type Wedge,
  wedgeBetween,
} from './wedges.js';

export interface ClipRegion {
  observer: Pair;
  scales: Scales;
  /** Undefined for all round. */
  wedges?: readonly Wedge[];
  radius?: number;
  /** Where open space ends if there is no radius. They hold the observer. */
  bounds: Bounds;
}

/** A point, and the step to it from the observer. */
type RayPoint = Point & Direction;

/** A edge of the border that faces the observer. An open edge's ends give only its directions. */
interface Piece {
  from: RayPoint;
  to: RayPoint;
  kind: EdgeKind;
}

/** The directions that lead along the west, south, east and north sides, with the inside on their left. */
const SIDES: readonly Pair[] = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** An observer on a side of the bounds looks only inward. */
function inwardWedges({ observer, scales, bounds, wedges }: ClipRegion): readonly Wedge[] | undefined {
  let kept = wedges;
  for (let side = 0; side < 4; side++) {
    if (bounds[side] !== observer[side & 1]) continue;
    const [dx, dy] = SIDES[side];
    kept = intersectWedges(kept, wedgeBetween(rayToward(scales, dx, dy), rayToward(scales, -dx, -dy), EdgeKind.Side));
  }
  return kept;
}

function splitIntoPieces({ ring, kinds }: Outline, [x, y]: Pair): Piece[] {
  const pieces: Piece[] = [];
  const pointAt = (at: number): RayPoint => ({ x: ring[at], y: ring[at + 1], dx: ring[at] - x, dy: ring[at + 1] - y });
  for (let index = 0, from = pointAt(0); index < kinds.length; index++) {
    const to = pointAt(index + 1 < kinds.length ? 2 * index + 2 : 0);
    if (kinds[index] < EdgeKind.Window) pieces.push({ from, to, kind: kinds[index] });
    from = to;
  }
  return pieces;
}

/** The angle where each piece starts, and then where the last ends, growing all the way round. */
function unwrapAngles(pieces: readonly Piece[], scales: Scales): number[] {
  const angles = [angleOf(scales, pieces[0].from)];
  for (const { to } of pieces) angles.push(angleAfter(angles[angles.length - 1], scales, to));
  return angles;
}

function pointBetween({ from, to }: Piece, part: number, whole: number): RayPoint {
  const along = (start: number, end: number): number =>
    start + ((end - start) * Math.min(Math.max(part, 0), whole)) / whole;
  return { x: along(from.x, to.x), y: along(from.y, to.y), dx: along(from.dx, to.dx), dy: along(from.dy, to.dy) };
}

function pointToward(piece: Piece, { dx, dy }: Direction): RayPoint {
  const { from, to } = piece;
  const short = dy * from.dx - dx * from.dy;
  const whole = short + dx * to.dy - dy * to.dx;
  return whole > 0 ? pointBetween(piece, short, whole) : from;
}

function piecesWithin(pieces: readonly Piece[], angles: readonly number[], wedge: Wedge): Piece[] {
  const { angle: start } = unwrapRay(wedge[0], angles[0]);
  const within: Piece[] = [];
  for (const low of [start, start - TURN]) {
    const high = low + wedge[1].angle - wedge[0].angle;
    for (let index = 0; index < pieces.length && angles[index] < high - ANGLE_EPSILON; index++) {
      if (angles[index + 1] <= low + ANGLE_EPSILON) continue;
      const piece = pieces[index];
      const from = angles[index] < low - ANGLE_EPSILON ? pointToward(piece, wedge[0]) : piece.from;
      const to = angles[index + 1] > high + ANGLE_EPSILON ? pointToward(piece, wedge[1]) : piece.to;
      within.push({ from, to, kind: piece.kind });
    }
  }
  return within;
}

/** Cuts each wall into the part within the radius, and open edges before and after it. */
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
    if (kind === EdgeKind.Open || !(startsBeyond || endsBeyond)) cut.push(piece);
    else if (!(halfChord > 0 && foot + halfChord > 0 && foot - halfChord < length))
      cut.push({ from, to, kind: EdgeKind.Open });
    else {
      const enter = startsBeyond ? pointBetween(piece, foot - halfChord, length) : from;
      const leave = endsBeyond ? pointBetween(piece, foot + halfChord, length) : to;
      if (startsBeyond) cut.push({ from, to: enter, kind: EdgeKind.Open });
      cut.push({ from: enter, to: leave, kind });
      if (endsBeyond) cut.push({ from: leave, to, kind: EdgeKind.Open });
    }
  }
  return cut;
}

function addPieces(
  builder: OutlineBuilder,
  all: readonly Piece[],
  { scales, radius }: ClipRegion,
  lastKind: EdgeKind,
): void {
  const pieces = radius === undefined ? all : withinRadius(all, scales, radius);
  for (let index = 0; index < pieces.length; index++) {
    const { from, to, kind } = pieces[index];
    const directions = [from, to];
    while (kind === EdgeKind.Open && pieces[index + 1]?.kind === EdgeKind.Open) directions.push(pieces[++index].to);
    const next = index + 1 < pieces.length ? EdgeKind.Window : lastKind;
    if (kind === EdgeKind.Open) builder.addBoundary(directions, next);
    else {
      builder.add(from.x, from.y, kind);
      builder.add(to.x, to.y, next);
    }
  }
}

/** With no limit but the bounds, the walls stay as they are. */
function closeAtBounds(builder: OutlineBuilder, outline: Outline, observer: Pair): void {
  const { ring, kinds } = outline;
  // The vertex where an open edge ends is drawn with the open edge.
  for (
    let at = kinds[kinds.length - 1] === EdgeKind.Open && kinds[0] !== EdgeKind.Open ? 1 : 0;
    at < kinds.length;
    at++
  ) {
    if (kinds[at] !== EdgeKind.Open) at = builder.addWalls(outline, at);
    if (at === kinds.length) return;
    const directions: Direction[] = [];
    for (; ; at++) {
      const offset = at < kinds.length ? 2 * at : 0;
      directions.push({ dx: ring[offset] - observer[0], dy: ring[offset + 1] - observer[1] });
      if (at === kinds.length || kinds[at] !== EdgeKind.Open) break;
    }
    builder.addBoundary(directions, EdgeKind.Window);
  }
}

/** An outline of several wedges passes through the observer between each two. */
export function clipOutline(outline: Outline, limits: ClipRegion): Outline {
  const { observer, scales, radius, bounds } = limits;
  // Choose the directions to keep, and the boundary that closes open space.
  const wedges = radius === undefined && outline.kinds.includes(EdgeKind.Open) ? inwardWedges(limits) : limits.wedges;
  const boundary =
    radius === undefined ? new BoxBoundary(observer, scales, bounds) : new CircleBoundary(observer, scales, radius);
  const builder = new OutlineBuilder({ x: observer[0], y: observer[1] }, scales, boundary);
  // Add what lies in each wedge, or else all the way round.
  if (wedges) {
    const pieces = splitIntoPieces(outline, observer);
    const angles = pieces.length > 0 ? unwrapAngles(pieces, scales) : [];
    for (const wedge of wedges) {
      const within = piecesWithin(pieces, angles, wedge);
      if (within.length > 0) builder.add(...observer, wedge[0].kind);
      addPieces(builder, within, limits, wedge[1].kind);
    }
  } else if (radius === undefined) closeAtBounds(builder, outline, observer);
  else addPieces(builder, splitIntoPieces(outline, observer), limits, EdgeKind.Window);
  return builder.finish();
}
