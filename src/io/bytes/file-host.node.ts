// What reading needs from Node. `file-host.browser.ts` has the same exports.
import { SightlineError } from '../../core/errors.js';
import { requireAtRunTime } from '../../core/require.node.js';
import type { WarningHandler } from '../../core/warnings.js';
import { readFailure } from '../files/failures.js';
import { type ByteSource, type Extent, foldName, type SpillFile } from './byte-source.js';

// Importing node:fs as a module would load all its streams and promises, on every thread.
const fs = requireAtRunTime('node:fs') as typeof import('node:fs');
const paths = requireAtRunTime('node:path') as typeof import('node:path');

export const onNode: boolean = true;

const MAX_READ = 1 << 30;
const [MAX_DEPTH, MAX_FOLDERS] = [8, 50_000];
const NO_MEMBERS = /$^/;

/** Copies an extent to the start of `into`. */
export function readExtent({ store, offset, length }: Extent, into: Uint8Array, name: string): void {
  if (typeof store === 'object') {
    into.set(store.subarray(offset, offset + length));
    return;
  }
  let file: number | undefined;
  try {
    file = typeof store === 'string' ? fs.openSync(store, 'r') : store;
    for (let done = 0; done < length; ) {
      const count = fs.readSync(file, into, done, Math.min(length - done, MAX_READ), offset + done);
      if (count === 0) throw new SightlineError('READ_FAILED', `${name} shrank while it was read. Try again.`);
      done += count;
    }
  } catch (error) {
    throw readFailure(name, error);
  } finally {
    if (file !== undefined && file !== store) fs.closeSync(file);
  }
}

/** The path that a name or a `file:` URL stands for. */
export function pathOf(input: string | URL): string {
  if (typeof input === 'string' && !/^file:\/\//i.test(input)) {
    // C:dem.tif lies in the current folder of drive C, and its name would be taken to begin with the drive's.
    return process.platform === 'win32' && /^[a-z]:(?![/\\])/i.test(input) ? paths.resolve(input) : input;
  }
  try {
    return (requireAtRunTime('node:url') as typeof import('node:url')).fileURLToPath(input);
  } catch (cause) {
    const message = `Cannot read ${input}: it is not the URL of a file on this machine. Give a path or an http(s) URL.`;
    throw new SightlineError('READ_FAILED', message, { cause });
  }
}

/** Opens paths, listing each folder only once however many sidecars are sought in it. */
export class PathOpener {
  private readonly listings = new Map<string, Map<string, string>>();

  constructor(private readonly onOpen?: (path: string) => void) {}

  /**
   * A file, or those in a folder whose names match `members`. Only with `hold` does a file keep a descriptor, so that
   * any number of tiles can be open.
   */
  open(
    path: string | URL,
    hold: boolean,
    members?: Pick<RegExp, 'test'>,
    search = { depth: 0, seen: new Set<string>() },
  ): ByteSource[] {
    const name = pathOf(path);
    this.onOpen?.(name);
    try {
      const stats = fs.statSync(name);
      if (stats.isFile()) return [this.file(name, stats.size, hold)];
      if (!stats.isDirectory() || !members) {
        const cause = stats.isDirectory() ? 'it is a folder. Name a file in it' : 'it is not a file. Save it as one';
        throw new SightlineError('READ_FAILED', `Cannot read ${name}: ${cause}.`);
      }
      return members === NO_MEMBERS ? [] : this.openFolder(name, members, search);
    } catch (error) {
      throw readFailure(name, error);
    }
  }

