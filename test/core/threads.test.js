import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chooseThreads, sharedBuffer, shareOut } from '../../dist/core/parallel/threads.js';
import { SightlineError } from '../../dist/index.js';
import { counting } from '../support/tasks.js';

const newState = () => new Int32Array(sharedBuffer(8));

test('items are shared between threads, in phases, and come back in order', async () => {
  const results = await shareOut(counting, { state: newState() }, [5, 0, 50], { threads: 3 });
  assert.deepEqual(
    results.map(({ index }) => index),
    [...Array(55).keys()],
  );
  assert.ok(results.some(({ thread }) => thread > 0));
  assert.ok(results.slice(5).every(({ before }) => before >= 5));
});

test("a worker's error keeps its class and code", async () => {
  await assert.rejects(
    shareOut(counting, { state: newState(), failOnWorker: true }, [2, 20], { threads: 2 }),
    (error) => error instanceof SightlineError && error.code === 'INVALID_INPUT',
  );
});

test('a signal stops a job part way', async () => {
  const controller = new AbortController();
  const state = newState().fill(1, 1);
  const options = { threads: 1, signal: controller.signal, onProgress: () => controller.abort() };
  await assert.rejects(shareOut(counting, { state }, 100, options), { code: 'ABORTED' });
  assert.equal(state[0], 1);
});

test('a job gets no more threads than it is worth', async () => {
  assert.deepEqual([await chooseThreads(8, 1.5), await chooseThreads(8, 3), await chooseThreads(2, 9)], [1, 3, 2]);
  await assert.rejects(chooseThreads(0, 1), { code: 'INVALID_OPTION' });
});
