import { createGrid } from '../../../dist/index.js';
import { seeded } from '../../support/random.js';

const TYPES = [Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array];
const TRANSFORMS = [
  [5e5, 30, 0, 4e6, 0, -20],
  [5e5, 30, 0, 4e6, 0, 20],
  [5e5, 3, 4, 4e6, 4, -3],
];

/** Runs of every length, noise, and counts as lopsided as Fibonacci's, which make the longest codes. */
const FILLS = [
  () => () => 7,
  (random) => () => random() * 2 ** 32,
  (random) => () => Math.floor(-Math.log(random()) / Math.log(1.62)),
  (random) => {
    let [value, left] = [0, 0];
    return () => {
      if (left-- <= 0) [value, left] = [random.pick([0, 1, 200, 255]), random.int(0, random.pick([4, 40, 600]))];
      return value;
    };
  },
];

/** Grids of every sample type, with sizes about the edges of tiles. */
export function* grids() {
  const random = seeded(1);
  for (const Type of TYPES) {
    for (const fill of FILLS) {
      const [width, height] = [random.pick([1, 255, 256, 530]), random.pick([1, 256, 300])];
      const data = Type.from({ length: width * height }, fill(random));
      yield createGrid({ data, width, height, transform: random.pick(TRANSFORMS), crs: 'EPSG:32611', nodata: 255 });
    }
  }
}
