// A file whose bytes had to be unpacked or downloaded, and are kept in memory or in a scratch file.
import { readExtent } from '#file-host';
import { type ByteSource, damaged, type Extent, partOf } from './byte-source.js';

export const MAX_KEPT_BYTES = 2 ** 36;

/** Enough for a format's signature and, as a rule, its header. */
const HEAD_BYTES = 1 << 14;

/** The first bytes of a stream, which is not read further. */
export async function readHead(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const head = new Uint8Array(HEAD_BYTES);
  let length = 0;
  for await (const chunk of chunks) {
    head.set(chunk.subarray(0, HEAD_BYTES - length), length);
    length += chunk.length;
    if (length >= HEAD_BYTES) break;
  }
  return head.subarray(0, length);
}

/** `unpack` is called when the file is first read; or, if `stream` gives its bytes too, first read beyond its head. */
export function keptSource(
  file: Omit<ByteSource, 'read'>,
  unpack: () => Promise<Extent>,
  stream?: () => AsyncIterable<Uint8Array>,
): ByteSource {
  let unpacked: Promise<Extent> | undefined;
  const whole = async (): Promise<Extent> => {
    unpacked ??= unpack();
    const extent = await unpacked;
    if (extent.length !== file.size) throw damaged('it unpacks to less than its stated size');
    return extent;
  };
  return {
    ...file,
    async read(offset: number, length: number): Promise<Uint8Array> {
      if (stream && !unpacked && offset + length <= HEAD_BYTES && file.size > HEAD_BYTES)
        return (await readHead(stream())).subarray(offset, offset + length);
      const extent = await whole();
      const bytes = new Uint8Array(Math.max(0, Math.min(length, file.size - offset)));
      readExtent(partOf(extent, offset, bytes.length), bytes, file.name);
      return bytes;
    },
    async extents(ranges): Promise<Extent[]> {
      const extent = await whole();
      return ranges.map(({ offset, length }) => partOf(extent, offset, length));
    },
  };
}
