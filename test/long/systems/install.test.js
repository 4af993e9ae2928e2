// The package in other folders, on other processors and on other versions of Node.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { filesUnder } from '../../../scripts/changes.js';
import { geoTiff, translate } from '../../io/raster/support.js';
import { MAIN, tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';

const ROOT = join(MAIN, '../../..');
/** Without its bundle, the command loads the entry points, and what they import at once. */
const COMMAND_PACKAGES = 'commander robust-predicates flatbush flatqueue delaunator @kninnug/constrainautor'.split(' ');

/** A copy of the package, and of those that it needs, in a folder whose name means something else in a URL. */
function installOddly(t, ...packages) {
  const folder = join(tempFolder(t), "Zoë's #1 100%41 日本");
  mkdirSync(folder);
  for (const name of ['dist', 'package.json', ...packages.map((name) => `node_modules/${name}`)]) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  return folder;
}

test('the command and its workers run from an oddly named folder, with or without the bundle', (t) => {
  const cwd = installOddly(t, ...COMMAND_PACKAGES);
  writeFileSync(join(cwd, 'dem.tif'), geoTiff(new Int16Array(2500 * 2500), 2500));
  // Before 20.19, Node cannot require an ES module.
  for (const flags of process.features.require_module ? [[], ['--no-experimental-require-module']] : [[]]) {
    const line =
      'dist/cli/sightline.cjs viewshed dem.tif --observer 9,-9 --threads 2 --json -q -o seen.tif --overwrite';
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, ...line.split(' ')], { cwd, encoding: 'utf8' });
    assert.equal(stderr, '');
    const { threads, visibleCells } = JSON.parse(stdout);
    assert.deepEqual([threads, visibleCells], [2, 2500 * 2500]);
  }
});

test('where workers cannot start, one thread gives the answer, with one warning', (t) => {
  const cwd = installOddly(t, 'robust-predicates');
  cpSync(join(ROOT, 'test/support/tasks.js'), join(cwd, 'test/support/tasks.js'));
  const program = `
    import { chooseThreads, sharedBuffer, shareOut } from './dist/core/parallel/threads.js';
    import { counting } from './test/support/tasks.js';
    const state = new Int32Array(sharedBuffer(8)).fill(1, 1);
    const meanwhile = async () => {
      while ((await chooseThreads(2, 2)) === 2) await new Promise((resolve) => setTimeout(resolve, 10));
    };
    const job = async () => (await shareOut(counting, { state }, [2, 3], { threads: 2, meanwhile })).length;
    console.log(await job(), await job());`;
  const check = (cause, ...flags) => {
    const args = [...flags, '--input-type=module', '-e', program];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 60_000 });
    assert.equal(stdout, '5 5\n', stderr);
    assert.match(stderr, new RegExp(`^Sightline: Using one thread, because ${cause}[^\n]*\n$`));
  };
  writeFileSync(join(cwd, 'dist/node-worker.js'), 'throw new Error("damaged");');
  check('a worker could not start .damaged');
  rmSync(join(cwd, 'dist/node-worker.js'));
  check("the workers' files are not");
});

test('LERC is read there too, by a Node that does not detect ES modules by their syntax', needs('gdal'), (t) => {
  const cwd = installOddly(t, ...COMMAND_PACKAGES);
  const path = join(cwd, 'dem.tif');
  writeFileSync(path, geoTiff(Int16Array.of(1, 2, 3, 4), 2));
  const old = process.features.require_module
    ? ['--no-experimental-require-module', '--no-experimental-detect-module']
    : [];
  const args = ['viewshed', translate(path, 'COMPRESS=LERC'), '--observer', '1,-1', '-q', '-o', 'seen.tif'];
  const { status, stderr } = spawnSync(process.execPath, [...old, 'dist/cli/sightline.cjs', ...args], {
    cwd,
    encoding: 'utf8',
  });
  assert.deepEqual([status, stderr], [0, '']);
});

test('bytecode cached on another processor is not loaded', () => {
  const code = `Object.defineProperty(process, 'arch', { value: 'other' }); require(process.argv[1]).CACHE`;
  const { stdout } = spawnSync(process.execPath, ['-p', code, join(MAIN, '../bundled.cjs')], { encoding: 'utf8' });
  assert.match(stdout, /\.cache\n$/);
  assert.ok(!readdirSync(dirname(MAIN)).some((name) => stdout.endsWith(`${name}\n`)));
});

test("the build passes over macOS's hidden files", (t) => {
  const folder = tempFolder(t);
  mkdirSync(join(folder, 'a'));
  for (const name of ['.DS_Store', 'a/._b.test.js', 'a/b.test.js']) writeFileSync(join(folder, name), '');
  assert.deepEqual(filesUnder(folder), [join(folder, 'a/b.test.js')]);
});
