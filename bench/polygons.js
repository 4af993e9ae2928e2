// The polygon suite's simple polygons. Run as `node bench/polygons.js SHAPE POWER ALGORITHM`, it times queries on
// 2^POWER vertices in a process of their own, and prints the seconds, the area and the memory that they took.
import { fileURLToPath } from 'node:url';
import { ringArea } from '../dist/core/geometry/union.js';
import { visibilityPolygon } from '../dist/index.js';
import { detach } from '../dist/polygon/edge-kinds.js';
import { viewByMerging } from '../dist/polygon/merge.js';
import { traceOutline } from '../dist/polygon/outline.js';
import { QueryPoint } from '../dist/polygon/query-point.js';
import { seeded } from '../test/support/random.js';
import { race, timeCall } from './measure.js';

const TURN = 2 * Math.PI;
const SPIRAL_TURNS = 20;
/** A thousandth of the wavy outline's radius. */
const NOISE = 0.1;

function polar(count, placeOf) {
  const ring = new Float64Array(new SharedArrayBuffer(16 * count));
  for (let i = 0; i < count; i++) {
    const [radius, angle] = placeOf(i / count);
    ring[2 * i] = radius * Math.cos(angle);
    ring[2 * i + 1] = radius * Math.sin(angle);
  }
  return ring;
}

/** `noise` moves each vertex toward or away from the centre by up to that much. */
function wavy(count, noise = 0) {
  const random = seeded(1);
  return polar(count, (fraction) => {
    const angle = TURN * fraction;
    const radius = 100 + 20 * Math.sin(7 * angle) + 6 * Math.sin(101 * angle) + Math.sin(1999 * angle);
    return [radius + noise * (2 * random() - 1), angle];
  });
}

function spiral(count) {
  return polar(count, (fraction) => {
    const turns = SPIRAL_TURNS * (1 - Math.abs(1 - 2 * fraction));
    return [10 * turns + (fraction < 0.5 ? 18 : 10), TURN * turns];
  });
}

export const SHAPES = {
  /** Waves on waves, many of which hide others. */
  wavy: (count) => ({ ring: wavy(count), observer: [23.4, -11.7] }),
  /** The same from its centre, where every vertex is in the result. */
  'wavy, all visible': (count) => ({ ring: wavy(count), observer: [0, 0] }),
  /** The first, made rough: like a traced outline, it turns back every few vertices. */
  'wavy, with noise': (count) => ({ ring: wavy(count, NOISE), observer: [23.4, -11.7] }),
  /** A corridor that winds twenty times, seen from halfway along. */
  spiral: (count) => ({ ring: spiral(count), observer: [0.3, 116.4] }),
};

/** Each gives the visible ring of a simple polygon that is not checked again. */
export const QUERIES = {
  stack: ({ ring, observer }) => visibilityPolygon(ring, observer),
  merge: async ({ ring, observer }, threads = 2) =>
    detach(traceOutline(await viewByMerging(new QueryPoint(ring, ...observer), { threads })).ring),
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [shape, power, algorithm] = process.argv.slice(2);
  const count = 2 ** Number(power);
  const query = QUERIES[algorithm];
  // Compiling the code and starting a worker are costs of the process, not of a vertex.
  const small = SHAPES[shape](2 ** 12);
  for (let round = 0; round < 300; round++) await query(small);
  const before = process.memoryUsage.rss();
  const polygon = SHAPES[shape](count);
  const area = ringArea(await query(polygon));
  const bytes = 1024 * process.resourceUsage().maxRSS - before;
  const { own } = await race({ own: async () => ({ seconds: (await timeCall(() => query(polygon))).seconds }) }, 7);
  console.log(JSON.stringify({ seconds: own.seconds, area, bytes }));
}
