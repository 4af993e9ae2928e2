// A file, wherever it is: on disk, on a server, in an archive or in memory. Every reader starts from one.

import { SightlineError } from '../../core/errors.js';
import { sharedBuffer } from '../../core/parallel/threads.js';
import { yieldToEventLoop } from '../../core/run.js';

export interface ByteRange {
  offset: number;
  length: number;
}

/** Bytes that any thread can read at once, through `readExtent`. It is plain data. */
export interface Extent extends ByteRange {
  /** A file descriptor, a path or shared memory. */
  store: number | string | Uint8Array;
}

export interface ByteSource {
  /** What messages call it. It ends in the file's own name, if it has one. */
  readonly name: string;
  readonly size: number;
  /** True where looking for a sidecar costs a request. */
  readonly remote?: boolean;
  /** True for a file in an archive. */
  readonly packed?: boolean;
  /** The layer or sheet that was asked for, as in `sites.gpkg#masts`. */
  readonly part?: string;
  /** Bytes that the caller must not change; fewer than `length` only at the file's end. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Puts ranges within reach of every thread. Use `extentsOf`, which serves sources without this too. */
  extents?(ranges: readonly ByteRange[]): Promise<Extent[]>;
  /** The file of this name beside it, in any letter case, or at this path from there. It needs no closing. */
  sibling(fileName: string): Promise<ByteSource | undefined>;
  /** Present if this is only a file's head, from which its header can be read. */
  whole?(): Promise<ByteSource>;
  close?(): void;
}

/** Where unpacked bytes go when memory is short. */
export interface SpillFile {
  /** Adds bytes at the end, and says where they are. */
  append(bytes: Uint8Array): Extent;
  remove(): void;
}

const CHUNK_BYTES = 1 << 16;

/** A path's last part. */
export function fileNameOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** The same for names that Windows or macOS takes for one: they differ in case, or in how accents are encoded. */
export function foldName(name: string): string {
  return (/[^ -~]/.test(name) ? name.normalize() : name).toLowerCase();
}

/** In lower case and with its dot; empty if there is none. */
export function extensionOf(path: string): string {
  return /\.[^./\\]*$/.exec(path)?.[0].toLowerCase() ?? '';
}

export function readAll(source: ByteSource): Promise<Uint8Array> {
  return source.read(0, source.size);
}

/** The first four bytes as Latin-1, where most formats have their signature. */
export async function startOf(source: ByteSource): Promise<string> {
  return String.fromCharCode(...(await source.read(0, 4)));
}

export async function isArchive(source: ByteSource): Promise<boolean> {
  const start = await startOf(source);
  return start === 'PK\x03\x04' || start.startsWith('\x1f\x8b\x08');
}

export async function isTiff(source: ByteSource): Promise<boolean> {
  return /^(II[*+]\0|MM\0[*+])/.test(await startOf(source));
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A source, or a range of it, in pieces. It serves as a `TextSource`. */
export async function* chunksOf(source: ByteSource, range?: ByteRange): AsyncGenerator<Uint8Array, void> {
  const { offset, length } = range ?? { offset: 0, length: source.size };
  const step = source.remote ? 64 * CHUNK_BYTES : CHUNK_BYTES;
  for (let at = 0; at < length; at += step) yield await source.read(offset + at, Math.min(step, length - at));
}

/** `chunksOf`, with pauses in which the signal is heeded. */
export async function* breathingChunksOf(
  source: ByteSource,
  signal?: AbortSignal,
  onProgress?: (done: number) => void,
): AsyncGenerator<Uint8Array, void> {
  let done = 0;
  for await (const chunk of chunksOf(source)) {
    await yieldToEventLoop(signal);
    yield chunk;
    done += chunk.length;
    onProgress?.(done / source.size);
  }
}

export async function extentsOf(source: ByteSource, ranges: readonly ByteRange[]): Promise<Extent[]> {
  if (source.extents) return source.extents(ranges);
  const extents: Extent[] = [];
  for (const { offset, length } of ranges) {
    const store = new Uint8Array(sharedBuffer(length));
    store.set(await source.read(offset, length));
    extents.push({ store, offset: 0, length });
  }
  return extents;
}

export function partOf({ store, offset }: Extent, start: number, length: number): Extent {
  return { store, offset: offset + start, length };
}

/** The first sidecar that exists. In each pattern `*` is the file's name without its extension, and `+` with it. */
export async function findSidecar(source: ByteSource, ...patterns: string[]): Promise<ByteSource | undefined> {
  const name = fileNameOf(source.name);
  const stem = name.slice(0, name.length - extensionOf(name).length);
  for (const pattern of patterns) {
    const found = await source.sibling((pattern[0] === '*' ? stem : name) + pattern.slice(1));
    if (found) return found;
  }
  return undefined;
}

/** Lets sources that came together, as dropped files or an archive's members do, find each other. */
export function siblingAmong(sources: readonly ByteSource[], name: string): ByteSource['sibling'] {
  const folder = name.slice(0, name.length - fileNameOf(name).length);
  return async (fileName) => {
    const [exact, folded] = [folder + fileName, foldName(folder + fileName)];
    return sources.find((other) => other.name === exact) ?? sources.find((other) => foldName(other.name) === folded);
  };
}

/** The refusal of a file that breaks its format. */
export function damaged(cause: string): SightlineError {
  return new SightlineError('INVALID_INPUT', `The file is damaged: ${cause}. Download or export it again.`);
}

/** The same, where the cause is a sentence of its own. */
export function invalid(cause: string, remedy = 'Export the file again.'): SightlineError {
  return new SightlineError('INVALID_INPUT', `${cause} ${remedy}`);
}
