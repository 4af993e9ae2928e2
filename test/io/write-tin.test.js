import assert from 'node:assert/strict';
import test from 'node:test';
import { createTin, tinViewshed, tinViewshedUnion } from '../../dist/index.js';
import { MemoryWriter } from '../../dist/io/byte-writer.js';
import { readTin, writeTin, writeTinViewsheds } from '../../dist/io/index.js';

const PYRAMID = [0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 5, 5, 8];

async function textFrom(write, ...args) {
  const writer = new MemoryWriter();
  await write(writer, ...args);
  return new TextDecoder().decode(writer.bytes());
}

test('a TIN is written with a CRS that was given as text', async () => {
  assert.match(
    await textFrom(writeTin, createTin(PYRAMID, { crs: 'EPSG:32611' }), { format: 'obj' }),
    /# crs: EPSG:32611/,
  );
});

test('viewsheds are written as regions with their union, and as a coloured mesh', async () => {
  const tin = createTin(PYRAMID);
  const views = [await tinViewshed(tin, { observer: [0, 0] }), await tinViewshed(tin, { observer: [10, 10] })];
  assert.equal((await tinViewshedUnion(tin, views)).area, 100);
  const { features } = JSON.parse(await textFrom(writeTinViewsheds, tin, views, { format: 'geojson', dissolve: true }));
  const areas = features.map(({ properties }) => `${properties.kind} ${Math.round(properties.area)}`);
  assert.deepEqual(areas, ['region 50', 'region 50', 'union 100']);
  assert.match(
    await textFrom(writeTinViewsheds, tin, [views[0]], { format: 'obj' }),
    /g visible\n(f .*\n){2}g hidden\n(f .*\n){2}$/,
  );
});

test('triangulating a file reports progress, and stops when told', async () => {
  const file = { name: 'a.csv', data: Buffer.from('x,y,z\n0,0,0\n900,0,0\n0,900,5\n400,700,1\n') };
  const done = [];
  await readTin(file, { onProgress: (fraction) => done.push(fraction) });
  assert.deepEqual([done, done.at(-1)], [done.toSorted((a, b) => a - b), 1]);
  const stopper = new AbortController();
  const onProgress = (fraction) => fraction > 0.5 && fraction < 1 && stopper.abort();
  await assert.rejects(readTin(file, { signal: stopper.signal, onProgress }), { code: 'ABORTED' });
});
