// Moving the observer in the viewer, in headless Chromium, against the same viewshed through the library in Node.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createGrid, viewshed } from '../../dist/index.js';
import { openGrid, readGrid, writeGrid } from '../../dist/io/index.js';
import { serve } from '../../test/support/browser.js';
import { download, inProject, middleOf, openViewer, settled, startViewer } from '../../test/support/viewer.js';
import { FOLDER, printTable, requirePrograms, timeCall, times, verdict } from '../measure.js';
import { terrain } from '../terrains.js';

const SIDE = 2000;
const EYE = 10;
const [WARM_UPS, MOVES] = [4, 15];
const MAX_RATIO = 2;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const milliseconds = (values) => `${median(values).toPrecision(3)} ms`;

/** The middle of mountains-3k. */
async function cutTerrain(path) {
  const source = await openGrid(terrain('mountains-3k').path);
  const margin = (source.width - SIDE) / 2;
  const data = await source.read({ column: margin, row: margin, width: SIDE, height: SIDE });
  await source.close();
  const { transform: t, crs, nodata } = source;
  const transform = t.with(0, t[0] + margin * t[1]).with(3, t[3] + margin * t[5]);
  const grid = createGrid({ data, width: SIDE, height: SIDE, transform, crs, nodata });
  await writeGrid(path, grid, { overwrite: true });
  return grid;
}

/** Clicks the map, and gives the time from the button's release until the result is back, and until it is painted. */
async function move(page, [x, y]) {
  await page.mouse.move(x, y);
  // The sight line to the pointer is drawn first, as it would be under a hand.
  await page.waitForTimeout(100);
  await page.mouse.down();
  await page.mouse.up();
  await settled(page);
  return page.evaluate(() => {
    const since = (name) => {
      const { startTime, duration } = performance.getEntriesByName(name).at(-1);
      return startTime + duration - globalThis.releasedAt;
    };
    return { result: since('sightline:result'), drawn: since('sightline:drawn') };
  });
}

async function contest(page, grid) {
  await page.getByLabel('Eye height', { exact: true }).fill(String(EYE));
  await page.evaluate(() =>
    addEventListener('pointerup', ({ timeStamp }) => Object.assign(globalThis, { releasedAt: timeStamp }), true),
  );
  const [x, y] = await middleOf(page, '.map');
  const runs = { node: [], result: [], drawn: [] };
  let expected;
  for (let turn = -WARM_UPS; turn < MOVES; turn++) {
    const reach = 100 + 6 * turn;
    const { result, drawn } = await move(page, [x + reach * Math.cos(2.4 * turn), y + reach * Math.sin(2.4 * turn)]);
    const observer = (await page.getByLabel('Position of observer 1').inputValue()).split(',').map(Number);
    const inNode = await timeCall(() => viewshed(grid, { observer, observerHeight: EYE }));
    expected = inNode.result;
    const shown = await page.locator('dt:text-is("Cells") + dd').textContent();
    assert.ok(shown.startsWith(`${expected.summary.visibleCells.toLocaleString('en')} of`), shown);
    if (turn < 0) continue;
    runs.node.push(1000 * inNode.seconds);
    runs.result.push(result);
    runs.drawn.push(drawn);
  }
  assert.deepEqual((await readGrid((await download(page, 'GeoTIFF')).data)).data, expected.data);
  const ratio = median(runs.result.map((time, i) => time / runs.node[i]));
  return [
    milliseconds(runs.node),
    milliseconds(runs.result),
    times(ratio),
    verdict(ratio <= MAX_RATIO),
    milliseconds(runs.drawn),
  ];
}

export default async function run() {
  requirePrograms({ chromium: 'chromium' });
  const path = join(FOLDER, 'mountains-2k.tif');
  const grid = await cutTerrain(path);
  const hosts = {
    '`sightline view`': (scope) => startViewer(scope),
    'Static, without isolation': (scope) => serve(scope, { folder: inProject('dist/viewer'), isolated: false }),
  };
  const rows = [];
  for (const [name, start] of Object.entries(hosts)) {
    const closers = [];
    const scope = { after: (close) => closers.push(close) };
    try {
      const page = await openViewer(scope, await start(scope));
      await page.locator('header input').setInputFiles(path);
      await page.locator('dd').first().waitFor();
      rows.push([name, ...(await contest(page, grid))]);
    } finally {
      for (const close of closers) await close();
    }
  }
  const header = ['Host', 'Library in Node', 'Click to result', 'Ratio', `At most ${MAX_RATIO}×`, 'Click to painted'];
  printTable(`Moving the observer on ${SIDE} × ${SIDE} cells: the median of ${MOVES} places`, header, rows);
}
