// The files that serve the main one in the viewer: a grid's bare ground, and a TIN's breaklines.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readGrid } from '../../../dist/io/index.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import {
  bothWays,
  commandOf,
  drop,
  enter,
  errorOf,
  figureOf,
  openViewer,
  settled,
  startViewer,
} from '../../support/viewer.js';

const row = (heights) =>
  `ncols ${heights.length}\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n${heights.join(' ')}\n`;
const FILES = {
  'roofs.asc': row([10, 0, 3, 0, 0]),
  'bare.asc': row([0, 0, 0, 0, 0]),
  'short.asc': row([0, 0]).replace('xllcorner 0', 'xllcorner 100'),
  'field.csv': 'x,y,z\n0,0,0\n100,0,0\n100,100,0\n0,100,0\n13.7,41.3,0\n',
  'wall.wkt': 'LINESTRING Z (40 0 20, 40 100 20)',
};

test('a second file in the viewer', needs('chromium'), async (t) => {
  const folder = tempFolder(t);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const page = await openViewer(t, await startViewer(t));
  async function choose(label, name) {
    await page.getByLabel(label, { exact: true }).setInputFiles(join(folder, name));
    await settled(page);
  }
  async function remove(name) {
    await page.getByRole('button', { name: `Remove ${name}` }).click();
    await settled(page);
  }

  await t.test('the observer stands on the ground file, until it is removed', async () => {
    await drop(page, join(folder, 'roofs.asc'));
    await choose('Ground', 'short.asc');
    assert.match(await errorOf(page), /does not overlap the terrain/);
    await remove('short.asc');
    await choose('Ground', 'bare.asc');
    await enter(page, { 'Position of observer 1': '0.5, 0.5' });
    assert.equal(await figureOf(page, 'Eye elevation'), '1.75 m');
    const { ours, theirs } = await bothWays(page, 'GeoTIFF', folder);
    assert.deepEqual([...(await readGrid(ours)).data], [1, 1, 1, 0, 0]);
    assert.deepEqual(await readGrid(ours), await readGrid(theirs));
    await remove('bare.asc');
    assert.doesNotMatch(await commandOf(page), /--ground/);
  });

  await t.test('breaklines raise a ridge in a TIN', async () => {
    await drop(page, join(folder, 'field.csv'));
    assert.equal(await figureOf(page, 'Visible area'), '10000 m²');
    await choose('Breaklines', 'wall.wkt');
    await enter(page, { 'Position of observer 1': '10, 50' });
    assert.equal(await figureOf(page, 'Visible area'), '4000 m²');
    assert.equal(Math.round((await bothWays(page, 'GeoJSON', folder)).summary.visibleArea), 4000);
  });
});
