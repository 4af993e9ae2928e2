// LAS files made from lists of points, and the grids that the definition gives for them.

const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/** A LAS header and its records. `records` maps the number of each LASF_Projection record to its bytes. */
export function lasHeader({ count, min, max, format = 1, minor = 2, records = {}, prefersWkt, extraBytes = 0 }) {
  const header = Buffer.alloc(minor === 4 ? 375 : 227);
  const parts = Object.entries(records).flatMap(([number, data]) => {
    const head = Buffer.alloc(54);
    head.write('LASF_Projection', 2);
    head.writeUInt16LE(Number(number), 18);
    head.writeUInt16LE(data.byteLength, 20);
    return [head, Buffer.from(data.buffer, data.byteOffset, data.byteLength)];
  });
  header.write('LASF');
  header[6] = prefersWkt ? 16 : 0;
  header.set([1, minor], 24);
  header.writeUInt16LE(header.length, 94);
  header.writeUInt32LE(header.length + Buffer.concat(parts).length, 96);
  header.writeUInt32LE(parts.length / 2, 100);
  header[104] = format;
  header.writeUInt16LE(RECORD_BYTES[format] + extraBytes, 105);
  header.writeUInt32LE(count, minor === 4 ? 247 : 107);
  for (const axis of [0, 1, 2]) {
    header.writeDoubleLE(0.01, 131 + 8 * axis);
    header.writeDoubleLE(max[axis], 179 + 16 * axis);
    header.writeDoubleLE(min[axis], 187 + 16 * axis);
  }
  return Buffer.concat([header, ...parts]);
}

/** Points are [x, y, z, class, withheld], and are stored to 0.01. */
export function lasRecords(points, { format = 1, extraBytes = 0 } = {}) {
  const size = RECORD_BYTES[format] + extraBytes;
  const bytes = Buffer.alloc(points.length * size);
  for (const [i, point] of points.entries()) {
    for (const axis of [0, 1, 2]) bytes.writeInt32LE(Math.round(point[axis] * 100), i * size + 4 * axis);
    // The flags that share a byte with these are set, and must not matter.
    const [kind, withheld] = [point[3], point[4] ? 1 : 0];
    bytes.set(format < 6 ? [kind + 96 + 128 * withheld] : [251 + 4 * withheld, kind], i * size + 15);
  }
  return bytes;
}

export function lasOf(points, settings = {}) {
  const [min, max] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) => points.reduce((end, point) => pick(end, point[axis]), points[0]?.[axis] ?? 0)),
  );
  return Buffer.concat([lasHeader({ count: points.length, min, max, ...settings }), lasRecords(points, settings)]);
}

/** The points of test/fixtures/lidar. */
export const fixturePoints = () =>
  Array.from({ length: 900 }, (_, i) => [
    ((i * 7919) % 160000) / 100,
    ((i * i * 613) % 160001) / 100,
    (i * 37) % 101,
    [2, 2, 5, 6, 7][i % 5],
    i % 11 === 0,
  ]);

const cross = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** Every triangle whose circumcircle holds no point, in whole hundredths so that the tests are exact. */
function emptyTriangles(points) {
  const isInCircle = (corners, [x, y]) => {
    const [a, b, c] = corners.map((corner) => [BigInt(corner[0] - x), BigInt(corner[1] - y)]);
    const term = (p, q, r) => (p[0] * p[0] + p[1] * p[1]) * (q[0] * r[1] - q[1] * r[0]);
    return term(a, b, c) + term(b, c, a) + term(c, a, b) > 0n;
  };
  const triangles = [];
  for (const [i, a] of points.entries()) {
    for (const b of points.slice(i + 1)) {
      for (const c of points.slice(i + 1)) {
        if (cross(a, b, c) > 0 && !points.some((point) => isInCircle([a, b, c], point))) triangles.push([a, b, c]);
      }
    }
  }
  return triangles;
}

/** For each cell, the highest point in it, and the heights that a Delaunay triangulation may give its centre. */
export function gridByDefinition(all, cellSize) {
  const size = Math.round(cellSize * 100);
  const points = all
    .filter(([, , , kind, withheld]) => kind !== 7 && kind !== 18 && !withheld)
    .map(([x, y, z, kind]) => [Math.round(x * 100), Math.round(y * 100), z, kind]);
  const bare = points.filter((point) => point[3] === 2);
  const triangles = emptyTriangles(
    bare.filter((p) => !bare.some((q) => q[0] === p[0] && q[1] === p[1] && q[2] > p[2])),
  );
  const [columns, rows] = [0, 1].map((axis) => points.map((point) => Math.floor(point[axis] / size)));
  const [west, north] = [Math.min(...columns), Math.max(...rows)];
  const [width, height] = [Math.max(...columns) - west + 1, north - Math.min(...rows) + 1];
  const cells = Array.from({ length: width * height }, (_, cell) => {
    const [column, row] = [west + (cell % width), north - Math.floor(cell / width)];
    const centre = [(column + 0.5) * size, (row + 0.5) * size];
    const heights = points.filter((_, i) => columns[i] === column && rows[i] === row).map((point) => point[2]);
    const grounds = triangles.flatMap(([a, b, c]) => {
      const weights = [cross(centre, b, c), cross(a, centre, c), cross(a, b, centre)];
      return Math.min(...weights) < 0
        ? []
        : (weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]) / cross(a, b, c);
    });
    return { highest: heights.length > 0 ? Math.max(...heights) : undefined, grounds };
  });
  return { width, height, corner: [west * cellSize, (north + 1) * cellSize], cells };
}
