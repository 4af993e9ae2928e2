// Writing, replacing and removing files, under the rules of Windows and the limits of macOS.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { geoTiff } from '../io/raster/support.js';
import { MAIN, posingAs, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';

const FILES = new URL('../../dist/io/files/', import.meta.url);

/** Runs `code` as on Windows. It may first `change` a function of node:fs, given the real one. */
function runOnWindows(cwd, code) {
  const program = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { DraftFile } = await import("${FILES}draft-file.js");
    const { createSpillFile } = await import("${FILES}../bytes/spill-file.js");
    function change(name, make) {
      fs[name] = make(fs[name]);
      syncBuiltinESMExports();
    }
    function fail(code) {
      throw Object.assign(new Error(code), { code, syscall: 'any' });
    }
    ${code}`;
  const options = posingAs('win32', { cwd, encoding: 'utf8', timeout: 30_000 });
  return spawnSync(process.execPath, ['--input-type=module', '-e', program], options);
}

test('a draft that a virus scanner holds for a moment still gets its name', (t) => {
  const cwd = tempFolder(t);
  const { stderr } = runOnWindows(
    cwd,
    `let tries = 0;
    change('renameSync', (rename) => (...args) => (++tries < 4 ? fail('EPERM') : rename(...args)));
    const file = new DraftFile('a.csv', false);
    file.write('new');
    file.commit();`,
  );
  assert.equal(stderr, '');
  assert.equal(readFileSync(join(cwd, 'a.csv'), 'utf8'), 'new');
});

test('an output that another program has open is refused before any work', (t) => {
  const cwd = tempFolder(t);
  writeFileSync(join(cwd, 'a.csv'), 'earlier');
  const held = openSync(join(cwd, 'a.csv'), 'r');
  const lock = `change('openSync', (open) => (path, ...args) => (path === 'a.csv' ? fail('EBUSY') : open(path, ...args)));`;
  const { stderr } = runOnWindows(cwd, `${process.platform === 'win32' ? '' : lock} new DraftFile('a.csv', true);`);
  closeSync(held);
  assert.match(stderr, /Cannot write a\.csv: another program has it open/);
  assert.deepEqual(readdirSync(cwd), ['a.csv']);
});

test('files still open at the end, or when the console is closed, are closed and removed', (t) => {
  for (const signal of [undefined, 'SIGINT', 'SIGHUP', 'SIGBREAK']) {
    const cwd = tempFolder(t);
    const { stderr, status } = runOnWindows(
      cwd,
      `const { store } = createSpillFile('.').append(new Uint8Array(9));
      new DraftFile('a.csv', false).write('half');
      const isOpen = () => { try { return fs.fstatSync(store); } catch { return false; } };
      change('rmSync', (remove) => (...args) => (isOpen() ? fail('ENOTEMPTY') : remove(...args)));
      const { kill } = process;
      process.kill = (pid, signal) => (/HUP|BREAK/.test(signal) ? fail('ENOSYS') : kill(pid, signal));
      ${signal ? `process.emit('${signal}', '${signal}');` : ''}`,
    );
    assert.deepEqual([stderr, status === 0, readdirSync(cwd)], ['', !signal, []], signal);
  }
});

test('more tiles than may be open at once make a viewshed', needs('unix'), (t) => {
  const cwd = tempFolder(t);
  const names = Array.from({ length: 400 }, (_, i) => `${i}.tif`);
  for (const [i, name] of names.entries()) {
    writeFileSync(join(cwd, name), geoTiff(Int16Array.of(0), 1, { x: i % 20, y: -Math.floor(i / 20) }));
  }
  const args = ['viewshed', ...names, '--observer', '5.5,-5.5', '--json', '-o', 'seen.png'];
  const limited = ['-c', 'ulimit -n 256 && exec "$@"', 'sh', process.execPath, MAIN, ...args];
  assert.equal(JSON.parse(spawnSync('sh', limited, { cwd, encoding: 'utf8' }).stdout).visibleCells, 400);
});
