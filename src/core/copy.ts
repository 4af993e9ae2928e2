const fill = globalThis.Buffer?.prototype.fill;

/**
 * Copies a view's bytes to `at` bytes into another, which it must not overlap. To or from shared memory, `set` and
 * `Buffer.copy` go a word at a time, whereas Node fills a buffer with a pattern at the speed of the memory.
 */
export function copyBytes(from: ArrayBufferView, to: ArrayBufferView, at: number): void {
  const source = new Uint8Array(from.buffer, from.byteOffset, from.byteLength);
  const target = new Uint8Array(to.buffer, to.byteOffset + at, from.byteLength);
  if (fill && source.length > 0) fill.call(target, source);
  else target.set(source);
}
