// The zlib format (RFC 1950 and 1951), from one whole buffer to another.
import { adler32, reverseBits } from '../zlib/common';

const DAMAGED = -1;
const TOO_LONG = -2;

// A table entry holds the bits to consume (0-7), the length of the code alone (8-11), flags, and a value (16-31).
/** A length with extra bits, or the block's end, whose value is 0. */
const RARE: u32 = 1 << 12;
const LINK: u32 = 1 << 13;
const INVALID: u32 = 1 << 14;
const LITERAL: u32 = 1 << 15;

const MAX_CODE_LENGTH: u32 = 15;
const SYMBOL_BITS: u32 = 11;
const DISTANCE_BITS: u32 = 8;
const LENGTH_BITS: u32 = 7;

// Offsets in the first page, past the constants at 1024. Each table is followed by room for the tables of its longer codes.
const LENGTHS: usize = 1152;
const COUNTS: usize = 1536;
const NEXT_CODES: usize = 1600;
const SYMBOL_ENTRIES: usize = 2048;
const DISTANCE_ENTRIES: usize = 3200;
const LENGTH_ENTRIES: usize = 3328;
const MASKS: usize = 3456;
const SYMBOLS: usize = 4096;
const DISTANCES: usize = 32768;

const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

let input: usize = 0;
/** The bits of the byte at `input` that are used up. */
let used: u32 = 0;

function peek(): u32 {
  return load<u32>(input) >> used;
}

function take(count: u32): u32 {
  const value = peek() & ((1 << count) - 1);
  input += (used + count) >> 3;
  used = (used + count) & 7;
  return value;
}

function alignToByte(): void {
  take((8 - used) & 7);
}

/** Writes each symbol's table entry, all but the length of its code. */
function writeBaseEntries(): void {
  for (let i: u32 = 0; i < 256; i++) store<u32>(SYMBOL_ENTRIES + 4 * i, LITERAL | (i << 16));
  store<u32>(SYMBOL_ENTRIES + 4 * 256, RARE);
  for (let i: u32 = 0, base: u32 = 3; i < 31; i++) {
    const extra: u32 = i < 8 ? 0 : (i >> 2) - 1;
    store<u32>(
      SYMBOL_ENTRIES + 4 * (257 + i),
      i < 28 ? (base << 16) | extra | (extra ? RARE : 0) : i === 28 ? 258 << 16 : INVALID,
    );
    base += 1 << extra;
  }
  for (let i: u32 = 0, base: u32 = 1; i < 32; i++) {
    const extra: u32 = i < 4 ? 0 : (i >> 1) - 1;
    store<u32>(DISTANCE_ENTRIES + 4 * i, i < 30 ? (base << 16) | extra : INVALID);
    base += 1 << extra;
  }
  for (let i: u32 = 0; i < 32; i++) store<u32>(MASKS + 4 * i, (1 << i) - 1);
  for (let i: u32 = 0; i < 19; i++) store<u32>(LENGTH_ENTRIES + 4 * i, i << 16);
}

function fillEntries(table: usize, first: u32, step: u32, end: u32, entry: u32): void {
  for (let i = first; i < end; i += step) store<u32>(table + 4 * i, entry);
}

/** Finds the first canonical code of each length. False if the lengths ask for more codes than there are. */
function assignCodes(lengths: usize, count: u32): bool {
  memory.fill(COUNTS, 0, 64);
  for (let i: u32 = 0; i < count; i++) {
    const slot = COUNTS + 4 * <usize>load<u8>(lengths + i);
    store<u32>(slot, load<u32>(slot) + 1);
  }
  let code: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++) {
    store<u32>(NEXT_CODES + 4 * length, code);
    code = (code + load<u32>(COUNTS + 4 * length)) << 1;
  }
  return code <= 2 << MAX_CODE_LENGTH;
}

/**
 * Builds a table that the next `bits` bits of input index. A short code fills every entry that starts with it, and a
 * longer one is reached by a link to a second table. False if the lengths are damaged.
 */
