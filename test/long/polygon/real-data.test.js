import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isovist, prepareScene } from '../../../dist/index.js';
import { readScene } from '../../../dist/io/index.js';
import { boundedBruteForce, bruteForce } from '../../polygon/brute-force.js';
import { assertRegion, ROUNDS, randomObserver } from '../../polygon/shapes.js';
import { needs, sharedPath } from '../../support/needs.js';
import { seeded } from '../../support/random.js';

async function load(name) {
  const { polygons, lines } = await readScene(sharedPath('data/polygons', name), { crs: 'none' });
  return { polygons: polygons.map((rings) => rings.map((ring) => [...ring])), lines: lines.map((line) => [...line]) };
}

for (const name of ['great_britain.geojson', 'norway_main.wkt']) {
  test(`every algorithm agrees with the brute force on ${name}`, needs('shared'), async () => {
    const shapes = await load(name);
    const ring = shapes.polygons[0]?.[0] ?? shapes.lines[0];
    const scene = prepareScene(shapes);
    const random = seeded(3);
    for (let i = 0; i < 3 * ROUNDS; i++) {
      const observer = randomObserver(random, ring);
      const wanted = bruteForce({ polygons: [[ring]] }, observer);
      assertRegion(scene.visibilityPolygon(observer), observer, wanted, observer);
      for (const algorithm of ['auto', 'stack', 'merge']) {
        assertRegion((await isovist(scene, { observer, algorithm })).ring, observer, wanted, [algorithm, observer]);
      }
    }
  });
}

for (const [name, count] of [
  ['greenland.geojson', 2],
  ['prague_bubenec_buildings.geojson', 8],
  ['gallery.dxf', 12],
]) {
  test(`auto agrees with the brute force on ${name}`, needs('shared'), async () => {
    const shapes = await load(name);
    const scene = prepareScene(shapes);
    const [west, south, east, north] = scene.bounds;
    const random = seeded(4);
    for (let i = 0; i < count * ROUNDS; i++) {
      const anywhere = [west + random() * (east - west), south + random() * (north - south)];
      const observer = i % 2 ? random.pick([...shapes.polygons.flat(), ...shapes.lines]).slice(0, 2) : anywhere;
      const { ring, algorithm } = await isovist(scene, { observer });
      assert.equal(algorithm, 'expansion');
      assertRegion(ring, observer, boundedBruteForce(shapes, observer), observer, 1e-7);
    }
  });
}
