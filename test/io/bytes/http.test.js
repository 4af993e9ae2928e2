import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { openUrl } from '../../../dist/io/bytes/http.js';
import { Inputs } from '../../../dist/io/bytes/inputs.js';
import { openGrid, readGrid } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { geoTiff, ground } from '../raster/support.js';

const PROXY_VARIABLES = ['http_proxy', 'https_proxy', 'no_proxy'].flatMap((name) => [name, name.toUpperCase()]);
const clearProxies = () => {
  for (const name of PROXY_VARIABLES) delete process.env[name];
};
clearProxies();

const [WIDTH, HEIGHT] = [500, 600];
const DATA = ground(Float32Array, WIDTH, HEIGHT, seeded(6));
const FILE = geoTiff(DATA, WIDTH, { rows: 4, deflate: {}, epsg: 32611 });
const HASTY = { timeoutMs: 300, pausesMs: [1, 1] };

/** Serves FILE on loopback. `meddle(response, count, request)` returns true if it has dealt with a request itself. */
async function serve(t, meddle = () => false) {
  const log = { requests: 0, bytes: 0 };
  const server = createServer((request, response) => {
    if (meddle(response, ++log.requests, request)) return;
    if (!request.url.startsWith('/dem.tif')) return response.writeHead(404).end();
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    const body = FILE.subarray(first, last + 1);
    log.bytes += body.length;
    response.writeHead(206, { 'content-range': `bytes ${first}-${first + body.length - 1}/${FILE.length}` }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}/dem.tif`, log, server };
}

test('fetches only the blocks needed, in merged requests, and once', async (t) => {
  const { url, log } = await serve(t);
  const source = await openGrid(url);
  const opening = { ...log };
  const window = { column: 0, row: 260, width: WIDTH, height: 100 };
  for (let round = 0; round < 2; round++)
    assert.deepEqual(await source.read(window), DATA.slice(260 * WIDTH, 360 * WIDTH));
  assert.ok(opening.requests <= 4, `${opening.requests} requests to open`);
  assert.equal(log.requests, opening.requests + 1);
  assert.ok(log.bytes < FILE.length / 3);
  await source.close();
});

test('tries again after a busy server or a broken answer', async (t) => {
  const { url } = await serve(
    t,
    (response, count) => (count === 1 && response.writeHead(503).end()) || (count === 3 && response.destroy()),
  );
  assert.deepEqual((await readGrid(new URL(url))).data, DATA);
});

test('gives up on a silent server, or when told to', async (t) => {
  const { url } = await serve(t, () => true);
  await assert.rejects(openUrl(url, await Inputs.create(), HASTY), /did not answer in time, after 3 tries/);
  await assert.rejects(openGrid(url, { signal: AbortSignal.timeout(20) }), { code: 'ABORTED' });
});

test('says when the server lacks the file or changes it', async (t) => {
  const changing = await serve(t, (response, count) => void response.setHeader('etag', `"${count}"`));
  await assert.rejects(readGrid(changing.url), /changed on the server/);
  const missing = `${changing.url.replace('dem', 'other')}?key=secret`;
  await assert.rejects(openGrid(missing), ({ message }) => /other\.tif: the server answered 404/.test(message));
});

const askedOf = ({ headers }) => headers.range?.match(/\d+/g).map(Number);
function sendRange(response, file, first, last, headers, size = file.length) {
  const body = file.subarray(first, last + 1);
  return response
    .writeHead(206, { 'content-range': `bytes ${first}-${first + body.length - 1}/${size}`, ...headers })
    .end(body);
}
const GZIP = { 'content-encoding': 'gzip' };
const PACKED = gzipSync(FILE);
const orWhole = (answer) => (response, _, request) =>
  askedOf(request) ? answer(response, ...askedOf(request)) : response.end(FILE);

for (const [kind, meddle] of Object.entries({
  'ignores ranges': (response) => response.end(FILE),
  'ignores one range': (response, count) => count === 2 && response.end(FILE),
  'breaks off a download': (response, count) =>
    count === 2 ? [response.write(FILE.subarray(0, 99_999), () => response.destroy())] : response.end(FILE),
  'sends short ranges': orWhole((response, first, last) =>
    sendRange(response, FILE, first, Math.min(last, first + 4999)),
  ),
  'sends long ranges': orWhole((response, first) => sendRange(response, FILE, first - (first % 4096), Infinity)),
  'does not know the size': orWhole((response, first, last) => sendRange(response, FILE, first, last, {}, '*')),
  'refuses ranges': orWhole((response) => response.writeHead(416).end()),
  'compresses the file': (response) => response.writeHead(200, GZIP).end(PACKED),
  'sends ranges of the compressed file': (response, _, request) =>
    askedOf(request)
      ? sendRange(response, PACKED, ...askedOf(request), GZIP)
      : response.writeHead(200, GZIP).end(PACKED),
})) {
  test(`reads from a server that ${kind}`, async (t) => {
    assert.deepEqual((await readGrid((await serve(t, meddle)).url)).data, DATA);
  });
}

test('waits as long as Retry-After asks, within reason', async (t) => {
  const busy = (headers) => serve(t, (response, count) => count === 1 && response.writeHead(429, headers).end());
  const dated = { date: 'Mon, 01 Jan 2024 00:00:00 GMT', 'retry-after': 'Mon, 01 Jan 2024 00:00:01 GMT' };
  const waited = async (headers) => {
    const [{ url }, start] = [await busy(headers), Date.now()];
    assert.equal((await openUrl(url, await Inputs.create(), HASTY)).size, FILE.length);
    assert.ok(Date.now() - start > 950);
  };
  await Promise.all([{ 'retry-after': '1' }, dated].map(waited));
  await assert.rejects(openGrid((await busy({ 'retry-after': '3600' })).url), /asks for a wait of 3600 s/);
  const { url } = await busy({ 'retry-after': '59' });
  await assert.rejects(openGrid(url, { signal: AbortSignal.timeout(100) }), { code: 'ABORTED' });
});

test('what a server sends for every path is no sidecar, and a real one still is', async (t) => {
  const grid = 'ncols 2\nnrows 1\nxllcorner 500000\nyllcorner 0\ncellsize 1\n3 4\n';
  const answers = [
    () => grid,
    () => '<!DOCTYPE html><p>Welcome',
    () => '',
    (path, count) => `{"error":"No ${path}","id":${count}}`,
  ];
  for (const answer of answers) {
    for (const prj of [undefined, 'EPSG:32611']) {
      const files = { '/dem.asc': grid, '/dem.prj': prj };
      const { url } = await serve(t, (response, count, { url }) => response.end(files[url] ?? answer(url, count)));
      const { data, crs } = await readGrid(url.replace('.tif', '.asc'));
      assert.deepEqual([[...data], Boolean(crs)], [[3, 4], Boolean(prj)]);
    }
  }
});

test('goes through the proxy that the environment names, unless NO_PROXY exempts the host', async (t) => {
  t.after(clearProxies);
  const { url } = await serve(t);
  const seen = [];
  const proxy = await serve(t, (response, _, { url: wanted, headers }) => {
    seen.push(headers['proxy-authorization']);
    assert.ok(wanted.startsWith(new URL(url).origin));
    return get(wanted, { headers }, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  });
  const { host } = new URL(proxy.url);
  const usesProxy = async (variables) => {
    clearProxies();
    Object.assign(process.env, variables);
    seen.length = 0;
    assert.deepEqual((await readGrid(url)).data, DATA);
    return seen.length > 0;
  };
  assert.ok(await usesProxy({ HTTP_PROXY: `http://me:secret@${host}` }));
  assert.equal(seen[0], `Basic ${btoa('me:secret')}`);
  assert.ok(await usesProxy({ http_proxy: host, no_proxy: 'localhost,127.0.0.1:1,27.0.0.1' }));
  for (const NO_PROXY of ['*', 'localhost, 127.0.0.1', new URL(url).host])
    assert.ok(!(await usesProxy({ HTTP_PROXY: host, NO_PROXY })));
  assert.ok(!(await usesProxy({ HTTPS_PROXY: host })));

  process.env.HTTPS_PROXY = `http://me:secret@${host}`;
  proxy.server.on('connect', (request, socket) => {
    seen.push(request.url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await assert.rejects(
    openUrl(url.replace('http', 'https'), await Inputs.create(), HASTY),
    ({ message }) => message.includes('403') && message.includes(`the proxy at ${host}`) && !message.includes('secret'),
  );
  assert.equal(seen[0], new URL(url).host);
});

test('warns that a file is downloaded whole, and only then', async (t) => {
  const warnings = [];
  for (const meddle of [undefined, (response) => response.end(FILE)])
    await readGrid((await serve(t, meddle)).url, { onWarning: (text) => warnings.push(text) });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /dem\.tif is downloaded whole/);
});
