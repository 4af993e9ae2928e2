// A mask's tile in one pass, sixteen cells at a time. Each of a mask's three values has a code of two bits, so noisy
// cells are written all together, and only long runs become copies.
import { joinSums } from '../zlib/common';
import { putCodeLengths } from './huffman';
import { assignCodes, CODES, closeStream, END_OF_BLOCK, openStream, put, putSymbol, repeat, SYMBOLS } from './stream';

/** A run up to this long takes no more bits as literals than as a copy. */
const SHORT_RUN = 8;

/** The two halves of the Adler-32 checksum. */
let sum: u64 = 0;
let sumOfSums: u64 = 0;

/** The lengths fill the code space exactly. 0, 1 and 255 get the codes 00, 01 and 10. */
export function useMaskCodes(): void {
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    const literal = symbol < 2 || symbol === 255 ? 2 : symbol === 2 || symbol === END_OF_BLOCK ? 13 : 14;
    store<u32>(CODES + (symbol << 2), symbol <= END_OF_BLOCK ? literal : symbol < SYMBOLS - 1 ? 8 : 3);
  }
  assignCodes();
}

/** Whether 256 bytes are all the same as those of `same`, as most rows of a tile are. */
function holdsOnly(at: usize, same: v128): bool {
  let others = i8x16.splat(0);
  for (const end = at + 256; at < end; at += 64) {
    const front = v128.or(v128.xor(v128.load(at), same), v128.xor(v128.load(at, 16), same));
    const back = v128.or(v128.xor(v128.load(at, 32), same), v128.xor(v128.load(at, 48), same));
    others = v128.or(others, v128.or(front, back));
  }
  return !v128.any_true(others);
}

function sumRun(byte: u64, length: u64): void {
  sumOfSums += length * sum + ((byte * length * (length + 1)) >> 1);
  sum += length * byte;
}

/** Sums the first `count` of sixteen cells. Each counts toward the second sum for itself and for each after it. */
function sumCells(sixteen: v128, count: i32): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const cells = v128.and(sixteen, i8x16.lt_s(lanes, i8x16.splat(i8(count))));
  const front = i16x8.extend_low_i8x16_u(cells);
  const back = i16x8.extend_high_i8x16_u(cells);
  const weighted = i32x4.add(
    i32x4.dot_i16x8_s(front, i16x8(16, 15, 14, 13, 12, 11, 10, 9)),
    i32x4.dot_i16x8_s(back, i16x8(8, 7, 6, 5, 4, 3, 2, 1)),
  );
  // The plain sum needs 12 bits, so one total serves both.
  let both = i32x4.add(i32x4.shl(weighted, 12), i32x4.extadd_pairwise_i16x8_s(i16x8.add(front, back)));
  both = i32x4.add(both, v128.shuffle<i32>(both, both, 2, 3, 0, 1));
  const total = u32(i32x4.extract_lane(both, 0) + i32x4.extract_lane(both, 1));
  sumOfSums += u64(count) * sum + ((total >> 12) - (16 - count) * (total & 4095));
  sum += total & 4095;
}

/** Repeats the byte that was put last. */
function putRun(byte: u32, count: i32): void {
  const code = load<u32>(CODES + (byte << 2));
  if (count <= SHORT_RUN && (code & 15) === 2) put(((code >> 4) * 0x5555) & ((1 << (2 * count)) - 1), 2 * count);
  else repeat(byte, count, 1);
}

/** Puts the first `count` of the sixteen cells at `at` as literals. */
function putCells(at: usize, cells: v128, count: i32): void {
  const nodata = i8x16.eq(cells, i8x16.splat(-1));
  const visible = i8x16.eq(cells, i8x16.splat(1));
  if (i8x16.all_true(v128.or(v128.or(nodata, visible), i8x16.eq(cells, i8x16.splat(0))))) {
    const front = i8x16.shuffle(nodata, visible, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const back = i8x16.shuffle(nodata, visible, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    const codes = u32(i8x16.bitmask(front) | (i8x16.bitmask(back) << 16));
    put(u64(codes) & ((u64(1) << (2 * count)) - 1), 2 * count);
  } else for (let i = 0; i < count; i++) putSymbol(load<u8>(at + i));
}

/**
 * After `useMaskCodes`, writes a tile's stream at `to` and gives its end. The tile's first `width` × `height` bytes lie
 * at `from`, in rows `stride` apart; the rest is outside the image, and continues the runs. It reads 16 bytes past them.
 */
export function deflateMask(
  from: usize,
  stride: u32,
  width: i32,
  height: i32,
  tileWidth: i32,
  tileHeight: i32,
  to: usize,
): usize {
  openStream(to);
  putCodeLengths();
  let byte = load<u8>(from);
  putSymbol(byte);
  sum = 1 + u64(byte);
  sumOfSums = sum;
  // The cells before `written` are in the stream. Those from there to the current cell all equal `byte`.
  let written = 1;
  for (let row = 0; row < height; row++, from += stride) {
    if (width === 256 && holdsOnly(from, i8x16.splat(i8(byte)))) continue;
    for (let column = 0; column < width; ) {
      const others = i8x16.bitmask(i8x16.ne(v128.load(from + column), i8x16.splat(i8(byte))));
      // Pass on to the next change, and end the run there. In noise there is no run to end.
      if (!(others & 255) || written !== row * tileWidth + column) {
        column += ctz(others | 0x10000);
        if (others === 0 || column >= width) continue;
        putRun(byte, row * tileWidth + column - written);
        sumRun(byte, row * tileWidth + column - written);
      }

      // Write sixteen cells, unless their last change comes early and so may start a run.
      const cells = v128.load(from + column);
      const changes = i8x16.bitmask(i8x16.ne(cells, v128.load(from + column + 1))) & 0x7fff;
      let count = min(width - column, 16);
      if (changes < 128 && count === 16) count = 33 - clz(changes);
      putCells(from + column, cells, count);
      sumCells(cells, count);
      column += count;
      byte = load<u8>(from + column - 1);
      written = row * tileWidth + column;
    }
  }
  putRun(byte, tileWidth * tileHeight - written);
  sumRun(byte, tileWidth * tileHeight - written);
  return closeStream(joinSums(sum, sumOfSums));
}
