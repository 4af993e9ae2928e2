// A file on a web server. It is read by range requests, or downloaded whole where the server cannot answer them.

import { SightlineError } from '../../core/errors.js';
import { formatSize, MB } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteRange, type ByteSource, type Extent, partOf } from './byte-source.js';
import { HttpClient, HttpError, mapConcurrently, RETRY_POLICY, type Reply } from './http-client.js';
import { keptSource, MAX_KEPT_BYTES } from './kept-source.js';

/** What a remote file needs of the reader that opens it. */
interface Inputs {
  signal?: AbortSignal;
  onWarning?: WarningHandler;
  keep(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Extent>;
}

/** Small reads fetch this much. A COG's directory and tables mostly lie within the first page. */
const PAGE_BYTES = 1 << 15;
const PAGES_KEPT = 4;
/** Fetching a gap this small is quicker than another request. */
const MAX_GAP = 1 << 12;
const MAX_REQUEST = 2 * MB;
const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body)\b/i;

/** Sorts ranges into runs that are each worth one request. */
function mergeRanges(ranges: readonly ByteRange[]): (ByteRange & { parts: ByteRange[] })[] {
  const runs: (ByteRange & { parts: ByteRange[] })[] = [];
  for (const range of [...ranges].sort((a, b) => a.offset - b.offset)) {
    const run = runs.at(-1);
    const length = run ? range.offset + range.length - run.offset : Infinity;
    if (run && length <= MAX_REQUEST && range.offset <= run.offset + run.length + MAX_GAP) {
      run.length = Math.max(run.length, length);
      run.parts.push(range);
    } else runs.push({ ...range, parts: [range] });
  }
  return runs;
}

const isCompressed = (headers: Headers): boolean => /gzip|deflate|br|zstd/i.test(headers.get('content-encoding') ?? '');

/** Where a reply's range starts, and the file's size. A range of compressed bytes is of no use. */
function readContentRange({ status, headers }: Reply): { start: number; size: number } | undefined {
  const match = /^bytes[ =](\d+)-\d+\/(\d+)$/i.exec(headers.get('content-range') ?? '');
  return match && status < 300 && !isCompressed(headers)
    ? { start: Number(match[1]), size: Number(match[2]) }
    : undefined;
}

/** Fills `into` from the body, less its first `skip` bytes. Gives how many bytes followed those, perhaps more than fit. */
async function readBody({ body }: Reply, into: Uint8Array, skip = 0): Promise<number> {
  let at = -skip;
  for await (const chunk of body) {
    if (at + chunk.length > 0) into.set(chunk.subarray(Math.max(-at, 0), into.length - at), Math.max(at, 0));
    at += chunk.length;
    if (at > into.length) break;
  }
  return Math.max(at, 0);
}

