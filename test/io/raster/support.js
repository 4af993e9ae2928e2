import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { readGrid } from '../../../dist/io/index.js';
import { gdal, storedFile } from '../../support/stored.js';

export { gdal };

/** The heights as plain numbers, with NaN for nodata. */
export const heightsOf = ({ data, nodata }) =>
  Float64Array.from(data, (value) => (value === nodata ? Number.NaN : value));

export function assertSameHeights(actual, expected, label, tolerance = 0) {
  assert.equal(actual.length, expected.length, label);
  const wrong = actual.findIndex(
    (value, i) => !(Object.is(value, expected[i]) || Math.abs(value - expected[i]) <= tolerance * Math.abs(value)),
  );
  assert.equal(wrong, -1, `${label}: cell ${wrong} is ${actual[wrong]}, not ${expected[wrong]}`);
}

/** What GDAL makes of one band: size, transform, and heights with NaN for nodata. */
export function readWithGdal(path, folder, band = 1) {
  const raw = join(folder, 'gdal.raw');
  gdal(
    'gdal_translate',
    '-q',
    '-unscale',
    '-ot',
    'Float64',
    '-b',
    band,
    '-b',
    `mask,${band}`,
    '-of',
    'ENVI',
    '-co',
    'INTERLEAVE=BSQ',
    path,
    raw,
  );
  const { size, geoTransform = [0, 1, 0, 0, 0, 1] } = JSON.parse(
    gdal('gdalinfo', '-json', '-nomd', path).replace(/:\s*-?nan/gi, ':null'),
  );
  const both = new Float64Array(new Uint8Array(readFileSync(raw)).buffer);
  const cells = size[0] * size[1];
  const heights = both.subarray(0, cells).map((value, i) => (both[cells + i] === 0 ? Number.NaN : value));
  return { width: size[0], height: size[1], transform: geoTransform, heights };
}

const FIELD_TYPES = new Map([
  [Uint8Array, 2],
  [Uint16Array, 3],
  [Uint32Array, 4],
  [Float64Array, 12],
]);

/** A little-endian TIFF of these strips. Tags are numbers, text or typed arrays. */
export function tiffOf(tags, strips) {
  const parts = [Buffer.from('II*\0\0\0\0\0', 'latin1')];
  let size = 8;
  const add = (bytes) => {
    parts.push(bytes);
    size += bytes.length;
    return size - bytes.length;
  };
  const offsets = Uint32Array.from(strips, add);
  const all = Object.entries({ 273: offsets, 279: Uint32Array.from(strips, (strip) => strip.length), ...tags });
  const directory = Buffer.alloc(6 + 12 * all.length);
  directory.writeUInt16LE(all.length);
  for (const [index, [tag, value]] of all.entries()) {
    const array =
      typeof value === 'string'
        ? new TextEncoder().encode(`${value}\0`)
        : typeof value === 'number'
          ? Uint32Array.of(value)
          : value;
    const bytes = Buffer.from(array.buffer, array.byteOffset, array.byteLength);
    const at = 2 + 12 * index;
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(FIELD_TYPES.get(array.constructor), at + 2);
    directory.writeUInt32LE(array.length, at + 4);
    if (bytes.length <= 4) bytes.copy(directory, at + 8);
    else directory.writeUInt32LE(add(bytes), at + 8);
  }
  parts[0].writeUInt32LE(add(directory), 4);
  return Buffer.concat(parts);
}

/** A GeoTIFF of a typed array, with its top left corner at x, y. */
export function geoTiff(data, width, { x = 0, y = 0, cell = 1, rows = 3, deflate, epsg, nodata, tags } = {}) {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const stripBytes = rows * width * data.BYTES_PER_ELEMENT;
  const strips = [];
  for (let at = 0; at < bytes.length; at += stripBytes) strips.push(bytes.subarray(at, at + stripBytes));
  const described = {
    256: width,
    257: data.length / width,
    258: 8 * data.BYTES_PER_ELEMENT,
    259: deflate ? 8 : 1,
    262: 1,
    278: rows,
    339: { U: 1, I: 2, F: 3 }[data.constructor.name[0]],
    33550: Float64Array.of(cell, cell, 0),
    33922: Float64Array.of(0, 0, 0, x, y, 0),
    ...(epsg && { 34735: Uint16Array.of(1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, epsg) }),
    ...(nodata !== undefined && { 42113: String(nodata) }),
    ...tags,
  };
  return tiffOf(described, deflate ? strips.map((strip) => deflateSync(strip, deflate)) : strips);
}

/** Rolling ground with some noise and some flats, so that every compression has something to do. */
export function ground(Type, width, height, random) {
  return Type.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    return Math.max(40, 60 + 30 * Math.sin(x / 9) + 25 * Math.cos(y / 7) + 3 * random());
  });
}

let copies = 0;

/** Saves a copy beside the file, with creation options such as `COMPRESS=LZW TILED=YES`, and gives its path. */
export function translate(path, options, ...args) {
  const copy = `${path}.${copies++}.tif`;
  gdal('gdal_translate', '-q', ...options.split(' ').flatMap((option) => ['-co', option]), ...args, path, copy);
  return copy;
}

/** The same copy, kept among the fixtures as `geotiff/NAME.tif`. */
export const storedCopy = (name, ...args) =>
  storedFile(`geotiff/${name}.tif`, (path) => copyFileSync(translate(...args), path));

export const windowOf = (data, stride, { column, row, width, height }) =>
  Float64Array.from(
    { length: width * height },
    (_, i) => data[(row + Math.floor(i / width)) * stride + column + (i % width)],
  );

/** A zip of `{ name: bytes }`, with the names in the given encoding. */
export function zipOf(files, encoding = 'utf8') {
  const [members, directory] = [[], []];
  for (const [name, content] of Object.entries(files)) {
    const gzip = gzipSync(content);
    const packed = gzip.subarray(10, -8);
    const common = Buffer.alloc(26);
    common.writeUInt16LE(8, 4);
    gzip.copy(common, 10, gzip.length - 8, gzip.length - 4);
    common.writeUInt32LE(packed.length, 14);
    common.writeUInt32LE(Buffer.byteLength(content), 18);
    common.writeUInt16LE(Buffer.byteLength(name, encoding), 22);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(members).length, 10);
    members.push(Buffer.from('PK\x03\x04'), common, Buffer.from(name, encoding), packed);
    directory.push(Buffer.from('PK\x01\x02\0\0'), common, place, Buffer.from(name, encoding));
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(Buffer.concat(members).length, 16);
  return Buffer.concat([...members, ...directory, end]);
}

/** A grid, with the `warnings` that reading it gave. */
export async function readWithWarnings(input, options) {
  const warnings = [];
  return { ...(await readGrid(input, { ...options, onWarning: (text) => warnings.push(text) })), warnings };
}
