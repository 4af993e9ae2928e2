// The kernel skips chunks of a line by their blocks' peaks. That must change no number, even where many crossings tie.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, lineOfSight, linesOfSight } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';

const EARTH_RADIUS = 6_371_008.8;
const TERRAINS = {
  level: () => 7,
  ramp: (x, y) => x + 2 * y,
  terraces: (x, y) => 10 * ((x >> 3) % 3) + 10 * ((y >> 3) % 2),
  'spikes at the corners of blocks': (x, y, random) => ((x + 1) % 8 < 2 && (y + 1) % 8 < 2 && random() < 0.1 ? 40 : 0),
  'rare spikes': (_x, _y, random) => (random() < 0.004 ? 20 * random.int(1, 3) : 0),
  'hills with nodata': (x, y, random) =>
    random() < 0.05 || (x >> 4) % 4 === 1 ? NaN : Math.round(30 * Math.sin(x / 19) * Math.cos(y / 13)),
};

async function collect(grid, options) {
  const lines = [];
  for await (const line of linesOfSight(grid, { ...options, skipInvalid: true })) lines.push(line);
  return lines;
}

/** Tries every column and every row between the ends, on cells of 100 m. */
function bruteForce({ data, width, height }, line, drop) {
  const [from, to] = [line.from, line.to].map(([x, y]) => [x / 100 - 0.5, height - y / 100 - 0.5].map(Math.round));
  const lower = (x, y) => {
    const z = x >= 0 && x < width && y >= 0 && y < height ? data[y * width + x] : NaN;
    return z - drop * 1e4 * ((x - from[0]) ** 2 + (y - from[1]) ** 2) - line.observerElevation;
  };
  const top = line.targetElevation - drop * line.distance ** 2 - line.observerElevation;
  const found = { clearance: Infinity, needed: 0, blocked: Infinity };
  for (const axis of [0, 1]) {
    const steps = Math.abs(to[axis] - from[axis]);
    for (let step = 1; step < steps; step++) {
      const [x, y] = [0, 1].map((i) => from[i] + (step * (to[i] - from[i])) / steps);
      const past = x - Math.floor(x) + y - Math.floor(y);
      const z = lower(Math.floor(x), Math.floor(y)) * (1 - past) + lower(Math.ceil(x), Math.ceil(y)) * past;
      if (Number.isNaN(z)) continue;
      const along = step / steps;
      found.clearance = Math.min(found.clearance, along * top - z);
      found.needed = Math.max(found.needed, z / along - lower(...to));
      if (z / along - top > 1e-6) found.blocked = Math.min(found.blocked, along * line.distance);
    }
  }
  return found;
}

function checkLine(grid, line, drop, label) {
  const found = {
    clearance: line.clearance ?? Infinity,
    needed: line.targetHeightNeeded,
    blocked: line.obstruction?.distance ?? Infinity,
  };
  for (const [name, expected] of Object.entries(bruteForce(grid, line, drop)))
    assert.ok(
      found[name] === expected || Math.abs(found[name] - expected) < 2e-6,
      `${label}: ${name} ${found[name]}, not ${expected}`,
    );
}

for (const [name, heightAt] of Object.entries(TERRAINS)) {
  test(`skipping chunks changes nothing on ${name}`, async () => {
    for (let seed = 0; seed < 6; seed++) {
      const random = seeded(seed);
      const [width, height] = [random.int(130, 270), random.int(60, 150)];
      const data = (seed % 2 ? Float32Array : Float64Array).from({ length: width * height }, (_, i) =>
        heightAt(i % width, Math.floor(i / width), random),
      );
      const grid = createGrid({ data, width, height, cellSize: 100 });
      // Half of the points lie on a lattice, so that lines run along rows and through centres.
      const targets = Array.from({ length: 16 }, (_, i) =>
        [width, height].map((size) => 100 * (random.int(0, size - 1) & (i % 2 ? ~15 : ~0)) + 50),
      );
      const observers = [...targets, { observer: [-2050, 100 * height + 950], observerElevation: 40 }];
      const options = {
        observers,
        targets,
        observerHeight: [0, 20, 40][seed % 3],
        targetHeight: [0, 20][seed >> 2],
        curvature: seed === 2 || seed === 3,
        refraction: 0,
      };
      const lines = await collect(grid, options);
      for (const line of lines)
        checkLine(grid, line, options.curvature ? 0.5 / EARTH_RADIUS : 0, `seed ${seed}, ${line.from} to ${line.to}`);
      // A radio link is walked whole, so it must agree to the last bit.
      const whole = await collect(grid, { ...options, frequency: 1e12 });
      assert.deepEqual(
        lines,
        whole.map(({ fresnel, ...line }) => line),
      );
    }
  });
}

test('a line of more chunks than the kernel bounds at once', async () => {
  const random = seeded(1);
  const data = Float32Array.from({ length: 3 * 40_000 }, () => (random() < 0.001 ? random.int(1, 50) : 0));
  const grid = createGrid({ data, width: 40_000, height: 3, cellSize: 100 });
  for (const observerHeight of [30, 80, 200]) {
    const line = await lineOfSight(grid, { from: [50, 50], to: [3_999_950, 250], observerHeight });
    checkLine(grid, line, 0, `eye ${observerHeight}`);
  }
});

test('lines take GeoJSON points, and are summed up', async () => {
  const grid = createGrid({ data: [0, 9, 0, 0], width: 4, height: 1 });
  const point = (x) => ({ type: 'Point', coordinates: [x, 0.5] });
  const feature = (x, properties) => ({ type: 'Feature', geometry: point(x), properties });
  const targets = { type: 'FeatureCollection', features: [feature(2.5, {}), feature(3.5, { target_height: 40 })] };
  const summaries = [];
  const lines = await collect(grid, {
    observers: point(0.5),
    targets,
    onSummary: (summary) => summaries.push(summary),
  });
  assert.deepEqual(
    lines.map(({ visible }) => visible),
    [false, true],
  );
  assert.deepEqual(
    summaries.map(({ pairs, visiblePairs }) => [pairs, visiblePairs]),
    [[2, 1]],
  );
  assert.equal((await lineOfSight(grid, { from: point(0.5), to: point(3.5) })).distance, 3);
});
