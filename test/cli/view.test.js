import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { serve } from '../support/browser.js';
import { sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';
import { inProject, startViewer } from '../support/viewer.js';

/** Unlike fetch, it sends the path and the Host just as they are given. */
function ask(address, path, options = {}) {
  return new Promise((resolve, reject) => {
    const onResponse = async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') });
    };
    request(address, { path, agent: false, ...options }, onResponse)
      .on('error', reject)
      .end();
  });
}

async function servedFiles(address) {
  const { names } = JSON.parse((await ask(address, '/launch.json')).text);
  const texts = await Promise.all(names.map(async (_, i) => (await ask(address, `/files/${i}`)).text));
  return Object.fromEntries(names.map((name, i) => [name, texts[i]]));
}

test('the server gives out the page, the named file and its sidecars, and nothing else', async (t) => {
  const folder = tempFolder(t);
  for (const name of ['dem.asc', 'dem.prj', 'dem.asc.aux.xml', 'dem.txt', 'other.asc', 'other.prj'])
    writeFileSync(join(folder, name), `in ${name}`);
  const address = await startViewer(t, ['dem.asc'], { cwd: folder });
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.deepEqual(await servedFiles(address), {
    'dem.asc': 'in dem.asc',
    'dem.prj': 'in dem.prj',
    'dem.asc.aux.xml': 'in dem.asc.aux.xml',
  });
  const others = [
    '/files/3',
    '/files/-1',
    '/files/length',
    '/files/other.asc',
    '/dem.asc',
    '/../index.js',
    '/%2e%2e/index.js',
    '/assets/../../index.js',
    '/assets',
    '//',
    '/%',
  ];
  for (const path of others) assert.equal((await ask(address, path)).status, 404, path);
  assert.equal((await ask(address, '/files/0', { method: 'PUT' })).status, 405);

  for (const path of ['/', '/assets/engine.js', '/files/0']) {
    const { status, headers } = await ask(address, path);
    const policies = ['opener', 'embedder', 'resource'].map((name) => headers[`cross-origin-${name}-policy`]);
    assert.deepEqual([status, ...policies], [200, 'same-origin', 'require-corp', 'same-origin']);
    assert.equal(headers['access-control-allow-origin'], undefined);
    // Only the header differs: each of these requests goes to the viewer's own port.
    for (const [host, expected] of [
      ['localhost:9000', 200],
      ['elsewhere.invalid', 403],
      ['127.0.0.1.elsewhere.invalid', 403],
    ]) {
      assert.equal((await ask(address, path, { headers: { host } })).status, expected, host);
    }
  }

  writeFileSync(join(folder, 'dem.asc'), 'changed since');
  assert.equal((await servedFiles(address))['dem.asc'], 'changed since');
  rmSync(join(folder, 'dem.asc'));
  assert.match((await ask(address, '/launch.json')).text, /dem\.asc/);
});

test('a URL is fetched by the command, so that the page asks no other host', async (t) => {
  const origin = await serve(t, { files: { '/dem.asc': 'heights', '/dem.prj': 'place' } });
  const address = await startViewer(t, [`${origin}/dem.asc`]);
  assert.deepEqual(await servedFiles(address), { [`${origin}/dem.asc`]: 'heights', [`${origin}/dem.prj`]: 'place' });
});

test('a missing file, a bad port and a port in use are refused', async (t) => {
  const { port } = new URL(await startViewer(t));
  const cases = [
    [['absent.tif'], /absent\.tif/],
    [['--port', '70000'], /--port/],
    [['--port', port], new RegExp(`Port ${port} is in use`)],
  ];
  for (const [args, message] of cases) {
    const { status, stderr } = sightline(['view', ...args, '--no-open'], { timeout: 20_000 });
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test('the browser is opened at the address', needs('unix'), async (t) => {
  const folder = tempFolder(t);
  const log = join(folder, 'opened');
  for (const name of ['xdg-open', 'open'])
    writeFileSync(join(folder, name), `#!/bin/sh\necho "$1" > "${log}"`, { mode: 0o755 });
  const address = await startViewer(t, [], { opens: true, env: { ...process.env, PATH: folder } });
  const opened = () => (existsSync(log) ? readFileSync(log, 'utf8').trim() : '');
  for (let tries = 0; tries < 500 && !opened(); tries++) await setTimeout(20);
  assert.equal(opened(), address);
});

test('the licences of the bundled libraries ship with the page', () => {
  const text = readFileSync(inProject('dist/viewer/licences.txt'), 'utf8');
  for (const name of ['ol', 'three', 'uplot', 'comlink', 'proj4', 'lerc', '@fontsource/inter'])
    assert.match(text, new RegExp(`^${name} \\d`, 'm'));
});
