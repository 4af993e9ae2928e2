// How much of each pixel a polygon covers: exact along a row, and sampled on 16 lines down it.
//
//   ┌────┬────┬────┬────┐   Each line finds where it crosses the edges (×). Entering the polygon adds cover from that
//   │  ×─┼────┼────┼─×  │   point on, and leaving takes it away, so a running sum along the row gives each pixel's
//   │   ×┼────┼────┼──× │   cover, in runs of pixels that are covered alike.
//   └────┴────┴────┴────┘
import type { Box, Points } from './surface.js';

const LINES = 16;
/** Crossings are kept in fixed point, with the edge's direction in the lowest bit. */
const STEPS = 256;

export type FillRule = 'evenodd' | 'nonzero';
/** Takes a run of pixels, `to` excluded, that are covered alike. */
export type RunPainter = (row: number, from: number, to: number, cover: number) => void;

interface Edge {
  top: number;
  bottom: number;
  /** x at `top`. */
  x: number;
  slope: number;
  down: number;
}

function collectEdges(rings: readonly Points[], clip: Box): Edge[] {
  const edges: Edge[] = [];
  for (const ring of rings) {
    for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2) {
      const slope = (ring[i] - ring[j]) / (ring[i + 1] - ring[j + 1]);
      const upper = ring[j + 1] < ring[i + 1] ? j : i;
      const top = ring[upper + 1];
      const bottom = Math.min(ring[i + j - upper + 1], clip.y + clip.height);
      if (!Number.isFinite(slope) || bottom <= Math.max(top, clip.y)) continue;
      edges.push({ top, bottom, x: ring[upper], slope, down: upper === j ? 1 : 0 });
    }
  }
  return edges.sort((a, b) => a.top - b.top);
}

export class Coverage {
  /** The change in cover from each pixel of the row to the next. */
  private readonly changes: Int32Array;
  private crossings = new Int32Array(64);
  private first = Infinity;
  private last = -1;

  constructor(width: number) {
    this.changes = new Int32Array(width + 2);
  }

  /** `clip` is in whole pixels, within the picture. */
  fill(rings: readonly Points[], rule: FillRule, clip: Box, paint: RunPainter): void {
    const edges = collectEdges(rings, clip);
    if (edges.length > this.crossings.length) this.crossings = new Int32Array(edges.length);
    let active: Edge[] = [];
    for (let next = 0, row = clip.y; next < edges.length || active.length > 0; row++) {
      if (active.length === 0) row = Math.max(row, Math.floor(edges[next].top));
      while (next < edges.length && edges[next].top < row + 1) active.push(edges[next++]);
      for (let line = 0; line < LINES; line++)
        this.addSpans(this.cross(active, row + (line + 0.5) / LINES, clip), rule);
      this.paintRow(row, paint);
      active = active.filter((edge) => edge.bottom > row + 1);
    }
  }

  /** Sorts the crossings of the line at y, and returns their number. */
  private cross(active: Edge[], y: number, clip: Box): number {
    const { crossings } = this;
    let count = 0;
    for (const edge of active) {
      if (y < edge.top || y >= edge.bottom) continue;
      const x = Math.min(Math.max(edge.x + (y - edge.top) * edge.slope, clip.x), clip.x + clip.width);
      const crossing = (Math.round(x * STEPS) << 1) | edge.down;
      let at = count++;
      for (; count <= 32 && at > 0 && crossings[at - 1] > crossing; at--) crossings[at] = crossings[at - 1];
      crossings[at] = crossing;
    }
    if (count > 32) crossings.subarray(0, count).sort();
    return count;
  }

  private addSpans(count: number, rule: FillRule): void {
    const { crossings, changes } = this;
    const mask = rule === 'evenodd' ? 1 : -1;
    for (let i = 0, winding = 0; i < count; i++) {
      const before = winding & mask ? 1 : 0;
      winding += crossings[i] & 1 ? 1 : -1;
      const change = (winding & mask ? 1 : 0) - before;
      const x = crossings[i] >> 1;
      const pixel = (x / STEPS) | 0;
      changes[pixel] += change * (STEPS - (x % STEPS));
      changes[pixel + 1] += change * (x % STEPS);
      this.first = Math.min(this.first, pixel);
      this.last = Math.max(this.last, pixel + 1);
    }
  }

  private paintRow(row: number, paint: RunPainter): void {
    const { changes } = this;
    for (let x = this.first, from = x, cover = 0; x <= this.last; x++) {
      if (changes[x] === 0) continue;
      if (cover > 0) paint(row, from, x, cover / (LINES * STEPS));
      cover += changes[x];
      changes[x] = 0;
      from = x;
    }
    this.first = Infinity;
    this.last = -1;
  }
}
