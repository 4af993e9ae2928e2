// TIFF's LZW. Each new string is the last one and the byte after it, and so already lies in the output: the table
// needs only the offset where each code's string was written.

const CLEAR: u32 = 256;
const END: u32 = 257;
const FIRST_FREE: u32 = 258;
const CODES: u32 = 4096;
/** In the first page. String n runs from offset n to offset n + 1, inclusive. */
const OFFSETS: usize = 4096;

let resumeBit: u32 = 0;
let resumeLength: usize = 0;

/** The bit after the last call's last Clear code, from which decoding can start afresh. */
export function lzwResumeBit(): u32 {
  return resumeBit;
}

/** The length of the output at that bit. */
export function lzwResumeLength(): usize {
  return resumeLength;
}

/** Decodes from `firstBit` until the input ends or `room` is full. Returns the output's length, or -1 for damage. */
export function lzw(source: usize, length: u32, start: usize, room: usize, firstBit: u32): isize {
  const end = start + room;
  let out = start;
  let width: u32 = 9;
  let next = FIRST_FREE;
  resumeBit = firstBit;
  resumeLength = 0;
  for (let bit = firstBit; out < end && bit + width <= 8 * length; ) {
    const code = (bswap<u32>(load<u32>(source + (bit >> 3))) << (bit & 7)) >> (32 - width);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      width = 9;
      next = FIRST_FREE;
      resumeBit = bit;
      resumeLength = out - start;
      continue;
    }
    if (code >= next) return -1;
    if (next <= CODES) store<u32>(4 * next++, out, OFFSETS);
    if (code < CLEAR) store<u8>(out++, code);
    else {
      const from = <usize>load<u32>(4 * code, OFFSETS);
      const last = <usize>load<u32>(4 * code, OFFSETS + 4);
      const count = min<usize>(last - from, end - out);
      for (let i: usize = 0; i < count; i += 16) v128.store(out + i, v128.load(from + i));
      // The last byte goes on its own, as it may be the first that was just written.
      store<u8>(out + count, load<u8>(last));
      out += count + 1;
    }
    if (next === 1 << width && width < 12) width++;
  }
  return min(out, end) - start;
}
