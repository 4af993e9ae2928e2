import assert from 'node:assert/strict';
import test from 'node:test';
import { createGrid, createTin, tinFromGrid } from '../../dist/index.js';
import { seeded } from '../support/random.js';
import { areaOf } from './brute-force.js';
import { facesOf } from './meshes.js';

/** The height at a point, from whichever face holds it. */
function heightOn(faces, x, y) {
  for (const face of faces) {
    const weights = face.map((_, k) => areaOf(face.with(k, [x, y])) / areaOf(face));
    if (weights.every((weight) => weight > -1e-9)) return weights.reduce((z, weight, k) => z + weight * face[k][2], 0);
  }
  return Number.NaN;
}

const SQUARE = [0, 0, 0, 4, 0, 0, 4, 4, 0, 0, 4, 0];

test('the highest of the points at one place is kept, and the input is left alone', () => {
  const xyz = Object.freeze([...SQUARE, 2, 2, 1, 2, 2, 7, -0, 0, 0, 2, 2, 3]);
  const warnings = [];
  const tin = createTin(xyz, { onWarning: (message) => warnings.push(message) });
  assert.equal(tin.vertices.length, 15);
  assert.equal(heightOn(facesOf(tin), 2, 2), 7);
  assert.match(warnings.join(), /left out: 2/);
  assert.throws(() => createTin([0, 0, 0, 1, 1, 1, 2, 2, 5]), /one line/);
  assert.throws(() => createTin([0, 0, 0, 1, 1]), /three for each/);
  assert.throws(() => createTin([...SQUARE, 1, Number.NaN, 0]), /Point 5 has NaN for its y/);
});

test('a mesh that is not a height field is refused at its first offending face', () => {
  const refused = (more, faces, message) =>
    assert.throws(
      () => createTin([...SQUARE, ...more], { triangles: [0, 1, 2, 0, 2, 3, ...faces] }),
      (error) => error.code === 'INVALID_INPUT' && message.test(error.message) && /`pointsOnly`/.test(error.message),
    );
  refused([4, 0, 3], [1, 2, 4], /face 3, near 4,1.3.*is vertical/);
  refused([3, 2, 3], [1, 4, 2], /face 3, .* folds over face 1/);
  refused([2, 1, 3, 3, 1, 3, 3, 2, 3], [4, 5, 6], /face 1, .* over or under face 3/);
  refused([0, 0, 3, 4, 0, 3, 4, 4, 3], [4, 5, 6], /over or under/);
  assert.throws(() => createTin(SQUARE, { triangles: [0, 1, 4] }), /Face 1 names vertex 4/);
});

test('mixed winding, repeated faces and faces with no area are taken', () => {
  const tin = createTin([...SQUARE, 2, 0, 0], { triangles: [0, 1, 2, 0, 3, 2, 2, 1, 0, 0, 4, 1, 3, 3, 1] });
  assert.deepEqual(facesOf(tin).map(areaOf), [8, 8]);
});

test('edges follow breaklines that cross, overlap and run through points', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const [east, north] = seed % 2 ? [0, 0] : [512_345.678, 4_725_198.4];
    const point = (z) => [east + random.int(0, 9), north + random.int(0, 9), z];
    const xyz = Array.from({ length: 100 }, (_, i) => [east + (i % 10), north + Math.floor(i / 10), random()]).flat();
    const lines = Array.from({ length: 4 }, () => [point(5), point(5), point(5)]);
    const faces = facesOf(createTin(xyz, { breaklines: lines.map((line) => line.flat()) }));
    assert.ok(Math.abs(faces.reduce((sum, face) => sum + areaOf(face), 0) - 81) < 1e-6);
    const edges = faces.flatMap((face) => face.map((corner, k) => [corner, face[(k + 1) % 3]]));
    for (const [a, b] of lines.flatMap((line) => [line.slice(0, 2), line.slice(1)])) {
      const across = (p, q, [r, s]) => {
        const [first, second] = [areaOf([p, q, r]), areaOf([p, q, s])];
        return Math.min(first, second) < -1e-3 && Math.max(first, second) > 1e-3;
      };
      assert.ok(!edges.some((edge) => across(a, b, edge) && across(...edge, [a, b])), `seed ${seed}`);
    }
  }
});

test('a breakline sets the height along it, or takes it from the ground', () => {
  const slope = [0, 0, 0, 4, 0, 4, 4, 4, 4, 0, 4, 0];
  assert.equal(heightOn(facesOf(createTin(slope, { breaklines: [[0, 0, 9, 4, 4, 9]] })), 1, 1), 9);
  const draped = createTin(slope, { breaklines: [[1, 1, Number.NaN, 3, 2, Number.NaN]] });
  assert.equal(heightOn(facesOf(draped), 2, 1.5), 2);
  assert.throws(() => createTin(slope, { breaklines: [[1, 1, Number.NaN, 9, 2, Number.NaN]] }), /no height at 9,2/);
});

test('a simplified grid keeps within its error, and its nodata cells become holes', async () => {
  const random = seeded(3);
  const [width, height] = [30, 24];
  const cells = Array.from({ length: width * height }, (_, i) => [i % width, Math.floor(i / width)]);
  const isVoid = ([x, y]) => Math.hypot(x - 12, y - 10) < 4 || x + y < 3 || (x === 25 && y === 18);
  const data = cells.map(([x, y]) => (isVoid([x, y]) ? -9999 : 20 * Math.sin(x / 6) * Math.cos(y / 5) + random()));
  const grid = createGrid({ data, width, height, cellSize: [2, 3], nodata: -9999, zUnit: 'ft' });
  const sizes = [];
  for (const maxError of [0, 0.3, 2]) {
    const faces = facesOf(await tinFromGrid(grid, { maxError }));
    for (const [i, [x, y]] of cells.entries()) {
      const z = heightOn(faces, 2 * (x + 0.5), 3 * (height - y - 0.5));
      assert.ok(isVoid([x, y]) ? Number.isNaN(z) : Math.abs(z - data[i]) * 0.3048 <= maxError + 1e-8, `${x},${y}`);
    }
    sizes.push(faces.length);
  }
  assert.ok(sizes[0] > 2 * sizes[1] && sizes[1] > sizes[2]);
});
