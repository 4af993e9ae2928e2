import assert from 'node:assert/strict';
import test from 'node:test';
import { createTin } from '../../dist/index.js';
import { triangulateOnWorker } from '../../dist/tin/build/background.js';
import { seeded } from '../support/random.js';

test('a worker gives the same triangles, warnings and errors as the calling thread', async () => {
  const random = seeded(1);
  const xyz = Float64Array.from({ length: 3000 }, () => random.int(0, 40));
  const [wanted, found] = [[], []];
  const { vertices, triangles } = createTin(xyz, { onWarning: (...warning) => wanted.push(warning) });
  const mesh = await triangulateOnWorker(xyz, (...warning) => found.push(warning), {});
  assert.deepEqual([mesh.vertices, mesh.triangles, found, found.length], [vertices, triangles, wanted, 1]);
  await assert.rejects(
    triangulateOnWorker(xyz.subarray(0, 6), () => {}, {}),
    { code: 'INVALID_INPUT' },
  );
});
