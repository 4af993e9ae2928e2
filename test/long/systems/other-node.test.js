// One build, run by two patch versions of Node. V8 accepts the bytecode that one cached in the other, and may then crash.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { geoTiff } from '../../io/raster/support.js';
import { MAIN, tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';

const NODES = [process.execPath, process.env.SIGHTLINE_OTHER_NODE];

function run(node, args, cwd) {
  const { status, signal, stdout, stderr } = spawnSync(node, args, { cwd, encoding: 'utf8' });
  assert.deepEqual([status, signal, stderr], [0, null, ''], `${node} ${args.join(' ')}`);
  return stdout;
}

test('only the Node that cached the bytecode loads it', needs('SIGHTLINE_OTHER_NODE'), () => {
  const code = 'JSON.stringify([process.version, fs.existsSync(require(process.argv[1]).CACHE)])';
  const [own, other] = NODES.map((node) => JSON.parse(run(node, ['-p', code, join(MAIN, '../bundled.cjs')])));
  assert.notEqual(other[0], own[0]);
  assert.deepEqual([own[1], other[1]], [true, false]);
});

test('the command and its workers give the same result on both', needs('SIGHTLINE_OTHER_NODE'), (t) => {
  const cwd = tempFolder(t);
  const heights = new Int16Array(2500 * 2500).map((_, i) => Math.abs((i % 190) - 95));
  writeFileSync(join(cwd, 'dem.tif'), geoTiff(heights, 2500));
  const line = 'viewshed dem.tif --observer 9,-9 --observer-height 900 --threads 2 --json -q -o seen.tif --overwrite';
  const [own, other] = NODES.map((node) => {
    const { threads, visibleCells } = JSON.parse(run(node, [MAIN, ...line.split(' ')], cwd));
    return { threads, visibleCells, file: readFileSync(join(cwd, 'seen.tif')) };
  });
  assert.ok(own.threads === 2 && own.visibleCells > 0 && own.visibleCells < heights.length);
  assert.deepEqual(other, own);
});
