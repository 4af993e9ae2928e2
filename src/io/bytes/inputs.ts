// From what a caller names to byte sources.
import { createSpillFile, onNode, PathOpener } from '#file-host';
import { invalidOption } from '../../core/options/checks.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';
import { MB, parseSize } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, type Extent, fileNameOf, type SpillFile, siblingAmong } from './byte-source.js';

type Bytes = Uint8Array | ArrayBuffer | Blob;

/** A path, an http(s) URL, a `File`, or bytes. Give bytes a name where it matters: for sidecars and SRTM tiles. */
export type FileInput = string | URL | Bytes | { name: string; data: Bytes };

export interface InputOptions {
  /** Called with each path or URL before it is opened. */
  onOpen?: (path: string) => void;
  /** The ceiling on the whole process's resident memory, in bytes or as text such as `256MB`. Default: half the machine's. */
  memory?: number | string;
  /** Where to unpack what does not fit in memory. Default: the system's temporary folder. */
  tempDir?: string;
  signal?: AbortSignal;
  /** Receives each doubt about the input that does not stop it being read. */
  onWarning?: WarningHandler;
}

const SIDECAR = /\.(prj|tfw|tifw|tiffw|wld|aux\.xml|aux|ovr|msk|cpg|dbf|shx|gpkg-(wal|shm|journal))$/i;
/** The second form is how QGIS names a layer's source. */
const WITH_PART = /^(.*?\.(?:gpkg|xls[xm])(?:\?[^#]*)?)(?:#|\|layername=)([^|]+)$/i;
/** Under a ceiling as low as this, all the memory is left to the job. */
const TIGHT_MEMORY = 256 * MB;

const isSidecar = (source: ByteSource): boolean => SIDECAR.test(source.name);

/** False for a file in the folder that `path` names. */
function isNamedBy(path: string | URL, { name }: ByteSource): boolean {
  const text = String(path);
  return (/^file:\/\//i.test(text) ? decodeURIComponent(text) : text).endsWith(fileNameOf(name));
}

/** Parts `sites.gpkg#masts` into the file and its layer or sheet. */
function splitPart(item: FileInput): [file: FileInput, part?: string] {
  const isPath = typeof item === 'string' || item instanceof URL;
  const [, name, part] = WITH_PART.exec(isPath ? String(item) : ((item as { name?: string })?.name ?? '')) ?? [];
  if (!part) return [item];
  if (!isPath) return [{ name, data: 'data' in item ? item.data : item }, part];
  return [
    name,
    /^\w+:\/\//.test(name)
      ? (new URLSearchParams(`part=${part.replace(/[+&]/g, encodeURIComponent)}`).get('part') ?? part)
      : part,
  ];
}

function memorySource(name: string, data: Bytes, group: readonly ByteSource[]): ByteSource {
  const sibling = siblingAmong(group, name);
  if (ArrayBuffer.isView(data) || 'byteLength' in data) {
    const bytes = ArrayBuffer.isView(data)
      ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
      : new Uint8Array(data);
    return {
      name,
      size: bytes.length,
      sibling,
      read: async (offset, length) => bytes.subarray(offset, offset + length),
    };
  }
  const read: ByteSource['read'] = async (offset, length) =>
    new Uint8Array(await data.slice(offset, offset + length).arrayBuffer());
  return { name, size: data.size, sibling, read };
}

/** Owns the files that one reader has open, and whatever it has had to unpack or download. */
export class Inputs {
  /** The ceiling on the process's memory. */
  readonly memory: number;
  readonly signal?: AbortSignal;
  readonly onWarning?: WarningHandler;
  /** The files that were not named, but found in a folder. */
  readonly found = new Set<ByteSource>();
  private readonly tempDir?: string;
  private readonly onOpen?: (path: string) => void;
  private readonly paths: PathOpener;
  private readonly sources: ByteSource[] = [];
  /** The bytes that may still be kept in memory. */
  private allowance: number;
  private scratch?: SpillFile;
  private queue: Promise<unknown> = Promise.resolve();

  private constructor({ tempDir, signal, onWarning, onOpen }: InputOptions, memory: number) {
    this.onOpen = onOpen;
    this.paths = new PathOpener(onOpen);
    this.memory = memory;
    this.tempDir = tempDir;
    this.signal = signal;
    this.onWarning = onWarning;
    this.allowance = onNode ? Math.max(0, memory - TIGHT_MEMORY) / 8 : memory;
  }

  static async create(options: InputOptions = {}): Promise<Inputs> {
    const { memory = (await import('#thread-host')).machineMemory() / 2 } = options;
    if (typeof memory === 'string') return new Inputs(options, parseSize('memory', memory));
    if (!(typeof memory === 'number' && memory > 0)) throw invalidOption('memory', 'a number of bytes', memory);
    return new Inputs(options, memory);
  }

  /** The files named, less their sidecars. A folder stands for the files in it whose names match `members`. */
  async open(input: FileInput | readonly FileInput[], members?: Pick<RegExp, 'test'>): Promise<ByteSource[]> {
    const items: readonly FileInput[] = Array.isArray(input) ? input : [input as FileInput];
    const group: ByteSource[] = [];
    for (const [item, part] of items.map(splitPart)) {
      if (typeof item !== 'string' && !(item instanceof URL)) group.push(this.openBytes(item, group));
      else if (/^https?:\/\//i.test(String(item))) {
        this.onOpen?.(String(item));
        group.push(await (await import('./http.js')).openUrl(item, this));
      } else {
        for (const source of this.paths.open(item, items.length === 1, members)) {
          group.push(source);
          if (!isNamedBy(item, source)) this.found.add(source);
        }
      }
      if (part) Object.assign(group[group.length - 1], { part });
    }
    for (const source of group) this.sources.push(source);
    return group.every(isSidecar) ? group : group.filter((source) => !isSidecar(source));
  }

  /** Keeps bytes until `close`: in memory while they fit with ease, and in a scratch file after that. */
  keep(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Extent> {
    const kept = this.queue.then(() => this.gather(chunks));
    this.queue = kept.catch(() => {});
    return kept;
  }

  async close(): Promise<void> {
    await this.queue;
    for (const source of this.sources.splice(0)) source.close?.();
    this.scratch?.remove();
    this.scratch = undefined;
  }

  private openBytes(item: Exclude<FileInput, string | URL>, group: readonly ByteSource[]): ByteSource {
    const { name = 'the data', data = item as Bytes } = (item ?? {}) as { name?: string; data?: Bytes };
    if (typeof data === 'object' && data !== null && ('byteLength' in data || 'arrayBuffer' in data)) {
      return memorySource(name, data, group);
    }
    throw invalidOption('The input', 'a path, a URL, a File or bytes, or a list of them', item);
  }

  private async gather(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Extent> {
    const held: Uint8Array[] = [];
    let length = 0;
    let first: Extent | undefined;
    for await (const chunk of chunks) {
      await yieldToEventLoop(this.signal);
      length += chunk.length;
      // Joining the chunks holds them twice.
      if (2 * length <= this.allowance) {
        held.push(new Uint8Array(chunk));
        continue;
      }
      this.scratch ??= await createSpillFile(this.tempDir);
      for (const bytes of [...held.splice(0), chunk]) {
        const written = this.scratch.append(bytes);
        first ??= written;
      }
    }
    if (first) return { ...first, length };
    this.allowance -= length;
    // Browsers read on one thread, and their TextDecoder refuses shared memory.
    const store = new Uint8Array(onNode ? sharedBuffer(length) : new ArrayBuffer(length));
    let at = 0;
    for (const bytes of held) {
      store.set(bytes, at);
      at += bytes.length;
    }
    return { store, offset: 0, length };
  }
}
