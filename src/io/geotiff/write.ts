// Writes a grid as a tiled, Deflate-compressed GeoTIFF while its bands arrive. The directory goes last, when the size
// is known, so the file is BigTIFF only if it must be.

import { MB } from '../../core/units.js';
import { resolveCrs } from '../../crs/resolve.js';
import { SAMPLE_ARRAYS } from '../../raster/samples.js';
import type { GridBand, GridSink, SinkHeader } from '../../raster/sink.js';
import type { ByteWriter } from '../byte-writer.js';
import { geoKeysFor } from './geokeys-write.js';
import { encodeDirectory, encodeHeader, type Field, HEADER_BYTES, TILE_WIDTH } from './write-directory.js';
import type { TileCompressor } from './write-tiles.js';

/** The tiles being compressed, and a copy of one band of a mask. */
export const GEOTIFF_WORKING_BYTES = 20 * MB;

/** The colours of a mask's 0 and 1: slate for hidden ground and amber for visible, as on the maps. */
export const MASK_COLOURS = [
  [116, 137, 166],
  [255, 194, 51],
];

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values);
const predictorOf = ({ sampleType }: SinkHeader): number =>
  sampleType === 'float32' ? 3 : sampleType === 'uint32' ? 2 : 1;
export const isMask = ({ sampleType, nodata }: Pick<SinkHeader, 'sampleType' | 'nodata'>): boolean =>
  sampleType === 'uint8' && nodata === 255;

function palette(): Uint16Array {
  const table = new Uint16Array(3 * 256);
  for (const [value, colour] of MASK_COLOURS.entries()) {
    for (const [channel, level] of colour.entries()) table[256 * channel + value] = 257 * level;
  }
  return table;
}

function imageFields(header: SinkHeader, coloured: boolean): Field[] {
  const { width, height, bandHeight, sampleType, nodata, zUnit, isResult } = header;
  const fields: Field[] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, shorts(8 * SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT)],
    [259, shorts(8)], // Deflate
    [262, shorts(coloured ? 3 : 1)], // A palette, or grey
    [277, shorts(1)], // One band
    [284, shorts(1)],
    [305, 'Sightline'],
    [317, shorts(predictorOf(header))],
    [322, shorts(TILE_WIDTH)],
    [323, shorts(bandHeight)],
    [339, shorts(sampleType.startsWith('float') ? 3 : sampleType.startsWith('int') ? 2 : 1)],
  ];
  if (coloured) fields.push([320, palette()]);
  const content = `<Item name="SIGHTLINE_CONTENT">${isResult ? 'result' : 'terrain'}</Item>`;
  const unit = zUnit ? `<Item name="UNITTYPE" sample="0" role="unittype">${zUnit}</Item>` : '';
  fields.push([42112, `<GDALMetadata>${content}${unit}</GDALMetadata>`]);
  if (nodata !== undefined) fields.push([42113, Number.isNaN(nodata) ? 'nan' : String(nodata)]);
  return fields;
}

async function geoFields({ transform: t, crs }: SinkHeader): Promise<Field[]> {
  const northUp = t[2] === 0 && t[4] === 0 && t[1] > 0 && t[5] < 0;
  const fields: Field[] = northUp
    ? [
        [33550, Float64Array.of(t[1], -t[5], 0)],
        [33922, Float64Array.of(0, 0, 0, t[0], t[3], 0)],
      ]
    : [[34264, Float64Array.of(t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1)]];
  if (!crs) return fields;
  const { directory, doubles, ascii } = await geoKeysFor(await resolveCrs(crs));
  fields.push([34735, Uint16Array.from(directory)]);
  if (doubles.length > 0) fields.push([34736, Float64Array.from(doubles)]);
  if (ascii) fields.push([34737, ascii]);
  return fields;
}

export class GeoTiffSink implements GridSink {
  readonly workingBytes = GEOTIFF_WORKING_BYTES;
  private readonly writer: ByteWriter;
  private readonly classicLimit: number;
  private compressor!: TileCompressor;
  private header!: SinkHeader;
  private fields: Field[] = [];
  private offsets = new Float64Array(0);
  private lengths = new Uint32Array(0);
  private end = HEADER_BYTES;

  /** `classicLimit` is the size past which the file is BigTIFF. */
  constructor(writer: ByteWriter, classicLimit: number = 2 ** 32 - 1) {
    this.writer = writer;
    this.classicLimit = classicLimit;
  }

  async open(header: SinkHeader): Promise<void> {
    this.header = header;
    this.compressor = new (await import('./write-tiles.js')).TileCompressor();
    this.fields = [...imageFields(header, isMask(header)), ...(await geoFields(header))];
    const tiles = Math.ceil(header.width / TILE_WIDTH) * Math.ceil(header.height / header.bandHeight);
    this.offsets = new Float64Array(tiles);
    this.lengths = new Uint32Array(tiles);
  }

  async write({ row, data }: GridBand): Promise<void> {
    const { width, bandHeight: tileHeight, threads = 1 } = this.header;
    const band = { data, width, tileHeight, predictor: predictorOf(this.header) };
    let index = (row / tileHeight) * Math.ceil(width / TILE_WIDTH);
    for await (const { bytes, lengths } of this.compressor.compress(band, threads)) {
      this.writer.write(bytes, this.end);
      for (const length of lengths) {
        this.offsets[index] = this.end;
        this.lengths[index++] = length;
        this.end += length;
      }
    }
  }

  close(): void {
    const position = Math.ceil(this.end / 8) * 8;
    const directory = (big: boolean): Uint8Array => {
      const offsets = big ? BigUint64Array.from(this.offsets, BigInt) : Uint32Array.from(this.offsets);
      return encodeDirectory([...this.fields, [324, offsets], [325, this.lengths]], position, big);
    };
    const classic = directory(false);
    const big = position + classic.length > this.classicLimit;
    this.writer.write(big ? directory(true) : classic, position);
    this.writer.write(encodeHeader(position, big), 0);
  }
}
