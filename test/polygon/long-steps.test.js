import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import { createTin, dissolveTinViewsheds, isovist, isovistUnion, prepareScene, tinViewshed } from '../../dist/index.js';
import { Mesh } from '../../dist/polygon/mesh.js';
import { MAIN, sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';
import { seeded } from '../support/random.js';

const example = (name) => fileURLToPath(new URL(`../../examples/${name}`, import.meta.url));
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

function writeObservers(cwd, count, [west, south, width, height]) {
  const random = seeded(3);
  const rows = Array.from({ length: count }, () => `${west + width * random()},${south + height * random()}\n`);
  writeFileSync(join(cwd, 'list.csv'), `x,y\n${rows.join('')}`);
}

test('a long table of measures is written without the union', (t) => {
  const cwd = tempFolder(t);
  writeObservers(cwd, 101, [1, 1, 6, 4]);
  const { stdout, stderr } = sightline(['isovist', example('gallery.geojson'), '--observers', 'list.csv'], { cwd });
  assert.equal(stdout.trim().split('\n').length, 102);
  assert.match(stderr, /Visible +see the table/);
});

/** Makes the command send itself a signal once its union has begun. */
const signalAtUnion = (signal) => `
  const { Clipper64 } = await import(${JSON.stringify(import.meta.resolve('clipper2-ts'))});
  const { execute } = Clipper64.prototype;
  let calls = 0;
  Clipper64.prototype.execute = function (...args) {
    if (++calls === 1) process.kill(process.pid, '${signal}');
    return execute.apply(this, args);
  };`;

for (const [signal, command, box] of [
  ['SIGINT', ['isovist', example('gallery.geojson')], [1, 1, 6, 4]],
  [
    'SIGTERM',
    ['tin', 'viewshed', example('jacksboro.tif'), '--max-error', '50', '--dissolve'],
    [-84.24, 36.19, 0.02, 0.02],
  ],
]) {
  test(`${signal} during the union of ${command[0]} leaves the old file`, needs('unix'), async (t) => {
    const cwd = tempFolder(t);
    writeObservers(cwd, 5, box);
    writeFileSync(join(cwd, 'old.geojson'), 'old');
    const hook = `--import=data:text/javascript,${encodeURIComponent(signalAtUnion(signal))}`;
    const args = [
      hook,
      MAIN.replace(/sightline\.cjs$/, 'main.js'),
      ...command,
      '--observers',
      'list.csv',
      '-o',
      'old.geojson',
      '--overwrite',
    ];
    const [code, endedBy] = await once(spawn(process.execPath, args, { cwd, stdio: 'ignore' }), 'exit');
    assert.ok(endedBy === signal || code > 128, `exit ${code}`);
    assert.equal(readFileSync(join(cwd, 'old.geojson'), 'utf8'), 'old');
    assert.deepEqual(readdirSync(cwd).sort(), ['list.csv', 'old.geojson']);
  });
}
