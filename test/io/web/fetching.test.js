import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { RETRY_POLICY } from '../../../dist/io/bytes/http-client.js';
import { assertGround, JOB, mirror } from './support.js';

RETRY_POLICY.pausesMs = [1, 1, 1];
const TERRARIUM = { tileEncoding: 'terrarium' };
/** A tile of the job that is not asked for when the zoom is chosen. */
const EDGE = '/12/2138/1446.webp';
const listFiles = (folder) => readdirSync(folder).map((name) => join(folder, name));
const sizeOf = (folder) => listFiles(folder).reduce((sum, path) => sum + statSync(path).size, 0);

test('a busy server or a dropped connection is tried again, with progress', async (t) => {
  const faults = [
    (response) => response.writeHead(503).end(),
    (response) => response.destroy(),
    (response) => response.writeHead(200, { 'content-length': 999 }).write('RIFF', () => response.destroy()) || true,
  ];
  const server = await mirror(t, { intercept: (path, response) => path === EDGE && faults.shift()?.(response) });
  const progress = [];
  assertGround(await server.read('web:mapterhorn', { onProgress: (done) => progress.push(done) }));
  assert.equal(faults.length, 0);
  assert.ok(progress.length > 9 && progress.at(-1) === 1);
});

test('a failed fetch is an error, and is not cached', async (t) => {
  let answer;
  const intercept = (path, response) => path === EDGE && answer && response.writeHead(answer[0]).end(answer[1]);
  const server = await mirror(t, { intercept });
  for (answer of [
    [500, '', /answered 500, after 4 tries/],
    [403, '', /answered 403/],
    [200, '<html>Sign in to the Wi-Fi</html>', /2138\/1446\.webp: It is not a PNG or WebP/],
    [200, '', /not a PNG or WebP/],
    [200, 'RIFF9999WEBP', /cut short/],
  ]) {
    await assert.rejects(server.read('web:mapterhorn'), answer[2]);
  }
  answer = undefined;
  assertGround(await server.read('web:mapterhorn'));
});

test('a mirror that lacks the ground is an error', async (t) => {
  await assert.rejects((await mirror(t, { has: () => false })).read('web:mapterhorn'), /has no tile at or near/);
  const server = await mirror(t, { has: ([zoom, x]) => zoom === 12 && x < 2138 });
  await assert.rejects(server.read('web:mapterhorn'), /nor any coarser tile/);
  process.env.SIGHTLINE_MAPTERHORN_URL = 'tiles';
  await assert.rejects(server.read('web:mapterhorn'), /SIGHTLINE_MAPTERHORN_URL is not a valid/);
});

test('a signal stops the fetching', async (t) => {
  const controller = new AbortController();
  const server = await mirror(t, { intercept: () => void (server.requests.length > 5 && controller.abort()) });
  await assert.rejects(server.read('web:mapterhorn', { radius: 30_000, signal: controller.signal }), {
    code: 'ABORTED',
  });
  assert.ok(server.requests.length < 12);
});

test('a second run asks for nothing, offline or not, and a key is neither shown nor stored', async (t) => {
  const server = await mirror(t);
  const template = `${server.template}?key=secret`;
  const hidden = (error) => /not in the cache.*without `offline`/.test(error.message) && !/secret/.test(error.message);
  await assert.rejects(server.read(template, { ...TERRARIUM, offline: true }), hidden);
  assert.equal(server.requests.length, 0);
  await server.read(template, TERRARIUM);
  assert.ok(server.requests.splice(0).every((url) => url.endsWith('?key=secret')));
  for (const offline of [false, true]) assertGround(await server.read(template, { ...TERRARIUM, offline }));
  assert.deepEqual(server.requests, []);
  assert.ok(listFiles(server.cacheDir).every((path) => !`${path}${readFileSync(path)}`.includes('secret')));
});

test('damaged and expired entries are fetched again, though expired ones serve offline', async (t) => {
  const intercept = (path, response) => void (path === EDGE && response.setHeader('cache-control', 'max-age=0'));
  const server = await mirror(t, { intercept });
  await server.read('web:mapterhorn');
  const count = server.requests.splice(0).length;
  assertGround(await server.read('web:mapterhorn', { offline: true }));
  await server.read('web:mapterhorn');
  assert.deepEqual(server.requests.splice(0), [EDGE]);
  for (const [i, path] of listFiles(server.cacheDir).entries())
    writeFileSync(path, readFileSync(path).subarray(0, i % 2 ? -1 : 0));
  assertGround(await server.read('web:mapterhorn'));
  assert.equal(server.requests.length, count);
});

test("the cache keeps within its size by dropping what is least used, and never the user's files", async (t) => {
  const server = await mirror(t);
  writeFileSync(join(server.cacheDir, 'mine.tile'), '');
  const readAt = (lon) =>
    server.read('web:mapterhorn', { around: [[lon, 46.56]], radius: 9, zoom: 12, cacheSize: '6KB' });
  for (let lon = 0; lon < 20; lon++) {
    await readAt(7.84);
    await readAt(lon + 0.01);
    assert.ok(sizeOf(server.cacheDir) <= 6 * 1024);
  }
  assert.equal(server.requests.filter((path) => path.includes('/2137/')).length, 1);
  assert.ok(readdirSync(server.cacheDir).includes('mine.tile'));
  const { warnings } = await server.read('web:mapterhorn', { cacheDir: join(server.cacheDir, 'mine.tile', 'below') });
  assert.match(warnings.join('\n'), /^FALLBACK: Tiles are not being kept in `cacheDir`\. Cannot write .*$/);
});

test('runs that share a cache, and empty it under each other, get the same heights', async (t) => {
  const server = await mirror(t);
  const options = JSON.stringify({ ...JOB, radius: 15_000, cacheDir: server.cacheDir, cacheSize: '12KB' });
  const script = `
    const { readTiles } = await import('${import.meta.resolve('./support.js')}');
    for (let i = 0; i < 3; i++) console.log((await readTiles('web:mapterhorn', ${options})).data.reduce((a, b) => a + b));`;
  const runs = [1, 2].map(() => promisify(execFile)(process.execPath, ['--input-type=module', '-e', script]));
  const results = await Promise.all(runs);
  const sum = (await server.read('web:mapterhorn', { radius: 15_000 })).data.reduce((a, b) => a + b);
  for (const result of results) assert.deepEqual({ ...result }, { stdout: `${sum}\n`.repeat(3), stderr: '' });
});
