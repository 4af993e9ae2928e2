// Hands out the memory that all threads share. Its state lies in that memory, as globals belong to one thread.

const LOCK: usize = 32768;
const TOP: usize = LOCK + 4;
const LIMIT: usize = LOCK + 8;
const FULL: usize = LOCK + 12;
/** The first free block of each size, by the size's logarithm. */
const FREE_LISTS: usize = LOCK + 64;
const ROW_LOCKS: usize = LOCK + 256;
const START: u32 = 65536;
/** Growing is slow, and pages cost nothing until they are touched. */
const SPARE_PAGES: i32 = 256;

export function resetHeap(limit: u32): void {
  memory.fill(LOCK, 0, 256 + 64 * 64);
  store<u32>(TOP, START);
  store<u32>(LIMIT, limit);
}

export function isHeapFull(): bool {
  return load<bool>(FULL);
}

/** The lock of a row of sums. Rows 64 apart share one, and each has a cache line to itself. */
export function rowLock(row: i32): usize {
  return ROW_LOCKS + ((row & 63) << 6);
}

export function lock(at: usize): void {
  while (atomic.cmpxchg<i32>(at, 0, 1) !== 0) {
    // It is held for microseconds at most.
  }
}

export function unlock(at: usize): void {
  atomic.store<i32>(at, 0);
}

/** Catches up with another thread's growing of the memory, which an engine may tell this one of only later. */
export function noticeGrowth(): void {
  if (u32(memory.size()) <= load<u32>(TOP) >> 16) memory.grow(0);
}

/** Memory for the rest of the job, on a cache line's edge and not cleared. Traps when the heap is full. */
export function reserve(bytes: u32): usize {
  lock(LOCK);
  const start = load<u32>(TOP);
  const end = (u64(start) + u64(bytes) + 63) & ~63;
  noticeGrowth();
  const missing = i32(end >> 16) + 1 - memory.size();
  const fits = end <= u64(load<u32>(LIMIT)) && (missing <= 0 || memory.grow(missing + SPARE_PAGES) >= 0);
  if (fits) store<u32>(TOP, u32(end));
  else store<bool>(FULL, true);
  unlock(LOCK);
  if (!fits) unreachable();
  return start;
}

/** The logarithm of the size of the block that holds `bytes`. */
export function chooseSizeClass(bytes: u32): u32 {
  return 32 - clz<u32>(max<u32>(bytes, 256) - 1);
}

/** A thread keeps the blocks of the two smallest sizes that it frees until `returnSpares`, so it seldom locks. */
let spareA: usize = 0;
let spareB: usize = 0;

export function allocate(sizeClass: u32): usize {
  const spare = sizeClass === 8 ? spareA : sizeClass === 9 ? spareB : 0;
  if (spare) {
    if (sizeClass === 8) spareA = load<u32>(spare);
    else spareB = load<u32>(spare);
    return spare;
  }
  const list = FREE_LISTS + (sizeClass << 2);
  lock(LOCK);
  noticeGrowth();
  const block = load<u32>(list);
  if (block) store<u32>(list, load<u32>(block));
  unlock(LOCK);
  return block ? usize(block) : reserve(1 << sizeClass);
}

function releaseShared(block: usize, sizeClass: u32): void {
  const list = FREE_LISTS + (sizeClass << 2);
  lock(LOCK);
  store<u32>(block, load<u32>(list));
  store<u32>(list, block);
  unlock(LOCK);
}

export function release(block: usize, sizeClass: u32): void {
  store<u32>(block, sizeClass === 8 ? spareA : spareB);
  if (sizeClass === 8) spareA = block;
  else if (sizeClass === 9) spareB = block;
  else releaseShared(block, sizeClass);
}

export function returnSpares(): void {
  while (spareA) releaseShared(allocate(8), 8);
  while (spareB) releaseShared(allocate(9), 9);
}
