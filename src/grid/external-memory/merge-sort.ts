// External merge sort: sorted runs as large as memory, then passes that each merge as many as memory has blocks for.
import type { Disk, Stream } from './disk.js';
import { Records, sortRecords } from './records.js';

/** A run that is being merged. */
interface Cursor {
  blocks: AsyncGenerator<Float64Array>;
  data: Float64Array;
  at: number;
  key: number;
}

/** Moves a cursor to its next block, and says whether it has one. */
async function refill(cursor: Cursor): Promise<boolean> {
  const next = await cursor.blocks.next();
  if (next.done) return false;
  cursor.data = next.value;
  cursor.at = 0;
  cursor.key = next.value[0];
  return true;
}

/** Restores the heap's order after its top has changed. */
function siftDown(heap: Cursor[]): void {
  const cursor = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].key < heap[child].key) child++;
    if (heap[child].key >= cursor.key) break;
    heap[at] = heap[child];
  }
  heap[at] = cursor;
}

/** Moves the least records to `merged` until that is full or the top cursor's block is used up. */
function moveLeast(heap: Cursor[], merged: Records): void {
  const { data: to, width } = merged;
  let { length } = merged;
  while (length < to.length) {
    siftDown(heap);
    const cursor = heap[0];
    const { data, at } = cursor;
    for (let i = 0; i < width; i++) to[length++] = data[at + i];
    cursor.at = at + width;
    if (cursor.at === data.length) break;
    cursor.key = data[at + width];
  }
  merged.length = length;
}

export class MergeSort {
  /** Where records are added, up to a block of them after each `makeRoom`. */
  readonly records: Records;
  private readonly disk: Disk;
  private runs: Stream[] = [];

  /** `memory` is three blocks or more. It is in use from the first record added to the last one given back. */
  constructor(disk: Disk, memory: Float64Array, width: number) {
    this.disk = disk;
    this.records = new Records(memory, width);
  }

  /** The doubles that were added. */
  get length(): number {
    return this.runs.reduce((sum, run) => sum + run.length, this.records.length);
  }

  async makeRoom(): Promise<void> {
    if (this.records.room < this.disk.block) await this.writeRun();
  }

  /** Gives all records in order, a block at a time. */
  async *sorted(): AsyncGenerator<Float64Array> {
    await this.mergeDownTo(this.fanIn);
    yield* this.merge(this.runs);
  }

  /** Gives all records in order as one stream. */
  async sortedStream(): Promise<Stream> {
    await this.mergeDownTo(1);
    return this.runs[0] ?? this.disk.create();
  }

  private get fanIn(): number {
    return Math.floor(this.records.data.length / this.disk.block) - 1;
  }

  private async writeRun(): Promise<void> {
    const data = this.records.take();
    if (data.length === 0) return;
    const run = await this.disk.create();
    this.runs.push(run);
    await sortRecords(data, this.records.width, this.disk.signal);
    await this.disk.append(run, data);
  }

  /** Makes passes over the runs until at most so many are left. */
  private async mergeDownTo(most: number): Promise<void> {
    await this.writeRun();
    while (this.runs.length > most) {
      const waiting = this.runs;
      this.runs = [];
      while (waiting.length > 1) {
        const run = await this.disk.create();
        for await (const data of this.merge(waiting.splice(0, this.fanIn))) await this.disk.append(run, data);
        this.runs.push(run);
      }
      this.runs.push(...waiting);
    }
  }

  /** Gives the records of some runs in order, and removes the runs. */
  private async *merge(runs: Stream[]): AsyncGenerator<Float64Array> {
    const { disk } = this;
    const { data: memory, width } = this.records;
    const merged = new Records(disk.blockIn(memory, runs.length), width);
    const heap: Cursor[] = [];
    for (const [i, run] of runs.entries()) {
      const data = disk.blockIn(memory, i);
      heap.push({ blocks: disk.scan(run, data), data, at: 0, key: -Infinity });
      await refill(heap[i]);
    }
    heap.sort((a, b) => a.key - b.key);
    while (heap.length > 0) {
      moveLeast(heap, merged);
      if (heap[0].at === heap[0].data.length && !(await refill(heap[0]))) {
        heap[0] = heap[heap.length - 1];
        heap.pop();
      }
      if (merged.room === 0 || heap.length === 0) yield merged.take();
    }
    for (const run of runs) await disk.remove(run);
  }
}
