import { sharedBuffer } from '../core/parallel/threads.js';

/** A list of doubles that grows. */
export class NumberList {
  data = new Float64Array(256);
  length = 0;

  /** Adds `count` places, and gives the first. Read `data` only afterwards, as it may have moved. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.data.length) this.grow();
    return at;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  push3(a: number, b: number, c: number): void {
    const at = this.extend(3);
    const { data } = this;
    data[at] = a;
    data[at + 1] = b;
    data[at + 2] = c;
  }

  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }

  /** Empties the list into memory that passes between threads without a copy. */
  take(): Float64Array {
    const taken = new Float64Array(sharedBuffer(8 * this.length));
    taken.set(this.view());
    this.length = 0;
    return taken;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.length);
    larger.set(this.data);
    this.data = larger;
  }
}
