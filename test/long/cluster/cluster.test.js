import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { Queue } from 'bullmq';
import { cumulativeOnCluster, startWorker, totalOnCluster } from '../../../dist/cluster/index.js';
import { cumulativeViewshed, totalViewshed } from '../../../dist/index.js';
import { readGrid, writeGrid } from '../../../dist/io/index.js';
import {
  assertTidy,
  PASSWORD,
  startCommand,
  startRedis,
  startWorkerCommand,
  twoCopies,
  until,
  withWorker,
} from '../../cluster/support.js';
import { hills, put } from '../../grid/observers/support.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/random.js';

/** A cumulative job of some seconds for two workers, and its local result. */
async function longJob(t) {
  const grid = hills(400, 400);
  const [{ folder, data, dem }, { url, redis }] = [await twoCopies(t, grid), await startRedis(t)];
  const random = seeded(1);
  const observers = Array.from({ length: 500 }, () => [12_000 * random(), 12_000 * random()]);
  const list = put(folder, 'list.csv', `x,y\n${observers.join('\n')}`);
  const out = join(folder, 'out.tif');
  const expected = (await cumulativeViewshed(grid, { observers, observerHeight: 30, threads: 1 })).data;
  const workers = await Promise.all([0, 1].map(() => startWorkerCommand(t, url, data)));
  const submit = () =>
    startCommand(t, [
      'cumulative',
      dem,
      '--observers',
      list,
      '--observer-height',
      30,
      '--queue',
      url,
      '-o',
      out,
      '--json',
    ]);
  const check = async ({ ended, said }) => {
    assert.equal(await ended, 0, said.stderr);
    assert.deepEqual((await readGrid(out)).data, expected);
    await assertTidy(redis);
    assert.ok(!JSON.stringify([said, workers.map((worker) => worker.said)]).includes(PASSWORD));
    return JSON.parse(said.stdout).cluster;
  };
  const signalWorkers = (signal) => {
    for (const { child } of workers) child.kill(signal);
  };
  /** Submits it with the workers held still, so that it cannot end before the test has had its turn. */
  const submitHeld = async () => {
    signalWorkers('SIGSTOP');
    const job = submit();
    await until(async () => (await redis.llen('sightline:shares:wait')) >= 20);
    return job;
  };
  return { redis, workers, submit, submitHeld, signalWorkers, check };
}

/** Lets a held worker run for a moment. The wait blocks, so that the other tests cannot draw it out. */
function nudge({ child }) {
  child.kill('SIGCONT');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  child.kill('SIGSTOP');
}