function buildTable(table: usize, bits: u32, lengths: usize, count: u32, baseEntries: usize): bool {
  if (!assignCodes(lengths, count)) return false;
  const size: u32 = 1 << bits;
  const linkedSize: u32 = 1 << (MAX_CODE_LENGTH - bits);
  for (let i: u32 = 0; i < size; i += 4) v128.store(table + 4 * i, i32x4.splat(INVALID));
  let free = size;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    const length = <u32>load<u8>(lengths + symbol);
    if (length === 0) continue;
    const next = load<u32>(NEXT_CODES + 4 * length);
    store<u32>(NEXT_CODES + 4 * length, next + 1);
    const code = reverseBits(next, length);
    const entry = load<u32>(baseEntries + 4 * symbol) + length * 0x101;
    if (length <= bits) {
      fillEntries(table, code, 1 << length, size, entry);
      continue;
    }
    const slot = table + 4 * (code & (size - 1));
    if (!(load<u32>(slot) & LINK)) {
      store<u32>(slot, LINK | (free << 16));
      fillEntries(table, free, 1, free + linkedSize, INVALID);
      free += linkedSize;
    }
    fillEntries(table + 4 * (load<u32>(slot) >> 16), code >> bits, 1 << (length - bits), linkedSize, entry);
  }
  return true;
}

function buildTables(symbols: u32, distances: u32): bool {
  return (
    buildTable(SYMBOLS, SYMBOL_BITS, LENGTHS, symbols, SYMBOL_ENTRIES) &&
    buildTable(DISTANCES, DISTANCE_BITS, LENGTHS + symbols, distances, DISTANCE_ENTRIES)
  );
}

function useFixedCodes(): bool {
  memory.fill(LENGTHS, 8, 288);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + 288, 5, 32);
  return buildTables(288, 32);
}

/** Reads the description of a block's own codes, whose lengths are themselves coded. */
function readCodes(inputEnd: usize): bool {
  const symbols = take(5) + 257;
  const distances = take(5) + 1;
  const given = take(4) + 4;
  memory.fill(LENGTHS, 0, 19);
  for (let i: u32 = 0; i < given; i++) store<u8>(LENGTHS + <usize>load<u8>(LENGTH_ORDER + i), take(3));
  if (!buildTable(DISTANCES, LENGTH_BITS, LENGTHS, 19, LENGTH_ENTRIES)) return false;
  for (let i: u32 = 0; i < symbols + distances; ) {
    const entry = load<u32>(DISTANCES + 4 * (peek() & ((1 << LENGTH_BITS) - 1)));
    const symbol = entry >> 16;
    if (entry & INVALID || input > inputEnd || (symbol === 16 && i === 0)) return false;
    take(entry & 0xff);
    const length: u32 = symbol < 16 ? symbol : symbol === 16 ? load<u8>(LENGTHS + i - 1) : 0;
    const end = i + (symbol < 16 ? 1 : symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7));
    if (end > symbols + distances) return false;
    for (; i < end; i++) store<u8>(LENGTHS + i, length);
  }
  return buildTables(symbols, distances);
}

function symbolAt(bits: u64): u32 {
  return load<u32>((<u32>bits & ((1 << SYMBOL_BITS) - 1)) << 2, SYMBOLS);
}

function distanceAt(bits: u64): u32 {
  return load<u32>((<u32>bits & ((1 << DISTANCE_BITS) - 1)) << 2, DISTANCES);
}

function follow(table: usize, tableBits: u32, link: u32, bits: u64): u32 {
  return load<u32>(table + 4 * ((link >> 16) + ((<u32>bits & 0x7fff) >> tableBits)));
}

/** An entry's base value, plus the extra bits that follow its code. */
function withExtraBits(entry: u32, bits: u64): u32 {
  return (entry >> 16) + ((<u32>bits & load<u32>((entry & 0xff) << 2, MASKS)) >> ((entry >> 8) & 15));
}

/** Finishes a match whose first 16 bytes have been copied, rightly only as far as `distance`. */
function copyMatch(to: usize, distance: u32, length: u32): void {
  const from = to - distance;
  if (distance >= 16) {
    for (let i: u32 = 16; i < length; i += 16) v128.store(to + i, v128.load(from + i));
  } else if (distance === 1) {
    const run = v128.load8_splat(from);
    for (let i: u32 = 0; i < length; i += 16) v128.store(to + i, run);
  } else {
    for (let i: u32 = 0; i < length; i += distance) v128.store(to + i, v128.load(from));
  }
}

