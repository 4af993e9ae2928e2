// Small grids that show faults which users of other viewshed tools have met.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, viewshed } from '../../dist/index.js';
import { seeded } from '../support/random.js';

const SECOND = 1 / 3600;

/** A grid of zeros with 1 m cells; `raised` lists [column, row, height]. */
function zeros(width, height, raised = [], extra = {}) {
  const data = new Float32Array(width * height);
  for (const [column, row, value] of raised) data[row * width + column] = value;
  return createGrid({ data, width, height, ...extra });
}

const line = (data, extra) => createGrid({ data, width: data.length, height: 1, ...extra });

function look({ transform: t, ...grid }, [column, row], observerHeight, options) {
  const observer = [t[0] + (column + 0.5) * t[1], t[3] + (row + 0.5) * t[5]];
  return viewshed({ ...grid, transform: t }, { observer, observerHeight, ...options });
}

/** A mask as text, with / after each row and N for nodata. */
async function picture(...args) {
  const { data, width } = await look(...args);
  const cells = Array.from(data, (value, i) => `${i > 0 && i % width === 0 ? '/' : ''}${value === 255 ? 'N' : value}`);
  return cells.join('');
}

const countVisible = async (...args) => (await look(...args)).data.filter((value) => value === 1).length;

test('hidden ground is not shown', async () => {
  assert.equal(
    await picture(
      zeros(5, 3, [
        [2, 1, 3],
        [4, 2, 3],
      ]),
      [0, 0],
      2,
    ),
    '11111/11100/11100',
  );
});

test('a shadow does not spread', async () => {
  assert.equal(await picture(zeros(7, 4, [[2, 0, 3]]), [0, 0], 2), '1110000/1110000/1111111/1111111');
});

test('everything shows from a one-cell peak, and every neighbour does', async () => {
  assert.equal(await countVisible(zeros(7, 7, [[3, 3, 50]]), [3, 3], 2), 49);
  const pit = createGrid({ data: [-9, -9, -9, -9, 0, -9, -9, -9, -9], width: 3, height: 3 });
  assert.equal(await countVisible(pit, [1, 1], 1), 9);
});

test('a result survives quarter turns and mirroring', async () => {
  const size = 41;
  const random = seeded(1);
  const moves = [([x, y]) => [size - 1 - y, x], ([x, y]) => [size - 1 - x, y]];
  const moved = (data, move) => {
    const result = data.slice();
    for (const [i, value] of data.entries()) {
      const [x, y] = move([i % size, Math.floor(i / size)]);
      result[y * size + x] = value;
    }
    return result;
  };
  for (const model of ['gridline', 'cell']) {
    let data = Float32Array.from({ length: size * size }, () => (random() < 0.05 ? Number.NaN : random.int(0, 3)));
    let cell = [9, 30];
    data[30 * size + 9] = 2;
    const see = async () => (await look(createGrid({ data, width: size, height: size }), cell, 4, { model })).data;
    let expected = await see();
    for (const move of [0, 0, 0, 1, 0, 0, 0].map((i) => moves[i])) {
      [data, expected, cell] = [moved(data, move), moved(expected, move), move(cell)];
      assert.deepEqual(await see(), expected);
    }
  }
});

test('the height needed, and targets of that height', async () => {
  const grid = line([0, 0, 3, 0, 0, 9]);
  assert.deepEqual([...(await look(grid, [0, 0], 1, { mode: 'height' })).data], [0, 0, 0, 4, 5, 0]);
  assert.deepEqual([...(await look(grid, [0, 0], 1, { mode: 'elevation' })).data], [0, 0, 3, 4, 5, 9]);
  for (const [targetHeight, expected] of [
    [0, '111001'],
    [4.5, '111101'],
    [6, '111111'],
  ]) {
    assert.equal(await picture(grid, [0, 0], 1, { targetHeight }), expected);
  }
});

test('a target a micrometre under its horizon shows, and one further under does not', async () => {
  assert.equal(await picture(line([0, 0, -0.9e-6]), [0, 0], 0), '111');
  assert.equal(await picture(line([0, 0, -1.1e-6]), [0, 0], 0), '110');
});

test('swapping the two ends and their heights never changes an answer', async () => {
  assert.equal(await picture(line([0, 0, 3, 0, 0]), [0, 0], 7), '11101');
  const random = seeded(2);
  const grid = createGrid({
    data: Array.from({ length: 99 }, () => random.int(0, 4)),
    width: 11,
    height: 9,
    cellSize: 900,
    crs: 'EPSG:32611',
  });
  const from = (i, eye, targetHeight) =>
    look({ ...grid, transform: [5e5, 900, 0, 4e6, 0, -900] }, [i % 11, Math.floor(i / 11)], eye, { targetHeight });
  const there = [];
  for (let i = 0; i < 99; i++) there.push((await from(i, 3, 1)).data);
  for (let i = 0; i < 99; i++)
    assert.deepEqual(
      [...(await from(i, 1, 3)).data],
      there.map((seen) => seen[i]),
    );
});

