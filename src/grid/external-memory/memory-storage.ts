import type { ScratchFile, ScratchStorage } from '../../raster/scratch-storage.js';

class MemoryFile implements ScratchFile {
  private pieces: { start: number; bytes: Uint8Array }[] = [];
  private length = 0;

  append(bytes: Uint8Array): void {
    this.pieces.push({ start: this.length, bytes: bytes.slice() });
    this.length += bytes.length;
  }

  read(into: Uint8Array, position: number): void {
    let index = 0;
    for (let end = this.pieces.length; end - index > 1; ) {
      const middle = (index + end) >> 1;
      if (this.pieces[middle].start <= position) index = middle;
      else end = middle;
    }
    for (let done = 0; done < into.length; index++) {
      const { start, bytes } = this.pieces[index];
      const part = bytes.subarray(position + done - start, position + into.length - start);
      into.set(part, done);
      done += part.length;
    }
  }

  remove(): void {
    this.pieces = [];
  }
}

/** Scratch storage for a caller that gave none. */
export const memoryStorage: ScratchStorage = { create: () => new MemoryFile() };