describe('a cluster', { ...needs('redis'), concurrency: true }, () => {
  test("a killed worker's chunk is redone within a minute, and counted once", async (t) => {
    const { redis, workers, submitHeld, check } = await longJob(t);
    const [victim, survivor] = workers;
    // With the other held still, a job in hand can only be the victim's.
    const job = await submitHeld();
    await until(async () => {
      nudge(victim);
      return (await redis.llen('sightline:shares:active')) > 0;
    });
    victim.child.kill('SIGKILL');
    survivor.child.kill('SIGCONT');
    const killed = Date.now();
    await check(job);
    assert.ok(Date.now() - killed < 60_000);
    survivor.child.kill('SIGTERM');
    assert.equal(await survivor.ended, 0);
  });

  test('a chunk whose lock runs out is counted once, and the worker says why', async (t) => {
    const { redis, workers, submitHeld, signalWorkers, check } = await longJob(t);
    const job = await submitHeld();
    await until(async () => {
      nudge(workers[0]);
      const locks = await redis.keys('sightline:shares:*:lock');
      return locks.length > 0 && (await redis.del(locks)) > 0;
    });
    signalWorkers('SIGCONT');
    await until(() => workers[0].said.stderr.includes('lost its lock on a chunk'));
    await check(job);
    for (const { said } of workers) assert.doesNotMatch(said.stderr, /Cannot use Redis/);
  });

  test('the same command resumes after it is killed', async (t) => {
    const { workers, submit, submitHeld, signalWorkers, check } = await longJob(t);
    const sharesDone = () => workers.flatMap(({ said }) => said.stderr.match(/chunk \d+ done/g) ?? []);
    const first = await submitHeld();
    first.child.kill('SIGSTOP');
    signalWorkers('SIGCONT');
    await until(() => sharesDone().length >= 3);
    first.child.kill('SIGKILL');
    assert.equal(await first.ended, null);
    const { shares, resumed } = await check(submit());
    assert.ok(resumed >= 3);
    await until(() => sharesDone().length >= shares);
    assert.equal(sharesDone().length, shares);
  });

  test('weights, own settings, nodata, a ground and totals all give the local result', async (t) => {
    const grid = hills(50, 70);
    grid.data.fill(Number.NaN, 0, 100);
    const [{ folder, data, dem }, { url: queue, redis }] = [await twoCopies(t, grid), await startRedis(t)];
    const ground = { ...grid, data: grid.data.map((height) => height - 3) };
    for (const place of [folder, data]) await writeGrid(join(place, 'ground.tif'), ground);
    await withWorker(t, queue, data);
    const random = seeded(2);
    const observers = Array.from({ length: 60 }, (_, i) => ({
      observer: [1500 * random(), i < 9 ? 2090 : 2200 * random()],
      weight: random(),
      options: { radius: i % 7 ? 600 * random() : Infinity },
    }));
    const options = { observers, observerHeight: 10, radius: 200, skipInvalid: true };
    const local = await cumulativeViewshed(grid, { ...options, ground });
    const remote = await cumulativeOnCluster(dem, { ...options, ground: join(folder, 'ground.tif'), queue });
    assert.deepEqual([remote.data, remote.views], [local.data, local.views]);
    await assert.rejects(
      cumulativeOnCluster(dem, {
        observers: [
          [9, 9],
          [9, 2090],
        ],
        queue,
      }),
      /observer 2: .* on a nodata cell/,
    );
    for (const directions of [undefined, 16]) {
      const [here, there] = [
        await totalViewshed(grid, { radius: 150, directions }),
        await totalOnCluster(dem, { radius: 150, directions, queue }),
      ];
      assert.deepEqual([there.data, there.summary.error], [here.data, here.summary.error]);
    }
    await assertTidy(redis);
  });

  test('a worker refuses other terrain, terrain outside its folder, and other versions', async (t) => {
    const grid = hills(20, 20);
    const [{ folder, data, dem }, { url: queue, redis }] = [await twoCopies(t, grid), await startRedis(t)];
    const inner = join(data, 'inner');
    mkdirSync(inner);
    await withWorker(t, queue, inner);
    const submit = () => cumulativeOnCluster(dem, { observers: [[9, 9]], queue });
    await assert.rejects(submit(), /refused the job. It has no dem.tif under its data folder/);
    symlinkSync(dem, join(inner, 'dem.tif'));
    await assert.rejects(submit(), /no dem.tif under/);
    rmSync(join(inner, 'dem.tif'));
    await writeGrid(join(inner, 'dem.tif'), { ...grid, data: grid.data.with(399, 1) });
    await assert.rejects(submit(), /not the same terrain/);
    await assertTidy(redis);
    copyFileSync(dem, join(inner, 'dem.tif'));
    assert.equal((await submit()).data[380], 1);
    put(inner, 'dem.tif', 'changed while the worker holds it');
    await assert.rejects(cumulativeOnCluster(dem, { observers: [[50, 50]], queue }), /not the same terrain/);

    const jobs = new Queue('shares', { prefix: 'sightline', connection: redis });
    const refusalOf = async (run, version, parts) => {
      await redis.hset(
        `sightline:run:${run}`,
        'spec',
        JSON.stringify({ terrain: { files: [{ parts, checksum: '' }] } }),
      );
      await jobs.add('share', { version, run, share: 0, work: {} });
      await until(() => redis.hexists(`sightline:run:${run}`, 'failure'));
      return redis.hget(`sightline:run:${run}`, 'failure');
    };
    assert.match(await refusalOf('a', 4, []), /version 3, and this one is of version 4/);
    copyFileSync(join(folder, 'dem.tif'), join(data, 'outer.tif'));
    assert.match(await refusalOf('b', 1, ['..', 'outer.tif']), /no outer.tif under/);
  });

  test('a worker closes though Redis dies with a chunk in hand', { timeout: 120_000 }, async (t) => {
    const { url: queue, redis, server } = await startRedis(t);
    const warnings = [];
    const onWarning = (message) => warnings.push(message) === 1 && server.child.kill('SIGSTOP');
    const worker = await startWorker({ queue, data: tempFolder(t), threads: 1, onWarning });
    await redis.hset('sightline:run:a', 'spec', '{}');
    const jobs = new Queue('shares', { prefix: 'sightline', connection: redis }).on('error', () => {});
    await jobs.add('share', { version: 4, run: 'a', share: 0, work: {} });
    await until(() => warnings.length > 0);
    const closed = worker.close();
    server.child.kill('SIGKILL');
    await closed;
    assert.match(warnings[0], /refused/);
  });

  test('no worker, no Redis and a wrong password are reported, without the password', async (t) => {
    const [{ folder, data, dem }, { url, server }] = [await twoCopies(t, hills(9, 9)), await startRedis(t)];
    const args = ['total', dem, '--radius', 100, '-o', join(folder, 'out.tif'), '--overwrite', '--queue'];
    const waiting = startCommand(t, [...args, url]);
    await until(() => waiting.said.stderr.includes('No worker is on redis://127.0.0.1'));
    await startWorkerCommand(t, url, data);
    assert.equal(await waiting.ended, 0);
    assert.ok(readFileSync(join(folder, 'out.tif')).length > 0);

    const refusalOf = async (words) => {
      const { ended, said } = startCommand(t, words);
      assert.equal(await ended, 2);
      assert.doesNotMatch(said.stderr, /sesame|\n +at /);
      return said.stderr;
    };
    assert.match(await refusalOf([...args, url.replace('open', 'shut')]), /Cannot use Redis at .*WRONGPASS/);
    assert.match(await refusalOf([...args, url.replace('open-', 'open/')]), /must be a URL/);
    server.child.kill('SIGKILL');
    await server.ended;
    assert.match(await refusalOf([...args, url]), /Cannot use Redis at .*ECONNREFUSED/);
    assert.match(await refusalOf(['worker', '--data', data, '--queue', url]), /ECONNREFUSED/);
  });
});
