// Editors and a decoder for source.test.js, in a module of their own so that worker threads can load them.
import { isMainThread } from 'node:worker_threads';

/** Raises nodata and low ground to a level, and builds a wall along one column. */
export function floodAndWall(heights, { column, width }, { level, wall }) {
  for (let i = 0; i < heights.length; i++) {
    if (!(heights[i] > level)) heights[i] = level;
    if (column + (i % width) === wall) heights[i] += 40;
  }
}

export const ripple = (column, row) => Math.fround(9 * Math.sin(column / 7) * Math.cos(row / 11));

/** `calls` counts the blocks decoded on the calling thread and on workers. The first waits for a worker's. */
export const rippleDecoder =
  ({ calls }) =>
  ({ column, row, width, height }, scratch) => {
    Atomics.add(calls, isMainThread ? 0 : 1, 1);
    if (isMainThread && calls[0] === 1) Atomics.wait(calls, 1, 0, 20_000);
    Atomics.notify(calls, 1);
    const data = new Float32Array(scratch.buffer, scratch.byteOffset, width * height);
    for (let i = 0; i < data.length; i++) data[i] = ripple(column + (i % width), row + Math.floor(i / width));
    return { data, stride: width };
  };
