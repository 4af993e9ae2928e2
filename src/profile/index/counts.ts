import type { Side } from './side.js';

/** How many vertices each one sees to its left and to its right. */
export interface Counts {
  left: Uint32Array;
  right: Uint32Array;
}

/** The counts that grow when a side sees across its split. */
export const countsAcross = (counts: Counts, side: Side): Uint32Array => (side.step > 0 ? counts.right : counts.left);
