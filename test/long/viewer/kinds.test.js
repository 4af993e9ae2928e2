import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needs } from '../../support/needs.js';
import {
  assertNear,
  bothWays,
  commandOf,
  download,
  drop,
  enter,
  errorOf,
  figureOf,
  inProject,
  middleOf,
  openViewer,
  paste,
  pickSample,
  settled,
  startViewer,
  workFolder,
  yellowShare,
} from '../../support/viewer.js';

const HILL = 'ncols 3\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 10\n1 9 2\n';
const ROOM = 'POLYGON ((0 0, 10 0, 10 10, 6 10, 6 4, 4 4, 4 10, 0 10, 0 0))';

/** The browser's sines, and sums made in another order, may differ from Node's in their last digits. */
function assertAlike(ours, theirs) {
  if (typeof theirs === 'number') return assertNear(ours, theirs, 1e-9 * Math.max(1, Math.abs(theirs)));
  if (typeof theirs !== 'object' || theirs === null) return assert.equal(ours, theirs);
  assert.deepEqual(Object.keys(ours), Object.keys(theirs));
  for (const key of Object.keys(theirs)) assertAlike(ours[key], theirs[key]);
}

async function chooseGpu(page) {
  await page.getByText('More settings').click();
  await page.getByLabel('Algorithm').selectOption('gpu');
}

