import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { geoTiff, zipOf } from '../../../io/raster/support.js';
import { tempFolder } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';

const TIFF = geoTiff(Int16Array.of(1, 2, 3, 4), 2, { deflate: {}, epsg: 32611 });
const FILES = {
  'a.tif': TIFF,
  'b.asc.gz': gzipSync('ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5 6\n'),
  'c.zip': zipOf({ 'c.tif': TIFF }),
};
const PAGE = `
  import { readGrid } from './dist/io/index.js';
  async function readAll() {
    const inputs = [new URL('a.tif', location.href)];
    for (const name of ${JSON.stringify(Object.keys(FILES))}) inputs.push(new File([await (await fetch(name)).blob()], name));
    const grids = await Promise.all(inputs.map((input) => readGrid(input)));
    return grids.map(({ data, crs }) => data + ' ' + crs?.epsg).join('; ');
  }
  readAll().catch(String).then((body) => fetch('result', { method: 'POST', body }));`;

test('sightline/io bundles for browsers, and reads Files and URLs there', needs('chromium'), async (t) => {
  const stdin = { contents: PAGE, resolveDir: fileURLToPath(new URL('../../../..', import.meta.url)) };
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', platform: 'browser', write: false });
  let finish;
  const result = new Promise((resolve) => {
    finish = resolve;
  });
  const server = createServer(async (request, response) => {
    const name = request.url.slice(1);
    if (name === 'result') finish(Buffer.concat(await request.toArray()).toString());
    // The page is not loaded, and the browser stays, until its picture is answered.
    if (name === 'wait') await result;
    response.setHeader('content-type', name === 'page.js' ? 'text/javascript' : 'text/html');
    const page = '<script type="module" src="page.js"></script><img src="wait">';
    response.end({ ...FILES, 'page.js': outputFiles[0].contents, '': page }[name]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  const flags = ['--headless', '--no-sandbox', '--disable-background-networking', `--user-data-dir=${tempFolder(t)}`];
  await promisify(execFile)('chromium', [...flags, '--dump-dom', `http://127.0.0.1:${server.address().port}/`], {
    timeout: 60_000,
  });
  finish('no result');
  assert.equal(await result, '1,2,3,4 32611; 1,2,3,4 32611; 5,6 undefined; 1,2,3,4 32611');
});
