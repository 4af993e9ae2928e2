// Exit 0 means that every output is whole, whatever happens to the terminal, the disk or the address space.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { printable } from '../../dist/cli/terminal.js';
import { createMemory } from '../../dist/core/wasm.js';
import { readGrid } from '../../dist/io/index.js';
import { MAIN, sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';

const DEM = fileURLToPath(new URL('../../examples/jacksboro.tif', import.meta.url));
const VIEWSHED = `viewshed "${DEM}" --observer -84.2308,36.1983`;
const EXTRACT = `profile extract "${DEM}" --from -84.3,36.2 --to -84.2,36.4`;
const distUrl = (path) => new URL(`../../dist/${path}`, import.meta.url).href;

/** Runs a shell line in which `sightline` is the command. A pipeline fails if any part does. */
function shell(line, cwd) {
  const script = `set -o pipefail; sightline() { "${process.execPath}" "${MAIN}" "$@"; }; ${line}`;
  return spawnSync('bash', ['-c', script], { cwd, encoding: 'utf8' });
}

test('a file is written although nobody reads the messages or the summary', needs('unix'), async (t) => {
  const folder = tempFolder(t);
  assert.equal(shell(`sightline ${VIEWSHED} --refraction 2 --json -o seen.tif 2>&1 | true`, folder).status, 0);
  assert.equal((await readGrid(join(folder, 'seen.tif'))).width, 403);
});

test('a table may be cut short by its reader', needs('unix'), () => {
  const { status, stderr } = shell(`sightline ${EXTRACT} -q | true`);
  assert.deepEqual([status, stderr], [0, '']);
});

test('standard output on a full disk is an error', needs('linux'), (t) => {
  const folder = tempFolder(t);
  // The last is a write that is only partly taken.
  for (const line of [
    `sightline ${EXTRACT} > /dev/full`,
    `sightline info "${DEM}" --json > /dev/full`,
    `trap '' XFSZ; ulimit -f 1; sightline ${EXTRACT} > cut.csv`,
  ]) {
    const { status, stderr } = shell(line, folder);
    assert.equal(status, 2, line);
    assert.match(stderr, /Cannot write standard output .*(no space left|file too large)/);
  }
});

test('a signal during the last step keeps the old file', needs('unix'), (t) => {
  const path = join(tempFolder(t), 'old.csv');
  writeFileSync(path, 'old');
  const script = `
    const { withOutputFiles } = await import('${distUrl('cli/outputs.js')}');
    await withOutputFiles([process.argv[1]], { overwrite: true }, async ([file]) => {
      file.write('new');
      process.kill(process.pid, 'SIGTERM');
    });`;
  assert.equal(spawnSync(process.execPath, ['--input-type=module', '-e', script, path]).signal, 'SIGTERM');
  assert.equal(readFileSync(path, 'utf8'), 'old');
});

test('control characters in names are shown as text', (t) => {
  assert.equal(printable('a\x1b[2J\x07\x9b\rb\té\r\n'), 'a\\x1b[2J\\x07\\x9b\\x0db\té\r\n');
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'masts.csv'), 'name,lon,lat,\x1b[31mnote\n\x1b]0;A,10,10,x\nB,-84.2308,36.1983,y\n');
  for (const flags of [[], ['--skip-invalid']]) {
    const { stderr } = sightline(['cumulative', DEM, '--observers', 'masts.csv', '-o', 'n.tif', ...flags], { cwd });
    assert.ok(stderr.includes('1b]0;A') && !stderr.includes('\x1b'), stderr);
  }
  writeFileSync(join(cwd, 'series.csv'), 'x,\x1b[31mheight\n0,1\n1,2\n');
  const { stdout } = sightline(['info', 'series.csv'], { cwd });
  assert.ok(stdout.includes('1b[31mheight') && !stdout.includes('\x1b'), stdout);
});

test('a limit on address space gets a remedy that works', needs('linux'), (t) => {
  const folder = tempFolder(t);
  const line = `ulimit -v 8388608; sightline ${VIEWSHED} -o seen.tif`;
  const { status, stderr } = shell(line, folder);
  if (status !== 0) {
    assert.match(stderr, /^error: .*no address space.*ulimit -v unlimited.*--disable-wasm-trap-handler/);
    assert.equal(shell(`export NODE_OPTIONS=--disable-wasm-trap-handler; ${line}`, folder).status, 0);
  }
  assert.ok(existsSync(join(folder, 'seen.tif')));
});

test('a platform that refuses 4 GB of memory is asked for less', (t) => {
  const { Memory } = WebAssembly;
  t.after(() => Object.assign(WebAssembly, { Memory }));
  WebAssembly.Memory = class extends Memory {
    constructor(limits) {
      if (limits.maximum > 16_384) throw new RangeError('Out of memory');
      super(limits);
    }
  };
  assert.equal(createMemory(true).grow(1), 1);
});

test('a long-lived process makes only as many memories as it has jobs at once', () => {
  const script = `
    let made = 0;
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(limits) { super(limits); if (limits.shared) made++; }
    };
    const { createGrid, cumulativeViewshed } = await import('${distUrl('index.js')}');
    const grid = createGrid({ data: new Float32Array(10000), width: 100, height: 100 });
    const job = (observer) => cumulativeViewshed(grid, { observers: [observer] }).catch((error) => error.code);
    for (let round = 0; round < 10; round++) await Promise.all([[5, 5], [9, 9], [50, 9], [7, 70], [-1, -1]].map(job));
    console.log(made);`;
  const made = Number(execFileSync(process.execPath, ['--input-type=module', '-e', script]));
  assert.ok(made >= 1 && made <= 5, `${made} memories`);
});

test('a result among its tiles may be replaced, and a tile may not', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'tile.tif'), readFileSync(DEM));
  const run = (name) =>
    sightline(['viewshed', '.', '--observer', '-84.2308,36.1983', '-o', name, '--overwrite'], { cwd });
  assert.deepEqual(
    ['seen.tif', 'seen.tif', 'tile.tif'].map((name) => run(name).status),
    [0, 0, 2],
  );
});
