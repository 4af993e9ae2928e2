// Generated polygons, scenes and observers, full of ties.
import assert from 'node:assert/strict';
import { isSimple } from './brute-force.js';

/** SIGHTLINE_ROUNDS=20 makes the generated cases twenty times as many. */
export const ROUNDS = Number(process.env.SIGHTLINE_ROUNDS ?? 1);

const pairsOf = (ring) => Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]);
const side = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));

/** Grows on a small grid by putting random points into random edges while it stays simple. */
function grown(random) {
  const size = random.pick([3, 4, 6, 8, 12, 20]);
  let ring = [0, 0, size, 0, random.int(0, size), size];
  for (let tries = random.pick([10, 60, 200, 400]); tries > 0; tries--) {
    const at = 2 * random.int(0, ring.length / 2 - 1);
    const next = ring.toSpliced(
      at,
      ring.length > 8 && random() < 0.3 ? 2 : 0,
      random.int(0, size),
      random.int(0, size),
    );
    if (isSimple(next)) ring = next;
  }
  return ring;
}

/** Random points, untangled by reversing the stretch between any two edges that cross. */
function untangled(random) {
  const points = Array.from({ length: random.int(4, 70) }, () => [100 * random(), 100 * random()]);
  for (let tangled = true; tangled; ) {
    tangled = false;
    for (let i = 0; i < points.length; i++) {
      for (let j = i + 2; j < points.length; j++) {
        const [a, b, c, d] = [points[i], points[i + 1], points[j], points[(j + 1) % points.length]];
        if (side(a, b, c) * side(a, b, d) >= 0 || side(c, d, a) * side(c, d, b) >= 0) continue;
        points.splice(i + 1, j - i, ...points.slice(i + 1, j + 1).reverse());
        tangled = true;
      }
    }
  }
  return points.flat();
}

/** The border of a maze of unit squares, whose corridors wind round each other. */
export function maze(random, size = random.int(2, 6)) {
  const open = new Set(['0,0']);
  const dig = (x, y) => {
    const steps = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]
      .map((step) => [random(), step])
      .sort();
    for (const [, [dx, dy]] of steps) {
      const [nextX, nextY] = [x + 2 * dx, y + 2 * dy];
      if (Math.min(nextX, nextY) < 0 || Math.max(nextX, nextY) >= 2 * size || open.has(`${nextX},${nextY}`)) continue;
      open.add(`${x + dx},${y + dy}`).add(`${nextX},${nextY}`);
      dig(nextX, nextY);
    }
  };
  dig(0, 0);
  const ring = [];
  let [x, y, dx, dy] = [0, 0, 1, 0];
  do {
    ring.push(x, y);
    [x, y] = [x + dx, y + dy];
    const isOpenAhead = (hand) => open.has(`${x + (dx - hand * dy - 1) / 2},${y + (dy + hand * dx - 1) / 2}`);
    if (!isOpenAhead(1)) [dx, dy] = [-dy, dx];
    else if (isOpenAhead(-1)) [dx, dy] = [dy, -dx];
  } while (x !== 0 || y !== 0);
  return ring;
}

/** A corridor on whole numbers that winds several times round the origin. */
function spiral(random) {
  const [steps, pitch, turns] = [random.pick([4, 6, 8, 12]), random.pick([8, 12, 20]), random.int(2, 7)];
  const wall = (offset) =>
    Array.from({ length: steps * turns }, (_, i) => {
      const [radius, angle] = [(pitch * i) / steps + offset, (2 * Math.PI * i) / steps];
      return [Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle))];
    });
  const ring = [
    ...wall(pitch / 2 + 2),
    ...wall(2).reverse(),
    ...(random() < 0.5
      ? [
          [-1, 1],
          [-1, -1],
        ]
      : []),
  ].flat();
  return isSimple(ring) ? ring : spiral(random);
}

/** Drags vertices a little at a time while the ring stays simple, which curls hooks into hooks. */
function curled(random) {
  let ring = random
    .pick([maze, spiral, grown])(random)
    .map((value) => 2 * value);
  for (let tries = ring.length < 120 ? 150 : 0; tries > 0; tries--) {
    const at = 2 * random.int(0, ring.length / 2 - 1);
    const next = ring.toSpliced(
      at,
      random.pick([0, 2, 2]),
      ring[at] + random.int(-4, 4),
      ring[at + 1] + random.int(-4, 4),
    );
    if (isSimple(next)) ring = next;
  }
  return ring;
}

