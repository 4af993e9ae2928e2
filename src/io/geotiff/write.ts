// Writes a grid as a tiled, Deflate-compressed GeoTIFF while its strips arrive. The directory goes last, when the size
// is known, so the file is BigTIFF only if it must be.

import { invalidOption } from '../../core/options/checks.js';
import { MB } from '../../core/units.js';
import { resolveCrs } from '../../crs/resolve.js';
import { SAMPLE_ARRAYS } from '../../raster/samples.js';
import type { GridBand, GridSink, SinkHeader } from '../../raster/sink.js';
import type { ByteWriter } from '../byte-writer.js';
import { TAG } from './directory.js';
import { geoKeysFor } from './geokeys-write.js';
import { encodeDirectory, encodeHeader, type Field, HEADER_BYTES, TILE_WIDTH } from './write-directory.js';
import type { TileCompressor } from './write-tiles.js';

/** The tiles being compressed, and a copy of one strip of a mask. */
const GEOTIFF_WORKING_BYTES = 20 * MB;

/** The colours of a mask's 0 and 1: slate for hidden ground and amber for visible, as on the maps. */
export const MASK_COLOURS = [
  [116, 137, 166],
  [255, 194, 51],
];

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values);
const choosePredictor = ({ sampleType }: SinkHeader): number =>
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

/** GDAL escapes an item's text, and then the XML that holds it. */
const escapeItem = (text: string): string =>
  text.replace(/[&<>]|\p{Cc}/gu, (character) => `&amp;#${character.charCodeAt(0)};`);

/** GDAL's metadata: whether the file is a result, its credit, and each band's unit and name. */
function gdalMetadata({ isResult, credit, zUnit, bandNames = [''] }: SinkHeader): string {
  const item = (role: string, band: number, text?: string): string =>
    text ? `<Item name="${role.toUpperCase()}" sample="${band}" role="${role}">${escapeItem(text)}</Item>` : '';
  const bands = bandNames.map((name, band) => item('unittype', band, zUnit) + item('description', band, name));
  const notice = credit ? `<Item name="CREDIT">${escapeItem(credit)}</Item>` : '';
  return `<GDALMetadata><Item name="SIGHTLINE_CONTENT">${isResult ? 'result' : 'terrain'}</Item>${notice}${bands.join('')}</GDALMetadata>`;
}

function imageFields(header: SinkHeader, bands: number): Field[] {
  const { width, height, bandHeight, sampleType, nodata } = header;
  const hasPalette = bands === 1 && isMask(header);
  const forEachBand = (value: number): Uint16Array => new Uint16Array(bands).fill(value);
  const fields: Field[] = [
    [TAG.width, Uint32Array.of(width)],
    [TAG.height, Uint32Array.of(height)],
    [TAG.bitsPerSample, forEachBand(8 * SAMPLE_ARRAYS[sampleType].BYTES_PER_ELEMENT)],
    [TAG.compression, shorts(8)], // Deflate
    [TAG.photometric, shorts(hasPalette ? 3 : 1)], // A palette, or grey
    [TAG.samplesPerPixel, shorts(bands)],
    [TAG.planarConfiguration, shorts(bands > 1 ? 2 : 1)], // Each band has its own tiles
    [TAG.software, 'Sightline'],
    [TAG.predictor, shorts(choosePredictor(header))],
    [TAG.tileWidth, shorts(TILE_WIDTH)],
    [TAG.tileHeight, shorts(bandHeight)],
    [TAG.sampleFormat, forEachBand(sampleType.startsWith('float') ? 3 : sampleType.startsWith('int') ? 2 : 1)],
    [TAG.gdalMetadata, gdalMetadata(header)],
  ];
  if (hasPalette) fields.push([TAG.colorMap, palette()]);
  if (bands > 1) fields.push([TAG.extraSamples, new Uint16Array(bands - 1)]); // No band after the first is alpha
  if (nodata !== undefined) fields.push([TAG.gdalNodata, Number.isNaN(nodata) ? 'nan' : String(nodata)]);
  return fields;
}

async function geoFields({ transform: t, crs }: SinkHeader): Promise<Field[]> {
  const northUp = t[2] === 0 && t[4] === 0 && t[1] > 0 && t[5] < 0;
  const fields: Field[] = northUp
    ? [
        [TAG.pixelScale, Float64Array.of(t[1], -t[5], 0)],
        [TAG.tiePoints, Float64Array.of(0, 0, 0, t[0], t[3], 0)],
      ]
    : [[TAG.transformation, Float64Array.of(t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1)]];
  if (!crs) return fields;
  const { directory, doubles, ascii } = await geoKeysFor(await resolveCrs(crs));
  fields.push([TAG.geoKeys, Uint16Array.from(directory)]);
  if (doubles.length > 0) fields.push([TAG.geoDoubles, Float64Array.from(doubles)]);
  if (ascii) fields.push([TAG.geoAscii, ascii]);
  return fields;
}

export class GeoTiffSink implements GridSink {
  readonly workingBytes = GEOTIFF_WORKING_BYTES;
  private compressor!: TileCompressor;
  private header!: SinkHeader;
  private fields: Field[] = [];
  private offsets = new Float64Array(0);
  private lengths = new Uint32Array(0);
  private end = HEADER_BYTES;

  /** `classicLimit` is the size past which the file is BigTIFF. */
  constructor(
    private readonly writer: ByteWriter,
    private readonly classicLimit: number = 2 ** 32 - 1,
  ) {}

  async open(header: SinkHeader): Promise<void> {
    const bands = header.bandNames?.length ?? 1;
    if (bands < 1 || bands > 65_535) throw invalidOption('The number of bands in a GeoTIFF', 'from 1 to 65,535', bands);
    this.header = header;
    this.compressor = new (await import('./write-tiles.js')).TileCompressor();
    this.fields = [...imageFields(header, bands), ...(await geoFields(header))];
    const tiles = bands * Math.ceil(header.width / TILE_WIDTH) * Math.ceil(header.height / header.bandHeight);
    this.offsets = new Float64Array(tiles);
    this.lengths = new Uint32Array(tiles);
  }

  async write({ row, data, bandIndex = 0 }: GridBand): Promise<void> {
    const { width, height, bandHeight: tileHeight, threads = 1 } = this.header;
    const strip = { data, width, tileHeight, predictor: choosePredictor(this.header) };
    let index = (bandIndex * Math.ceil(height / tileHeight) + row / tileHeight) * Math.ceil(width / TILE_WIDTH);
    for await (const { bytes, lengths } of this.compressor.compress(strip, threads)) {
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
      return encodeDirectory(
        [...this.fields, [TAG.tileOffsets, offsets], [TAG.tileLengths, this.lengths]],
        position,
        big,
      );
    };
    const classic = directory(false);
    const big = position + classic.length > this.classicLimit;
    this.writer.write(big ? directory(true) : classic, position);
    this.writer.write(encodeHeader(position, big), 0);
  }
}
