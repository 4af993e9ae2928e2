import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stationsOf } from '../../../dist/grid/line-of-sight/ray-samples.js';
import { computeTotal } from '../../../dist/grid/total/total.js';
import { planTotal } from '../../../dist/grid/total/total-rows.js';
import { createGrid } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';

const f = Math.fround;

/** The estimate by its definition: every station of every slice from one cell, in Float32, with nothing skipped. */
function bruteForce(grid, options, { viewpoint, reach }) {
  const slices = stationsOf(viewpoint, options.directions, reach);
  const [low, high] = (options.pitch ?? [-90, 90]).map((degrees) => f(Math.tan(degrees * (Math.PI / 180))));
  const [surface, ground] = [grid.data, (options.ground ?? grid).data];
  return (cell) => {
    if (Number.isNaN(surface[cell] + ground[cell])) return Number.NaN;
    const eye = f(options.observerElevation ?? ground[cell] + f(options.observerHeight));
    const heightAt = (heights, [dx, dy]) => {
      const [x, y] = [(cell % grid.width) + dx, Math.floor(cell / grid.width) + dy];
      return x >= 0 && x < grid.width && y >= 0 && y < grid.height ? heights[y * grid.width + x] : Number.NaN;
    };
    const slopeTo = (heights, { near, far, share, distance }) => {
      const [a, b] = [heightAt(heights, near), heightAt(heights, far)];
      const rise = f(f(a - eye) + f(f(b - a) * f(share)));
      return f(f(rise * f(1 / distance)) - f(viewpoint.drop * distance));
    };
    let count = options.innerRadius ? 0 : 1;
    for (const stations of slices) {
      let horizon = -Infinity;
      for (const station of stations) {
        const obstacle = slopeTo(surface, station);
        if (Number.isNaN(obstacle)) continue;
        const target = f(slopeTo(ground, station) + f((options.targetHeight + 0.001) / station.distance));
        if (target >= horizon && target >= low && target <= high) count += station.weight;
        horizon = Math.max(horizon, obstacle);
      }
    }
    return count;
  };
}

const TERRAINS = [
  () => 0,
  (x, y) => x - 2 * y,
  (x, y) => 3 * (((x >> 3) + (y >> 2)) % 3),
  (x, y) => 40 * Math.sin(x / 7) * Math.cos(y / 9),
  (_x, _y, random) => random.int(0, 2),
  (_x, _y, random) => (random() < 0.01 ? 30 * random() : 0),
  // Pits so deep that a station beside one is rounded to above both its centres.
  (_x, _y, random) => (random() < 0.2 ? -1e7 * random() : 0.3),
];

function randomJob(random) {
  const [width, height] = random.pick([
    [random.int(1, 70), random.int(1, 70)],
    [random.int(120, 140), random.int(1, 20)],
  ]);
  const [shape, base, nodata] = [random.pick(TERRAINS), random.pick([0, -400, 3000]), random.pick([0, 0, 0.02, 0.6])];
  const gridOf = (heightAt) => {
    const data = Float32Array.from({ length: width * height }, (_, i) =>
      random() < nodata ? Number.NaN : heightAt(i),
    );
    return createGrid({ data, width, height, cellSize: [8, height % 2 ? 8 : 13] });
  };
  const grid = gridOf((i) => base + shape(i % width, Math.floor(i / width), random));
  const sometimes = (setting) => (random() < 0.25 ? setting : {});
  const options = {
    directions: random.pick([1, 2, 4, 7, 12]),
    radius: random.pick([20, 150, 500, 2000]),
    observerHeight: random.pick([0, 0, 1.75, 50]),
    // The last takes away the estimate's millimetre of slack, which leaves true ties.
    targetHeight: random.pick([0, 5, -2, -0.001, -0.001]),
    curvature: random() < 0.5,
    refraction: random.pick([0.13, -500, 500]),
    ...sometimes({ observerHeight: undefined, observerElevation: base + random.pick([0, 20]) }),
    ...sometimes({ ground: gridOf((i) => grid.data[i] + random.pick([0, 0, -3, 4])) }),
    ...sometimes({ pitch: [random.pick([-90, -3, 0]), random.pick([0, 2, 90])] }),
    ...sometimes({ azimuth: [random.int(0, 359), random.int(0, 359)] }),
    ...sometimes({ innerRadius: 15 }),
    ...sometimes({ model: 'cell' }),
  };
  return { grid, options };
}

async function assertAsBruteForce(grid, options, threads, label) {
  const { data } = await computeTotal(grid, options, { overrides: { threads } });
  const countFrom = bruteForce(grid, options, await planTotal(grid, options));
  // About a hundred cells, spread over the grid.
  for (let cell = 0; cell < data.length; cell += 1 + 2 * (data.length >> 8))
    assert.equal(data[cell], countFrom(cell), `${label}, cell ${cell}`);
  return data;
}

test('skipping hidden spans changes no cell of the estimate', async () => {
  for (let seed = 0; seed < 80; seed++) {
    const { grid, options } = randomJob(seeded(seed));
    await assertAsBruteForce(grid, options, seed % 20 ? 1 : 3, `seed ${seed}`);
  }
});

test('a plain behind a wall comes into view at the right station, however the Earth bends and the targets sink', async () => {
  const data = Float32Array.from({ length: 120 }, (_, x) => (x === 20 ? 20 : 0));
  const grid = createGrid({ data, width: 120, height: 1, cellSize: 10 });
  for (const refraction of [-2000, 0, 2000]) {
    for (const targetHeight of [-3, 0, 3]) {
      const options = { directions: 2, radius: 1200, observerHeight: 3, curvature: true, refraction, targetHeight };
      await assertAsBruteForce(grid, options, 1, `${refraction}, ${targetHeight}`);
    }
  }
});

test('a station that is rounded to above both its centres is not skipped', async () => {
  // Heights step by 2⁻¹⁴ m as seen from 520 m. Between centres 0.51 and 1.3 steps up, the station is rounded to 2.
  const step = 2 ** -14;
  const grid = createGrid({ data: Float32Array.of(0, 1.3 * step, 0, 0.51 * step), width: 2, height: 2, cellSize: 400 });
  const view = { directions: 1, radius: 568, azimuth: [44, 48], curvature: false };
  const options = { ...view, observerElevation: 520, targetHeight: -0.001 };
  const { viewpoint, reach } = await planTotal(grid, options);
  const [[{ distance }]] = stationsOf(viewpoint, 1, reach);
  // The lower limit on pitch grazes it.
  const pitch = [(Math.atan(f((2 * step - 520) * f(1 / distance))) * 180) / Math.PI, 90];
  assert.equal((await assertAsBruteForce(grid, { ...options, pitch }, 1, 'grazed'))[2], 2);
});
