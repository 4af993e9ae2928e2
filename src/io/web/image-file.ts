// One PNG or WebP tile, on its own.
import { formatSize } from '../../core/units.js';
import { resolveCrs } from '../../crs/resolve.js';
import { type ByteSource, invalid, readAll } from '../bytes/byte-source.js';
import type { Raster, RasterContext } from '../raster/raster.js';
import { inspectImage, MAX_IMAGE_BYTES } from '../raster/tile-image.js';
import { placeTile } from './area.js';
import { MAX_ZOOM } from './options.js';
import { keepImage } from './pyramid.js';
import { countWorkingBytes, requireEncoding } from './tile-raster.js';

/** It is placed on the map only if its path ends in zoom/x/y. */
export async function openImageFile(source: ByteSource, { inputs, options }: RasterContext): Promise<Raster> {
  const { name } = source;
  if (source.size > MAX_IMAGE_BYTES) {
    throw invalid(`A tile may be ${formatSize(MAX_IMAGE_BYTES)} at most.`, 'Use smaller tiles.');
  }
  const bytes = await readAll(source);
  const image = inspectImage(bytes);
  const tileEncoding = requireEncoding(options?.tileEncoding);
  const ref = await keepImage(bytes, image, { name, tileEncoding }, inputs);
  const { format, width, height } = image;
  const [zoom, x, y] = (/(?:^|[/\\])(\d+)[/\\](\d+)[/\\](\d+)(?:@\dx)?\.\w+$/.exec(name) ?? []).slice(1).map(Number);
  const isPlaced = zoom <= MAX_ZOOM && Math.max(x, y) < 2 ** zoom && width === height;
  const block = { column: 0, row: 0, width, height };
  return {
    name,
    format,
    layout: tileEncoding,
    width,
    height,
    sampleType: 'float32',
    zUnit: 'm',
    ...(isPlaced && {
      transform: placeTile([x, y], zoom, width),
      crs: await resolveCrs('EPSG:3857'),
      project: 'local',
    }),
    storage: {
      blockCells: width * height,
      workingBytes: countWorkingBytes(width * height, ref.encoding.compression),
      codecs: [ref.encoding.compression],
      rowsAround: () => [0, height],
      blocks: async (_, wanted) => [wanted(block) ? { ...block, ref: { ...ref } } : { ...block }],
    },
  };
}
