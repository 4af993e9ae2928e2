// A file whose bytes had to be unpacked or downloaded, and are kept in memory or in a scratch file.
import { readExtent } from '#file-host';
import { type ByteSource, damaged, type Extent, partOf } from './byte-source.js';

export const MAX_KEPT_BYTES = 2 ** 36;

/** `unpack` is called when the file is first read. */
export function keptSource(file: Omit<ByteSource, 'read'>, unpack: () => Promise<Extent>): ByteSource {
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
