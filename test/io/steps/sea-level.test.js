import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, cumulativeViewshed, lineOfSight, totalViewshed, viewshed } from '../../../dist/index.js';
import { encodeGeoTiff, openGrid, readGrid } from '../../../dist/io/index.js';

const place = (x = 500_000) => ({ transform: [x, 100, 0, 6_000_000, 0, -100], crs: 'EPSG:32631' });
const [from, to] = [500_050, 540_050].map((x) => [x, 5_999_850]);

/** Two shores 5 m high, 40 km apart. */
function makeStrait(sea) {
  const data = Int16Array.from({ length: 401 * 3 }, (_, i) => (i % 401 === 0 || i % 401 === 400 ? 5 : sea));
  return encodeGeoTiff(createGrid({ data, width: 401, height: 3, nodata: -32768, ...place() }));
}

test('nodata, a missing tile and lower ground become the sea, in metres', async () => {
  const tile = (x, ...cells) =>
    encodeGeoTiff(
      createGrid({ data: Float32Array.from(cells), width: 3, height: 1, nodata: 77, zUnit: 'ft', ...place(x) }),
    );
  const tiles = [await tile(500_000, 77, -5, 100), await tile(500_400, Infinity, Number.NaN, 3)];
  assert.deepEqual([...(await readGrid(tiles, { seaLevel: 1 })).data], [1, 1, 30.48, 1, 1, 1, 1]);
});

test('the sea hides a far shore, whether it was nodata or its bed', async () => {
  for (const sea of [-32768, -60]) {
    const source = await openGrid(await makeStrait(sea), { seaLevel: 0 });
    const line = await lineOfSight(source, { from, to, observerHeight: 10, targetHeight: 10 });
    assert.deepEqual([line.visible, line.targetHeightNeeded.toFixed(1)], [false, '38.3']);
    await source.close();
  }
});

test('the warnings of the sea name its level, and stop once it is given', async () => {
  const analyses = [
    (terrain, options) => viewshed(terrain, { observer: from, ...options }),
    (terrain, options) => cumulativeViewshed(terrain, { observers: [from], ...options }),
    (terrain, options) => totalViewshed(terrain, { radius: 200, ...options }),
    (terrain, options) => lineOfSight(terrain, { from, to, ...options }),
  ];
  for (const analyse of analyses) {
    for (const seaLevel of [undefined, -28]) {
      const [source, said] = [await openGrid(await makeStrait(-60), { seaLevel }), []];
      await analyse(source, { onWarning: (text) => said.push(text) });
      assert.equal(/If that is sea, add `seaLevel: 0`/.test(said.join()), seaLevel === undefined, String(analyse));
      await source.close();
    }
  }
});
