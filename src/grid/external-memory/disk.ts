// Streams of doubles in scratch storage, with a count of the traffic.
import { yieldToEventLoop } from '../../core/run.js';
import type { ScratchFile, ScratchStorage } from '../../raster/scratch-storage.js';

export interface Stream {
  readonly file: ScratchFile;
  /** In doubles. */
  length: number;
}

/** A part of a stream, in doubles. */
export type Span = readonly [first: number, end: number];

const asBytes = (data: Float64Array): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

export class Disk {
  readonly traffic = { bytesRead: 0, bytesWritten: 0 };
  /** The doubles in one transfer, the paper's B. It holds a whole number of records of any width. */
  readonly block: number;
  readonly signal: AbortSignal | undefined;
  private readonly storage: ScratchStorage;
  private readonly streams = new Set<Stream>();

  constructor(storage: ScratchStorage, block: number, signal: AbortSignal | undefined) {
    this.storage = storage;
    this.block = block;
    this.signal = signal;
  }

  /** The `index`-th block of some memory. */
  blockIn(memory: Float64Array, index: number): Float64Array {
    return memory.subarray(index * this.block, (index + 1) * this.block);
  }

  async create(): Promise<Stream> {
    const stream = { file: await this.storage.create(), length: 0 };
    this.streams.add(stream);
    return stream;
  }

  async append(stream: Stream, data: Float64Array): Promise<void> {
    for (let done = 0; done < data.length; done += this.block) {
      await yieldToEventLoop(this.signal);
      await stream.file.append(asBytes(data.subarray(done, done + this.block)));
    }
    stream.length += data.length;
    this.traffic.bytesWritten += data.byteLength;
  }

  /** Reads a stream a bufferful at a time. */
  async *scan(stream: Stream, buffer: Float64Array, span: Span = [0, stream.length]): AsyncGenerator<Float64Array> {
    for (let at = span[0]; at < span[1]; at += buffer.length) {
      await yieldToEventLoop(this.signal);
      const data = buffer.subarray(0, span[1] - at);
      await stream.file.read(asBytes(data), 8 * at);
      this.traffic.bytesRead += data.byteLength;
      yield data;
    }
  }

  async remove(stream: Stream): Promise<void> {
    this.streams.delete(stream);
    await stream.file.remove();
  }

  /** Removes what is left. One file that will not go does not keep the others, nor hide why the job ended. */
  async clear(): Promise<void> {
    for (const stream of this.streams) await this.remove(stream).catch(() => undefined);
  }
}
