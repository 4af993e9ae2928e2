// Triangular expansion (Bungiu, Hemmer, Hershberger, Huang and Kröller, "Efficient Computation of Visibility
// Polygons"): the view through each edge of the observer's triangle is split at the far corner of the triangle behind
// it, and so on until it meets a wall. Only triangles in sight are visited.

//
//              corner
//   left  \     /:\     /  right      The view from q enters a triangle through `edge`, between the rays `left` and
//          \   / : \   /              `right`. The far corner splits it: the right part is followed at once, and the
//           \ /__:__\ /               left part waits on a stack. So walls are met in counter-clockwise order.
//            \  edge /
//                q
import { nextEdge, previousEdge } from '../core/geometry/half-edges.js';
import { doubled, FIRST_VERTEX, type Mesh } from './mesh.js';
import { createView, type View } from './outline.js';
import { QueryPoint } from './query-point.js';

const RIGHT = 0;
const LEFT = 1;
const CORNER = 2;
const END = 3;

export class Expander {
  private starts = new Int32Array(256);
  private ends = new Int32Array(256);
  private count = 0;
  /** Views that are still to be followed: a half-edge, and the vertices that bound the view on the right and left. */
  private readonly pending: Int32Array;

  /** For each half-edge: the right and left half-edges of the triangle behind it, that one's far corner, and its end. */
  private readonly behind: Int32Array;

  constructor(private readonly mesh: Mesh) {
    const { origins, twins, edgeCount } = mesh;
    this.behind = new Int32Array(4 * edgeCount);
    for (let edge = 0; edge < edgeCount; edge++) {
      this.behind[4 * edge + RIGHT] = nextEdge(twins[edge]);
      this.behind[4 * edge + LEFT] = previousEdge(twins[edge]);
      this.behind[4 * edge + CORNER] = origins[previousEdge(twins[edge])];
      this.behind[4 * edge + END] = origins[twins[edge]];
    }
    this.pending = new Int32Array(mesh.edgeCount + 3);
  }

  /**
   * The view from a point in the triangle of `edge`, which lasts until the next call. `walls` are those that block.
   * An edge that lies wholly beyond `reach` counts as one of them.
   */
  view(x: number, y: number, edge: number, walls: Uint8Array, reach: number): View {
    const query = new QueryPoint(this.mesh.points, x, y);
    this.count = 0;
    for (const first of this.edgesRound(x, y, edge)) this.expand(query, first, walls, reach * reach);
    return createView(query, { starts: this.starts, ends: this.ends, count: this.count }, undefined, FIRST_VERTEX);
  }

  /** The border of the triangles that hold the point, counter-clockwise. */
  private edgesRound(x: number, y: number, edge: number): number[] {
    const { mesh } = this;
    const through = mesh.edgeThrough(x, y, edge);
    const first = edge - (edge % 3);
    if (through < 0) return [first, first + 1, first + 2];
    if (!mesh.startsAt(through, x, y)) {
      const sides = [through, mesh.twins[through]].sort((a, b) => a - b);
      return sides.flatMap((side) => [nextEdge(side), previousEdge(side)]);
    }
    const spokes = [mesh.leaving[mesh.origins[through] >> 1]];
    for (let spoke = mesh.around(spokes[0]); spoke !== spokes[0]; spoke = mesh.around(spoke)) spokes.push(spoke);
    return spokes.map(nextEdge);
  }

  private expand(query: QueryPoint, first: number, walls: Uint8Array, reachSquared: number): void {
    const { origins } = this.mesh;
    const { pending, behind } = this;
    const isLimited = reachSquared < Infinity;
    let size = 0;
    let edge = first;
    let right = origins[edge];
    let left = behind[4 * edge + END];
    for (;;) {
      // Record a wall, and go on with the view that waited last.
      if (walls[edge] || (isLimited && this.isBeyond(query, edge, reachSquared))) {
        this.add(origins[edge], behind[4 * edge + END]);
        if (size === 0) return;
        left = pending[--size];
        right = pending[--size];
        edge = pending[--size];
        continue;
      }
      // Cross into the next triangle. If its far corner is outside the view, only one edge leads on.
      const corner = behind[4 * edge + CORNER];
      const leftEdge = behind[4 * edge + LEFT];
      if (!query.isCounterClockwise(right, corner)) {
        edge = leftEdge;
        continue;
      }
      edge = behind[4 * edge + RIGHT];
      if (!query.isCounterClockwise(corner, left)) continue;
      // Split the view at the corner.
      pending[size++] = leftEdge;
      pending[size++] = corner;
      pending[size++] = left;
      left = corner;
    }
  }

  private isBeyond({ points, x, y }: QueryPoint, edge: number, reachSquared: number): boolean {
    const a = this.mesh.origins[edge];
    const b = this.mesh.origins[nextEdge(edge)];
    const dx = points[b] - points[a];
    const dy = points[b + 1] - points[a + 1];
    const along = Math.min(Math.max(((x - points[a]) * dx + (y - points[a + 1]) * dy) / (dx * dx + dy * dy), 0), 1);
    return (points[a] - x + along * dx) ** 2 + (points[a + 1] - y + along * dy) ** 2 > reachSquared;
  }

  private add(start: number, end: number): void {
    const { count } = this;
    if (count > 0 && this.starts[count - 1] === start && this.ends[count - 1] === end) return;
    if (count === this.starts.length) {
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
    }
    this.starts[count] = start;
    this.ends[count] = end;
    this.count++;
  }
}
