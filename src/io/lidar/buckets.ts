// Sorts records of a few numbers by tile, in fixed memory: they are gathered, ordered, and kept by the inputs, which
// move them to a scratch file when memory is short.
import { readExtent } from '#file-host';
import { type Extent, partOf } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';

/** The records that are gathered before they are kept, and the most that may be added between two calls of `makeRoom`. */
const GATHERED = 1 << 17;
const HEADROOM = 1 << 18;

type Numbers = Float32Array | Float64Array;

type NumbersType<Kept> = { new (buffer: ArrayBuffer, at: number, length: number): Kept; BYTES_PER_ELEMENT: number };

/**
 * Memory that is used again and again. A new array for each tile would be freed too late to stay within `memory`.
 * Each array that it gives lasts until the next, and is not cleared.
 */
export class Reused {
  private buffer = new ArrayBuffer(0);

  take<Kept>(Type: NumbersType<Kept>, length: number): Kept {
    const bytes = length * Type.BYTES_PER_ELEMENT;
    if (bytes > this.buffer.byteLength) this.buffer = new ArrayBuffer(Math.ceil(1.25 * bytes));
    return new Type(this.buffer, 0, length);
  }

  /** Reads back what the inputs have kept, as one array. */
  read<Kept>(Type: NumbersType<Kept>, extents: readonly Extent[]): Kept {
    const total = extents.reduce((sum, { length }) => sum + length, 0);
    const bytes = this.take(Uint8Array, total);
    let at = 0;
    for (const extent of extents) {
      readExtent(extent, bytes.subarray(at, at + extent.length), 'the scratch file');
      at += extent.length;
    }
    return this.take(Type, total / Type.BYTES_PER_ELEMENT);
  }
}

export const keepNumbers = (inputs: Inputs, numbers: Numbers): Promise<Extent> =>
  inputs.keep([new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength)]);

export class Buckets {
  /** Write a record here, at the place that `add` gives. */
  readonly records: Numbers;
  private readonly ordered: Numbers;
  /** For each record, the extents of its tile. */
  private readonly owners: Extent[][] = [];
  private count = 0;

  constructor(
    private readonly inputs: Inputs,
    Type: new (length: number) => Numbers,
    private readonly fields: number,
  ) {
    this.records = new Type(fields * (GATHERED + HEADROOM));
    this.ordered = new Type(this.records.length);
  }

  /** Adds a record, whose bytes will join these extents. */
  add(owner: Extent[]): number {
    this.owners[this.count] = owner;
    return this.count++ * this.fields;
  }

  async makeRoom(): Promise<void> {
    if (this.count >= GATHERED) await this.flush();
  }

  async flush(): Promise<void> {
    const { owners, count, records, ordered, fields } = this;
    // Count each tile's numbers, lay the tiles end to end, and copy each record to its tile's next place.
    const runs = new Map<Extent[], { length: number; end: number }>();
    for (let i = 0; i < count; i++) {
      const run = runs.get(owners[i]);
      if (run) run.length += fields;
      else runs.set(owners[i], { length: fields, end: 0 });
    }
    let total = 0;
    for (const run of runs.values()) {
      run.end = total;
      total += run.length;
    }
    for (let i = 0; i < count; i++) {
      const run = runs.get(owners[i]) as { end: number };
      for (let field = 0; field < fields; field++) ordered[run.end++] = records[i * fields + field];
    }
    const kept = await keepNumbers(this.inputs, ordered.subarray(0, total));
    const size = ordered.BYTES_PER_ELEMENT;
    for (const [owner, { length, end }] of runs) owner.push(partOf(kept, (end - length) * size, length * size));
    this.count = 0;
  }
}
