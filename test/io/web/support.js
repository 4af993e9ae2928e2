import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { zxyToTileId } from 'pmtiles';
import { openUnchanged } from '../../../dist/io/open-grid.js';
import { tempFolder } from '../../support/command.js';
import { mountains, startTileServer, tileToLonLat } from '../../support/tile-server.js';

export const JOB = { around: ['46.56N 7.84E'], radius: 8000 };

/** Reads tiles in their own projection, which `readGrid` would change. */
export async function readTiles(input, options) {
  const source = await openUnchanged(input, options ?? {});
  const { width, height } = source;
  return { ...source, data: await source.read({ column: 0, row: 0, width, height }).finally(source.close) };
}

/** Starts a server that is the mirror of both named sources, with an empty cache. `read` also gives the `warnings`. */
export async function mirror(t, options) {
  const server = await startTileServer(options);
  t.after(server.close);
  Object.assign(process.env, server.env);
  const cacheDir = tempFolder(t);
  async function read(input, more) {
    const warnings = [];
    const onWarning = (text, code) => warnings.push(`${code}: ${text}`);
    return { ...(await readTiles(input, { ...JOB, cacheDir, onWarning, ...more })), warnings };
  }
  return Object.assign(server, { cacheDir, read, template: `${server.url}/{z}/{x}/{y}.png` });
}

const WORLD = 2 * Math.PI * 6378137;

/** The longitude and latitude of a cell's centre, on a grid in degrees or in Web Mercator. */
export function locateCell({ width, transform: t, crs }, cell) {
  const [x, y] = [t[0] + ((cell % width) + 0.5) * t[1], t[3] + (Math.floor(cell / width) + 0.5) * t[5]];
  return crs.geographic ? [x, y] : tileToLonLat(0, x / WORLD + 0.5, 0.5 - y / WORLD);
}

/** Every cell must hold the height of the ground at its centre. */
export function assertGround(grid, height = mountains, tolerance = 1 / 500) {
  for (const [cell, value] of grid.data.entries()) {
    const place = locateCell(grid, cell);
    const expected = height(...place);
    if (Math.abs(value - expected) <= tolerance || Object.is(value, expected)) continue;
    assert.fail(`At ${place} the height is ${value}, not ${expected}.`);
  }
}

const varint = (value) => (value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]);

/** A PMTiles archive of `[[zoom, x, y], bytes]`, written from its specification. */
export function pmTilesOf(tiles, { bounds, metadata = {}, tileType = 2, gzip = true }) {
  const sorted = tiles.map(([tile, bytes]) => ({ id: zxyToTileId(...tile), bytes })).sort((a, b) => a.id - b.id);
  const directory = [
    sorted.length,
    ...sorted.map(({ id }, i) => id - (sorted[i - 1]?.id ?? 0)),
    ...sorted.map(() => 1),
    ...sorted.map(({ bytes }) => bytes.length),
    ...sorted.map((_, i) => (i === 0 ? 1 : 0)),
  ];
  const pack = gzip ? gzipSync : (bytes) => bytes;
  const sections = [
    pack(Buffer.from(directory.flatMap(varint))),
    pack(Buffer.from(JSON.stringify(metadata))),
    Buffer.alloc(0),
    Buffer.concat(sorted.map(({ bytes }) => bytes)),
  ];
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03');
  let offset = header.length;
  for (const [i, { length }] of sections.entries()) {
    header.writeUInt32LE(offset, 8 + 16 * i);
    header.writeUInt32LE(length, 16 + 16 * i);
    offset += length;
  }
  const zooms = tiles.map(([[zoom]]) => zoom);
  header.set([1, gzip ? 2 : 1, 1, tileType, Math.min(...zooms), Math.max(...zooms)], 96);
  for (const [i, degrees] of bounds.entries()) header.writeInt32LE(Math.round(degrees * 1e7), 102 + 4 * i);
  return Buffer.concat([header, ...sections]);
}
