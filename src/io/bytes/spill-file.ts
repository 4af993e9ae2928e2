import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { option } from '../../core/errors.js';
import { writeFailure } from '../files/failures.js';
import { createScratchFolder } from '../files/scratch-folder.js';
import type { Extent, SpillFile } from './byte-source.js';

const CLOSED = -1;

/** A file that only grows, in a scratch folder of its own. */
export function createSpillFile(parent?: string): SpillFile {
  let store = CLOSED;
  const folder = createScratchFolder(parent, () => {
    if (store !== CLOSED) closeSync(store);
    store = CLOSED;
  });
  const failure = (error: unknown): unknown =>
    writeFailure(`scratch files in ${folder.path} (${option('tempDir')})`, error);
  try {
    store = openSync(join(folder.path, 'unpacked'), 'wx+', 0o600);
  } catch (error) {
    folder.remove();
    throw failure(error);
  }
  let size = 0;
  return {
    append(bytes: Uint8Array): Extent {
      const offset = size;
      try {
        for (let done = 0; done < bytes.length; )
          done += writeSync(store, bytes, done, bytes.length - done, offset + done);
      } catch (error) {
        throw failure(error);
      }
      size += bytes.length;
      return { store, offset, length: bytes.length };
    },
    remove: folder.remove,
  };
}
