import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createConverter, WGS84 } from '../../dist/crs/convert.js';
import { findProgram } from '../support/needs.js';
import { digest, gdal, storedAnswer } from '../support/stored.js';

/** GDAL's answer to each case of a question in gdal.py, or null where it has none. */
export function askGdal(question, cases) {
  // GDAL's own scripts name the Python that has its bindings.
  const [python, ...flags] = /^#! *(.*)/.exec(readFileSync(findProgram('gdal_calc.py'), 'utf8'))[1].split(' ');
  const script = fileURLToPath(new URL('gdal.py', import.meta.url));
  const input = JSON.stringify([question, cases]);
  return JSON.parse(execFileSync(python, [...flags, script], { input, maxBuffer: 2 ** 28 }));
}

/** About how many metres lie between a lon/lat, as Sightline places it in a CRS, and `xy`. */
export async function metresOff(crs, lonlat, xy, onWarning) {
  const [x, y] = (await createConverter(WGS84, crs, onWarning))(...lonlat);
  return Math.hypot(x - xy[0], y - xy[1]) * crs.unit * (crs.geographic ? 111_000 : 1);
}

/** A TIFF of one cell with these GeoKeys. */
export function tinyTiff({ directory, doubles, ascii }) {
  const sizes = { 256: 1, 257: 1, 258: 8, 262: 1, 273: 4, 279: 1 };
  const fields = [
    ...Object.entries(sizes).map(([tag, value]) => [Number(tag), 3, Uint16Array.of(value)]),
    [34735, 3, Uint16Array.from(directory)],
    [34736, 12, Float64Array.from(doubles)],
    [34737, 2, new TextEncoder().encode(`${ascii}\0`)],
  ].filter(([, , values]) => values.length > 0);
  const file = Buffer.alloc(4096);
  file.write('II*\0\x08');
  file.writeUInt16LE(fields.length, 8);
  let free = 256;
  fields.forEach(([tag, type, values], i) => {
    const at = 10 + 12 * i;
    file.writeUInt16LE(tag, at);
    file.writeUInt16LE(type, at + 2);
    file.writeUInt32LE(values.length, at + 4);
    file.writeUInt32LE(free, at + 8);
    file.set(new Uint8Array(values.buffer), values.byteLength <= 4 ? at + 8 : free);
    if (values.byteLength <= 4) file.fill(0, at + 8 + values.byteLength, at + 12);
    free += values.byteLength;
  });
  return file;
}

/** The three GeoKey tags of a TIFF or BigTIFF's first image. */
export function geoKeyTags(file) {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const get = (type, at) => Number(view[`get${type}`](at, file[0] === 0x49));
  const big = get('Uint16', 2) === 43;
  const [word, size] = big ? ['BigUint64', 8] : ['Uint32', 4];
  const start = get(word, size);
  const tags = { directory: [] };
  for (let i = 0; i < get(big ? word : 'Uint16', start); i++) {
    const at = start + (big ? 8 : 2) + i * (4 + 2 * size);
    const [tag, length] = [get('Uint16', at), get(word, at + 4)];
    const from = (bytes) => (length * bytes <= size ? at + 4 + size : get(word, at + 4 + size));
    if (tag === 34735) tags.directory = Array.from({ length }, (_, k) => get('Uint16', from(2) + 2 * k));
    if (tag === 34736) tags.doubles = Array.from({ length }, (_, k) => get('Float64', from(8) + 8 * k));
    if (tag === 34737) tags.ascii = file.toString('latin1', from(1), from(1) + length);
  }
  return tags;
}

/** A code for each method, unit, prime meridian and direction of axes. */
export const CHOSEN = [
  32611, 32733, 26912, 25832, 26711, 27700, 2056, 21781, 28992, 31467, 31370, 2154, 2193, 27200, 2242, 2222, 27572,
  4807, 4230, 4326, 2050, 3031, 3413, 32661, 3857, 3395, 3994, 3035, 5070, 3375, 29873, 23700, 5514, 5513, 3068, 5880,
  6933, 4087, 8857, 6201, 20790, 2314, 8441,
].map((code) => `EPSG:${code}`);

/** As `askGdal`, from the answers that are stored with the tests. */
export const storedGdal = (question, cases) =>
  storedAnswer(`crs/${question}-${digest(JSON.stringify(cases))}`, () => askGdal(question, cases));

/** What gdaltransform prints for some lines of points, likewise. */
export const storedTransform = (flags, input) =>
  storedAnswer(`crs/transform-${digest(flags + input)}`, () => gdal('gdaltransform', ...flags, { input }));
