// Fills polygons pixel by pixel, without smoothing, so that neighbouring triangles show no seam and no overlap.
//
//      ╱‾‾╲
//   ──×━━━━×──   A line through each row's pixel centres crosses the border (×), and is filled between each pair.
//     ╲____╱
import type { PixelView } from './relief.js';

/** Gathers one polygon's corners, in map coordinates, then marks the pixels whose centres it holds. */
export class ScanlineFiller {
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];
  private readonly crossings: number[] = [];
  private count = 0;
  private top = Infinity;
  private bottom = -Infinity;

  constructor(private readonly view: PixelView) {}

  addCorner(x: number, y: number): void {
    const t = this.view.transform;
    const area = t[1] * t[5] - t[2] * t[4];
    const row = ((y - t[3]) * t[1] - (x - t[0]) * t[4]) / area;
    this.xs[this.count] = ((x - t[0]) * t[5] - (y - t[3]) * t[2]) / area;
    this.ys[this.count++] = row;
    if (row < this.top) this.top = row;
    if (row > this.bottom) this.bottom = row;
  }

  /** Sets the pixels inside to `value`, and starts the next polygon. */
  fill(pixels: Uint8Array, value: number): void {
    const { width, height } = this.view;
    const end = Math.min(Math.ceil(this.bottom - 0.5), height);
    for (let row = Math.max(Math.ceil(this.top - 0.5), 0); row < end; row++) {
      const found = this.findCrossings(row + 0.5);
      for (let i = 0; i < found; i += 2) {
        const last = Math.min(Math.ceil(this.crossings[i + 1] - 0.5), width);
        for (let x = Math.max(Math.ceil(this.crossings[i] - 0.5), 0); x < last; x++) pixels[row * width + x] = value;
      }
    }
    this.count = 0;
    this.top = Infinity;
    this.bottom = -Infinity;
  }

  /** Lists, from the left, where the border crosses a level line. */
  private findCrossings(y: number): number {
    const { xs, ys, crossings, count } = this;
    let found = 0;
    for (let i = 0, j = count - 1; i < count; j = i++) {
      if (ys[i] <= y === ys[j] <= y) continue;
      // Two neighbours must round their shared edge alike, so it is always followed downward.
      const upper = ys[i] < ys[j] ? i : j;
      const lower = i + j - upper;
      const x = xs[upper] + ((y - ys[upper]) * (xs[lower] - xs[upper])) / (ys[lower] - ys[upper]);
      let place = found++;
      for (; place > 0 && crossings[place - 1] > x; place--) crossings[place] = crossings[place - 1];
      crossings[place] = x;
    }
    return found;
  }
}