  /** If it has no such files, each of its subfolders is opened in the same way, but none twice, whatever links there are. */
  private openFolder(
    name: string,
    members: Pick<RegExp, 'test'>,
    { depth, seen }: { depth: number; seen: Set<string> },
  ): ByteSource[] {
    const real = fs.realpathSync(name);
    if (seen.has(real)) return [];
    if (depth > MAX_DEPTH || seen.add(real).size > MAX_FOLDERS) {
      const cause = `Tiles are sought ${MAX_DEPTH} folders deep, and in 50,000 folders, at most, and ${name} is beyond that.`;
      throw new SightlineError('LIMIT_EXCEEDED', `${cause} Name a folder nearer the tiles.`);
    }
    const entries = fs.readdirSync(name, { withFileTypes: true }).filter((entry) => !entry.name.startsWith('.'));
    const list = (test: (entry: (typeof entries)[number]) => boolean): string[] =>
      entries
        .filter(test)
        .map((entry) => paths.join(name, entry.name))
        .sort();
    const files = list((entry) => members.test(entry.name)).flatMap((path) => this.open(path, false, NO_MEMBERS));
    if (files.length > 0) return files;
    return list((entry) => !entry.isFile())
      .filter((path) => fs.existsSync(path) && fs.statSync(path).isDirectory())
      .flatMap((path) => this.open(path, false, members, { depth: depth + 1, seen }));
  }

  private file(name: string, size: number, hold: boolean): ByteSource {
    const path = paths.resolve(name);
    let store = hold ? fs.openSync(path, 'r') : path;
    return {
      name,
      size,
      async read(offset: number, length: number): Promise<Uint8Array> {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
        readExtent({ store, offset, length: bytes.length }, bytes, name);
        return bytes;
      },
      extents: async (ranges) => ranges.map(({ offset, length }) => ({ store, offset, length })),
      sibling: async (fileName) => this.find(paths.dirname(name), fileName),
      close(): void {
        if (typeof store === 'number') fs.closeSync(store);
        store = path;
      },
    };
  }

  private find(folder: string, fileName: string): ByteSource | undefined {
    for (const candidate of [fileName, this.listing(folder).get(foldName(fileName))]) {
      const path = candidate && (paths.isAbsolute(candidate) ? candidate : paths.join(folder, candidate));
      // A path that leads elsewhere is put to `onOpen` even if nothing is there, so that a refusal tells nothing of that.
      if (path && candidate !== paths.basename(path)) this.onOpen?.(path);
      if (path && fs.existsSync(path)) return this.open(path, false, NO_MEMBERS)[0];
    }
    return undefined;
  }

  private listing(folder: string): Map<string, string> {
    const known = this.listings.get(folder);
    if (known) return known;
    const listing = new Map<string, string>();
    try {
      for (const file of fs.readdirSync(folder)) listing.set(foldName(file), file);
    } catch {
      // A folder may let its files be read but not listed; exact names are still found.
    }
    this.listings.set(folder, listing);
    return listing;
  }
}

export async function createSpillFile(parent?: string): Promise<SpillFile> {
  return (await import('./spill-file.js')).createSpillFile(parent);
}

export type DeflateWrapper = 'gzip' | 'deflate' | 'deflate-raw';

/** Inflates a stream of any length, checking its checksum if it has one. */
export async function* inflateStream(
  chunks: AsyncIterable<Uint8Array>,
  wrapper: DeflateWrapper,
): AsyncGenerator<Uint8Array, void> {
  const zlib = requireAtRunTime('node:zlib') as typeof import('node:zlib');
  const { pipeline } = requireAtRunTime('node:stream') as typeof import('node:stream');
  const create = { gzip: zlib.createGunzip, deflate: zlib.createInflate, 'deflate-raw': zlib.createInflateRaw }[
    wrapper
  ];
  // A failure at either end surfaces in the iteration.
  yield* pipeline(chunks, create({ chunkSize: 1 << 16 }), () => {});
}

export interface Connection {
  send(url: string, init: { headers: Record<string, string>; signal: AbortSignal }): Promise<Response>;
  /** The host and port of the proxy on the way, for messages. */
  proxy?: string;
}

export async function connectTo(url: URL, onWarning?: WarningHandler): Promise<Connection> {
  const { findProxy, fetchByProxy } = await import('./proxy.js');
  const proxy = findProxy(url, onWarning)?.host;
  return { send: proxy ? fetchByProxy : fetch, proxy };
}
