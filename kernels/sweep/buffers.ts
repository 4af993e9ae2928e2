// A thread's scratch space for the layer in hand. Buffers 0 and 1 take the layers' heights in turn.
import { WIDEST } from './span';

export const SLOPES = 2;
export const FEET = 3;
export const DISTANCES = 4;
export const MARKS = 5;
/** The last, as it is longer than the rest. */
export const OFFER = 6;

const BUFFER_BYTES: usize = 8 * (WIDEST + 8);
let buffers: usize = 0;

export function setLayerBuffers(at: usize): void {
  buffers = at;
}

/** A buffer, shifted so that cell j lies at 8 j in it. */
export function buffer(index: i32, low: i32): usize {
  return buffers + usize(index) * BUFFER_BYTES - (low << 3);
}
