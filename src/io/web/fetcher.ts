// Fetches files and parts of files through the cache.
import { type Cache, openCache } from '#web-host';
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { formatSize, parseSize } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import { type ByteRange, type ByteSource, type Extent, viewOf } from '../bytes/byte-source.js';
import { openUrl } from '../bytes/http.js';
import { HttpClient, HttpError, mapConcurrently, RETRY_POLICY } from '../bytes/http-client.js';
import type { Inputs } from '../bytes/inputs.js';
import type { RasterContext } from '../raster/raster.js';
import { MAX_IMAGE_BYTES } from '../raster/tile-image.js';
import { CACHE_OPTIONS } from './options.js';

const DAY_MS = 86_400_000;
/** How long a file is trusted, unless its server says less, and how long the lack of one is. */
const [LIFETIME_MS, ABSENCE_LIFETIME_MS] = [30 * DAY_MS, DAY_MS];
/** The answers that mean "there is no such tile". Any other is a failure. */
const ABSENT_STATUSES = [204, 404, 410];
/** The start of a GeoTIFF, with its directory, is cached as one piece. */
const HEAD_BYTES = 1 << 15;

/** An address without its password and its query, which may hold a key. */
export const hideSecrets = (address: string): string => address.replace(/^(https?:\/\/)(?:[^/]*@)?([^?#]*).*/i, '$1$2');

interface Answer {
  bytes: Uint8Array;
  /** Negative if it must not be stored. */
  lifetimeMs?: number;
}

function readLifetime(headers: Headers, longest: number): number {
  const rules = headers.get('cache-control') ?? '';
  if (/no-store|no-cache/i.test(rules)) return /no-store/i.test(rules) ? -1 : 0;
  return Math.min(longest, 1000 * Number(/\bmax-age=(\d+)/i.exec(rules)?.[1] ?? Infinity));
}

/** Joins a stream's bytes, or gives nothing once they pass a limit. */
export async function joinChunks(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const held: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > limit) return undefined;
    held.push(chunk);
  }
  const bytes = new Uint8Array(length);
  for (const chunk of held.reverse()) {
    length -= chunk.length;
    bytes.set(chunk, length);
  }
  return bytes;
}

export class Fetcher {
  private readonly inputs: Inputs;
  private readonly cache?: Cache;
  private readonly offline: boolean;

  constructor({ inputs, options = {} }: RasterContext) {
    const { cacheDir, cacheSize = CACHE_OPTIONS.cacheSize.default, offline = false } = options;
    const limit = typeof cacheSize === 'string' ? parseSize('cacheSize', cacheSize) : cacheSize;
    this.inputs = inputs;
    this.cache = openCache(cacheDir, limit, warnAloud(inputs.onWarning));
    this.offline = offline;
  }

  /** True if reading this address would take a request. */
  mustFetch(url: string): boolean {
    return !this.offline && !this.cache?.has(url);
  }

  /** Gives a whole file, or nothing if the server has none. `check` throws for bytes that should not be cached. */
  async fetchFile(url: string, check: (bytes: Uint8Array) => unknown): Promise<Uint8Array | undefined> {
    const client = new HttpClient(new URL(url), this.inputs, RETRY_POLICY);
    const { name } = client;
    const bytes = await this.recallOr(url, () =>
      client.request(undefined, async ({ status, headers, body }): Promise<Answer> => {
        if (ABSENT_STATUSES.includes(status)) {
          return { bytes: new Uint8Array(0), lifetimeMs: readLifetime(headers, ABSENCE_LIFETIME_MS) };
        }
        if (status !== 200)
          throw new HttpError(name, `the server answered ${status}. Check the address and your access.`, status);
        const bytes = await joinChunks(body, MAX_IMAGE_BYTES);
        if (!bytes) throw new HttpError(name, `it is over ${formatSize(MAX_IMAGE_BYTES)}. Check the address.`);
        await withFileName(name, () => check(bytes));
        return { bytes, lifetimeMs: readLifetime(headers, LIFETIME_MS) };
      }),
    );
    return bytes.length > 0 ? bytes : undefined;
  }

  /** Opens a file that is read by ranges, each cached on its own. The server is contacted only for those not yet cached. */
  async openFile(url: string): Promise<ByteSource> {
    const { inputs } = this;
    const name = hideSecrets(url);
    let remote: Promise<ByteSource> | undefined;
    const connect = (): Promise<ByteSource> => {
      remote ??= openUrl(url, inputs);
      return remote;
    };
    // The entry for the head starts with the file's size.
    const fetchHead = async (): Promise<Answer> => {
      const file = await connect();
      const head = await file.read(0, HEAD_BYTES);
      const bytes = new Uint8Array(8 + head.length);
      viewOf(bytes).setFloat64(0, file.size);
      bytes.set(head, 8);
      return { bytes };
    };
    const entry = await this.recallOr(url, fetchHead);
    const [size, head] = [viewOf(entry).getFloat64(0), entry.subarray(8)];

    const read = async (offset: number, length: number): Promise<Uint8Array> => {
      if (Math.min(offset + length, size) <= head.length) return head.subarray(offset, offset + length);
      return this.recallOr(`${url} ${size} ${offset}+${length}`, async () => {
        const file = await connect();
        if (file.size === size) return { bytes: await file.read(offset, length) };
        this.store(url, await fetchHead());
        throw new HttpError(name, 'it has changed on the server since it was cached. Try again.');
      });
    };
    const kept = new Map<string, Promise<Extent>>();
    const keep = ({ offset, length }: ByteRange): Promise<Extent> => {
      const key = `${offset}+${length}`;
      if (!kept.has(key))
        kept.set(
          key,
          read(offset, length).then((bytes) => inputs.keep([bytes])),
        );
      return kept.get(key) as Promise<Extent>;
    };
    const extents: ByteSource['extents'] = (ranges) => mapConcurrently(ranges, keep);
    return { name, size, remote: true, read, extents, sibling: async () => undefined };
  }

  private async recallOr(key: string, fetchAnswer: () => Promise<Answer>): Promise<Uint8Array> {
    const entry = this.cache?.get(key);
    if (entry && (this.offline || entry.expires > Date.now())) return entry.bytes;
    if (this.offline) {
      const cause = this.cache ? `it is not in the cache, ${this.cache.folder}` : 'a browser has no cache of tiles';
      throw new HttpError(
        hideSecrets(key.split(' ')[0]),
        `${cause}. Run the same job once without ${option('offline')}.`,
      );
    }
    const answer = await fetchAnswer();
    this.store(key, answer);
    return answer.bytes;
  }

  private store(key: string, { bytes, lifetimeMs = LIFETIME_MS }: Answer): void {
    if (lifetimeMs >= 0) this.cache?.set(key, { bytes, expires: Date.now() + lifetimeMs });
  }
}

/** Refuses an address that is not http(s). `what` names where it came from. */
export function checkUrl(address: string, what: string): string {
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return address;
  throw new SightlineError('READ_FAILED', `${what} is not a valid http(s) URL. Check the address.`);
}
