// From a file's bytes to its text, for the readers of text formats.
import type { StepOptions } from '../../core/steps.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, breathingChunksOf, readAll, readSidecar } from '../bytes/byte-source.js';
import { decodeText } from './decode.js';

/** What a format's reader is given besides the file. */
export interface ReadContext extends StepOptions {
  encoding?: string;
  /** It puts the file's name before the message. */
  warn: WarningHandler;
}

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

/** The CRS in the .prj file beside a file, if there is one. */
export const readPrj = async (source: ByteSource): Promise<string | undefined> =>
  (await readSidecar(source, '*.prj'))?.text.trim() || undefined;
