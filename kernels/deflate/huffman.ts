// Codes fitted to one block.
import { reverseBits } from '../zlib/common';
import { assignCodes, CODES, COUNTS, put, SYMBOLS } from './stream';

/** The used symbols as weight · 512 + symbol, lightest first. */
const LEAVES = memory.data(4 * SYMBOLS, 4);
const WEIGHTS = memory.data(8 * SYMBOLS, 4);
/** Each node's parent, and later its depth. */
const PARENTS = memory.data(8 * SYMBOLS, 4);

function get(table: usize, index: i32): i32 {
  return load<i32>(table + (index << 2));
}

function set(table: usize, index: i32, value: i32): void {
  store<i32>(table + (index << 2), value);
}

/** A code of 16 bits needs a symbol rarer than one in 2584, a Fibonacci number, so rarer ones are given more weight. */
function sortLeaves(): i32 {
  let total = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) total += get(COUNTS, symbol);
  let count = 0;
  for (let symbol = 0; symbol < SYMBOLS; symbol++) {
    if (get(COUNTS, symbol) === 0) continue;
    const leaf = (max(get(COUNTS, symbol), total / 1500 + 1) << 9) | symbol;
    let place = count++;
    for (; place > 0 && get(LEAVES, place - 1) > leaf; place--) set(LEAVES, place, get(LEAVES, place - 1));
    set(LEAVES, place, leaf);
  }
  return count;
}

/** Huffman's method, with one queue of leaves and one of joined nodes. At least two symbols are in use. */
function fitLengths(): void {
  const count = sortLeaves();
  const root = 2 * count - 2;
  for (let i = 0; i < count; i++) set(WEIGHTS, i, get(LEAVES, i) >> 9);
  for (let node = count, leaf = 0, joined = count; node <= root; node++) {
    let weight = 0;
    for (let child = 0; child < 2; child++) {
      const isLeaf = leaf < count && (joined === node || get(WEIGHTS, leaf) <= get(WEIGHTS, joined));
      const lightest = isLeaf ? leaf++ : joined++;
      weight += get(WEIGHTS, lightest);
      set(PARENTS, lightest, node);
    }
    set(WEIGHTS, node, weight);
  }
  set(PARENTS, root, 0);
  for (let node = root - 1; node >= 0; node--) set(PARENTS, node, get(PARENTS, get(PARENTS, node)) + 1);
  memory.fill(CODES, 0, 4 * SYMBOLS);
  for (let i = 0; i < count; i++) set(CODES, get(LEAVES, i) & 511, get(PARENTS, i));
}

/** Makes codes from the counts. */
export function fitCodes(): void {
  fitLengths();
  assignCodes();
}

/** Writes the description of the codes. The one distance has a code of one bit. */
export function putCodeLengths(): void {
  put(SYMBOLS - 257, 5);
  put(0, 5);
  // Each length from 0 to 15 is written in four bits. The three codes for repeats, which are listed first, go unused.
  put(15, 4);
  for (let i = 0; i < 19; i++) put(i < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOLS; symbol++) put(reverseBits(get(CODES, symbol) & 15, 4), 4);
  put(reverseBits(1, 4), 4);
}
