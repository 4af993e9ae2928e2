// Finds ground that a mesh covers twice.
import Flatbush from 'flatbush';
import { boxAround } from '../../core/geometry/union.js';
import { cornersOf, type Mesh } from '../tin.js';

/** Triangles are first looked up this many at a time, as most are nowhere near the border. */
const BATCH = 8;

/** Whether all of `other` is outside one side of a counter-clockwise triangle, or within `slack` of being so. */
function separates(corners: number[], other: number[], slack: number): boolean {
  for (let i = 0; i < 6; i += 2) {
    const dx = corners[(i + 2) % 6] - corners[i];
    const dy = corners[(i + 3) % 6] - corners[i + 1];
    let deepest = -Infinity;
    for (let j = 0; j < 6; j += 2) {
      deepest = Math.max(deepest, dx * (other[j + 1] - corners[i + 1]) - dy * (other[j] - corners[i]));
    }
    if (deepest <= slack * Math.sqrt(dx * dx + dy * dy)) return true;
  }
  return false;
}

/**
 * Two triangles that overlap, if any do. With every edge matched, the number of layers changes only across the border,
 * so wherever there are two, some triangle reaches a border edge and overlaps that edge's own triangle.
 */
export function findOverlap(mesh: Mesh, slack: number): [number, number] | undefined {
  const { twinEdges } = mesh;
  const owners: number[] = [];
  const index = new Flatbush(twinEdges.reduce((count, across) => count + (across < 0 ? 1 : 0), 0));
  for (let edge = twinEdges.indexOf(-1); edge >= 0; edge = twinEdges.indexOf(-1, edge + 1)) {
    const owner = Math.floor(edge / 3);
    const corners = cornersOf(mesh, owner);
    index.add(...boxAround([[0, 1, 2, 3].map((i) => corners[(2 * (edge % 3) + i) % 6])]));
    owners.push(owner);
  }
  index.finish();
  const count = twinEdges.length / 3;
  for (let first = 0; first < count; first += BATCH) {
    const batch: number[][] = [];
    for (let i = first; i < Math.min(first + BATCH, count); i++) batch.push(cornersOf(mesh, i));
    if (index.search(...boxAround(batch)).length === 0) continue;
    for (const [i, corners] of batch.entries()) {
      for (const found of index.search(...boxAround([corners]))) {
        const other = cornersOf(mesh, owners[found]);
        if (owners[found] === first + i || separates(corners, other, slack) || separates(other, corners, slack))
          continue;
        return [first + i, owners[found]];
      }
    }
  }
  return undefined;
}
