import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, lineOfSight } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';

const LIGHT_SPEED = 299_792_458;

/** The least ratio over many points of every segment between centres, or of every cell's width. Cells are `size` metres. */
function bruteForce({ data, width, height, size, from, to, eye, top, wavelength, drop, model }, steps) {
  const ground = (column, row) => {
    const [x, y] = [(column - from[0]) * size[0], (from[1] - row) * size[1]];
    const isEnd = [from, to].some((end) => end[0] === column && end[1] === row);
    return [
      x,
      y,
      isEnd || column >= width || row >= height
        ? Number.NaN
        : data[row * width + column] - drop * (x * x + y * y) - eye,
    ];
  };
  const [X, Y] = ground(...to);
  const Z = top - drop * (X * X + Y * Y) - eye;
  const [level, slant] = [Math.hypot(X, Y), Math.hypot(X, Y, Z)];
  let least = Infinity;
  const measure = (x, y, z) => {
    const t = (x * X + y * Y) / level ** 2;
    // Ground that is higher than the line is solid at the line's height.
    const h = Math.min(z, t * Z);
    const away = Math.hypot(y * Z - h * Y, h * X - x * Z, x * Y - y * X) / slant;
    const ratio = away / Math.sqrt(wavelength * slant * t * (1 - t));
    if (t > 1e-9 && t < 1 - 1e-9 && ratio < least) least = ratio;
  };
  for (let cell = 0; cell < width * height; cell++) {
    const [column, row] = [cell % width, Math.floor(cell / width)];
    const [x, y, z] = ground(column, row);
    if (model !== 'cell') measure(x, y, z);
    const half = (Math.abs(size[0] * Y) + Math.abs(size[1] * X)) / level ** 2 / 2;
    const segments =
      model === 'cell'
        ? [
            [
              [x - half * Y, y + half * X, z],
              [x + half * Y, y - half * X, z],
            ],
          ]
        : [ground(column + 1, row), ground(column, row + 1)].map((next) => [[x, y, z], next]);
    if (model === 'cell' && Math.abs(x * Y - y * X) < half * level ** 2 - 1e-6) {
      // The model puts a cell that the line crosses on the line, at the distance of its centre.
      if ((column - from[0]) * (column - to[0]) > 0 || (row - from[1]) * (row - to[1]) > 0) continue;
      const t = Math.hypot(x, y) / level;
      least = Math.min(least, ((t * Z - z) * level) / slant / Math.sqrt(wavelength * slant * t * (1 - t)) || Infinity);
      continue;
    }
    for (const [a, b] of segments.filter(([a, b]) => !Number.isNaN(a[2] + b[2]))) {
      for (let i = 0; i <= steps; i++)
        measure(
          a[0] + ((b[0] - a[0]) * i) / steps,
          a[1] + ((b[1] - a[1]) * i) / steps,
          a[2] + ((b[2] - a[2]) * i) / steps,
        );
    }
  }
  return least;
}

test("the Fresnel ratio is the brute force's least distance to the ground, in any direction", async () => {
  let beside = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const isLarge = seed % 30 === 0;
    const [width, height] = isLarge ? [300, 200] : [random.int(1, 12), random.int(2, 12)];
    const size = [random.pick([1, 2, 30]), random.pick([1, 2, 30])];
    const [nodata, towers] = isLarge ? [random.pick([0.99, 0.9998]), 0.3] : [random.pick([0, 0.1, 0.8]), 0.1];
    const data = Float64Array.from({ length: width * height }, () =>
      random() < nodata ? Number.NaN : random() < towers ? 40 : random.int(0, 3),
    );
    const [from, to] = [0, 1].map(() => [random.int(0, width - 1), random.int(0, height - 1)]);
    for (const [column, row] of [from, to]) data[row * width + column] = 0;
    const [eye, top, wavelength] = [random.int(2, 45), random.int(0, 45), random.pick([0.05, 1])];
    const [model, curvature] = [seed % 4 === 1 ? 'cell' : 'gridline', seed % 3 === 0];
    const pointOf = ([column, row]) => [(column + 0.5) * size[0], -(row + 0.5) * size[1]];
    const grid = createGrid({ data, width, height, transform: [0, size[0], 0, 0, 0, -size[1]] });
    const options = {
      from: pointOf(from),
      to: pointOf(to),
      observerHeight: eye,
      targetHeight: top,
      model,
      curvature,
      refraction: -500,
    };
    const { fresnel, clearance } = await lineOfSight(grid, { ...options, frequency: LIGHT_SPEED / wavelength });
    if (clearance !== null && clearance <= 0) {
      assert.ok(fresnel.ratio <= 0 && !fresnel.clear, `seed ${seed}`);
      continue;
    }
    const drop = curvature ? 501 / (2 * 6_371_008.8) : 0;
    const expected = bruteForce(
      { data, width, height, size, from, to, eye, top, wavelength, drop, model },
      isLarge ? 20 : 500,
    );
    const ratio = fresnel.ratio ?? Infinity;
    assert.ok(
      ratio <= expected + 1e-6 && ratio >= expected * 0.998 - 0.01,
      `seed ${seed}: ${ratio} is not ${expected}`,
    );
    if (Math.abs(fresnel.offset) > 0.01) beside++;
  }
  assert.ok(beside > 60, `${beside} lines had their nearest ground to one side`);
});
