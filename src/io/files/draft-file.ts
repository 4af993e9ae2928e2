import { closeSync, existsSync, openSync, statSync, writeSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { option, SightlineError } from '../../core/errors.js';
import type { ByteWriter } from '../byte-writer.js';
import { writeFailure } from './failures.js';
import { checkName, checkReplaceable, replace } from './replace.js';
import { removeTempFile, trackTempFile } from './temp-files.js';

/** Of the output's name, so that the draft's fits in 255 bytes too. */
const NAME_KEPT = 60;

/** An output that is written under a temporary name, so that a failure leaves any earlier file whole. */
export class DraftFile implements ByteWriter {
  readonly path: string;
  private readonly draft: string;
  private descriptor: number | undefined;
  private end = 0;

  /** Fails at once when the file exists and `overwrite` is off, or when its folder cannot be written to. */
  constructor(path: string, overwrite: boolean) {
    this.path = path;
    checkName(path);
    const name = [...basename(path)].slice(0, NAME_KEPT).join('');
    this.draft = join(dirname(path), `.${name}.${Math.random().toString(36).slice(2, 10)}.part`);
    const existing = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    if (existing && !existing.isFile()) {
      throw new SightlineError(
        'WRITE_FAILED',
        `Cannot write ${path}: it is not an ordinary file. Choose another name.`,
      );
    }
    if (existing && !overwrite) {
      throw new SightlineError(
        'OUTPUT_EXISTS',
        `${path} already exists. Choose another name, or add ${option('overwrite')}.`,
      );
    }
    if (existing) this.attempt(() => checkReplaceable(path));
    this.descriptor = this.attempt(() => openSync(this.draft, 'wx'));
    trackTempFile(this.draft, () => this.close());
  }

  write(content: Uint8Array | string, position: number = this.end): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    for (let done = 0; done < bytes.length; ) {
      done += this.attempt(() => writeSync(this.descriptor ?? -1, bytes, done, bytes.length - done, position + done));
    }
    this.end = Math.max(this.end, position + bytes.length);
  }

  /** Gives the finished file its name. */
  commit(): void {
    this.attempt(() => {
      this.close();
      replace(this.path, this.draft);
    });
    removeTempFile(this.draft);
  }

  /** Removes the draft. It does nothing after `commit`. */
  discard(): void {
    removeTempFile(this.draft);
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw writeFailure(this.path, error);
    }
  }
}

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

/** The same for two names of one file, links included, whether or not it exists yet. */
function identify(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    if (ino) return `${dev}:${ino}`;
  } catch {
    // Then it is known by its name, as on a disk that does not number its files.
  }
  const whole = resolve(path);
  const name = dirname(whole) === whole ? whole : `${identify(dirname(whole))}/${basename(whole)}`;
  return IGNORES_CASE ? name.normalize().toLowerCase() : name;
}

/** Identifies a path or file URL, and its folder. */
export function locate(name: string): { file: string; folder: string; exists: boolean } {
  const path = /^file:\/\/(localhost)?\//i.test(name) ? fileURLToPath(name) : name;
  return { file: identify(path), folder: identify(dirname(path)), exists: existsSync(path) };
}
