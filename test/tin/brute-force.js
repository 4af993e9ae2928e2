// Visibility on a TIN straight from its definition, and a check of a result against it.
import assert from 'node:assert/strict';

const EARTH = 6_371_008.8;

/** Triangles as three [x, y, z] in metres from the eye, lowered by curvature. */
function facesOf(tin, { observer, observerElevation, curvature, refraction }, unit) {
  const drop = curvature ? (1 - refraction) / (2 * EARTH) : 0;
  const corner = (vertex) => {
    const [x, y, z] = tin.vertices.subarray(3 * vertex, 3 * vertex + 3);
    const [dx, dy] = [(x - observer[0]) * unit, (y - observer[1]) * unit];
    return [dx, dy, z * unit - observerElevation - drop * (dx * dx + dy * dy)];
  };
  return Array.from({ length: tin.triangles.length / 3 }, (_, i) =>
    Array.from(tin.triangles.subarray(3 * i, 3 * i + 3), corner),
  );
}

/** How far a point stands above the lowest sight line that passes below no edge. */
export function clearance(faces, [x, y, z]) {
  let least = Infinity;
  for (const face of faces) {
    for (let k = 0; k < 3; k++) {
      const a = face[k];
      const b = face[(k + 1) % 3];
      const sideA = x * a[1] - y * a[0];
      const sideB = x * b[1] - y * b[0];
      if (sideA * sideB > 0 || sideA === sideB) continue;
      const share = sideA / (sideA - sideB);
      const along = ((a[0] + share * (b[0] - a[0])) * x + (a[1] + share * (b[1] - a[1])) * y) / (x * x + y * y);
      if (along > 1e-5 && along < 1) least = Math.min(least, z - (a[2] + share * (b[2] - a[2])) / along);
    }
  }
  return least;
}

export function contains(ring, x, y) {
  let inside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const [a, b] = [ring[i], ring[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

export const areaOf = (ring) =>
  ring.reduce((sum, a, i) => {
    const b = ring[(i + 1) % ring.length];
    return sum + ((a[0] - ring[0][0]) * (b[1] - ring[0][1]) - (a[1] - ring[0][1]) * (b[0] - ring[0][0])) / 2;
  }, 0);

/** Polygons or lines as lists of [x, y, z]. */
export const pathsOf = ({ offsets, vertices }) =>
  Array.from(offsets.subarray(1), (end, i) =>
    Array.from({ length: end - offsets[i] }, (_, k) => [...vertices.subarray(3 * (offsets[i] + k)).subarray(0, 3)]),
  );

/**
 * Compares sampled points with their sight lines, and gives how many were seen and hidden. `unit` is in metres.
 * If `tin` is a refinement of the one that was viewed, `parents` gives the triangle that each is part of.
 */
export function checkView(tin, view, { random, samples = 200, radius = Infinity, innerRadius = 0, unit = 1, parents }) {
  const { summary } = view;
  const faces = facesOf(tin, summary, unit);
  const rings = faces.map(() => []);
  let area = 0;
  for (const [i, path] of pathsOf(view.polygons).entries()) {
    const ring = path.map(([x, y]) => [(x - summary.observer[0]) * unit, (y - summary.observer[1]) * unit]);
    assert.ok(ring.length >= 3 && areaOf(ring) > -1e-7, 'a polygon runs counter-clockwise');
    area += areaOf(ring);
    rings[view.polygons.triangles[i]].push(ring);
  }
  assert.ok(Math.abs(area - view.visibleArea) < 1e-5 + 1e-8 * area, `areas ${area} and ${view.visibleArea}`);

  const counts = { seen: 0, hidden: 0 };
  for (let sample = 0; sample < samples; sample++) {
    const triangle = random.int(0, faces.length - 1);
    const weights = [0, 1, 2].map(() => 0.001 + random() ** 2);
    const total = weights[0] + weights[1] + weights[2];
    const point = [0, 1, 2].map((axis) =>
      faces[triangle].reduce((sum, c, k) => sum + (c[axis] * weights[k]) / total, 0),
    );
    const distance = Math.hypot(point[0], point[1]);
    const margin = clearance(faces, [point[0], point[1], point[2] + summary.targetHeight]);
    const nearLimit = [radius, innerRadius].some((limit) => Math.abs(distance / limit - 1) < 1e-4);
    if (nearLimit || areaOf(faces[triangle]) < 1e-5 || (margin < -1e-7 && margin > -2e-6)) continue;
    const expected = margin >= -1e-6 && distance <= radius && distance >= innerRadius;
    const found = rings[parents?.[triangle] ?? triangle].filter((ring) => contains(ring, point[0], point[1])).length;
    assert.equal(found, expected ? 1 : 0, `triangle ${triangle} at ${point}, ${margin} m clear`);
    counts[expected ? 'seen' : 'hidden']++;
  }
  return counts;
}
