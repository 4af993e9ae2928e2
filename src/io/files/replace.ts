// Giving a file its name, which Windows is particular about.
import { closeSync, constants, openSync, renameSync } from 'node:fs';
import { win32 } from 'node:path';
import { SightlineError } from '../../core/errors.js';

const IS_WINDOWS = process.platform === 'win32';
/** libuv's UV_FS_O_EXLOCK, which Node does not name: the file opens only if nothing else has it open. */
const UNSHARED = 0x10000000;
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

/** Virus scanners and indexers hold each new file for a moment, and Windows moves no file that is held. */
function patiently(action: () => void): void {
  for (const pause of IS_WINDOWS ? PAUSES_MS : []) {
    try {
      action();
      return;
    } catch (error) {
      if (!['EBUSY', 'EPERM', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  action();
}

/** Windows would report these as a missing folder, or for a colon write a hidden stream of another file. */
export function checkName(path: string): void {
  const [forbidden] = (IS_WINDOWS && /[<>:"|?*]/.exec(win32.basename(path))) || [];
  if (!forbidden) return;
  const cause = `Windows allows no ${forbidden} in a file's name`;
  throw new SightlineError('WRITE_FAILED', `Cannot write ${path}: ${cause}. Choose another name.`);
}

/** Fails now, rather than after the work, where an existing file is read-only or open in a spreadsheet or a GIS. */
export function checkReplaceable(path: string): void {
  if (IS_WINDOWS) patiently(() => closeSync(openSync(path, constants.O_RDWR | UNSHARED)));
}

export function replace(path: string, draft: string): void {
  patiently(() => renameSync(draft, path));
}
