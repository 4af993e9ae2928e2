import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { lineOfSight } from '../../../dist/index.js';
import { readGrid } from '../../../dist/io/index.js';
import { needs } from '../../support/needs.js';
import {
  assertNear,
  bothWays,
  commandOf,
  download,
  enter,
  errorOf,
  figureOf,
  middleOf,
  openViewer,
  paste,
  settled,
  startViewer,
  workFolder,
  yellowPixels,
  yellowShare,
} from '../../support/viewer.js';

const SAMPLE = 'examples/jacksboro.tif';

/** Checks that the downloaded GeoTIFF has the cells, the place and the CRS of the command's. */
async function checkGeoTiff(page, folder) {
  const { ours, theirs, summary } = await bothWays(page, 'GeoTIFF', folder);
  assert.deepEqual(await readGrid(ours), await readGrid(theirs));
  assert.ok(summary.visibleCells > 0);
  assert.ok((await figureOf(page, 'Cells')).startsWith(`${summary.visibleCells.toLocaleString('en')} of`));
  return summary;
}

test('a grid in the viewer', needs('chromium'), async (t) => {
  const folder = workFolder(t);
  const page = await openViewer(t, await startViewer(t, [SAMPLE], { cwd: folder }));
  const position = () => page.getByLabel('Position of observer 1').inputValue();
  const [x, y] = await middleOf(page, '.map');

  await t.test('opens with a viewshed drawn, which is the command’s', async () => {
    assert.ok(await page.evaluate(() => crossOriginIsolated));
    const { visibleCells, targetCells } = await checkGeoTiff(page, folder);
    assertNear(await yellowShare(page), visibleCells / targetCells, 0.005);
    assert.match(await page.locator('.legend').textContent(), /Visible.*Hidden/);
    assert.match(await page.locator('.ol-scale-line').textContent(), /\d km/);
  });

  await t.test('follows a click, a drag and the keyboard', async () => {
    const places = [await position()];
    const moved = async () => {
      await settled(page);
      assert.ok(!places.includes(await position()));
      places.push(await position());
      assert.ok((await commandOf(page)).includes(`--observer ${places.at(-1).replace(' ', '')} `));
    };
    await page.mouse.click(x + 60, y - 40);
    await moved();
    const marker = await middleOf(page, '.marker');
    assertNear(Math.hypot(marker[0] - x - 60, marker[1] - y + 40), 0, 2.5);
    await page.mouse.down();
    await page.mouse.move(x - 50, y + 70, { steps: 8 });
    await moved();
    await page.mouse.up();
    await page.locator('.marker').press('Shift+ArrowRight');
    await moved();
    await page.locator('.map').press('Enter');
    await moved();
    await checkGeoTiff(page, folder);
  });

  await t.test('draws the sight line to the pointer', async () => {
    await enter(page, { 'Position of observer 1': '-84.2308, 36.1983' });
    await page.mouse.move(x - 120, y - 150);
    await page.waitForFunction(() => /Hidden by/.test(document.querySelector('figcaption').textContent));
    await settled(page);
    const [, west, north] = /([\d.]+)° W, ([\d.]+)° N/.exec(await page.locator('.coordinates').textContent());
    const line = await lineOfSight(await readGrid(join(folder, SAMPLE)), {
      from: [-84.2308, 36.1983],
      to: [-west, +north],
    });
    const [, needed] = /show at ([\d,.]+) m/.exec(await page.locator('figcaption').textContent());
    assertNear(Number(needed.replace(',', '')), line.targetHeightNeeded, 0.6);
  });

  await t.test('gives the command’s cells under every control', async () => {
    await page.getByText('More settings').click();
    await enter(page, {
      'Eye height': 42.5,
      'Target height': 3,
      Radius: 9000,
      Sector: 200,
      Facing: 20,
      'Inner radius': 500,
    });
    await page.getByLabel('Allow for the Earth’s curve').uncheck();
    await page.getByLabel('Model').selectOption('cell');
    await settled(page);
    const flags =
      '--observer-height 42.5 --target-height 3 --radius 9000 --azimuth 280,120 --inner-radius 500 --no-curvature --model cell';
    assert.ok((await commandOf(page)).includes(flags), await commandOf(page));
    const { visibleArea } = await checkGeoTiff(page, folder);
    const { features } = JSON.parse((await download(page, 'GeoJSON')).data);
    assertNear(features.reduce((sum, { properties }) => sum + properties.area, 0) / visibleArea, 1, 0.002);
    for (const mode of ['height', 'elevation', 'angle']) {
      await page.getByLabel('Mode', { exact: true }).selectOption(mode);
      await settled(page);
      assert.equal((await checkGeoTiff(page, folder)).mode, mode);
      assert.equal(await page.locator('.legend .ramp').count(), 1);
    }
  });

  await t.test('takes an absolute eye in place of a height, and limits of pitch', async () => {
    await enter(page, { 'Eye elevation': 1500, 'Lowest pitch': -12.5, 'Highest pitch': -6 });
    assert.match(await commandOf(page), /--observer-elevation 1500 --pitch -12.5,-6 /);
    assert.ok(await page.getByLabel('Eye height', { exact: true }).isDisabled());
    assert.equal((await checkGeoTiff(page, folder)).observerElevation, 1500);
    await enter(page, { 'Eye elevation': '', 'Lowest pitch': -90, 'Highest pitch': 90 });
    assert.doesNotMatch(await commandOf(page), /--pitch|--observer-elevation/);
    assert.match(await commandOf(page), /--observer-height 42.5/);
  });

  await t.test('counts further observers', async () => {
    await page.getByRole('button', { name: 'Add an observer' }).click();
    await page.locator('.map').click({ modifiers: ['Shift'] });
    await settled(page);
    assert.equal(await page.locator('.marker').count(), 3);
    writeFileSync(join(folder, 'observers.csv'), (await download(page, 'Observers')).data);
    assert.equal((await checkGeoTiff(page, folder)).observers, 3);
    await page.getByRole('button', { name: 'Remove observer 3' }).click();
    await page.getByRole('button', { name: 'Observer 2', exact: true }).press('Delete');
    await page.getByLabel('Mode', { exact: true }).selectOption('visible');
    await settled(page);
    assert.match(await commandOf(page), /^sightline viewshed/);
  });

  await t.test('takes observers from a table', async () => {
    const buffer = Buffer.from('name,lon,lat,radius\nA,-84.2308,36.1983,5km\nB,-84.184,36.33,\n');
    await page.getByLabel('Table of observers').setInputFiles({ name: 'masts.csv', mimeType: '', buffer });
    await page.locator('.warning', { hasText: 'masts.csv' }).waitFor();
    await settled(page);
    assert.equal(String((await download(page, 'Observers')).data), 'x,y\n-84.2308,36.1983\n-84.184,36.33\n');
    await page.getByRole('button', { name: 'Dismiss' }).click();
    await page.getByRole('button', { name: 'Remove observer 2' }).click();
    await settled(page);
  });

  await t.test('copies the command, and saves a picture', async () => {
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.getByRole('button', { name: 'Copy the command' }).click();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), await commandOf(page));
    assert.ok(yellowPixels((await download(page, 'PNG')).data) > 1000);
  });

  await t.test('refuses an observer off the grid as the command does, and shows no stale result', async () => {
    await enter(page, { 'Position of observer 1': '10, 10' });
    const [message, line] = [await errorOf(page), await commandOf(page)];
    assert.ok(message.length > 20);
    assert.doesNotMatch(message, /--[a-z]|`/);
    assert.throws(
      () => paste(`${line} 2>&1`, folder),
      ({ stdout }) => stdout.includes(message.split('“')[0]),
    );
    assert.equal(await yellowShare(page), 0);
    await enter(page, { 'Position of observer 1': '-84.2308, 36.1983' });
    assert.equal(await errorOf(page), '');
  });

  await t.test('shows the terrain in 3D, where a click moves the observer too', async () => {
    await page.getByRole('button', { name: '3D' }).click();
    await page.locator('canvas.solid').waitFor();
    assert.ok(yellowPixels((await download(page, 'PNG')).data) > 1000);
    const before = await position();
    await page.locator('canvas.solid').click();
    assert.notEqual(await position(), before);
    await page.getByRole('button', { name: '3D' }).click();
  });

  await t.test('fits a narrow window of dense pixels', async () => {
    const browser = await page.context().newCDPSession(page);
    await browser.send('Emulation.setDeviceMetricsOverride', {
      width: 360,
      height: 700,
      deviceScaleFactor: 2,
      mobile: false,
    });
    await settled(page);
    const overflowing = await page.$$eval(
      'html, header, aside',
      (parts) => parts.filter((part) => part.scrollWidth > part.clientWidth).length,
    );
    assert.equal(overflowing, 0);
    await page.waitForFunction(() => document.querySelector('canvas.picture').width === 720);
    assert.equal(await page.locator('canvas.picture').evaluate((canvas) => canvas.offsetWidth), 360);
  });
});
