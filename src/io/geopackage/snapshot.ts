// A SQLite database as it was last saved, from "Database File Format" at sqlite.org. Nothing is written or locked.
import { type ByteSource, damaged, fileNameOf, findSidecar, invalid, readAll, viewOf } from '../bytes/byte-source.js';
import type { ReadContext } from '../text/read-text.js';
import { checkFileSize } from '../vector/features.js';

const [LOG_HEADER, FRAME_HEADER] = [32, 24];
/** Its last bit gives the byte order of the checksums. */
const LOG_MAGIC = 0x377f0682;
const JOURNAL_MAGIC = 0xd9d505f9;
/** The two bytes of the header that are 2 in write-ahead mode, and otherwise 1. */
const MODE_AT = 18;
const CLOSE_IT = 'Open it in QGIS or the program that wrote it, and close it.';

/** Copies a database, with the pages of every transaction that its write-ahead log has committed. */
function applyLog(database: Uint8Array, log: Uint8Array): Uint8Array {
  const view = viewOf(log);
  const sums = new Uint32Array(2);
  const addToSums = (from: number, length: number): void => {
    const isLittle = (log[3] & 1) === 0;
    for (let at = from; at < from + length; at += 8) {
      sums[0] += view.getUint32(at, isLittle) + sums[1];
      sums[1] += view.getUint32(at + 4, isLittle) + sums[0];
    }
  };
  const hasSumsAt = (at: number): boolean => sums.every((sum, i) => sum === view.getUint32(at + 4 * i));
  if (log.length >= LOG_HEADER) addToSums(0, 24);
  if (log.length < LOG_HEADER || (view.getUint32(0) & ~1) !== LOG_MAGIC || !hasSumsAt(24) || view.getUint32(8) % 512) {
    throw invalid('Its -wal file, which holds its latest changes, is damaged.', CLOSE_IT);
  }

  // Find the last commit. Frames with another salt or a wrong checksum are left over from earlier logs.
  const pageSize = view.getUint32(8);
  const step = FRAME_HEADER + pageSize;
  let [end, size] = [0, database.length];
  for (let at = LOG_HEADER; at + step <= log.length; at += step) {
    addToSums(at, 8);
    addToSums(at + FRAME_HEADER, pageSize);
    if (view.getBigUint64(at + 8) !== view.getBigUint64(16) || !hasSumsAt(at + 16)) break;
    if (view.getUint32(at + 4) > 0) [end, size] = [at + step, view.getUint32(at + 4) * pageSize];
  }
  if (size > database.length + log.length) throw invalid('Its -wal file belongs to a larger file.', CLOSE_IT);

  // Lay the pages over the database, in order.
  const bytes = new Uint8Array(size);
  bytes.set(database.subarray(0, size));
  for (let at = LOG_HEADER; at < end; at += step) {
    const place = (view.getUint32(at) - 1) * pageSize;
    if (place >= 0 && place < size) bytes.set(log.subarray(at + FRAME_HEADER, at + step), place);
  }
  return bytes;
}

/** Reads a database, with the changes in its -wal file, as one that needs no other file. */
export async function readSnapshot(source: ByteSource, { warn }: ReadContext): Promise<Uint8Array> {
  const head = await source.read(0, 100);
  if (head.length < 100 || !String.fromCharCode(...head).startsWith('SQLite format 3\0'))
    throw damaged('it does not start as a GeoPackage does');
  const journal = await findSidecar(source, '+-journal');
  if (journal && journal.size > 4 && viewOf(await journal.read(0, 4)).getUint32(0) === JOURNAL_MAGIC)
    throw invalid('A -journal file lies beside it, so a change to it is unfinished.', CLOSE_IT);
  const log = await findSidecar(source, '+-wal');
  if (!log && head[MODE_AT] === 2) {
    const name = `${fileNameOf(source.name)}-wal`;
    warn(
      `it keeps its latest changes in ${name} while it is open, and no such file came with it. If a program has it open, close that first.`,
      'AMBIGUOUS_INPUT',
    );
  }
  const database = await readAll(source);
  const bytes = log?.size ? applyLog(database, await readAll(checkFileSize(log))) : new Uint8Array(database);
  return bytes.fill(1, MODE_AT, MODE_AT + 2);
}
