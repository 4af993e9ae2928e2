import assert from 'node:assert/strict';
import test from 'node:test';
import { isovist } from '../../dist/index.js';

const box = (west, south, east, north) => ({ polygons: [[[west, south, east, south, east, north, west, north]]] });

test('a longitude is wrapped onto a scene that runs past 180°', async () => {
  const scene = { ...box(179.75, -17, 180.5, -16), crs: 'EPSG:4326' };
  const wanted = await isovist(scene, { observer: [180.25, -16.5] });
  for (const observer of [[-179.75, -16.5], '16.5S,179.75W']) {
    assert.deepEqual(await isovist(scene, { observer, onWarning: assert.fail }), wanted);
  }
});

test('the library warns of an invalid ring, and of an observer that is outside or sees nothing', async () => {
  for (const [scene, options, code, words] of [
    [{ polygons: [[[0, 0, 4, 4, 4, 0, 0, 4]]] }, { observer: [1, 2] }, 'REPAIRED_INPUT', /at 2,2/],
    [box(0, 0, 4, 4), { observer: [9, 2] }, 'DOUBTFUL_OBSERVER', /outside/],
    [box(0, 0, 4, 4), { observer: [9000, 2] }, 'DOUBTFUL_OBSERVER', /far from/],
    [box(0, 0, 4, 4), { observer: [4, 2], azimuth: [80, 100] }, 'DOUBTFUL_OBSERVER', /sees nothing/],
  ]) {
    const warnings = [];
    await isovist(scene, { ...options, onWarning: (message, code) => warnings.push([code, words.test(message)]) });
    assert.deepEqual(warnings, [[code, true]]);
  }
  await assert.rejects(isovist(box(0, 0, 4, 4), { observer: [9000, 2], refuseFar: true }), {
    code: 'INVALID_OBSERVER',
  });
});
