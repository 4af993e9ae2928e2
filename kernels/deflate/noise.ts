// Any other tile: one pass to count its symbols, and one to write them in codes that fit.
import { fitCodes, putCodeLengths } from './huffman';
import { COUNTS, closeStream, countSymbol, END_OF_BLOCK, openStream, putLiterals, repeat, SYMBOLS } from './stream';

/** Goes by sixteens: each is part of a run of the byte before, or else literals. */
function scan(from: usize, end: usize, writing: bool): void {
  let at = from;
  while (at < end) {
    const start = at;
    at += 16;
    while (at < end && v128.any_true(v128.xor(v128.load(at), v128.load8_splat(at - 1)))) at += 16;
    if (writing) putLiterals(start, at);
    else for (let byte = start; byte < at; byte++) countSymbol(load<u8>(byte));
    const literalsEnd = at;
    const last = v128.load8_splat(at - 1);
    while (at < end && !v128.any_true(v128.xor(v128.load(at), last))) at += 16;
    repeat(load<u8>(at - 1), i32(at - literalsEnd), u32(writing));
  }
}

function total(four: v128): u64 {
  const two = i64x2.add(i64x2.extend_low_i32x4_u(four), i64x2.extend_high_i32x4_u(four));
  return i64x2.extract_lane(two, 0) + i64x2.extract_lane(two, 1);
}

/** Writes the stream of `length` bytes, a multiple of 256, at `to`, and gives its end. */
export function deflateNoise(from: usize, length: u32, to: usize): usize {
  const end = from + length;
  memory.fill(COUNTS, 0, 4 * SYMBOLS);
  countSymbol(END_OF_BLOCK);
  scan(from, end, false);
  fitCodes();
  openStream(to);
  putCodeLengths();
  scan(from, end, true);

  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  while (from < end) {
    // Within 256 bytes, each byte counts toward the second sum once for itself and once for each after it.
    let plain = i32x4.splat(0);
    let weighted = i32x4.splat(0);
    let weights = i16x8(256, 255, 254, 253, 252, 251, 250, 249);
    for (const stop = from + 256; from < stop; from += 8, weights = i16x8.sub(weights, i16x8.splat(8))) {
      const eight = v128.load8x8_u(from);
      plain = i32x4.add(plain, i32x4.extadd_pairwise_i16x8_s(eight));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(eight, weights));
    }
    sumOfSums += 256 * sum + total(weighted);
    sum += total(plain);
  }
  return closeStream(sum, sumOfSums);
}