/** A simple polygon, turned, mirrored, wound and started at random. */
export function randomPolygon(random) {
  let points = pairsOf(random.pick([grown, grown, untangled, maze, spiral, curled])(random));
  for (let turns = random.int(0, 3); turns > 0; turns--) points = points.map(([x, y]) => [0 - y, x]);
  if (random() < 0.5) points = points.map(([x, y]) => [y, x]);
  if (random() < 0.5) points.reverse();
  if (random() < 0.2) points = points.flatMap((point) => (random() < 0.2 ? [point, point] : [point]));
  const start = random.int(0, points.length - 1);
  return [...points.slice(start), ...points.slice(0, start)].flat().map((value) => value + 0);
}

export function isInside(ring, [x, y]) {
  const points = pairsOf(ring);
  const crossed = points.filter((a, i) => {
    const b = points[(i + 1) % points.length];
    return a[1] > y !== b[1] > y && side(a, b, [x, y]) === Math.sign(b[1] - a[1]);
  });
  return crossed.length % 2 === 1;
}

/** A vertex, the middle of an edge, or a point inside, most often on the grid or halfway between its lines. */
export function randomObserver(random, ring) {
  const points = pairsOf(ring);
  const at = random.int(0, points.length - 1);
  const [a, b] = [points[at], points[(at + 1) % points.length]];
  const choice = random();
  if (choice < 0.2) return a;
  if (choice < 0.35 && ring.every(Number.isInteger)) return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  for (let tries = 0; tries < 100; tries++) {
    const [c, d, grid] = [random.pick(points), random.pick(points), random.pick([1, 1, 2, 1024])];
    const point = [0, 1].map((axis) => Math.round(grid * (c[axis] + random() * (d[axis] - c[axis]))) / grid + 0);
    if (isInside(ring, point)) return point;
  }
  return a;
}

/** Polygons and lines on a small grid, which touch, overlap and cross, and need not be valid. */
export function randomScene(random) {
  const size = random.pick([4, 6, 10, 30]);
  const path = (count) => Array.from({ length: 2 * count }, () => random.int(0, size));
  const box = () => {
    const [x, y, width, height] = [...path(1), random.int(1, 4), random.int(1, 4)];
    return [x, y, x + width, y, x + width, y + height, x, y + height];
  };
  const ring = () => (random() < 0.5 ? box() : path(random.int(3, 5)));
  return {
    polygons: Array.from({ length: random.int(1, 5) }, () => (random() < 0.2 ? [ring(), ring()] : [ring()])),
    lines: Array.from({ length: random.int(0, 6) }, () => path(random.int(2, 3))),
    size,
  };
}

/** Area and first moments: two regions that agree in all three, over thousands of cases, are the same. */
function momentsOf(triangles) {
  const sums = [0, 0, 0];
  for (const { from, to } of triangles) {
    const area = (from[0] * to[1] - from[1] * to[0]) / 2;
    for (const [i, factor] of [1, from[0] + to[0], from[1] + to[1]].entries()) sums[i] += area * factor;
  }
  return sums;
}

/** Holds a ring to the brute force's triangles, and to having neither spikes nor repeated vertices. */
export function assertRegion(ring, observer, { triangles }, label, tolerance = 1e-9) {
  const points = pairsOf(ring).map(([x, y]) => [x - observer[0], y - observer[1]]);
  const found = momentsOf(points.map((from, i) => ({ from, to: points[(i + 1) % points.length] })));
  const reach = triangles.reduce((most, { from, to }) => Math.max(most, Math.hypot(...from), Math.hypot(...to)), 0);
  const wanted = momentsOf(triangles);
  const fail = (cause) => assert.fail(`${cause}: ${typeof label === 'string' ? label : JSON.stringify(label)}`);
  for (const [i, moment] of wanted.entries()) {
    if (!(Math.abs(found[i] - moment) <= tolerance * wanted[0] * (i > 0 ? reach : 1)))
      fail(`${found} is not ${wanted}`);
  }
  for (const [i, b] of points.entries()) {
    const [a, c] = [points.at(i - 1), points[(i + 1) % points.length]];
    const [ux, uy, vx, vy] = [a[0] - b[0], a[1] - b[1], c[0] - b[0], c[1] - b[1]];
    if (Math.abs(ux * vy - uy * vx) <= 1e-15 * (ux * vx + uy * vy))
      fail(`a spike or a repeat at vertex ${i} of ${[...ring]}`);
  }
}

/** The slowest tests take this fraction of their cases in `npm test`, and all of them in test/long. */
export const SAMPLE = Number(process.env.SIGHTLINE_ROUNDS ?? 0.05);
