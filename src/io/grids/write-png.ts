// A grid as a plain picture, with a pixel for each cell.
import { encode } from 'fast-png';
import type { Steps } from '../../core/steps.js';
import type { Grid } from '../../raster/grid.js';
import { addStatistics, emptyStatistics, nodataRange, nodataTest, sampleTypeOf } from '../../raster/samples.js';
import { isMask, MASK_COLOURS } from '../geotiff/write.js';

/** Colour 0 is for nodata, which leaves these. */
const LEVELS = 255;

/** A mask is amber and slate, and any other grid grey, from black at its lowest to white. Nodata is transparent. */
export function* encodePng({ data, width, height, nodata }: Grid): Steps<Uint8Array> {
  const sampleType = sampleTypeOf(data);
  const isNodata = nodataTest(nodata, sampleType);
  const statistics = emptyStatistics();
  for (let row = 0; row < height; row++) {
    addStatistics(statistics, data.subarray(row * width, (row + 1) * width), nodataRange(nodata, sampleType));
    yield;
  }
  const { lowest, highest } = statistics;
  const isColoured = isMask({ sampleType, nodata }) && highest <= 1;
  const [base, scale] = isColoured ? [0, 1] : [lowest, (LEVELS - 1) / (highest - lowest || 1)];
  const pixels = new Uint8Array(data.length);
  for (let row = 0; row < height; row++) {
    for (let at = row * width; at < (row + 1) * width; at++) {
      if (!isNodata(data[at])) pixels[at] = 1 + Math.round((data[at] - base) * scale);
    }
    yield row / height;
  }
  const greys = Array.from({ length: LEVELS }, (_, level) =>
    new Array(3).fill(Math.round((255 * level) / (LEVELS - 1))),
  );
  const palette = [[0, 0, 0, 0], ...(isColoured ? MASK_COLOURS : greys).map((colour) => [...colour, 255])];
  return encode({ width, height, data: pixels, channels: 1, palette });
}
