// From a file's bytes to its text, for the readers of text formats.
import { SightlineError } from '../../core/errors.js';
import type { StepOptions } from '../../core/steps.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, breathingChunksOf, findSidecar, readAll } from '../bytes/byte-source.js';
import { decodeText } from './decode.js';

/** What a format's reader is given besides the file. */
export interface ReadContext extends StepOptions {
  encoding?: string;
  /** It puts the file's name before the message. */
  warn: WarningHandler;
}

/** Puts a file's name before each warning. */
export const warnAbout =
  (name: string, onWarning?: WarningHandler): WarningHandler =>
  (message, code) =>
    onWarning?.(`${name}: ${message}`, code);

/** A file's text in pieces, for a reader that streams. */
export const streamText = (
  source: ByteSource,
  { encoding, warn, signal, onProgress }: ReadContext,
): { bytes: AsyncIterable<Uint8Array>; encoding?: string; warn: WarningHandler } => ({
  bytes: breathingChunksOf(source, signal, onProgress),
  encoding,
  warn,
});

export const readText = async (source: ByteSource, context?: ReadContext): Promise<string> =>
  decodeText(await readAll(source), context);

const MAX_SIDECAR_BYTES = 16 << 20;

/** The name and text of a sidecar, found as by `findSidecar`. */
export async function readSidecar(
  source: ByteSource,
  ...patterns: string[]
): Promise<{ name: string; text: string } | undefined> {
  const sidecar = await findSidecar(source, ...patterns);
  if (!sidecar) return undefined;
  if (sidecar.size > MAX_SIDECAR_BYTES) {
    throw new SightlineError('LIMIT_EXCEEDED', `${sidecar.name} is over 16MB, too large for a sidecar. Move it away.`);
  }
  return { name: sidecar.name, text: decodeText(await readAll(sidecar)) };
}

/** The CRS in the .prj file beside a file, if there is one. */
export const readPrj = async (source: ByteSource): Promise<string | undefined> =>
  (await readSidecar(source, '*.prj'))?.text.trim() || undefined;
