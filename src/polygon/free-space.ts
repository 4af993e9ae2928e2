// The triangulated space between a scene's walls, with point location, views and rooms (connected components).

import { nextEdge } from '../core/geometry/half-edges.js';
import type { Bounds } from '../core/geometry/union.js';
import type { Pair } from '../core/options/checks.js';
import { type BoundaryCase, resolveBoundaryCase } from './boundary-case.js';
import { Expander } from './expansion.js';
import { FIRST_EDGE, type Mesh } from './mesh.js';
import type { View } from './outline.js';
import { FuzzyPoint } from './ring.js';
import type { Triangulation } from './triangulate.js';
import type { Walls } from './walls.js';

/** The room that surrounds all the walls. */
export const OUTDOORS = 1;

export class FreeSpace {
  private readonly mesh: Mesh;
  private readonly expander: Expander;
  /** A point within this of an edge of its triangle may be on a wall. */
  private readonly margin: number;
  /** Where to start looking in each cell of a square grid over the walls: the last half-edge found there. */
  private readonly hints: Int32Array;
  private readonly cellsAcross: number;
  private lastFound = FIRST_EDGE;
  private rooms?: Int32Array;
  private readonly freeRooms = new Set<number>();

  /** `covered` holds the walls, and every observer to come. */
  constructor(
    private readonly walls: Walls,
    readonly covered: Bounds,
    { mesh, drift }: Triangulation,
  ) {
    this.mesh = mesh;
    this.expander = new Expander(mesh);
    this.margin = 2 * walls.rounding + drift;
    this.cellsAcross = Math.ceil(Math.sqrt(mesh.pointsEnd / 2));
    this.hints = new Int32Array(this.cellsAcross ** 2);
  }

  contains([x, y]: Pair): boolean {
    const [west, south, east, north] = this.mesh.frame;
    const clear = 4 * this.margin;
    return x - west > clear && east - x > clear && y - south > clear && north - y > clear;
  }

  /** The view all round, through any wall that the observer stands on. Nothing beyond `reach` is needed. */
  viewFrom(observer: Pair, obstacles: boolean, reach: number): { view: View; onWalls?: BoundaryCase } {
    const { mesh, expander } = this;
    const edge = this.locate(observer);
    if (!this.isNearBorder(observer, edge)) {
      if (obstacles) this.checkFree(observer, edge);
      return { view: expander.view(observer[0], observer[1], edge, mesh.walls, reach) };
    }
    const onWalls = resolveBoundaryCase(this.walls, observer, obstacles);
    const place: Pair = [onWalls.query.x, onWalls.query.y];
    return { view: expander.view(...place, this.locate(place), this.wallsBesides(onWalls.incident), reach), onWalls };
  }

  /** The number of the space, bounded by walls, that holds a point. */
  roomAt(point: Pair): number {
    const [west, south, east, north] = this.walls.bounds;
    if (point[0] < west || point[0] > east || point[1] < south || point[1] > north) return OUTDOORS;
    return this.roomOf(this.locate(point));
  }

  /** Calls `visit` with each triangle that is not outdoors, in a list that is reused. */
  forEachIndoorTriangle(visit: (corners: Float64Array, room: number) => void): void {
    const { points, origins, edgeCount } = this.mesh;
    const corners = new Float64Array(6);
    for (let edge = FIRST_EDGE; edge < edgeCount; edge += 3) {
      if (this.roomOf(edge) === OUTDOORS) continue;
      for (let i = 0; i < 6; i++) corners[i] = points[origins[edge + (i >> 1)] + (i & 1)];
      visit(corners, this.roomOf(edge));
    }
  }

  private locate(point: Pair): number {
    const { bounds } = this.walls;
    const { cellsAcross } = this;
    const column = ((point[0] - bounds[0]) / (bounds[2] - bounds[0])) * cellsAcross;
    const row = ((point[1] - bounds[1]) / (bounds[3] - bounds[1])) * cellsAcross;
    const isOnGrid = column >= 0 && column < cellsAcross && row >= 0 && row < cellsAcross;
    const cell = isOnGrid ? (row | 0) * cellsAcross + (column | 0) : 0;
    this.lastFound = this.mesh.locate(point[0], point[1], this.hints[cell] || this.lastFound);
    this.hints[cell] = this.lastFound;
    return this.lastFound;
  }

  private isNearBorder(point: Pair, edge: number): boolean {
    const { points, origins } = this.mesh;
    const fuzzy = new FuzzyPoint(point[0], point[1], this.margin);
    const first = edge - (edge % 3);
    const a = origins[first];
    const b = origins[first + 1];
    const c = origins[first + 2];
    return fuzzy.touches(points, a, b) || fuzzy.touches(points, b, c) || fuzzy.touches(points, c, a);
  }

  /** A room lies wholly inside an obstacle or wholly outside, so it is tested once. */
  private checkFree(observer: Pair, edge: number): void {
    const room = this.roomOf(edge);
    if (!this.freeRooms.has(room)) resolveBoundaryCase(this.walls, observer, true);
    this.freeRooms.add(room);
  }

  /** The mesh's walls, less every edge of those given. */
  private wallsBesides(incident: BoundaryCase['incident']): Uint8Array {
    const { points, origins, walls, edgeCount } = this.mesh;
    if (incident.length === 0) return walls;
    const isOn = (vertex: number, [a, b]: [number, number]): boolean =>
      new FuzzyPoint(points[vertex], points[vertex + 1], this.margin).touches(this.walls.points, a, b);
    const kept = walls.slice(0, edgeCount);
    for (const wall of incident) {
      for (let edge = FIRST_EDGE; edge < edgeCount; edge++) {
        if (kept[edge] && isOn(origins[edge], wall) && isOn(origins[nextEdge(edge)], wall)) kept[edge] = 0;
      }
    }
    return kept;
  }

  private roomOf(edge: number): number {
    this.rooms ??= this.floodRooms();
    return this.rooms[Math.floor(edge / 3)];
  }

  private floodRooms(): Int32Array {
    const { twins, walls, edgeCount } = this.mesh;
    const rooms = new Int32Array(edgeCount / 3);
    const flood = (start: number, room: number): void => {
      const pending = [start];
      for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
        const triangle = Math.floor(edge / 3);
        if (rooms[triangle]) continue;
        rooms[triangle] = room;
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) if (!walls[side]) pending.push(twins[side]);
      }
    };
    flood(twins[0], OUTDOORS);
    for (let edge = FIRST_EDGE; edge < edgeCount; edge += 3) if (!rooms[edge / 3]) flood(edge, edge);
    return rooms;
  }
}
