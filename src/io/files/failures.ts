// Turns the system's file errors into ones that name the file, the cause and the remedy.
import { SightlineError } from '../../core/errors.js';

const READ_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file in it.',
  EACCES: 'permission to read it was denied. Check its permissions.',
  EPERM: 'permission to read it was denied. Check its permissions, and on macOS those of the terminal under Privacy.',
  EBUSY: 'another program has locked it. Close it there.',
  EMFILE: 'too many files are open. Raise the limit (ulimit -n).',
};

/** The Tab key completes a folder's name to "my tiles\", and Windows takes that \" for a quote within the name. */
const MISQUOTED = 'a backslash has escaped its closing quote. Leave out the backslash at the end of the path.';

const NOT_A_FILE = 'a file is needed here, not a web source. Save an area of it first, with sightline terrain.';

const WRITE_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist. Create the folder first.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission was denied. Choose a folder that you may write to.',
  EPERM:
    'permission was denied. See that it is neither read-only nor open in another program, or choose another folder.',
  EBUSY: 'another program has it open. Close it there, or choose another name.',
  ENAMETOOLONG: 'its name is too long. Choose a shorter one.',
  EROFS: 'the disk is read-only. Choose another folder.',
  ENOSPC: 'the disk is full. Free some space, or choose a folder on another disk.',
  EDQUOT: 'your disk quota is used up. Free some space, or choose a folder on another disk.',
  EFBIG: 'the file is larger than this disk or account allows. Choose a folder on another disk.',
};

function explain(error: unknown, causes: Readonly<Record<string, string>>): string | undefined {
  const { code, syscall, message } = (error ?? {}) as { code?: string; syscall?: string; message?: string };
  return code && syscall ? (causes[code] ?? message) : undefined;
}

/** The error to throw when reading `path` failed. One that did not come from the system is returned as it is. */
export function readFailure(path: string, error: unknown): unknown {
  const isMisquoted = process.platform === 'win32' && path.includes('"');
  const absence = /^web:|\{z\}/i.test(path) ? NOT_A_FILE : isMisquoted && MISQUOTED;
  const cause = explain(error, absence ? { ENOENT: absence } : READ_CAUSES);
  return cause ? new SightlineError('READ_FAILED', `Cannot read ${path}: ${cause}`, { cause: error }) : error;
}

/** The same for writing. */
export function writeFailure(path: string, error: unknown): unknown {
  const cause = explain(error, WRITE_CAUSES);
  return cause ? new SightlineError('WRITE_FAILED', `Cannot write ${path}: ${cause}`, { cause: error }) : error;
}
