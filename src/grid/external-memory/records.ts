// Records of one to four doubles, the first of which is a whole number and their key, and their sorting in memory.
import { yieldToEventLoop } from '../../core/run.js';

/** Records gathered in memory. The caller sees to it that there is room. */
export class Records {
  readonly data: Float64Array;
  readonly width: number;
  /** How many doubles are in use. */
  length = 0;

  constructor(data: Float64Array, width: number) {
    this.data = data;
    this.width = width;
  }

  get room(): number {
    return this.data.length - this.length;
  }

  add(key: number, second = 0, third = 0, fourth = 0): void {
    const { data, width, length } = this;
    data[length] = key;
    if (width > 1) data[length + 1] = second;
    if (width > 2) data[length + 2] = third;
    if (width > 3) data[length + 3] = fourth;
    this.length = length + width;
  }

  /** Empties this, giving a view of what it held. */
  take(): Float64Array {
    const held = this.data.subarray(0, this.length);
    this.length = 0;
    return held;
  }
}

const MAX_BUCKETS = 1024;
/** So few records are sorted by insertion. */
const INSERTION_SORT_LIMIT = 24;
/** So many records are sorted without a pause. */
const UNINTERRUPTED_SORT_LIMIT = 2 ** 16;

const cursors = new Uint32Array(MAX_BUCKETS);
const boundsByDepth: Uint32Array[] = [];

function swap(data: Float64Array, width: number, a: number, b: number): void {
  for (let i = 0; i < width; i++) {
    const held = data[a + i];
    data[a + i] = data[b + i];
    data[b + i] = held;
  }
}

function sortByInsertion(data: Float64Array, width: number, first: number, end: number): void {
  for (let next = first + width; next < end; next += width) {
    for (let at = next; at > first && data[at - width] > data[at]; at -= width) swap(data, width, at - width, at);
  }
}

/**
 * Splits the range from `bounds[0]` to `bounds[1]`, in place, into buckets that each take an equal stretch of keys.
 * Leaves their bounds in `bounds` and gives their number, which is 0 when all keys are equal.
 */
function partition(data: Float64Array, width: number, bounds: Uint32Array): number {
  const first = bounds[0];
  const end = bounds[1];
  let lowest = data[first];
  let highest = lowest;
  for (let at = first; at < end; at += width) {
    if (data[at] < lowest) lowest = data[at];
    if (data[at] > highest) highest = data[at];
  }
  if (lowest === highest) return 0;
  const buckets = Math.min(MAX_BUCKETS, Math.ceil((end - first) / (2 * width)));
  const scale = (buckets - 0.5) / (highest - lowest);
  cursors.fill(0, 0, buckets);
  for (let at = first; at < end; at += width) cursors[((data[at] - lowest) * scale) | 0] += width;
  for (let bucket = 0; bucket < buckets; bucket++) {
    bounds[bucket + 1] = bounds[bucket] + cursors[bucket];
    cursors[bucket] = bounds[bucket];
  }
  // Each swap puts one record in its place. The one that it brings back waits for the next round, so that no swap has to
  // wait for the memory of the one before.
  for (let left = end - first; left > 0; ) {
    for (let bucket = 0; bucket < buckets; bucket++) {
      for (let at = cursors[bucket], stop = bounds[bucket + 1]; at < stop; at += width, left -= width) {
        const home = ((data[at] - lowest) * scale) | 0;
        swap(data, width, at, cursors[home]);
        cursors[home] += width;
      }
    }
  }
  return buckets;
}

function sortAtOnce(data: Float64Array, width: number, [first, end]: [number, number], depth: number): void {
  if (end - first <= INSERTION_SORT_LIMIT * width) {
    sortByInsertion(data, width, first, end);
    return;
  }
  boundsByDepth[depth] ??= new Uint32Array(MAX_BUCKETS + 1);
  const bounds = boundsByDepth[depth];
  bounds[0] = first;
  bounds[1] = end;
  const buckets = partition(data, width, bounds);
  for (let bucket = 0; bucket < buckets; bucket++) {
    const from = bounds[bucket];
    const to = bounds[bucket + 1];
    if (to - from > INSERTION_SORT_LIMIT * width) sortAtOnce(data, width, [from, to], depth + 1);
    else sortByInsertion(data, width, from, to);
  }
}

/** Sorts records by their keys, in place. Those with equal keys come in no set order. */
export async function sortRecords(data: Float64Array, width: number, signal: AbortSignal | undefined): Promise<void> {
  await yieldToEventLoop(signal);
  if (data.length <= UNINTERRUPTED_SORT_LIMIT * width) return sortAtOnce(data, width, [0, data.length], 0);
  const bounds = new Uint32Array(MAX_BUCKETS + 1);
  bounds[1] = data.length;
  const buckets = partition(data, width, bounds);
  for (let bucket = 0; bucket < buckets; bucket++) {
    await sortRecords(data.subarray(bounds[bucket], bounds[bucket + 1]), width, signal);
  }
}
