// Decodes text in the code pages that Shapefiles and DXF drawings name.
import { decodeText } from '../text/decode.js';
import { createDecoder } from '../text/encodings.js';

export type Decode = (bytes: Uint8Array) => string;

/** Takes the names that `createDecoder` does. Undefined for one that is not known. */
export function findDecoder(name: string): Decode | undefined {
  const decoder = createDecoder(name);
  // Western text is often mislabelled UTF-8, or the other way round, and is easily told from it.
  if (decoder && ['utf-8', 'windows-1252'].includes(decoder.encoding)) return decodeText;
  // Browsers refuse to decode shared memory.
  return decoder && ((bytes) => decoder.decode(bytes.slice()));
}
