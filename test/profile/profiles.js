// Seeded profiles, full of ties.

function walk(count, step) {
  let height = 0;
  return Array.from({ length: count }, (_, i) => {
    height += step(i);
    return height;
  });
}

const shape = (count, height) => Array.from({ length: count }, (_, i) => height(i, i - (count >> 1)));

const WHOLE = [
  (random, n) => shape(n, () => random.int(0, 2)),
  (random, n) => shape(n, () => random.int(0, 1000)),
  (random, n) => walk(n, () => random.int(-1, 1)),
  (random, n) => walk(n, () => random.int(-9, 9)),
  (random, n) => shape(n, () => (random() < 0.03 ? random.int(-2, 2) : 0)),
  (random, n) => shape(n, (_, d) => d * d + random.int(0, 3)),
  (random, n) => shape(n, (_, d) => d * d + random.int(0, n)),
  (random, n) => shape(n, (_, d) => 3 * Math.abs(d) + random.int(0, 1)),
  (random, n) => shape(n, (i, d) => (d * d) / 8 + (i % 16) * random.int(0, 2)).map(Math.floor),
  (random, n) => shape(n, (_, d) => random.int(0, 9) - d * d),
  (random, n) => {
    const slopes = walk(n, () => (random() < 0.2 ? random.int(-2, 3) : 0));
    return walk(n, (i) => slopes[i]);
  },
];

/** Each keeps some ties and turns others into the nearest of misses, in a way that rounding gets wrong. */
const SCALES = [
  (value) => value * 0.1,
  (value) => value / 3 + 1e6,
  (value) => value * 2 ** 33 + 1,
  (value) => value * 1.1e-310,
  (value) => value * 1.7e300,
];

export function wholeProfile(random, count) {
  const heights = random.pick(WHOLE)(random, count);
  return { heights, x: random() < 0.5 ? undefined : walk(count, () => random.pick([1, 1, 1, 2, 5])) };
}

export function anyProfile(random, count) {
  const profile = wholeProfile(random, count);
  if (random() < 0.6) return profile;
  const scales = count > 100 ? SCALES.slice(0, 3) : SCALES;
  return { heights: profile.heights.map(random.pick(scales)), x: profile.x?.map(random.pick(scales)) };
}

export const INDEX_ALGORITHMS = ['auto', 'naive', 'redblue', 'sweep', 'parallel'];
