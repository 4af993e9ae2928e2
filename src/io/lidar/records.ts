// What the readers of plain and compressed points share.

export type Box = readonly [west: number, south: number, east: number, north: number];

/** Some whole point records, which last until the next batch, and the share of the reading that is then done. */
export interface Batch {
  records: Uint8Array;
  done: number;
}

export const BATCH_BYTES = 1 << 19;

export const overlaps = (a: Box, b: Box): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
