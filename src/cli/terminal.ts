// Standard output and standard error. Writes are synchronous, so that a failed one is known before the command ends.
import { fstatSync, writeSync } from 'node:fs';
import { SightlineError } from '../index.js';

/** Ends the command without complaint when a reader such as `head` has had enough of standard output. */
export class ReaderLeft extends Error {}

/** Shows control characters as text, so that a name in a file cannot send commands to the terminal. */
export const printable = (text: string): string =>
  text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);

const nodeStream = (descriptor: 1 | 2): NodeJS.WriteStream => (descriptor === 1 ? process.stdout : process.stderr);

/** Node's streams take 3 ms to open, so only a device is asked. */
export const isTerminal = (descriptor: 1 | 2): boolean =>
  fstatSync(descriptor).isCharacterDevice() && nodeStream(descriptor).isTTY === true;

const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function writeAll(descriptor: 1 | 2, content: Uint8Array | string): void {
  // The Windows console shows Unicode only through Node's own stream.
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    nodeStream(descriptor).write(content);
    return;
  }
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      // A non-blocking pipe is full: wait a millisecond for its reader.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

const decoder = new TextDecoder();

export const standardOutput = {
  /** Set while files are being written, which a reader that leaves must not cut short. */
  outlastsReader: false,
  write(content: Uint8Array | string): void {
    try {
      if (!isTerminal(1)) writeAll(1, content);
      else writeAll(1, printable(typeof content === 'string' ? content : decoder.decode(content, { stream: true })));
    } catch (error) {
      if (errorCode(error) !== 'EPIPE' && errorCode(error) !== 'EOF') {
        const remedy = 'Free some space there, or save the table with -o.';
        throw new SightlineError(
          'WRITE_FAILED',
          `Cannot write standard output (${(error as Error).message}). ${remedy}`,
        );
      }
      if (!standardOutput.outlastsReader) throw new ReaderLeft();
    }
  },
};

export const standardError = {
  write(text: string): void {
    try {
      writeAll(2, text);
    } catch {
      // The work goes on when nobody reads its messages.
    }
  },
};