test('a void is no wall, whatever number encodes it', async () => {
  for (const nodata of [32767, -9999, Number.NaN]) {
    assert.equal(await picture(line([0, 0, nodata, 0, 0], { nodata }), [0, 0], 2), '11N11');
  }
  assert.equal(await picture(line(Float32Array.of(0, 0, Infinity, 0, 0, -Infinity)), [0, 0], 2), '11N11N');
});

test('a Float32 void is recognised from a tag of too few digits', async () => {
  assert.equal(await picture(line(Float32Array.of(0, -9999.9, 0), { nodata: -9999.9 }), [0, 0], 2), '1N1');
  assert.equal(await picture(line(Float32Array.of(0, -3.4028234e38, 0), { nodata: -3.4e38 }), [0, 0], 2), '1N1');
});

test('a void that is not declared draws a warning, or an error if it cannot be a height', async () => {
  const warnings = [];
  await look(line(Int16Array.of(0, -32768, 0)), [0, 0], 2, { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /`nodata: -32768/);
  await assert.rejects(look(line(Float32Array.of(0, -3.4e38, 0)), [0, 0], 2), {
    code: 'INVALID_INPUT',
    message: /`nodata/,
  });
});

test('curvature is not lost in degrees', async () => {
  const equator = zeros(400, 1, [], { transform: [0, SECOND, 0, SECOND / 2, 0, -SECOND], crs: 'EPSG:4326' });
  assert.equal((await look(equator, [0, 0], 2)).data.lastIndexOf(1), 175);
  assert.equal((await look(equator, [0, 0], 2, { refraction: 0 })).data.lastIndexOf(1), 163);
  assert.equal((await look(equator, [0, 0], 2, { curvature: false })).data.lastIndexOf(1), 399);
});

test('metres are not taken for degrees', async () => {
  const grid = zeros(3, 3, [], { transform: [10, SECOND, 0, 45, 0, -SECOND], crs: 'EPSG:4326' });
  assert.equal(await countVisible(grid, [1, 1], 2, { radius: 5000 }), 9);
  assert.equal(await picture(grid, [1, 1], 2, { radius: 25 }), '111');
});

test('a Web Mercator cell measures what it does on the ground, and feet are not metres', async () => {
  const mercator = zeros(9, 1, [], { transform: [0, 100, 0, 8_399_738, 0, -100], crs: 'EPSG:3857' });
  assert.equal(await countVisible(mercator, [0, 0], 2, { radius: 210 }), 5);
  const feet = line([0, 0, 10, 0], { transform: [6e6, 10, 0, 2e6, 0, -10], crs: 'EPSG:2227', zUnit: 'ft' });
  const { data, summary } = await look(feet, [0, 0], 0, { mode: 'height', curvature: false });
  assert.equal(data[3], Math.fround(15 * 0.3048));
  assert.ok(Math.abs(summary.cellSize[0] - 3.048) < 1e-4);
});

test('a radius far past the grid takes in all of it', async () => {
  assert.equal(await countVisible(zeros(5, 5), [2, 2], 2, { radius: 100_000 }), 25);
});

test('cropping does not move the map', async () => {
  const positions = async (fullExtent) => {
    const { data, width, transform: t } = await look(zeros(101, 101), [50, 50], 2, { radius: 2, fullExtent });
    assert.equal(width, fullExtent ? 101 : 5);
    return [...data.keys()]
      .filter((i) => data[i] === 1)
      .map((i) => [t[0] + (i % width) * t[1], t[3] + Math.floor(i / width) * t[5]]);
  };
  assert.equal((await positions(false)).length, 13);
  assert.deepEqual(await positions(false), await positions(true));
});

test('a sector may wrap through north', async () => {
  assert.equal(await picture(zeros(5, 5), [2, 2], 2, { azimuth: [310, 50] }), '11111/N111N/NN1NN/NNNNN/NNNNN');
});

test('pitch limits the targets, but not the observer', async () => {
  assert.equal(await picture(zeros(7, 1), [0, 0], 2, { pitch: [-30, 90] }), '1NNN111');
});

test('thin grids are all visible', async () => {
  for (const [width, height] of [
    [1, 7],
    [7, 1],
    [1, 1],
  ]) {
    assert.equal(await countVisible(zeros(width, height), [0, 0], 2), width * height);
  }
});

test('lon/lat typed for a UTM grid is an error with the point, the bounds and a hint', async () => {
  const grid = zeros(3, 3, [], { transform: [499_990, 10, 0, 4_982_960, 0, -10], crs: 'EPSG:32633' });
  await assert.rejects(viewshed(grid, { observer: [15, 45] }), {
    code: 'INVALID_OBSERVER',
    message: /15,45.*499990 to 500020.*`lonlat`/,
  });
  assert.deepEqual(
    (await viewshed(grid, { observer: [15.00005, 44.99997], lonlat: true })).summary.observerCell,
    [1, 1],
  );
});
