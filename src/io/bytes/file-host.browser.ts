// What `file-host.node.ts` offers, where there are no files.
import { SightlineError } from '../../core/errors.js';
import type { ByteSource, Extent, SpillFile } from './byte-source.js';
import type { Connection, DeflateWrapper } from './file-host.node.js';

export const onNode: boolean = false;

export function readExtent({ store, offset, length }: Extent, into: Uint8Array): void {
  into.set((store as Uint8Array).subarray(offset, offset + length));
}

export class PathOpener {
  constructor(readonly onOpen?: (path: string) => void) {}

  open(path: string | URL): ByteSource[] {
    throw new SightlineError('READ_FAILED', `Cannot read ${path}: a browser has no paths. Pass a File or a full URL.`);
  }
}

export async function createSpillFile(): Promise<SpillFile> {
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    'The file is too large to unpack in a browser. Save it as a tiled GeoTIFF.',
  );
}

export async function* inflateStream(
  chunks: AsyncIterable<Uint8Array>,
  wrapper: DeflateWrapper,
): AsyncGenerator<Uint8Array, void> {
  const input = chunks[Symbol.asyncIterator]();
  const stream = new ReadableStream({
    async pull(controller): Promise<void> {
      const { done, value } = await input.next();
      if (done) controller.close();
      else controller.enqueue(value.slice());
    },
  });
  const reader = stream.pipeThrough(new DecompressionStream(wrapper)).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

export const connectTo = async (): Promise<Connection> => ({ send: (url, init) => fetch(url, init) });