/** Decodes one block's symbols. Returns where the output has got to, or a failure. */
function readSymbols(inputEnd: usize, start: usize, first: usize, end: usize): isize {
  let out = first;
  let from = input + 7;
  let bits = load<u64>(input) >> used;
  // Only the low six bits of `bitCount` count, so whole entries are subtracted from it.
  let bitCount: u32 = 56 - used;
  const fromEnd = inputEnd + 8;
  while (out <= end) {
    if (from > fromEnd) return DAMAGED;
    let entry = inline.always(symbolAt(bits));
    // Refill to at least 56 bits, which is enough for three literals.
    bits |= load<u64>(from) << bitCount;
    from += (~bitCount >> 3) & 7;
    bitCount |= 56;
    if (entry & LITERAL) {
      store<u8>(out++, entry >> 16);
      bits >>= entry;
      bitCount -= entry;
      entry = inline.always(symbolAt(bits));
      if (entry & LITERAL) {
        store<u8>(out++, entry >> 16);
        bits >>= entry;
        bitCount -= entry;
        entry = inline.always(symbolAt(bits));
        if (entry & LITERAL) {
          store<u8>(out++, entry >> 16);
          bits >>= entry;
          bitCount -= entry;
          continue;
        }
      }
      bits |= load<u64>(from) << bitCount;
      from += (~bitCount >> 3) & 7;
      bitCount |= 56;
    }
    // Read a match's length, or else a literal with a long code or the block's end.
    let length = entry >> 16;
    if (entry & (LINK | RARE | INVALID)) {
      if (entry & LINK) entry = inline.always(follow(SYMBOLS, SYMBOL_BITS, entry, bits));
      if (entry & INVALID) return DAMAGED;
      length = inline.always(withExtraBits(entry, bits));
      if (entry & LITERAL || length === 0) {
        bits >>= entry;
        bitCount -= entry;
        if (entry & LITERAL) {
          store<u8>(out++, length);
          continue;
        }
        input = from - (((bitCount & 63) + 7) >> 3);
        used = (0 - bitCount) & 7;
        return out;
      }
    }
    bits >>= entry;
    bitCount -= entry;
    // Read its distance, and copy it.
    entry = inline.always(distanceAt(bits));
    if (entry & LINK) entry = inline.always(follow(DISTANCES, DISTANCE_BITS, entry, bits));
    const distance = inline.always(withExtraBits(entry, bits));
    bits >>= entry;
    bitCount -= entry;
    // An invalid code gives a distance of 0, which wraps. A refill leaves 64 true bits and a match takes at most 48,
    // so the next look-up need not wait for the next refill.
    if (distance - 1 >= <u32>(out - start)) return DAMAGED;
    v128.store(out, v128.load(out - distance));
    if (length > min<u32>(distance, 16)) inline.always(copyMatch(out, distance, length));
    out += length;
  }
  return TOO_LONG;
}

function copyStored(inputEnd: usize, out: usize, end: usize): isize {
  alignToByte();
  const length = take(16);
  if ((take(16) ^ 0xffff) !== length || input + length > inputEnd) return DAMAGED;
  if (out + length > end) return TOO_LONG;
  memory.copy(out, input, length);
  input += length;
  return out + length;
}

/** Returns the length of the output: -1 if the input is damaged, -2 if it holds more than `room` bytes. */
export function inflate(source: usize, length: usize, start: usize, room: usize): isize {
  const header = <u32>bswap<u16>(load<u16>(source));
  if (length < 6 || (header & 0x0f20) !== 0x0800 || header % 31 !== 0) return DAMAGED;
  writeBaseEntries();
  const inputEnd = source + length - 4;
  const end = start + room;
  let out: isize = start;
  input = source + 2;
  used = 0;
  for (let last: u32 = 0; !last; ) {
    last = take(1);
    const kind = take(2);
    if (kind === 0) out = copyStored(inputEnd, out, end);
    else if (kind === 1 ? useFixedCodes() : kind === 2 && readCodes(inputEnd)) {
      out = readSymbols(inputEnd, start, out, end);
    } else return DAMAGED;
    if (out < 0) return out;
    if (<usize>out > end) return TOO_LONG;
    if (input > inputEnd) return DAMAGED;
  }
  alignToByte();
  return input <= inputEnd && bswap<u32>(load<u32>(input)) === adler32(start, out) ? out - start : DAMAGED;
}
