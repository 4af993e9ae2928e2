import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { createMapSink } from '../../dist/render/index.js';
import { createColouring } from '../../dist/render/map-style.js';
import { fitView } from '../../dist/render/map-view.js';
import { MaskReducer } from '../../dist/render/reduce.js';
import { seeded } from '../support/random.js';

function fill(Type, width, height, valueAt) {
  const data = new Type(width * height);
  for (let i = 0; i < data.length; i++) data[i] = valueAt(i % width, Math.floor(i / width));
  return data;
}

/** Draws a result, given in strips from the bottom up. */
async function draw(
  result,
  { terrain = { ...result, data: new Uint8Array(result.data.length) }, mode = 'visible' } = {},
) {
  const { width, height, data } = result;
  const sink = createMapSink(terrain, { mode });
  await sink.open({ ...result, sampleType: data instanceof Uint8Array ? 'uint8' : 'float32' });
  for (let end = height; end > 0; end -= 7) {
    const row = Math.max(end - 7, 0);
    sink.write({ row, height: end - row, data: data.subarray(row * width, end * width) });
  }
  return Buffer.from(await sink.draw({ summary: { mode } }, { title: 'Test' }));
}

/** The pixels above the legend that lean toward the visible colour. */
function warmPixels(png) {
  const { width, height, data } = decode(png);
  const found = [];
  for (let i = 0; i < width * (height - 130); i++) if (data[3 * i] > data[3 * i + 2] + 20) found.push(i);
  return found.map((i) => [i % width, Math.floor(i / width)]);
}

const hills = (column, row) => 40 * Math.sin(column / 3) * Math.cos(row / 4);
const patch = (column, row) => (column < 8 && row < 5 ? 1 : 0);

test('a mask is reduced to the share of each bin that is visible', () => {
  const random = seeded(1);
  const data = fill(Uint8Array, 21, 600, () => random.pick([0, 1, 1, 255]));
  const reducer = new MaskReducer({ width: 21, height: 600 }, { width: 7, height: 2 });
  reducer.add({ row: 0, height: 600, data });
  const expected = Float32Array.from({ length: 14 }, (_, bin) => {
    const cells = data.filter((v, i) => v !== 255 && Math.floor((i % 21) / 3) + 7 * Math.floor(i / 6300) === bin);
    return cells.filter(Boolean).length / cells.length;
  });
  assert.deepEqual(reducer.finish(), expected);
});

test('north is up however the rows are stored', async () => {
  const picture = (width, height, transform, cell) => {
    const grid = (Type, at) => ({
      width,
      height,
      transform,
      data: fill(Type, width, height, (c, r) => at(...cell(c, r))),
    });
    return draw(grid(Uint8Array, patch), { terrain: grid(Float32Array, hills) });
  };
  const plain = await picture(40, 20, [0, 10, 0, 200, 0, -10], (c, r) => [c, r]);
  assert.ok(warmPixels(plain).every(([x, y]) => x < 400 && y < 330));
  const southUp = await picture(40, 20, [0, 10, 0, 0, 0, 10], (c, r) => [c, 19 - r]);
  const turned = await picture(20, 40, [0, 0, 10, 0, 10, 0], (c, r) => [r, 19 - c]);
  const expected = decode(plain).data;
  for (const other of [southUp, turned]) assert.ok(decode(other).data.every((v, i) => Math.abs(v - expected[i]) <= 4));
});

test('a single visible cell of a large grid still shows', async () => {
  const [width, height] = [6000, 300];
  const lone = (column, row) => column === 4321 && row === 123;
  for (const transform of [
    [0, 1, 0, 0, 0, -1],
    [0, 0.8, 0.6, 0, 0.6, -0.8],
  ]) {
    const data = fill(Uint8Array, width, height, lone);
    assert.ok(warmPixels(await draw({ width, height, transform, data })).length > 0);
  }
  const needed = { width, height, transform: [0, 1, 0, 0, 0, -1] };
  needed.data = fill(Float32Array, width, height, (column, row) => (lone(column, row) ? 0 : 5));
  assert.ok(warmPixels(await draw(needed, { mode: 'height' })).length > 0);
});

test('a cropped result takes its own cells from a source, in metres and without its nodata', async () => {
  const result = { width: 30, height: 20, transform: [50, 10, 0, -70, 0, -10], data: fill(Uint8Array, 30, 20, patch) };
  const heightAt = (column, row, nodata) => (column === 9 ? nodata : 100 * Math.round(hills(column, row)));
  const read = async ({ column, row, width, height }) =>
    fill(Int16Array, width, height, (c, r) => heightAt(column + c - 5, row + r - 7, -9999));
  const source = { width: 99, height: 99, transform: [0, 10, 0, 0, 0, -10], nodata: -9999, zUnit: 'cm', read };
  const inMemory = { ...result, data: fill(Float32Array, 30, 20, (c, r) => heightAt(c, r, Number.NaN) / 100) };
  assert.ok((await draw(result, { terrain: source })).equals(await draw(result, { terrain: inMemory })));
});

test('a view has the shape and scale of the ground, and takes in an observer nearby', () => {
  const corners = [
    [10, 60],
    [12, 60.5],
  ];
  const frame = { xScale: 55000, yScale: 110000, shear: 0 };
  const view = fitView(corners, { frame });
  assert.deepEqual([view.width, view.height, view.metresPerUnit], [800, 400, 137.5]);
  assert.ok(fitView(corners, { frame, observers: [{ x: 11, y: 60.7 }] }).height > 560);
  assert.deepEqual(fitView(corners, { frame, observers: [{ x: 11, y: 70 }] }), view);
});

test('the steep pitch underfoot does not flatten the ramp', () => {
  const pitches = Float32Array.from({ length: 10_000 }, (_, i) => (i === 0 ? -90 : -4 + i / 2500));
  const style = { label: 'Pitch', hasLowTail: true };
  const { indexOf, legend } = createColouring(style, pitches, false);
  assert.ok(legend[0].ramp.low > -4 && legend[0].ramp.openBelow);
  assert.deepEqual([-90, -4, 0].map(indexOf), [0, 0, 64]);
});
