// Paths as Windows and macOS have them. What differs there is tried on any system, by a process that poses as on those.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { readGrid } from '../../dist/io/index.js';
import { zipOf } from '../io/raster/support.js';
import { posingAs, sightline, tempFolder } from '../support/command.js';
import { needs } from '../support/needs.js';

const tile = (x) => `ncols 1\nnrows 1\nxllcorner ${x}\nyllcorner 0\ncellsize 1\n${x}\n`;
const APPLE_DOUBLE = '\0\x05\x16\x07\0\x02\0\0Mac OS X';
const VIEWSHED = ['viewshed', '--observer', '0.5,0.5', '--overwrite'];

function folderOf(t, files) {
  const folder = tempFolder(t);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function assertRefused({ status, stderr }, message) {
  assert.match(stderr, message);
  assert.equal(status, 2);
}

test('on Windows the command expands wildcards', (t) => {
  const files = { 'a (1)/n0.asc': tile(0), 'a (1)/N1.ASC': tile(1), 'a (1)/._n0.asc': APPLE_DOUBLE };
  const cwd = folderOf(t, { ...files, 'b/n22.asc': tile(2), '-c.asc': tile(3), 'old.tif': 'earlier' });
  const run = (...args) => sightline(args, posingAs('win32', { cwd }));
  const widthOf = (...patterns) => JSON.parse(run('info', '--json', ...patterns).stdout).width;
  assert.equal(widthOf(join('a (1)', '*.asc')), 2);
  assert.equal(widthOf(join(cwd, '*', 'n?.asc')), 2);
  assert.equal(widthOf(join('*', 'n*')), 3);
  assert.equal(widthOf(join('?', 'n22.asc'), '*.asc'), 2);
  assertRefused(run('info', '*.hgt'), /Cannot read \*\.hgt: there is no such file/);
  assertRefused(run(...VIEWSHED, 'a (1)', '-o', '*.tif'), /Windows allows no \* in a file's name/);
  assert.equal(readFileSync(join(cwd, 'old.tif'), 'utf8'), 'earlier');
});

test('lists of numbers are read as PowerShell passes them on, with spaces for commas', (t) => {
  const cwd = folderOf(t, { 'room.wkt': 'POLYGON ((-9 0, 9 0, 0 9, -9 0))', 'heights.txt': '4\n1\n5\n0\n2\n' });
  for (const [line, list] of [
    ['isovist room.wkt --radius 2 --observer', '-1.5,2'],
    ['profile map heights.txt --viewpoints', '0,1,4'],
    ['profile map heights.txt --viewpoints-x', '0,4'],
  ]) {
    const run = (text) => sightline([...line.split(' '), text], posingAs('win32', { cwd }));
    const { status, stdout } = run(list.replaceAll(',', ' '));
    assert.deepEqual([status, stdout], [0, run(list).stdout]);
  }
});

test('on Windows a name that cannot be is explained', (t) => {
  const options = posingAs('win32', { cwd: folderOf(t, { 'dem.asc': tile(0) }) });
  assertRefused(sightline([...VIEWSHED, 'dem.asc', '-o', 'at 12:30.tif'], options), /Windows allows no :/);
  assertRefused(sightline(['info', 'my tiles"'], options), /Leave out the backslash/);
});

test('a command to paste is quoted for the shells of the system', (t) => {
  const cwd = folderOf(t, { 'new!.nc': 'CDF\x01', 'a b.nc': 'CDF\x01' });
  assertRefused(sightline(['info', 'new!.nc'], posingAs('win32', { cwd })), / "new!\.nc" /);
  assertRefused(sightline(['info', 'new!.nc'], posingAs('darwin', { cwd })), / 'new!\.nc' /);
  assertRefused(sightline(['info', 'a b.nc'], { cwd }), / "a b\.nc" /);
});

test('outputs whose names differ only in case or in the encoding of accents are one, on Windows and macOS', (t) => {
  const cwd = folderOf(t, { 'dem.asc': tile(0) });
  const args = [...VIEWSHED, 'dem.asc', '-o', 'vue-é.tif', '-o', 'VUE-É.tif'.normalize('NFD')];
  for (const system of ['win32', 'darwin']) assertRefused(sightline(args, posingAs(system, { cwd })), /named twice/);
});

test('a link to a folder, as /tmp is on macOS, hides no clash', needs('unix'), (t) => {
  const cwd = folderOf(t, { 'real/dem.asc': tile(0) });
  symlinkSync('real', join(cwd, 'link'));
  assertRefused(sightline([...VIEWSHED, 'real', '-o', 'real/a.tif', '-o', 'link/a.tif'], { cwd }), /named twice/);
});

test('an input is not overwritten when it is named by its folder or its URL', (t) => {
  const cwd = folderOf(t, { 'tiles/dem.asc': tile(0), 'tiles/seen.png': '' });
  const seen = join(cwd, 'tiles', 'seen.tif');
  assert.equal(sightline([...VIEWSHED, 'tiles', '-o', seen, '-o', 'tiles/seen.png'], { cwd }).status, 0);
  writeFileSync(join(cwd, 'tiles/dem.tif'), readFileSync(new URL('../../examples/jacksboro.tif', import.meta.url)));
  assertRefused(sightline([...VIEWSHED, 'tiles', '-o', 'tiles/dem.tif'], { cwd }), /read as one of the inputs/);
  assertRefused(sightline([...VIEWSHED, pathToFileURL(seen), '-o', seen]), /is also an input/);
});

test('names may hold what URLs and shells reserve, and be as long as the disk allows', async (t) => {
  const name = "d#1 %41 $é's [日本]";
  const folder = folderOf(t, { [`${name}/${name}.asc`]: tile(0), [`${name}/${name}.PRJ`]: 'EPSG:32611' });
  const path = join(folder, name, `${name}.asc`);
  for (const input of [path, pathToFileURL(path), pathToFileURL(path).href]) {
    assert.equal((await readGrid(input)).crs.epsg, 32611);
  }
  await assert.rejects(readGrid(new URL('s3://bucket/dem.tif')), { code: 'READ_FAILED', message: /Give a path/ });
  const long = `${'é'.repeat(125)}.tif`;
  assert.equal(sightline([...VIEWSHED, path, '-o', long], { cwd: folder }).status, 0);
  assert.deepEqual(readdirSync(folder).sort(), [name, long]);
});

test('a path from the current folder of a drive finds its sidecars', (t) => {
  const isWindows = process.platform === 'win32';
  const stem = isWindows ? 'dem' : 'C:dem';
  const cwd = folderOf(t, { [`${stem}.asc`]: tile(0), [`${stem}.prj`]: 'EPSG:32611', [`${stem}.tif`]: '' });
  const drive = isWindows ? cwd.slice(0, 2) : 'C:';
  assert.match(sightline(['info', `${drive}dem.asc`], posingAs('win32', { cwd })).stdout, /EPSG:32611/);
  assertRefused(sightline(['info', `${drive}dem.tif`], posingAs('win32', { cwd })), /[/\\](C:)?dem\.tif: .* empty/);
});

test('a sidecar is found however its accents are encoded', async (t) => {
  const files = { ['Höhe.asc'.normalize('NFD')]: tile(0), 'Höhe.prj': 'EPSG:32611' };
  const dropped = Object.entries(files).map(([name, text]) => ({ name, data: Buffer.from(text) }));
  for (const input of [folderOf(t, files), zipOf(files), dropped])
    assert.equal((await readGrid(input)).crs.epsg, 32611);
});

test('what macOS and Windows leave in folders and zips is passed over', async (t) => {
  const litter = { '.DS_Store': '\0', '._a.asc': APPLE_DOUBLE, '__MACOSX/._a.asc': APPLE_DOUBLE, 'Thumbs.db': '\0' };
  const files = { ...litter, 'a.asc': tile(0), 'b.asc': tile(1) };
  for (const input of [folderOf(t, files), zipOf(files)]) assert.deepEqual([...(await readGrid(input)).data], [0, 1]);
  const backslashed = { 'dem\\': '', 'dem\\a.txt': tile(7), 'dem\\._a.asc': APPLE_DOUBLE, 'dem\\desktop.ini': '[a]' };
  assert.deepEqual([...(await readGrid(zipOf(backslashed))).data], [7]);
});

test("zipped names in a Windows code page keep each file's own sidecar", async () => {
  const files = { '\x8eb.prj': 'EPSG:32610', '\x99b.prj': 'EPSG:32611', '\x99b.asc': tile(0) };
  assert.equal((await readGrid(zipOf(files, 'latin1'))).crs.epsg, 32611);
  await assert.rejects(readGrid(zipOf({ '\x99b.asc': '' }, 'latin1')), /Öb\.asc/);
});
