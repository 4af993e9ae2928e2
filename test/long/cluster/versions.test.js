// A worker does exactly the job that was meant, or refuses it.
import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { Queue } from 'bullmq';
import { cumulativeOnCluster, totalOnCluster } from '../../../dist/cluster/index.js';
import { cumulativeViewshed, totalViewshed, viewshed } from '../../../dist/index.js';
import { encodeGeoTiff, readGrid, writeGrid } from '../../../dist/io/index.js';
import { PASSWORD, startCommand, startRedis, twoCopies, until, withWorker } from '../../cluster/support.js';
import { hills, put } from '../../grid/observers/support.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';

/** Chunks that Sightline 0.1.0 put in Redis, and the results that its worker gave. */
const STORED = fileURLToPath(new URL('../../fixtures/cluster-version-1', import.meta.url));
const DIFFERS = /not the same terrain/;
const inUtm = (grid, x = 700_000) => ({ ...grid, transform: [x, 30, 0, 7_000_000, 0, -30], crs: 'EPSG:32633' });

describe('a worker', { ...needs('redis'), concurrency: true }, () => {
  test('does stored jobs of version 1, and refuses a setting that it does not know', async (t) => {
    const { url, redis } = await startRedis(t);
    await withWorker(t, url, STORED);
    const queue = new Queue('shares', { prefix: 'sightline', connection: redis }).on('error', () => {});
    const run = async (spec, share, field) => {
      const key = `sightline:run:${share.run}`;
      await redis.hset(key, 'spec', JSON.stringify(spec));
      await queue.add('share', share);
      await until(async () => (await redis.hlen(key)) > 1);
      return (await redis.hgetBuffer(key, field)) ?? assert.fail(await redis.hget(key, 'failure'));
    };
    for (const { spec, share, result } of JSON.parse(readFileSync(join(STORED, 'jobs.json')))) {
      assert.equal((await run(spec, share, share.share)).toString('base64'), result);
      const refusal = await run({ ...spec, sight: { haze: 1 } }, { ...share, run: `${share.run}x` }, 'failure');
      assert.match(String(refusal), /does not know the setting haze/);
    }
  });

  test('gets target elevations, true north and snapping, in jobs that one of version 1 refuses', async (t) => {
    const grid = inUtm(hills(40, 40));
    const [{ data, dem }, { url: queue, redis }] = [await twoCopies(t, grid), await startRedis(t)];
    const observer = [700_600, 6_999_400];
    const jobs = [
      [1, {}],
      [1, { snap: 200 }],
      [2, { targetElevation: 540 }],
      [2, { azimuth: [0, 90], north: 'true' }],
      [2, { observers: [{ observer, options: { targetElevation: 560 } }] }],
    ].map(([version, options]) => [version, { observers: [observer], ...options }]);
    const results = [];
    for (const [version, options] of jobs) {
      results.push(cumulativeOnCluster(dem, { ...options, queue }));
      await until(async () => (await redis.llen('sightline:shares:wait')) === results.length);
      const id = await redis.lindex('sightline:shares:wait', 0);
      assert.equal(JSON.parse(await redis.hget(`sightline:shares:${id}`, 'data')).version, version);
    }
    await withWorker(t, queue, data);
    const remote = (await Promise.all(results)).map((result) => result.data);
    assert.equal(new Set(remote.map(String)).size, jobs.length);
    for (const [i, [, options]] of jobs.entries())
      assert.deepEqual(remote[i], (await cumulativeViewshed(grid, options)).data);
  });

  test('refuses a terrain whose mask is missing, different or extra', async (t) => {
    const grid = hills(8, 8);
    const [{ data, dem }, { url: queue }] = [await twoCopies(t, grid), await startRedis(t)];
    await withWorker(t, queue, data);
    const wordMask = (hole) => encodeGeoTiff({ ...grid, data: new Uint8Array(64).fill(255).with(hole, 0) });
    const [here, there] = [`${dem}.msk`, join(data, 'dem.tif.msk')];
    const submit = () => totalOnCluster(dem, { radius: 100, queue });
    writeFileSync(here, await wordMask(20));
    await assert.rejects(submit(), DIFFERS);
    writeFileSync(there, await wordMask(21));
    await assert.rejects(submit(), DIFFERS);
    copyFileSync(here, there);
    const local = await totalViewshed(await readGrid(dem), { radius: 100 });
    assert.ok(Number.isNaN(local.data[20]));
    assert.deepEqual((await submit()).data, local.data);
    rmSync(here);
    await assert.rejects(submit(), DIFFERS);
  });

  test("minds a tile's sidecar and an extra tile, but not a result among the tiles", async (t) => {
    const [here, data, { url: queue }] = [join(tempFolder(t), 'tiles'), tempFolder(t), await startRedis(t)];
    const there = join(data, 'tiles');
    for (const folder of [here, there]) {
      mkdirSync(folder);
      for (const i of [0, 2]) await writeGrid(join(folder, `${i}.tif`), inUtm(hills(8, 8), 700_000 + 240 * i));
    }
    await withWorker(t, queue, data);
    const observer = [700_015, 6_999_985];
    const submit = (radius) => cumulativeOnCluster(here, { observers: [observer], radius, queue });
    await writeGrid(join(there, '1.tif'), inUtm(hills(8, 8), 700_240));
    await assert.rejects(submit(), DIFFERS);
    rmSync(join(there, '1.tif'));
    put(
      there,
      '2.tif.aux.xml',
      '<PAMDataset><PAMRasterBand band="1"><NoDataValue>500</NoDataValue></PAMRasterBand></PAMDataset>',
    );
    await assert.rejects(submit(), DIFFERS);
    rmSync(join(there, '2.tif.aux.xml'));
    const seen = await viewshed(await readGrid(here), { observer });
    await writeGrid(join(here, 'seen.tif'), seen);
    assert.equal((await submit()).summary.observers, 1);
  });

  test("and its command take Redis's password from the environment", async (t) => {
    const password = `${PASSWORD} 100%/@#`;
    const [{ folder, data, dem }, { port, redis }] = [await twoCopies(t, hills(8, 8)), await startRedis(t)];
    await redis.config('SET', 'requirepass', password);
    const queue = ['--queue', `redis://127.0.0.1:${port}`];
    const total = ['total', dem, '--radius', 100, '-o', join(folder, 'out.tif'), ...queue];
    const run = (args, SIGHTLINE_REDIS_PASSWORD) =>
      startCommand(t, args, { env: { ...process.env, SIGHTLINE_REDIS_PASSWORD } });
    const without = run(total, '');
    assert.equal(await without.ended, 2);
    assert.match(without.said.stderr, /SIGHTLINE_REDIS_PASSWORD/);
    const commands = [run(['worker', '--data', data, ...queue], password), run(total, password)];
    assert.equal(await commands[1].ended, 0, commands[1].said.stderr);
    assert.ok(!JSON.stringify(commands.map(({ said }) => said)).includes(PASSWORD));
  });
});
