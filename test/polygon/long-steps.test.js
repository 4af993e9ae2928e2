import assert from 'node:assert/strict';
import test from 'node:test';
import { createTin, dissolveTinViewsheds, isovist, isovistUnion, prepareScene, tinViewshed } from '../../dist/index.js';
import { Mesh } from '../../dist/polygon/mesh.js';
import { seeded } from '../support/random.js';

const hatching = (count) => Array.from({ length: count }, (_, i) => [i, 0, i + count, count]);

test('hatching takes a few flips a line, in order or shuffled', async (t) => {
  const random = seeded(1);
  const shuffled = hatching(2000)
    .map((line) => [random(), line])
    .sort((a, b) => a[0] - b[0])
    .map(([, line]) => line);
  const { flip } = Mesh.prototype;
  t.after(() => Object.assign(Mesh.prototype, { flip }));
  for (const lines of [hatching(2000), hatching(2000).reverse(), shuffled]) {
    let flips = 0;
    Mesh.prototype.flip = function (edge) {
      flips++;
      flip.call(this, edge);
    };
    const { area } = await isovist({ lines }, { observer: [2000.3, 1000] });
    assert.ok(Math.abs(area - 2000) < 1e-6);
    assert.ok(flips < 100 * lines.length, `${flips} flips`);
  }
});

test('triangulating, a union and a dissolve report progress, and stop when told', async () => {
  const random = seeded(2);
  const scene = prepareScene({ lines: [[0, 0, 100, 0, 100, 100, 0, 100, 0, 0]] });
  const tin = createTin(Array.from({ length: 900 }, (_, i) => (i % 3 === 2 ? 5 : 100) * random()));
  const [seen, views] = [[], []];
  for (let i = 0; i < 12; i++) {
    const observer = [30 + 40 * random(), 30 + 40 * random()];
    seen.push(await isovist(scene, { observer, radius: 9 }));
    views.push(await tinViewshed(tin, { observer }));
  }
  const jobs = [
    (options) => isovist({ lines: hatching(600) }, { observer: [600.3, 300], ...options }),
    (options) => isovistUnion(scene, seen, options),
    (options) => dissolveTinViewsheds(views, options),
  ];
  for (const job of jobs) {
    const done = [];
    await job({ onProgress: (fraction) => done.push(fraction) });
    assert.ok(new Set(done).size > 3 && done.at(-1) === 1);
    assert.deepEqual(
      done,
      done.toSorted((a, b) => a - b),
    );
    const stopper = new AbortController();
    await assert.rejects(job({ signal: stopper.signal, onProgress: () => stopper.abort() }), { code: 'ABORTED' });
  }
});
