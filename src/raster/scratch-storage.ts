import { invalidOption } from '../core/options/checks.js';

/** Where a cumulative viewshed and the `external` and `distribution` algorithms keep what does not fit in memory. */
export interface ScratchStorage {
  /** Makes an empty file. A job may have thousands at once, and removes them all however it ends. */
  create(): ScratchFile | Promise<ScratchFile>;
}

/** Bytes that are written from start to end, then read. Calls come one at a time. */
export interface ScratchFile {
  /** Adds bytes at the end. Their memory is reused once the call is done, so copy what you keep. */
  append(bytes: Uint8Array): void | Promise<void>;
  /** Fills the whole of `into` with the bytes from `position` on. They have all been written. */
  read(into: Uint8Array, position: number): void | Promise<void>;
  /** The last call. */
  remove(): void | Promise<void>;
}

export function checkScratch(scratch: ScratchStorage | undefined): void {
  if (scratch === undefined || typeof scratch?.create === 'function') return;
  throw invalidOption('scratch', 'a storage, such as createScratchStorage() gives', scratch);
}