test('TINs, polygons and profiles in the viewer', needs('chromium'), async (t) => {
  const folder = workFolder(t);
  const page = await openViewer(t, await startViewer(t), { webgpu: true });
  async function checkGeoJson() {
    const { ours, theirs, summary } = await bothWays(page, 'GeoJSON', folder);
    assert.ok(JSON.parse(ours).features.length > 0);
    assertAlike(JSON.parse(ours), JSON.parse(theirs));
    return summary;
  }

  await t.test('offers a sample of each kind', async () => {
    assert.deepEqual(await page.locator('.card strong').allTextContents(), [
      'Elevation grid',
      'TIN',
      'Floor plan',
      'Profile',
    ]);
    await page.locator('.card').first().press('Enter');
    await settled(page);
    assert.equal(await figureOf(page, 'Visible area'), '202.8 km²');
  });

  await t.test('a TIN’s regions are the command’s, and are drawn true to area', async () => {
    await pickSample(page, 'TIN');
    await page.mouse.click(...(await middleOf(page, '.map')));
    await enter(page, { 'Eye height': 25 });
    await checkGeoJson();
    await page.getByRole('button', { name: 'Add an observer' }).click();
    await settled(page);
    assert.equal((await checkGeoJson()).observers.length, 2);

    // A ridge 20 m high across x = 40 hides all beyond it from the west.
    const corners = [0, 40, 100].flatMap((x) => [0, 100].map((y) => `v ${x} ${y} ${x === 40 ? 20 : 0}`));
    await drop(page, ['ridge.obj', [...corners, 'f 1 3 2', 'f 2 3 4', 'f 3 5 4', 'f 4 5 6', ''].join('\n')]);
    await enter(page, { 'Position of observer 1': '10, 50' });
    assert.equal(await figureOf(page, 'Visible area'), '4000 m²');
    assertNear(await yellowShare(page), 0.4, 0.01);
  });

  await t.test('an isovist follows the observer, and is the command’s', async () => {
    await pickSample(page, 'Floor plan');
    const before = await figureOf(page, 'Visible area');
    const [x, y] = await middleOf(page, '.marker');
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 150, y + 5, { steps: 5 });
    await page.mouse.up();
    await settled(page);
    assert.notEqual(await figureOf(page, 'Visible area'), before);
    assertNear(await yellowShare(page), (await checkGeoJson()).coverage, 0.04);
    await page.getByRole('button', { name: 'Add an observer' }).click();
    await enter(page, { Radius: 8, Sector: 120, Facing: 270 });
    await checkGeoJson();
    const table = paste(
      (await commandOf(page)).replace(/-o .*/, '-o measures.csv >/dev/null; cat measures.csv'),
      folder,
    );
    const cellsIn = (text) =>
      String(text)
        .split(/[,\n]/)
        .map((cell) => Number(cell) || cell);
    assertAlike(cellsIn((await download(page, 'CSV')).data), cellsIn(table));
  });

  await t.test('a drawing in millimetres is measured, limited and scaled in metres', async () => {
    cpSync(inProject('test/fixtures/millimetres.dxf'), join(folder, 'millimetres.dxf'));
    await drop(page, join(folder, 'millimetres.dxf'));
    await enter(page, { 'Position of observer 1': '3000, 1000' });
    assert.equal(await figureOf(page, 'Visible area'), '10 m²');
    const left = (await middleOf(page, '.marker'))[0];
    await enter(page, { 'Position of observer 1': '1000, 1000', Radius: 0.5 });
    const pixelsPerMetre = (left - (await middleOf(page, '.marker'))[0]) / 2;
    assertNear(Number.parseFloat(await figureOf(page, 'Visible area')), Math.PI / 4, 0.002);
    assert.match(await commandOf(page), /--radius 0.5m /);
    await checkGeoJson();
    const bar = page.locator('.ol-scale-line-inner');
    const [, length, unit] = /^([\d.]+) (mm|m)$/.exec(await bar.textContent());
    assertNear((await bar.boundingBox()).width, (pixelsPerMetre * length) / (unit === 'mm' ? 1000 : 1), 3);
  });

  await t.test('refraction starts at 0 off the Earth, where 0.13 has to be asked for', async () => {
    const refraction = () => page.getByLabel('Refraction', { exact: true }).inputValue();
    await drop(page, ['hill.asc', HILL]);
    assert.equal(await refraction(), '0.13');
    await drop(page, ['hill.asc', HILL], ['hill.prj', '+proj=eqc +R=1737400 +units=m']);
    assert.equal(await refraction(), '0');
    await page.getByText('More settings').click();
    await enter(page, { Refraction: 0.13 });
    assert.match(await commandOf(page), /--refraction 0.13 /);
  });

  await t.test('an error names a control, not a flag', async () => {
    await drop(page, ['hill.asc', HILL]);
    await enter(page, { Radius: -5 });
    assert.match(await errorOf(page), /^“Radius” must be /);
  });

  await t.test('WebGPU gives the same isovist on request', async () => {
    writeFileSync(join(folder, 'room.wkt'), ROOM);
    await drop(page, join(folder, 'room.wkt'));
    await enter(page, { 'Position of observer 1': '2, 2' });
    const usual = (await download(page, 'GeoJSON')).data;
    await chooseGpu(page);
    await settled(page);
    assert.equal(await errorOf(page), '');
    assert.ok(await figureOf(page, 'WebGPU adapter'));
    assert.match(await commandOf(page), /--algorithm gpu/);
    assert.deepEqual((await download(page, 'GeoJSON')).data, usual);
  });

  await t.test('a profile’s viewpoints are toggled by a click or a key, and its tables are the command’s', async () => {
    await pickSample(page, 'Profile');
    const viewpoints = async () => {
      await settled(page);
      return /--viewpoints (\S+)/.exec(await commandOf(page))[1];
    };
    const [first, yellow] = [await viewpoints(), await yellowShare(page, '.chart canvas')];
    await page.mouse.click(...(await middleOf(page, '.u-over')));
    assert.equal(await viewpoints(), `100,${first}`);
    assert.ok((await yellowShare(page, '.chart canvas')) > yellow);
    await page.mouse.click(...(await middleOf(page, '.u-over')));
    assert.equal(await viewpoints(), first);
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Enter']) await page.locator('.charts').press(key);
    assert.equal(await viewpoints(), `2,${first}`);
    for (const label of ['Index CSV', 'Stretches CSV']) {
      const { ours, theirs } = await bothWays(page, label, folder);
      assert.equal(String(ours), String(theirs));
    }
  });

  await t.test('a time series keeps its dates, and its columns can be named', async () => {
    writeFileSync(
      join(folder, 'prices.csv'),
      'date,open,close\n2024-01-01,5,3\n2024-01-02,3,1\n2024-01-05,1,4\n2024-01-06,4,2\n',
    );
    await drop(page, join(folder, 'prices.csv'));
    assert.notEqual(await errorOf(page), '');
    await enter(page, { 'Column of heights': 'close' });
    for (const label of ['Index CSV', 'Stretches CSV']) {
      const { ours, theirs } = await bothWays(page, label, folder);
      assert.equal(String(ours), String(theirs));
    }
  });
});

test('after its GPU is lost, the viewer says so, and the next view opens another', needs('chromium'), async (t) => {
  const page = await openViewer(t, await startViewer(t), { webgpu: true });
  await drop(page, ['room.wkt', ROOM]);
  await enter(page, { 'Position of observer 1': '2, 2' });
  const usual = (await download(page, 'GeoJSON')).data;
  const engine = page.workers().at(-1);
  await engine.evaluate(() => {
    const { requestDevice } = GPUAdapter.prototype;
    self.devices = [];
    GPUAdapter.prototype.requestDevice = async function (wanted) {
      self.devices.push(await requestDevice.call(this, wanted));
      return self.devices.at(-1);
    };
  });
  await chooseGpu(page);
  await settled(page);
  assert.equal(await errorOf(page), '');

  await engine.evaluate(() => self.devices[0].destroy());
  await enter(page, { 'Position of observer 1': '8, 8' });
  assert.match(await errorOf(page), /The GPU failed/);

  await enter(page, { 'Position of observer 1': '2, 2' });
  assert.equal(await errorOf(page), '');
  assert.ok(await figureOf(page, 'WebGPU adapter'));
  assert.deepEqual((await download(page, 'GeoJSON')).data, usual);
  assert.equal(await engine.evaluate(() => self.devices.length), 2);
});
