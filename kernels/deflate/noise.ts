// Any other tile: one pass to count its symbols, and one to write them in codes that fit.
import { adler32 } from '../zlib/common';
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

/** Writes the stream of `length` bytes, a multiple of 16, at `to`, and gives its end. */
export function deflateNoise(from: usize, length: u32, to: usize): usize {
  const end = from + length;
  memory.fill(COUNTS, 0, 4 * SYMBOLS);
  countSymbol(END_OF_BLOCK);
  scan(from, end, false);
  fitCodes();
  openStream(to);
  putCodeLengths();
  scan(from, end, true);
  return closeStream(adler32(from, end));
}
