// Stands woods, buildings and walls on a terrain, a block at a time and on any thread.
//
// The shapes' edges are filed by the bins of rows that they reach, so a block looks only at the edges that are near it.
// A polygon is filled along each row of centres, between pairs of crossings. A line takes every cell that it passes through.
//
//     · · ·/·─·─·\· ·          · · ■ ■ · ·
//     · ·/■ ■ ■ ■ ■\·          · ■ ■ · · ·
//     · ·└─────────┘·          ■ ■ · · · ·
import { defineTask } from '../core/parallel/tasks.js';
import { sharedBuffer } from '../core/parallel/threads.js';
import type { HeightArray, OwnEditor } from './edit.js';
import type { GridHeader, GridWindow } from './header.js';

export interface Screen {
  /** In cells from the grid's top left corner: a line, or a polygon's rings without their first vertex repeated. */
  paths: readonly Float64Array[];
  isPolygon: boolean;
  /** Metres above the ground. */
  height: number;
}

/** In shared memory, as it goes to every thread with every strip. */
export interface ScreenIndex {
  /** x and y of each vertex. A ring's first is repeated, so the edge at i ends at i + 2. */
  vertices: Float64Array;
  /** For each screen: its height, 1 for a polygon, and its least and greatest y. */
  screens: Float64Array;
  /**
   * Bin after bin, and within a bin screen after screen: the screen's number, its first and last column, how many of its
   * edges reach the bin, then where each of those is in `vertices`.
   */
  entries: Int32Array;
  /** Where each bin starts in `entries`, then the end. */
  starts: Int32Array;
}

const BIN_ROWS = 32;
const [FIELDS, HEAD] = [4, 4];

/** Files screens for `raiseTask`. */
export function indexScreens(list: readonly Screen[], { width, height }: GridHeader): ScreenIndex {
  const bins = Math.ceil(height / BIN_ROWS);
  let length = 0;
  for (const { paths } of list) for (const path of paths) length += path.length + 2;
  const vertices = new Float64Array(sharedBuffer(8 * length));
  const screens = new Float64Array(sharedBuffer(8 * FIELDS * list.length));
  const filed = Array.from({ length: bins }, (): number[] => []);
  // Where the latest screen's head is in each bin.
  const heads = new Int32Array(bins);
  for (let screen = 0, at = 0; screen < list.length; screen++) {
    const { paths, isPolygon, height } = list[screen];
    let top = Infinity;
    let bottom = -Infinity;
    for (const path of paths) {
      // Close a ring, and make a line of one vertex an edge of no length.
      const end = at + path.length + (isPolygon || path.length === 2 ? 2 : 0);
      for (let i = 0; at < end; i += 2, at += 2) {
        const x = path[i < path.length ? i : 0];
        const y = path[i < path.length ? i + 1 : 1];
        vertices[at] = x;
        vertices[at + 1] = y;
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
        if (i === 0) continue;
        const left = Math.max(Math.floor(Math.min(x, vertices[at - 2], width)), -1) | 0;
        const right = Math.min(Math.floor(Math.max(x, vertices[at - 2], -1)), width) | 0;
        const last = Math.min(Math.floor(Math.max(y, vertices[at - 1]) / BIN_ROWS), bins - 1);
        for (let bin = Math.max(Math.floor(Math.min(y, vertices[at - 1]) / BIN_ROWS), 0); bin <= last; bin++) {
          const entries = filed[bin];
          if (entries.length === 0 || entries[heads[bin]] !== screen)
            heads[bin] = entries.push(screen, width, -1, 0) - HEAD;
          const head = heads[bin];
          entries[head + 1] = Math.min(entries[head + 1], left);
          entries[head + 2] = Math.max(entries[head + 2], right);
          entries[head + 3]++;
          entries.push(at - 2);
        }
      }
    }
    const fields = [height, isPolygon ? 1 : 0, top, bottom];
    for (let i = 0; i < FIELDS; i++) screens[FIELDS * screen + i] = fields[i];
  }
  const starts = new Int32Array(sharedBuffer(4 * (bins + 1)));
  for (let bin = 0; bin < bins; bin++) starts[bin + 1] = starts[bin] + filed[bin].length;
  const entries = new Int32Array(sharedBuffer(4 * starts[bins]));
  for (let bin = 0; bin < bins; bin++) entries.set(filed[bin], starts[bin]);
  return { vertices, screens, entries, starts };
}

/** Pairs of columns, each a first and an end, which all the rows on a thread use in turn. */
let spans = new Float64Array(64);
/** Marks the cells that a screen has reached, and keeps their ground, so that the tallest wins where several overlap. */
let [reached, ground] = [new Uint8Array(0), new Float64Array(0)];

