import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'node:test';
import { fileURLToPath } from 'node:url';
import { MAIN, sightline, tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { seeded } from '../../support/random.js';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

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
