// What web sources need from Node: its environment, and a cache on disk. `host.browser.ts` has the same exports.
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { option } from '../../core/errors.js';
import type { WarningHandler } from '../../core/warnings.js';
import { pathOf } from '../bytes/file-host.node.js';
import { writeFailure } from '../files/failures.js';
import { replace } from '../files/replace.js';

export interface CacheEntry {
  bytes: Uint8Array;
  /** When it should be fetched again, as `Date.now()` counts. */
  expires: number;
}

export interface Cache {
  readonly folder: string;
  has(key: string): boolean;
  get(key: string): CacheEntry | undefined;
  set(key: string, entry: CacheEntry): void;
}

export const readVariable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

export const isMissing = (path: string): boolean => !existsSync(pathOf(path));

/** Only files with such names are ever deleted, since the folder may hold the user's own. */
const OWN_FILE = /^[\da-f]{64}\.tile(\.[\da-f-]{36})?$/;
/** A file holds the bytes, their expiry as a double, and the SHA-256 of both. */
const [EXPIRY_BYTES, HASH_BYTES] = [8, 32];
/** The share of its limit that a run may add to the cache before it measures the folder again. */
const SLACK = 0.1;

const hash = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

function findUserCache(): string {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches');
  const [variable, usual] =
    process.platform === 'win32' ? ['LOCALAPPDATA', 'AppData/Local'] : ['XDG_CACHE_HOME', '.cache'];
  return readVariable(variable) ?? join(homedir(), usual);
}

/**
 * Runs share the folder without locks. A file gets its name only when it is complete, and is read in one go, so another
 * run may replace or delete it at any time.
 */
class FolderCache implements Cache {
  /** The bytes that may be added before the folder is measured again. */
  private room = 0;
  private isWritable = true;

  constructor(
    readonly folder: string,
    private readonly limit: number,
    private readonly warn: WarningHandler,
  ) {}

  has(key: string): boolean {
    return existsSync(this.locate(key));
  }

  get(key: string): CacheEntry | undefined {
    const path = this.locate(key);
    let file: Buffer | undefined;
    try {
      file = readFileSync(path);
      utimesSync(path, new Date(), new Date());
    } catch {
      // What cannot be read is fetched again, and a read-only cache still serves.
    }
    const body = file?.subarray(0, -HASH_BYTES);
    if (!file || !body || body.length < EXPIRY_BYTES || !hash(body).equals(file.subarray(-HASH_BYTES)))
      return undefined;
    const length = body.length - EXPIRY_BYTES;
    return { bytes: new Uint8Array(body.buffer, body.byteOffset, length), expires: body.readDoubleLE(length) };
  }

  set(key: string, { bytes, expires }: CacheEntry): void {
    const body = Buffer.concat([bytes], bytes.length + EXPIRY_BYTES);
    body.writeDoubleLE(expires, bytes.length);
    const size = body.length + HASH_BYTES;
    if (!this.isWritable || size > this.limit) return;
    const path = this.locate(key);
    const draft = `${path}.${randomUUID()}`;
    try {
      if (size > this.room) this.makeRoom(Math.max(size, SLACK * this.limit));
      this.room -= size;
      writeFileSync(draft, Buffer.concat([body, hash(body)]));
      replace(path, draft);
    } catch (error) {
      if (existsSync(draft)) rmSync(draft, { force: true });
      // Another run may have deleted the draft to make room.
      if ((error as NodeJS.ErrnoException).syscall === 'rename') return;
      this.isWritable = false;
      const { message } = writeFailure(this.folder, error) as Error;
      this.warn(`Tiles are not being kept in ${option('cacheDir')}. ${message}`, 'FALLBACK');
    }
  }

  /** The key is hashed, as an address may hold a password. */
  private locate(key: string): string {
    return join(this.folder, `${hash(key).toString('hex')}.tile`);
  }

  /** Deletes the files that have gone unused the longest, until `bytes` more would fit. */
  private makeRoom(bytes: number): void {
    mkdirSync(this.folder, { recursive: true });
    const files = readdirSync(this.folder).flatMap((name) => {
      const path = join(this.folder, name);
      const stats = OWN_FILE.test(name) && statSync(path, { throwIfNoEntry: false });
      return stats ? { path, size: stats.size, usedAt: stats.mtimeMs } : [];
    });
    let total = bytes;
    for (const { path, size } of files.sort((a, b) => b.usedAt - a.usedAt)) {
      total += size;
      if (total > this.limit) rmSync(path, { force: true });
    }
    this.room = bytes;
  }
}

export const openCache = (folder: string | undefined, limit: number, warn: WarningHandler): Cache | undefined =>
  new FolderCache(folder ?? join(findUserCache(), 'sightline'), limit, warn);
