// SRTM tiles: a square of big-endian Int16, placed by the file's name.
import { SightlineError } from '../../core/errors.js';
import { resolveCrs } from '../../crs/resolve.js';
import { type ByteSource, damaged, fileNameOf } from '../bytes/byte-source.js';
import { ChunkedStorage } from './chunked-storage.js';
import { plainEncoding, type Raster, type RasterContext } from './raster.js';

/** The sizes in use, as columns and rows. Far from the equator some tiles have half as many columns. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
  [7201, 7201],
];

export async function openHgt(source: ByteSource, { inputs }: RasterContext): Promise<Raster> {
  const corner = /([ns])(\d\d)_?([ew])(\d{3})/i.exec(fileNameOf(source.name));
  if (!corner || Number(corner[2]) > 90 || Number(corner[4]) > 180) {
    throw new SightlineError(
      'INVALID_INPUT',
      'An SRTM tile is placed by its name, which gives its south-west corner. Restore its name, such as N42E001.hgt.',
    );
  }
  const shape = SHAPES.find(([columns, rows]) => 2 * columns * rows === source.size);
  if (!shape) throw damaged(`no SRTM tile has ${source.size} bytes`);
  const [width, height] = shape;
  const south = Number(corner[2]) * (/s/i.test(corner[1]) ? -1 : 1);
  const west = Number(corner[4]) * (/w/i.test(corner[3]) ? -1 : 1);
  const [across, down] = [1 / (width - 1), 1 / (height - 1)];
  const encoding = { ...plainEncoding(source.name, 'int16', width), bigEndian: true };
  const layout = { width, height, encoding, chunkRows: height, offsets: [0], lengths: [source.size] };
  return {
    name: source.name,
    format: 'SRTM',
    width,
    height,
    transform: [west - across / 2, across, 0, south + 1 + down / 2, 0, -down],
    crs: await resolveCrs('EPSG:4326'),
    zUnit: 'm',
    nodata: -32768,
    sampleType: 'int16',
    storage: new ChunkedStorage(source, layout, inputs),
  };
}
