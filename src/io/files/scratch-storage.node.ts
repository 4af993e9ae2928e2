import { appendFileSync, closeSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { option, SightlineError } from '../../core/errors.js';
import type { ScratchFile, ScratchStorage } from '../../raster/scratch-storage.js';
import { readFailure, writeFailure } from './failures.js';
import { createScratchFolder, type ScratchFolder } from './scratch-folder.js';

function readFully(path: string, into: Uint8Array, position: number): void {
  const descriptor = openSync(path, 'r');
  try {
    for (let done = 0; done < into.length; ) {
      const count = readSync(descriptor, into, done, into.length - done, position + done);
      if (count === 0) {
        const message = `The scratch file ${path} was cut short while in use. Run again, with another ${option('tempDir')}.`;
        throw new SightlineError('READ_FAILED', message);
      }
      done += count;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A file is open only during a transfer. Transfers are large, and so any number of files take one descriptor. */
function scratchFile(path: string, onRemove: () => void): ScratchFile {
  return {
    append(bytes): void {
      try {
        appendFileSync(path, bytes);
      } catch (error) {
        throw writeFailure(`the scratch file ${path} (${option('tempDir')})`, error);
      }
    },
    read(into, position): void {
      try {
        readFully(path, into, position);
      } catch (error) {
        throw readFailure(`the scratch file ${path} (${option('tempDir')})`, error);
      }
    },
    remove(): void {
      try {
        rmSync(path, { force: true });
      } finally {
        onRemove();
      }
    },
  };
}

export function storageIn(tempDir: string | undefined): ScratchStorage {
  let folder: ScratchFolder | undefined;
  let made = 0;
  let removed = 0;
  const onRemove = (): void => {
    if (++removed < made) return;
    folder?.remove();
    folder = undefined;
  };
  return {
    create(): ScratchFile {
      folder ??= createScratchFolder(tempDir);
      return scratchFile(join(folder.path, String(made++)), onRemove);
    },
  };
}
