// Sorts records of a few numbers by tile, in fixed memory: they are gathered, ordered, and kept by the inputs, which
// move them to a scratch file when memory is short.
import { readExtent } from '#file-host';
import { type Extent, partOf } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';

/** The records that are gathered before they are kept, and the most that may be added between two calls of `makeRoom`. */
const GATHERED = 1 << 17;
const HEADROOM = 1 << 18;

type Numbers = Float32Array | Float64Array;

/** Reads back what the inputs have kept, as one array. */
export function readKept<Kept extends Numbers>(extents: readonly Extent[], Type: new (b: ArrayBuffer) => Kept): Kept {
  const bytes = new Uint8Array(extents.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const extent of extents) {
    readExtent(extent, bytes.subarray(at, at + extent.length), 'the scratch file');
    at += extent.length;
  }
  return new Type(bytes.buffer);
}

export const keepNumbers = (inputs: Inputs, numbers: Numbers): Promise<Extent> =>
  inputs.keep([new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength)]);

export class Buckets {
  /** Write a record here, at the place that `add` gives. */
  readonly records: Numbers;
  private readonly ordered: Numbers;
  /** For each record, the extents of its tile. */
  private readonly owners: Extent[][] = [];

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
    return (this.owners.push(owner) - 1) * this.fields;
  }

  async makeRoom(): Promise<void> {
    if (this.owners.length >= GATHERED) await this.flush();
  }

  async flush(): Promise<void> {
    const { owners, records, ordered, fields } = this;
    // Count each tile's numbers, lay the tiles end to end, and copy each record to its tile's next place.
    const runs = new Map<Extent[], { length: number; end: number }>();
    for (const owner of owners) {
      const run = runs.get(owner);
      if (run) run.length += fields;
      else runs.set(owner, { length: fields, end: 0 });
    }
    let total = 0;
    for (const run of runs.values()) {
      run.end = total;
      total += run.length;
    }
    for (let i = 0; i < owners.length; i++) {
      const run = runs.get(owners[i]) as { end: number };
      for (let field = 0; field < fields; field++) ordered[run.end++] = records[i * fields + field];
    }
    const kept = await keepNumbers(this.inputs, ordered.subarray(0, total));
    const size = ordered.BYTES_PER_ELEMENT;
    for (const [owner, { length, end }] of runs) owner.push(partOf(kept, (end - length) * size, length * size));
    owners.length = 0;
  }
}
