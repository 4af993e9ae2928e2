// The command decodes only those rows of the terrain that no worker has found free of nodata.
import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { describe, test } from 'node:test';
import { Worker } from 'bullmq';
import { cumulativeOnCluster } from '../../../dist/cluster/index.js';
import { openSession } from '../../../dist/cluster/session.js';
import { memoryAllowed } from '../../../dist/grid/sweep/budget.js';
import { cumulativeViewshed } from '../../../dist/index.js';
import { startRedis, twoCopies, withWorker } from '../../cluster/support.js';
import { hills } from '../../grid/observers/support.js';
import { needs } from '../../support/needs.js';

const [WIDTH, HEIGHT] = [2000, 2800];
const pointAt = (column, row) => [30 * column + 15, 30 * (HEIGHT - row) - 15];
const observers = Array.from({ length: 20 }, (_, i) => pointAt(7 + 90 * i, 135 * i));
const options = { observers, radius: 900, observerHeight: 20, threads: 1 };
const sameBits = (a, b) => Buffer.from(a.data.buffer).equals(Buffer.from(b.data.buffer));

/** Too tall for the command to hold at once, with one cell near the bottom changed. */
function tallWith(value) {
  const grid = hills(WIDTH, HEIGHT);
  grid.data[2700 * WIDTH + 5] = value;
  return grid;
}

describe('the list of complete rows', needs('redis'), () => {
  test('leaves out no nodata cell, no observer on one and no warning', async (t) => {
    const { url: queue } = await startRedis(t);
    const grid = tallWith(Number.NaN);
    const { data, dem } = await twoCopies(t, grid);
    await withWorker(t, queue, data);
    assert.ok(sameBits(await cumulativeOnCluster(dem, { ...options, queue }), await cumulativeViewshed(grid, options)));
    await assert.rejects(
      cumulativeOnCluster(dem, { ...options, observers: [...observers, pointAt(5, 2700)], queue }),
      /observer 21: .* on a nodata cell/,
    );

    for (const [observerElevation, count] of [
      [-5000, 1],
      [5000, 0],
    ]) {
      const said = [];
      const eyes = { observerHeight: undefined, observerElevation };
      await cumulativeOnCluster(dem, { ...options, ...eyes, queue, onWarning: (text) => said.push(text) });
      assert.equal(said.filter((text) => text.includes('under the ground, as are those of 19 more')).length, count);
    }

    const doubtful = await twoCopies(t, tallWith(-9999));
    const other = (await startRedis(t)).url;
    await withWorker(t, other, doubtful.data);
    const warnings = [];
    await cumulativeOnCluster(doubtful.dem, { ...options, queue: other, onWarning: (text) => warnings.push(text) });
    assert.match(warnings.join(), /holds -9999, which is taken as a height/);
  });

  test('is answered only if asked for, and need not be answered', async (t) => {
    const { url: queue, redis } = await startRedis(t);
    const grid = tallWith(Number.NaN);
    const { data, dem } = await twoCopies(t, grid);
    const machine = { data: realpathSync(data), allowed: await memoryAllowed(), threads: 1 };
    let [session, answer] = [];
    const ignoreSurvey = async ({ data: { run, share, work } }) => {
      const key = `sightline:run:${run}`;
      const spec = JSON.parse(await redis.hget(key, 'spec'));
      session ??= await openSession(spec, machine);
      const bytes = await session.work({ observers: work.observers }, spec.sight);
      if (work.survey) answer = (await session.work(work, spec.sight)).subarray(bytes.length);
      await redis.hset(key, share, bytes);
      await redis.publish(key, share);
    };
    const connection = redis.duplicate({ maxRetriesPerRequest: null });
    const worker = new Worker('shares', ignoreSurvey, { prefix: 'sightline', connection });
    try {
      assert.ok(
        sameBits(await cumulativeOnCluster(dem, { ...options, queue }), await cumulativeViewshed(grid, options)),
      );
    } finally {
      await worker.close();
      await session?.close();
      connection.disconnect();
    }
    // Nodata is looked for in strips of eight rows.
    assert.deepEqual(
      [...answer],
      Array.from({ length: HEIGHT }, (_, row) => Number(row >> 3 !== 2700 >> 3)),
    );
  });
});