/** Fills `spans` with the cells of a row whose centres are in a polygon, and gives how many numbers that takes. */
function findInside({ vertices: v, entries }: ScreenIndex, first: number, end: number, row: number): number {
  const y = row + 0.5;
  let count = 0;
  for (let entry = first; entry < end; entry++) {
    const at = entries[entry];
    if (v[at + 1] <= y === v[at + 3] <= y) continue;
    // Work from the upper end, so that neighbours agree on the edge that they share.
    const upper = v[at + 1] <= y ? at : at + 2;
    const lower = 2 * at + 2 - upper;
    const x = v[upper] + ((y - v[upper + 1]) * (v[lower] - v[upper])) / (v[lower + 1] - v[upper + 1]);
    spans[count++] = Math.floor(x + 0.5);
  }
  if (count > 2) spans.subarray(0, count).sort();
  else if (spans[0] > spans[1]) {
    const later = spans[0];
    spans[0] = spans[1];
    spans[1] = later;
  }
  return count;
}

/** The same for the cells that a line crosses. Those of one row and the next share a column, so a wall has no gaps. */
function findCrossed({ vertices: v, entries }: ScreenIndex, first: number, end: number, row: number): number {
  let count = 0;
  for (let entry = first; entry < end; entry++) {
    const at = entries[entry];
    const upper = v[at + 1] <= v[at + 3] ? at : at + 2;
    const lower = 2 * at + 2 - upper;
    const [top, bottom, run] = [v[upper + 1], v[lower + 1], v[lower] - v[upper]];
    if (bottom < row || top >= row + 1) continue;
    const from = top >= row ? v[upper] : v[upper] + ((row - top) * run) / (bottom - top);
    const to = bottom <= row + 1 ? v[lower] : v[upper] + ((row + 1 - top) * run) / (bottom - top);
    const start = bottom === row && top < row ? to : from;
    spans[count++] = Math.floor(Math.min(start, to));
    spans[count++] = Math.floor(Math.max(start, to)) + 1;
  }
  return count;
}

/** `heights` are those of `area`, which lies within one bin. */
function raiseInBin(heights: HeightArray, area: GridWindow, index: ScreenIndex, bin: number): void {
  const { screens, entries, starts } = index;
  const { column, row, width, height } = area;
  if (reached.length < heights.length)
    [reached, ground] = [new Uint8Array(heights.length), new Float64Array(heights.length)];
  reached.fill(0, 0, heights.length);
  for (let head = starts[bin], end = head; head < starts[bin + 1]; head = end) {
    const first = head + HEAD;
    end = first + entries[head + 3];
    if (entries[head + 2] < column || entries[head + 1] >= column + width) continue;
    const at = FIELDS * entries[head];
    const lastRow = Math.min(Math.floor(screens[at + 3]), row + height - 1) | 0;
    if (spans.length < 2 * (end - first)) spans = new Float64Array(4 * (end - first));
    for (let y = Math.max(Math.floor(screens[at + 2]), row) | 0; y <= lastRow; y++) {
      const count = screens[at + 1] ? findInside(index, first, end, y) : findCrossed(index, first, end, y);
      const base = (y - row) * width;
      for (let i = 0; i < count; i += 2) {
        const from = Math.max(spans[i] - column, 0);
        const to = Math.min(spans[i + 1] - column, width);
        if (from < to) fillSpan(heights, (base + from) | 0, (base + to) | 0, screens[at]);
      }
    }
  }
}

function fillSpan(heights: HeightArray, first: number, end: number, rise: number): void {
  const marks = reached;
  const before = ground;
  for (let i = first; i < end; i++) {
    if (marks[i] === 0) before[i] = heights[i];
    marks[i] = 1;
    const top = before[i] + rise;
    if (top > heights[i]) heights[i] = top;
  }
}

/** Raises each cell under a screen by that screen's height. Nodata stays so. */
export const raiseTask = defineTask<OwnEditor<ScreenIndex>>('raster/screens', 'raise', (heights, area, index) => {
  const { width } = area;
  const last = Math.min(area.row + area.height, BIN_ROWS * (index.starts.length - 1));
  for (let row = Math.max(area.row, 0), end = row; row < last; row = end) {
    const bin = Math.floor(row / BIN_ROWS);
    end = Math.min((bin + 1) * BIN_ROWS, last);
    const part = heights.subarray((row - area.row) * width, (end - area.row) * width);
    raiseInBin(part, { ...area, row, height: end - row }, index, bin);
  }
});
