// Tells whether two machines hold the same files.
import { createCipheriv, createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import type { Item } from '../core/parallel/job.js';
import { defineTask } from '../core/parallel/tasks.js';
import { chooseThreads, type ShareOptions, shareOut } from '../core/parallel/threads.js';
import { MB } from '../core/units.js';

export type Checking = Partial<ShareOptions>;
type Piece = [path: string, start: number, end: number];

const PIECE_BYTES = 8 * MB;
const CHUNK_BYTES = MB / 4;
const PIECES_PER_THREAD = 4;
const MAX_KNOWN = 1000;
const known = new Map<string, string>();

/**
 * GMAC under a fixed key. It tells apart files that differ by accident, as a hash would, at several times the speed.
 * It is no defence against a forger, who would have to write to the worker's folder.
 */
function checkPieces(pieces: Piece[]): Item<string> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  return (index: number): string => {
    const [path, start, end] = pieces[index];
    const mac = createCipheriv('aes-128-gcm', 'sightline-files!', Buffer.alloc(12));
    const file = openSync(path, 'r');
    try {
      for (let at = start, count = 1; at < end && count > 0; at += count) {
        count = readSync(file, chunk, 0, Math.min(CHUNK_BYTES, end - at), at);
        mac.setAAD(chunk.subarray(0, count));
      }
    } finally {
      closeSync(file);
    }
    mac.final();
    return mac.getAuthTag().toString('hex');
  };
}

const checkTask = defineTask('cluster/checksum', 'check', checkPieces);

/** Of every byte of some files. It is remembered for as long as they stay untouched. */
export async function computeChecksum(paths: readonly string[], how: Checking): Promise<string> {
  const files = paths.map((path) => ({ path, stats: statSync(path) }));
  const stamp = JSON.stringify(
    files.map(({ path, stats }) => [path, stats.size, stats.mtimeMs, stats.ctimeMs, stats.ino]),
  );
  if (known.has(stamp)) return known.get(stamp) as string;
  const pieces: Piece[] = [];
  for (const { path, stats } of files) {
    for (let at = 0; at < stats.size; at += PIECE_BYTES)
      pieces.push([path, at, Math.min(at + PIECE_BYTES, stats.size)]);
  }
  const threads = await chooseThreads(how.threads, Math.min(pieces.length / PIECES_PER_THREAD, 2));
  const tags = await shareOut(checkTask, pieces, pieces.length, { ...how, threads });
  const checksum = createHash('sha256').update(tags.join()).digest('hex');
  if (known.size >= MAX_KNOWN) known.clear();
  known.set(stamp, checksum);
  return checksum;
}