class RemoteFile implements ByteSource {
  readonly remote = true;
  readonly name: string;
  /** Negative where the file has to be downloaded whole. */
  size = -1;
  /** The first page, as text. */
  private head = '';
  private readonly pages: { offset: number; bytes: Uint8Array }[] = [];
  private version?: string;
  private readonly fetched = new Map<string, Extent>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly client: HttpClient,
    private readonly inputs: Inputs,
  ) {
    this.name = client.name;
  }

  /** Fetches the first page, and learns whether the server answers range requests. */
  async start(): Promise<this> {
    const page = new Uint8Array(PAGE_BYTES);
    const takeWhole = async (reply: Reply): Promise<number> => {
      this.checkStatus(reply);
      const length = await readBody(reply, page);
      if (length <= PAGE_BYTES) this.size = length;
      return length;
    };
    const length =
      (await this.client.request({ offset: 0, length: PAGE_BYTES }, async (reply) => {
        const range = readContentRange(reply);
        if (range?.start !== 0) return [206, 416].includes(reply.status) ? undefined : takeWhole(reply);
        [this.size, this.version] = [range.size, this.readVersion(reply)];
        return readBody(reply, page);
      })) ?? (await this.client.request(undefined, takeWhole));
    const bytes = page.subarray(0, length);
    this.pages.push({ offset: 0, bytes });
    this.head = new TextDecoder().decode(bytes);
    return this;
  }

  /** Itself, or else a copy of the whole file. */
  async finish(): Promise<ByteSource> {
    if (this.size >= 0) return this;
    const { name, inputs } = this;
    const cause = typeof location === 'object' ? ', or does not expose Content-Range' : '';
    inputs.onWarning?.(
      `${name} is downloaded whole, as its server does not answer range requests${cause}.`,
      'FALLBACK',
    );
    async function* limited({ body }: Reply): AsyncGenerator<Uint8Array, void> {
      let length = 0;
      for await (const chunk of body) {
        length += chunk.length;
        if (length > MAX_KEPT_BYTES) throw new HttpError(name, `it is over ${formatSize(MAX_KEPT_BYTES)}. Crop it.`);
        yield chunk;
      }
    }
    const extent = await this.client.request(undefined, (reply) => inputs.keep(limited(this.checkStatus(reply))));
    const sibling: ByteSource['sibling'] = (fileName) => this.sibling(fileName);
    // A server may send a .gz file as compressed content, which arrives unpacked.
    const file = { name: this.head[0] === '\x1f' ? name : name.replace(/\.gz$/i, ''), size: extent.length, sibling };
    return keptSource({ ...file, remote: true }, async () => extent);
  }

  async read(offset: number, wanted: number): Promise<Uint8Array> {
    const length = Math.min(wanted, this.size - offset);
    if (length <= 0) return new Uint8Array(0);
    const held = this.recall({ offset, length });
    if (held || length > PAGE_BYTES / 2) return held ?? this.request({ offset, length });
    // A directory's values lie close by it, on either side.
    const start = Math.max(0, offset - PAGE_BYTES / 4);
    const bytes = await this.request({ offset: start, length: Math.min(PAGE_BYTES, this.size - start) });
    this.pages.unshift({ offset: start, bytes });
    this.pages.splice(PAGES_KEPT);
    return this.read(offset, length);
  }

  extents(ranges: readonly ByteRange[]): Promise<Extent[]> {
    const extents = this.queue.then(() => this.download(ranges));
    this.queue = extents.catch(() => {});
    return extents;
  }

  /** Some servers answer every path: with a web page, a message, or the main file again. None of those is a sidecar. */
  async sibling(fileName: string): Promise<ByteSource | undefined> {
    const found = await this.startBeside(fileName);
    if (!found || WEB_PAGE.test(found.head) || found.head === this.head) return undefined;
    const absentName = `${fileName}.absent`;
    const absent = await this.startBeside(absentName).catch(() => undefined);
    // A message may quote the path, the time or a request's number.
    const gist = ({ head }: RemoteFile): string => head.replaceAll(absentName, fileName).replace(/[\da-f-]+/gi, '');
    return absent && gist(absent) === gist(found) ? undefined : found.finish();
  }

  private async startBeside(fileName: string): Promise<RemoteFile | undefined> {
    const { client, inputs } = this;
    const url = new URL(`./${fileName}`, client.url);
    url.search = client.url.search;
    try {
      return await new RemoteFile(new HttpClient(url, inputs, client.policy), inputs).start();
    } catch (error) {
      // Object stores answer 403 for a file that is not there.
      if (error instanceof HttpError && error.status && error.status < 500) return undefined;
      throw error;
    }
  }

  private recall({ offset, length }: ByteRange): Uint8Array | undefined {
    const page = this.pages.find((held) => offset >= held.offset && offset + length <= held.offset + held.bytes.length);
    return page?.bytes.subarray(offset - page.offset, offset - page.offset + length);
  }

  /** A server may send less than was asked, or more, or for once the whole file. */
  private async request({ offset, length }: ByteRange): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const rest = { offset: offset + done, length: length - done };
      done += await this.client.request(rest, async (reply) => {
        const range = readContentRange(reply);
        const { start, size } = range ?? { start: 0, size: this.size };
        if (reply.status !== 416 && !range) this.checkStatus(reply);
        if (reply.status === 416 || size !== this.size || this.readVersion(reply) !== this.version)
          throw new HttpError(this.name, 'it changed on the server while it was read. Try again.');
        const count = start <= rest.offset && (await readBody(reply, bytes.subarray(done), rest.offset - start));
        if (!count) throw new Error('the answer lacked the bytes that were asked for');
        return count;
      });
    }
    return bytes;
  }

  private async download(ranges: readonly ByteRange[]): Promise<Extent[]> {
    const key = ({ offset, length }: ByteRange): string => `${offset}+${length}`;
    const runs = mergeRanges(ranges.filter((range) => !this.fetched.has(key(range))));
    await mapConcurrently(runs, async (run) => {
      const kept = await this.inputs.keep([this.recall(run) ?? (await this.request(run))]);
      for (const part of run.parts) this.fetched.set(key(part), partOf(kept, part.offset - run.offset, part.length));
    });
    return ranges.map((range) => this.fetched.get(key(range)) as Extent);
  }

  /** A server marks its tag as weak, or adds to it, when it compresses an answer. */
  private readVersion({ headers }: Reply): string | undefined {
    return headers.get('etag')?.replace(/^W\/|-gzip(?="$)/g, '');
  }

  /** Refuses any reply but the whole file. */
  private checkStatus(reply: Reply): Reply {
    const { status } = reply;
    if (status === 200) return reply;
    const remedy = status === 206 ? 'Download the file, and open the copy.' : 'Check the address and your access.';
    throw new HttpError(
      this.name,
      `the server answered ${status === 206 ? 'with an unusable range' : status}. ${remedy}`,
      status,
    );
  }
}

export async function openUrl(address: string | URL, inputs: Inputs, policy = RETRY_POLICY): Promise<ByteSource> {
  if (!URL.canParse(String(address))) {
    throw new SightlineError('READ_FAILED', `Cannot read ${address}: it is not a valid URL. Check the address.`);
  }
  return (await new RemoteFile(new HttpClient(new URL(address), inputs, policy), inputs).start()).finish();
}
