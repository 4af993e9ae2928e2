import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseDegrees, parseLonLat } from '../../dist/core/degrees.js';
import { parseLength } from '../../dist/core/units.js';
import { placePoint } from '../../dist/index.js';

const ANDORRA = [1 + 34 / 60 + 14 / 3600, 42 + 35 / 60 + 10 / 3600];

test('a point is read with hemisphere letters in either order, and in degrees, minutes and seconds', () => {
  const forms = [
    ['43.9N,113.6W', [-113.6, 43.9]],
    ['113.6 w 43.9 n', [-113.6, 43.9]],
    ['43.9N113.6W', [-113.6, 43.9]],
    ['43,9° N; 113,6° W', [-113.6, 43.9]],
    ['W70.25, S33.5', [-70.25, -33.5]],
    ['N42 35 10 E1 34 14', ANDORRA],
    ['42°35\'10"N 1°34\'14"E', ANDORRA],
    ['42° 35′ 10″ N, 1° 34′ 14″ E', ANDORRA],
    ['42°35’10”N 1°34’14”E', ANDORRA],
    ['42:35:10N/1:34:14E', ANDORRA],
    ["N 42° 30.6' E 001° 15.0'", [1.25, 42.51]],
    ["−0°30', 10°", [-0.5, 10]],
  ];
  for (const [text, expected] of forms) {
    const point = parseLonLat(text);
    assert.ok(
      point?.every((value, i) => Math.abs(value - expected[i]) < 1e-12),
      `${text} gives ${point}`,
    );
  }
  assert.deepEqual(parseLonLat('10°, 20°', true), [20, 10]);
});

test('text that could mean two places is not read', () => {
  for (const text of ['10,20', '1e5,2e5', '10N,20S', '95N,10E', '-70W,33S', '10N,20', "42°75'N 1°E", "1.5°30'N 1E"])
    assert.equal(parseLonLat(text), undefined, text);
  assert.deepEqual(parseDegrees('4235'), { degrees: 4235 });
});

test('lengths take feet and inch marks, and a Unicode minus', () => {
  assert.deepEqual(
    ["100'", '100′', '100"', '100in', '100 yd', '−100'].map((text) => parseLength('x', text)),
    [30.48, 30.48, 2.54, 2.54, 91.44, -100],
  );
});

test('a point may be a GeoJSON point or feature', async () => {
  const geometry = { type: 'Point', coordinates: [3, 4, 100] };
  for (const point of [geometry, { type: 'Feature', geometry, properties: {} }])
    assert.deepEqual(await placePoint(point, undefined), [3, 4]);
});
