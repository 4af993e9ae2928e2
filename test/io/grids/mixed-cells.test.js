import assert from 'node:assert/strict';
import { test } from 'node:test';
import { viewshed } from '../../../dist/index.js';
import { openGrid, readGrid } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';
import { geoTiff, heightsOf } from '../raster/support.js';

const quiet = { onWarning() {} };

/** As in Copernicus, a tile's first centre is its north-west corner, and the next tile's first centre ends it. */
function createTile([left, top], side, [across, down], heightAt, options) {
  const [width, height] = [side / across, side / down];
  const data = Float32Array.from({ length: width * height }, (_, i) =>
    heightAt(left + (i % width) * across, top - Math.floor(i / width) * down),
  );
  const tags = { 33550: Float64Array.of(across, down, 0) };
  return geoTiff(data, width, { x: left - across / 2, y: top + down / 2, tags, ...options });
}

function heightAtPoint({ data, width, transform: t }, x, y) {
  return data[Math.floor((y - t[3]) / t[5]) * width + Math.floor((x - t[0]) / t[1])];
}

test('a plane stays a plane across every edge and corner between tiles of different cells', async () => {
  const plane = (x, y) => 1000 + 3 * x + 7 * y;
  const sizes = [1, 1.5, 2, 3].flatMap((across) => [1, 3].map((down) => [across, down]));
  for (let seed = 0; seed < 24; seed++) {
    const random = seeded(seed);
    const side = seed === 0 ? 180 : 12;
    const tiles = Array.from({ length: 9 }, (_, i) => {
      const corner = [side * (i % 3), -side * Math.floor(i / 3)];
      const storage = { rows: random.int(1, 7), deflate: random.pick([undefined, {}]) };
      return createTile(corner, side, i === seed % 9 ? [1, 1] : random.pick(sizes), plane, storage);
    });
    const grid = await readGrid(tiles, quiet);
    assert.deepEqual([grid.transform[1], grid.transform[5]], [1, -1]);
    assert.match(grid.resampled, /^\d tiles?, bilinearly/);
    // Beyond the outermost centres there is nothing to interpolate towards.
    for (let y = -3; y >= 6 - 3 * side; y--) {
      for (let x = 3; x <= 3 * side - 6; x++) {
        const error = heightAtPoint(grid, x, y) - plane(x, y);
        if (!(Math.abs(error) < 1e-3)) assert.fail(`seed ${seed}: ${x},${y} is off by ${error}`);
      }
    }
  }
});

test('coarse tiles equal one bilinear surface, nodata and all, and the finest tile lies on top unchanged', async () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const cell = random.pick([1.5, 2, 3, 4]);
    const coarse = Array.from({ length: 8 }, () => Array.from({ length: 8 }, () => random.int(-2, 6)));
    const quarter = (left, top) => {
      const data = Int16Array.from({ length: 16 }, (_, i) => coarse[top + (i >> 2)][left + (i % 4)]);
      return geoTiff(data, 4, { x: left * cell, y: -top * cell, cell, nodata: 6 });
    };
    const fine = geoTiff(Float32Array.of(50, 51, 0, 53), 2, { x: 3, y: -2 });
    const grid = await readGrid([fine, quarter(0, 0), quarter(4, 0), quarter(0, 4), quarter(4, 4)], {
      nodata: 0,
      ...quiet,
    });
    const isKnown = (height) => height !== undefined && height !== 6 && height !== 0;
    assert.deepEqual([grid.width, grid.height], [8 * cell, 8 * cell]);
    for (const [i, actual] of heightsOf(grid).entries()) {
      const [column, row] = [i % grid.width, Math.floor(i / grid.width)];
      const [x, y] = [(column + 0.5) / cell, (row + 0.5) / cell];
      let [sum, total] = [0, 0];
      for (const [k, height] of coarse.flat().entries()) {
        const weight = Math.max(0, 1 - Math.abs((k % 8) + 0.5 - x)) * Math.max(0, 1 - Math.abs((k >> 3) + 0.5 - y));
        if (isKnown(height)) [sum, total] = [sum + weight * height, total + weight];
      }
      const surface = isKnown(coarse[Math.floor(y)][Math.floor(x)]) ? sum / total : Number.NaN;
      const expected = { '3,2': 50, '4,2': 51, '4,3': 53 }[`${column},${row}`] ?? surface;
      const isSame = Number.isNaN(expected) ? Number.isNaN(actual) : Math.abs(actual - expected) < 1e-4;
      assert.ok(isSame, `seed ${seed}: ${column},${row} is ${actual}, not ${expected}`);
    }
  }
});

test('the cells are the finest of the tiles that the job touches', async () => {
  const tiles = [6, 3, 1].map((size, i) => createTile([60 * i, 0], 60, [size, size], (x) => x));
  for (const [radius, size] of [
    [10, 6],
    [40, 3],
    [100, 1],
    [undefined, 1],
  ]) {
    const grid = await readGrid(tiles, { around: [30, -30], radius, ...quiet });
    assert.equal(grid.transform[1], size);
    for (const x of [30, 90, 150]) assert.equal(heightAtPoint(grid, x, -30), x);
  }
});

test('a viewshed streamed on threads over mixed tiles equals that of their cells in memory', async () => {
  const hills = (x, y) => 20 * Math.sin(x / 40) * Math.cos(y / 30);
  const tiles = [1, 3].map((size, i) => createTile([600 * i, 0], 600, [size, size], hills, { deflate: {} }));
  const options = { observer: [620, -300], observerHeight: 30, threads: 2, ...quiet };
  const source = await openGrid(tiles, { memory: '200MB', ...quiet });
  const [streamed, held] = [await viewshed(source, options), await viewshed(await readGrid(tiles, quiet), options)];
  await source.close();
  assert.ok(held.data.includes(0) && held.data.includes(1));
  assert.ok(streamed.data.every((value, i) => value === held.data[i]));
});
