import { validPolygonsInSteps } from '../../core/geometry/valid/polygons.js';
import type { Steps } from '../../core/steps.js';
import { faultOf } from '../../polygon/simple.js';

function ringText(ring: ArrayLike<number>): string {
  const points = Array.from({ length: ring.length / 2 }, (_, i) => `${ring[2 * i]} ${ring[2 * i + 1]}`);
  return `(${points.join(', ')}, ${points[0]})`;
}

/** A valid geometry in well-known text, with every digit kept. The rings have the region on their left, and are not closed. */
export function* regionToWkt(borders: readonly Float64Array[]): Steps<string> {
  const polygons = borders.length === 1 && !faultOf(borders[0]) ? [borders] : yield* validPolygonsInSteps(borders);
  const texts = polygons.map((rings) => `(${rings.map(ringText).join(', ')})`);
  return texts.length > 1 ? `MULTIPOLYGON (${texts.join(', ')})` : `POLYGON ${texts[0] ?? 'EMPTY'}`;
}
