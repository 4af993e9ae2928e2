import assert from 'node:assert/strict';
import { test } from 'node:test';
import { createGrid, cumulativeViewshed, siteObservers, totalViewshed } from '../../../dist/index.js';

const ridge = createGrid({ data: [0, 0, 9, 0, 0], width: 5, height: 1 });
const point = (x) => ({ type: 'Point', coordinates: [x, 0.5, 123] });
const feature = (geometry, properties = null) => ({ type: 'Feature', geometry, properties });
const count = async (observers, options) => [...(await cumulativeViewshed(ridge, { observers, ...options })).data];

test('observers may be GeoJSON points, features and collections, with their own settings', async () => {
  const ends = { type: 'MultiPoint', coordinates: [point(0.5).coordinates, point(4.5).coordinates] };
  for (const observers of [ends, feature(ends), [point(0.5), [4.5, 0.5]]])
    assert.deepEqual(await count(observers), [1, 1, 2, 1, 1]);
  const features = [
    feature(point(0.5), { weight: 10, observer_height: 100, colour: 'red' }),
    feature(point(4.5), { radius: 1, weight: null }),
  ];
  assert.deepEqual(await count({ type: 'FeatureCollection', features }), [10, 10, 10, 11, 11]);
  await assert.rejects(count([feature(point(9), { name: 'far' })]), /observer 1 \("far"\).*outside/);
  await assert.rejects(count({ ...ends, type: 'LineString' }), /is a line, a polygon or empty/);
  await assert.rejects(count({ type: 'FeatureCollection', features: [] }), /at least one/);
});

test('the area and the candidates of a siting may be GeoJSON', async () => {
  const ring = [3, 5, 5, 3, 3].map((x, i) => [x, i === 2 || i === 3 ? 1 : 0]);
  const area = feature({ type: 'Polygon', coordinates: [ring] });
  const candidates = [feature(point(0.5), { name: 'west' }), feature(point(4.5), { name: 'east' })];
  const { sites, data } = await siteObservers(ridge, { area, candidates, count: 1 });
  assert.deepEqual([sites[0].name, [...data]], ['east', [255, 255, 255, 1, 1]]);
  await assert.rejects(siteObservers(ridge, { area: point(1), count: 1 }), /area must be GeoJSON polygons.*"Point"/);
});

test('checking a long list shows progress, and finds an observer on nodata at its end before any view', async () => {
  const lake = createGrid({ data: [0, Number.NaN], width: 2, height: 1 });
  const observers = [...new Array(11_000).fill([0.5, 0.5]), [1.5, 0.5]];
  const seen = [];
  const onProgress = (done) => seen.push(done);
  await assert.rejects(cumulativeViewshed(lake, { observers, onProgress }), /1 of 11,001 .*observer 11001/s);
  assert.ok(seen.length > 10 && seen.every((done, i) => done > (seen[i - 1] ?? 0) && done <= 0.1));
});

test('a sink is closed with the summary', async () => {
  for (const [analyse, options] of [
    [cumulativeViewshed, { observers: [[0.5, 0.5]] }],
    [totalViewshed, { radius: 2 }],
    [siteObservers, { count: 1 }],
  ]) {
    const closed = [];
    const { summary } = await analyse(ridge, {
      ...options,
      sink: { write() {}, close: (given) => closed.push(given) },
    });
    assert.deepEqual(closed, [summary]);
  }
});
