// Writes one zlib stream of one block.
import { reverseBits } from '../zlib/common';

export const SYMBOLS = 286;
export const END_OF_BLOCK = 256;
const MAX_COPY = 258;

/** Each symbol's code, in the order that its bits are written, times 16, plus its length. */
export const CODES = memory.data(4 * SYMBOLS, 4);
/** How often each symbol is used. */
export const COUNTS = memory.data(4 * SYMBOLS, 4);

let out: usize = 0;
let pending: u64 = 0;
let pendingBits: u64 = 0;

/** At most 56 bits. */
export function put(value: u64, bits: u32): void {
  const all = pending | (value << pendingBits);
  const count = pendingBits + bits;
  store<u64>(out, all);
  out += usize(count >> 3);
  pending = all >> (count & 56);
  pendingBits = count & 7;
}

export function putSymbol(symbol: u32): void {
  const code = load<u32>(CODES + (symbol << 2));
  put(code >> 4, code & 15);
}

/** Puts each byte from `from` to `end`, an even number of them. */
export function putLiterals(from: usize, end: usize): void {
  let at = out;
  let all = pending;
  let count = pendingBits;
  for (; from < end; from += 2) {
    const first = load<u32>(CODES + (u32(load<u8>(from)) << 2));
    const second = load<u32>(CODES + (u32(load<u8>(from, 1)) << 2));
    all |= u64((first >> 4) | ((second >> 4) << (first & 15))) << count;
    count += (first & 15) + (second & 15);
    store<u64>(at, all);
    at += usize(count >> 3);
    all >>= count & 56;
    count &= 7;
  }
  out = at;
  pending = all;
  pendingBits = count;
}

export function countSymbol(symbol: u32): void {
  store<u32>(COUNTS + (symbol << 2), load<u32>(COUNTS + (symbol << 2)) + 1);
}

/**
 * Repeats `byte`, which was put last, `count` more times. The code for a distance of 1 is `distanceBits` zeros; with
 * none, the symbols are only counted.
 */
export function repeat(byte: u32, count: i32, distanceBits: u32): void {
  while (count > 0) {
    const length = count < 3 ? 1 : min(count, MAX_COPY);
    const over = u32(length - 3);
    const extra = length < 11 || length === MAX_COPY ? 0 : 29 - clz(over);
    const symbol = length === 1 ? byte : length === MAX_COPY ? 285 : 257 + 4 * extra + (over >> extra);
    count -= length;
    if (distanceBits === 0) countSymbol(symbol);
    else {
      putSymbol(symbol);
      if (length > 1) put(over & ((1 << extra) - 1), extra + distanceBits);
    }
  }
}

/** Turns the lengths in `CODES` into the codes that Deflate derives from them. */
export function assignCodes(): void {
  for (let bits: u32 = 1, code: u32 = 0; bits < 16; bits++, code <<= 1) {
    for (let at = CODES; at < CODES + 4 * SYMBOLS; at += 4) {
      if ((load<u32>(at) & 15) === bits) store<u32>(at, (reverseBits(code++, bits) << 4) | bits);
    }
  }
}

/** Writes the zlib header, and that of a last block with codes of its own. */
export function openStream(to: usize): void {
  out = to;
  pending = 0;
  pendingBits = 0;
  put(0x0178, 16);
  put(0b101, 3);
}

/** Takes the Adler-32 checksum, and gives the stream's end. */
export function closeStream(checksum: u32): usize {
  putSymbol(END_OF_BLOCK);
  put(0, u32(-i32(pendingBits) & 7));
  store<u32>(out, bswap<u32>(checksum));
  return out + 4;
}
