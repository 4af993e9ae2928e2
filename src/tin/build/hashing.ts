// Finds equal items by hashing, in typed arrays: a Map holds neither tuples nor more than 2²⁴ keys.

/** Open addressing for the numbers of `count` items; -1 is a free slot. Its length is a power of two. */
export function createSlots(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(1.3 * count + 2))).fill(-1);
}

export function hashWord(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

/** For each point, the first that equals it in x and y, or with 3 `axes` in z too. */
export function findDuplicates(xyz: ArrayLike<number>, axes: 2 | 3): Uint32Array {
  const twins = new Uint32Array(xyz.length / 3);
  const slots = createSlots(twins.length);
  const mask = slots.length - 1;
  const same = (a: number, b: number): boolean =>
    xyz[a] === xyz[b] && xyz[a + 1] === xyz[b + 1] && (axes === 2 || xyz[a + 2] === xyz[b + 2]);
  for (let point = 0; point < twins.length; point++) {
    let hash = 0;
    for (let axis = 0; axis < axes; axis++) {
      // Adding 0 turns -0 into 0.
      number[0] = xyz[3 * point + axis] + 0;
      hash = hashWord(hashWord(hash, words[0]), words[1]);
    }
    let slot = hash & mask;
    while (slots[slot] >= 0 && !same(3 * slots[slot], 3 * point)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) slots[slot] = point;
    twins[point] = slots[slot];
  }
  return twins;
}

/** The place of each item when all are in order of their keys, which are below `limit`. */
export function ranksByKey(keys: Uint32Array, limit: number): Uint32Array {
  const next = new Uint32Array(limit + 1);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key < limit; key++) next[key + 1] += next[key];
  for (let i = 0; i < keys.length; i++) keys[i] = next[keys[i]]++;
  return keys;
}
