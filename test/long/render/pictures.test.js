// sightline/render as a library user calls it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode } from 'fast-png';
import * as sightline from '../../../dist/index.js';
import * as render from '../../../dist/render/index.js';

const { PALETTE, createMapSink, createPainter, drawMap } = render;
const [WIDTH, HEIGHT] = [40, 300];

function makeGrid(heightAt) {
  const data = Float32Array.from({ length: WIDTH * HEIGHT }, (_, i) => heightAt(i % WIDTH, Math.floor(i / WIDTH)));
  return sightline.createGrid({ data, width: WIDTH, height: HEIGHT, transform: [0, 10, 0, 3000, 0, -10] });
}

const hills = makeGrid((column, row) => 40 * Math.sin(column / 3) * Math.cos(row / 4));
const SVG = { format: 'svg' };
const textIn = (svg) => [...String(Buffer.from(svg)).matchAll(/>([^<]+)<\/text>/g)].map(([, text]) => text);
const hex = (bytes) => `#${Buffer.from(bytes).toString('hex')}`;

function assertSays(svg, ...labels) {
  for (const label of labels) assert.ok(textIn(svg).includes(label), `${label} is not among ${textIn(svg)}`);
}

/** Paints, and gives the function that reads a pixel as #rrggbbaa. */
function paint(painter, { width, height, transform }, result) {
  const data = new Uint8ClampedArray(4 * width * height);
  painter.paint({ width, height, data }, transform, result);
  return (x, y) => hex(data.subarray(4 * (y * width + x)).slice(0, 4));
}

test('a streamed map is the map of the finished grid, in the style of its mode', async () => {
  for (const [mode, label] of [
    ['visible', 'Hidden'],
    ['height', 'Height needed (m)'],
    ['angle', 'Hidden or not analysed'],
  ]) {
    const options = { observer: [205, 1505], radius: 150, mode };
    const sink = createMapSink(hills, options);
    const streamed = await sink.draw(await sightline.viewshed(hills, { ...options, sink }), SVG);
    assert.deepEqual(streamed, await drawMap(hills, await sightline.viewshed(hills, options), SVG));
    assertSays(streamed, 'Observer', label);
  }
  await assert.rejects(createMapSink(hills).draw({}), { code: 'INVALID_OPTION' });
});

test('maps of many observers name them, and set apart the ground that none reaches', async () => {
  const observers = [{ observer: [105, 505], name: 'South' }, [305, 2505]];
  const counted = { observers, radius: 200 };
  const counts = await sightline.cumulativeViewshed(hills, counted);
  assertSays(await drawMap(hills, counts, SVG, counted), 'South', 'Observers that see it', 'Not analysed');
  const sited = { candidates: observers.slice(0, 1), count: 1, radius: 200 };
  const siting = await sightline.siteObservers(hills, sited);
  assertSays(await drawMap(hills, siting, SVG, sited), '1. South', 'Visible', 'Not analysed');
  assertSays(await render.drawCoverage(siting, { ...SVG, coverage: 0.5 }), 'Asked for');
  assertSays(await drawMap(hills, await sightline.totalViewshed(hills, { radius: 20 }), SVG), 'Cells seen');
});

test('sight lines, profiles and isovists are drawn from their results alone', async () => {
  const line = await sightline.lineOfSight(hills, { from: [5, 5], to: [395, 2995] });
  assertSays(await render.drawSightLine(line, { ...SVG, title: 'Link' }), 'Link', 'First obstruction');
  const heights = [3, 1, 4, 1, 5];
  assertSays(
    await render.drawProfile(heights, { ...SVG, index: await sightline.visibilityIndex(heights) }),
    'Vertices seen',
  );
  const room = { polygons: [[[0, 0, 10, 0, 10, 6, 0, 6]]] };
  const seen = { ...(await sightline.isovist(room, { observer: [2, 2] })), name: 'Door' };
  assertSays(await render.drawIsovists(room, [seen], SVG), 'Door', 'Wall');
  assert.ok(decode(await render.drawProfile(heights)).width > 900);
  await assert.rejects(render.drawIsovists(room, []), { code: 'INVALID_OPTION' });
  await assert.rejects(render.drawProfile(heights, { format: 'bmp' }), { code: 'INVALID_OPTION' });
});

test('a painter gives level ground the colours of the palette, and leaves nodata clear', async () => {
  const plain = makeGrid((column, row) => (row === 3 ? Number.NaN : column === 20 ? 50 : 0));
  const painter = await createPainter(plain);
  const seen = await sightline.viewshed(plain, { observer: [55, 2895], radius: 300 });
  const at = paint(painter, plain, seen);
  const { visible, hidden, ground } = PALETTE;
  assert.deepEqual(
    [at(8, 10), at(30, 10), at(8, 200)],
    [visible, hidden, ground].map((colour) => `${colour}ff`),
  );
  assert.equal(at(8, 3), '#00000000');
  assert.equal(paint(painter, plain)(8, 10), `${ground}ff`);
  assert.deepEqual(
    painter.legend(seen).swatches.map(({ colour }) => colour),
    [visible, hidden],
  );
  const needed = await sightline.viewshed(plain, { observer: [55, 2895], mode: 'height' });
  assert.equal(painter.legend(needed).ramp.label, 'Height needed (m)');
});

test('a slope is lit alike on a map, in every strip of a painted grid, and on a painted TIN', async () => {
  const slope = makeGrid((column, row) => -2 * column - row);
  const observer = { observer: [205, 1505], observerHeight: 100 };
  const seen = await sightline.viewshed(slope, observer);
  const at = paint(await createPainter(slope), slope, seen);
  const shades = new Set(Array.from({ length: HEIGHT }, (_, row) => at(10, row)));
  assert.equal(shades.size, 1);
  assert.notEqual(at(10, 10), `${PALETTE.visible}ff`);
  const { width, data } = decode(await drawMap(slope, seen));
  assert.equal(`${hex(data.subarray(3 * (400 * width + width / 2)).slice(0, 3))}ff`, at(10, 10));
  const tin = await sightline.tinFromGrid(slope);
  const views = [await sightline.tinViewshed(tin, observer)];
  assert.equal(paint(await createPainter(tin), slope, views)(10, 10), at(10, 10));
  assertSays(await render.drawTinViewsheds(tin, [{ ...views[0], radius: 500 }], SVG), 'Not analysed');
});
