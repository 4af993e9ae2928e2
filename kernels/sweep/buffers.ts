// A thread's scratch space for the current layers. Buffers 0 to 3 take the layers' heights in turn.
import { gather, kFirst } from './octant';
import { surface } from './scene';
import { highCell, lowCell, MAX_FINAL_WIDTH } from './span';

export const SLOPES = 4;
export const TARGET_GROUND = 5;
export const DISTANCES = 6;
export const MARKS = 7;
/** The last, as it is longer than the rest. */
export const CANDIDATE = 8;

const BUFFER_BYTES: usize = 8 * (MAX_FINAL_WIDTH + 10);
let buffers: usize = 0;

export function setLayerBuffers(at: usize): void {
  buffers = at;
}

/** A buffer, shifted so that cell j lies at 8 j in it. */
export function buffer(index: i32, low: i32): usize {
  return buffers + usize(index) * BUFFER_BYTES - (low << 3);
}

/** The first of the unbroken run of layers that have been gathered. The last four are in their buffers. */
export let gathered = 0;

/** Starts a new run at layer k. */
export function gatherFrom(k: i32): void {
  gathered = k;
}

/** Fills layer k's buffer, and gives its greatest height. */
export function gatherLayer(k: i32): f64 {
  return gather(surface, k, lowCell(k), highCell(k), layerBuffer(k));
}

export function layerBuffer(k: i32): usize {
  return buffer(k & 3, lowCell(k));
}

/** The heights of a layer just behind the current one. */
export function gatherBehind(k: i32): usize {
  while (gathered > k) gatherLayer(--gathered);
  return layerBuffer(k);
}

/** The heights of the layer before k, or 0 if it is outside the window. */
export function layerBefore(k: i32): usize {
  return k <= kFirst || lowCell(k - 1) > highCell(k - 1) ? 0 : gatherBehind(k - 1);
}
