// The quick ways of a long list of lines give what the plain ones do.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import geographiclib from 'geographiclib-geodesic';
import { solveShortAzimuth } from '../../../dist/grid/line-of-sight/true-azimuth.js';
import { createGrid, lineOfSight, linesOfSight } from '../../../dist/index.js';
import { encodeGeoTiff, openGrid, writeTable } from '../../../dist/io/index.js';
import { seeded } from '../../support/random.js';

const { Geodesic } = geographiclib.Geodesic;

async function collect(terrain, options) {
  const lines = [];
  for await (const line of linesOfSight(terrain, options)) lines.push(line);
  return lines;
}

test("a short geodesic's azimuth is GeographicLib's, to within 0.1 µm at its far end", () => {
  const random = seeded(1);
  for (const f of [0, 1 / 298.257223563, 1 / 169.9]) {
    const geodesic = new Geodesic(6378137, f);
    let solved = 0;
    for (let i = 0; i < 5000; i++) {
      const [lon, lat] = [360 * random() - 180, i % 9 ? 179.9 * random() - 89.95 : 0];
      const [azimuth, length] = [i % 5 ? 360 * random() : 90 * random.int(0, 3), 10 ** (7.3 * random())];
      const { lon2, lat2 } = geodesic.Direct(lat, lon, azimuth, length);
      const found = solveShortAzimuth(f, Float64Array.of(lon, lat, lon2, lat2), 0);
      if (Number.isNaN(found)) continue;
      solved++;
      const miss = (Math.abs(((found - azimuth + 540) % 360) - 180) * Math.PI * length) / 180;
      assert.ok(miss < 1e-7, `${miss} m from ${lon}, ${lat} at ${azimuth}° over ${length} m`);
    }
    assert.ok(solved > 2500);
  }
});

test('long and short lines in one list have their true azimuths', async () => {
  const transform = [10, 0.5, 0, 50, 0, -0.5];
  const grid = createGrid({ data: new Float32Array(400), width: 20, height: 20, transform, crs: 'EPSG:4326' });
  const observers = [10.25, 10.25, 10.75, 19.75].map((lon) => [lon, 60 - lon]);
  for (const { from, to, distance, trueAzimuth } of await collect(grid, { observers })) {
    const { azi1 } = geographiclib.Geodesic.WGS84.Inverse(from[1], from[0], to[1], to[0]);
    assert.ok(distance === 0 ? trueAzimuth === null : Math.abs(trueAzimuth - ((azi1 + 360) % 360)) < 1e-9);
  }
});

test('several batches from a wide file are those of single lines, on any threads', async () => {
  const random = seeded(2);
  const [width, height] = [2200, 400];
  const grid = createGrid({ data: Int16Array.from({ length: width * height }, () => random.int(0, 9)), width, height });
  const observers = Array.from({ length: 100 }, () => [
    random.int(0, width - 1) + 0.5,
    random.int(0, height - 1) + 0.5,
  ]);
  const rows = Array.from({ length: height }, (_, y) => grid.data.subarray(y * width, (y + 1) * width).join(' '));
  const text = `ncols ${width}\nnrows ${height}\nxllcorner 0\nyllcorner 0\ncellsize 1\n${rows.join('\n')}\n`;
  const options = { observers, observerHeight: 12 };
  const lines = await collect(grid, { ...options, threads: 1 });
  assert.equal(lines.length, 9900);
  for (const bytes of [new TextEncoder().encode(text), await encodeGeoTiff(grid)]) {
    const source = await openGrid(bytes);
    assert.deepEqual(await collect(source, { ...options, threads: 2 }), lines);
    await source.close();
  }
  for (const { from, to, clearance, obstruction } of lines.filter((_, i) => i % 700 === 0)) {
    const one = await lineOfSight(grid, { from, to, observerHeight: 12 });
    assert.deepEqual([clearance, obstruction], [one.clearance, one.obstruction]);
  }
  // A caller may leave while the next batch is being walked.
  for await (const line of linesOfSight(grid, options)) if (line.observer === 50) break;
});

test('CSV has the digits that String gives, and whole characters at the ends of its buffers', async () => {
  const random = seeded(3);
  const edges = [
    0,
    -0,
    1e-6,
    1e-7,
    9.9e-7,
    0.1 + 0.2,
    9999999.99999999,
    1e7,
    2 ** 31,
    1e21,
    -Infinity,
    'é'.repeat(7e4),
  ];
  const draw = () => Number(((random() - 0.5) * 10 ** random.int(-7, 9)).toFixed(random.int(0, 10)));
  const rows = [edges, ...Array.from({ length: 20_000 }, () => [draw(), 'a山😀', draw(), true])];
  let text = '';
  const writer = { write: (part) => (text += part) };
  await writeTable(
    { writer, format: 'csv' },
    rows.map((cells) => ({ cells })),
    { columns: ['a'] },
  );
  assert.equal(text, `a\n${rows.join('\n')}\n`);
});
