// A stand-in, on the loopback address, for the servers of terrain tiles. No test may reach the real ones.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { encode } from 'fast-png';
import { geoTiff } from '../io/raster/support.js';

/** Made-up mountains, in metres. */
export const mountains = (lon, lat) =>
  1800 + 900 * Math.sin(37 * lon + 2 * Math.sin(29 * lat)) * Math.cos(53 * lat) + 200 * Math.sin(211 * lon + 173 * lat);

/** The longitude and latitude of a place among the tiles of a zoom. */
export const tileToLonLat = (zoom, x, y) => [
  (360 * x) / 2 ** zoom - 180,
  (360 / Math.PI) * Math.atan(Math.exp(Math.PI * (1 - (2 * y) / 2 ** zoom))) - 90,
];

/** A tile's RGBA pixels. A height of NaN is transparent. */
export function paintTile([zoom, x, y], { side = 16, height = mountains, encoding = 'terrarium' } = {}) {
  const data = new Uint8Array(4 * side * side);
  for (let i = 0; i < side * side; i++) {
    const [lon, lat] = tileToLonLat(zoom, x + ((i % side) + 0.5) / side, y + (Math.floor(i / side) + 0.5) / side);
    const metres = height(lon, lat, zoom);
    const code = Math.round(encoding === 'mapbox' ? (metres + 10_000) * 10 : (metres + 32_768) * 256);
    data.set([code >> 16, code >> 8, code, Number.isNaN(metres) ? 0 : 255], 4 * i);
  }
  return { data, width: side, height: side };
}

export const pngTile = (tile, options) => encode(paintTile(tile, options));

let webpEncoder;
export async function webpTile(tile, { lossless = 1, ...options } = {}) {
  const codec = import.meta.resolve('@jsquash/webp/codec/enc/webp_enc.js');
  const wasmBinary = webpEncoder ? undefined : readFileSync(new URL('webp_enc.wasm', codec));
  webpEncoder ??= import(codec).then((module) => module.default({ wasmBinary }));
  const { defaultOptions } = await import('@jsquash/webp/meta.js');
  const { data, width } = paintTile(tile, options);
  return (await webpEncoder).encode(data, width, width, { ...defaultOptions, lossless, method: 0, quality: 10 });
}

/** A tile of the Copernicus DEM with `rows` rows, and fewer columns from 50° on. */
export function copernicusTile(lon, lat, rows, height = mountains) {
  const columns = Math.abs(lat + 0.5) > 50 ? rows / 1.5 : rows;
  const data = Float32Array.from({ length: rows * columns }, (_, i) =>
    height(lon + (i % columns) / columns, lat + 1 - Math.floor(i / columns) / rows),
  );
  const tags = {
    33550: Float64Array.of(1 / columns, 1 / rows, 0),
    33922: Float64Array.of(0, 0, 0, lon, lat + 1, 0),
    34735: Uint16Array.of(1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 2, 2048, 0, 1, 4326),
  };
  return geoTiff(data, columns, { rows: rows / 10, deflate: { level: 1 }, tags });
}

const nameDegree = (spacing, [lon, lat]) =>
  `Copernicus_DSM_COG_${spacing}_${lat < 0 ? 'S' : 'N'}${`${Math.abs(lat)}`.padStart(2, '0')}_00_` +
  `${lon < 0 ? 'W' : 'E'}${`${Math.abs(lon)}`.padStart(3, '0')}_00_DEM`;

/** `glo30` and `glo90` list the south-west corners of the degrees that each product has. */
function findFile(path, { has = ([zoom]) => zoom <= 12, glo30 = [[7, 46]], glo90 = glo30, rows = 360, ...options }) {
  const [, zoom, x, y, format] = /(\d+)\/(\d+)\/(\d+)\.(png|webp)$/.exec(path) ?? [];
  const tile = [zoom, x, y].map(Number);
  if (format) return has(tile) ? (format === 'png' ? pngTile : webpTile)(tile, options) : undefined;
  const [spacing, degrees] = path.includes('dem-90m') ? [30, glo90] : [10, glo30];
  if (path.endsWith('/tileList.txt'))
    return Buffer.from(degrees.map((degree) => `${nameDegree(spacing, degree)}\r\n`).join(''));
  const degree = degrees.find((other) =>
    path.endsWith(`/${nameDegree(spacing, other)}/${nameDegree(spacing, other)}.tif`),
  );
  return degree && copernicusTile(...degree, (rows * 10) / spacing, options.height);
}

/**
 * Starts the server. `intercept(path, response)` may answer a request itself, and then returns something. `env` holds
 * the variables that make it the mirror of both named sources, and `requests` the paths that were asked for.
 */
export async function startTileServer({ intercept, ...options } = {}) {
  const files = new Map();
  const mock = { requests: [], active: 0, busiest: 0, bytes: 0 };
  const server = createServer(async ({ url, headers }, response) => {
    const path = url.split('?')[0];
    mock.requests.push(url);
    mock.busiest = Math.max(mock.busiest, ++mock.active);
    response.on('close', () => mock.active--).setHeader('access-control-allow-origin', '*');
    if (await intercept?.(path, response)) return;
    if (!files.has(path)) files.set(path, findFile(path, options));
    const file = await files.get(path);
    if (!file) return response.writeHead(404).end();
    const [start = 0, last = Infinity] = headers.range?.match(/\d+/g).map(Number) ?? [];
    const part = file.subarray(start, last + 1);
    mock.bytes += part.length;
    if (headers.range)
      response.writeHead(206, { 'content-range': `bytes ${start}-${start + part.length - 1}/${file.length}` });
    response.end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const env = {
    SIGHTLINE_MAPTERHORN_URL: url,
    SIGHTLINE_COPERNICUS_URL: `${url}/copernicus-dem-30m`,
    no_proxy: '127.0.0.1',
  };
  return Object.assign(mock, { url, env, close: () => server.close().closeAllConnections() });
}

/** Runs the server on a thread, which answers while this one waits for a command, until the test `t` ends. Gives `env`. */
export async function startTileServerThread(t, options) {
  const worker = new Worker(new URL(import.meta.url), { workerData: { tileServer: options ?? {} } });
  t.after(() => worker.terminate());
  return (await once(worker, 'message'))[0];
}

if (!isMainThread && workerData?.tileServer) parentPort.postMessage((await startTileServer(workerData.tileServer)).env);
