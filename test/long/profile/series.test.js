// Real series, against the brute force on their decimals as typed.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { visibilityIndex, visibilityMap } from '../../../dist/index.js';
import { readProfile } from '../../../dist/io/index.js';
import { countsOfPairs, indexOf, unionOfViewsheds, visiblePairs } from '../../profile/brute-force.js';
import { INDEX_ALGORITHMS } from '../../profile/profiles.js';
import { needs, sharedPath } from '../../support/needs.js';

const series = (name) => sharedPath('data', 'series', name);

/** Decimals of up to nine places, in billionths. */
function billionths(text) {
  const [whole, fraction = ''] = String(text).split('.');
  return BigInt(whole + fraction.padEnd(9, '0'));
}

async function checkIndex(profile, x, heights) {
  for (const grazing of ['blocks', 'visible']) {
    const expected = countsOfPairs(visiblePairs(x, heights, grazing), x.length);
    for (const algorithm of INDEX_ALGORITHMS) {
      const { left, right } = await visibilityIndex(profile, { algorithm, grazing, sides: true });
      assert.deepEqual({ left, right }, expected, `${algorithm}, ${grazing}`);
    }
  }
}

test('monthly sunspots', needs('shared'), async () => {
  const path = series('monthly-sunspots.csv');
  const heights = readFileSync(path, 'utf8')
    .match(/(?<=,)[\d.]+/g)
    .map(billionths);
  await checkIndex(
    await readProfile(path),
    heights.map((_, i) => BigInt(i)),
    heights,
  );
});

test('GPS tracks', needs('shared'), async () => {
  for (const [name, count] of [
    ['Mojstrovka.gpx', 184],
    ['korita-zbevnica.gpx', 871],
  ]) {
    const profile = await readProfile(series(name));
    assert.equal(profile.x.length, count);
    const [x, heights] = [profile.x, profile.heights].map((values) => Array.from(values, billionths));
    await checkIndex(profile, x, heights);
    const viewpoints = [3, 90, 170];
    const { from, to } = await visibilityMap(profile, { viewpoints });
    const toX = (at) => profile.x[Math.floor(at)] + (at % 1) * (profile.x[Math.ceil(at)] - profile.x[Math.floor(at)]);
    const expected = unionOfViewsheds(x, heights, viewpoints).reduce((sum, [a, b]) => sum + toX(b) - toX(a), 0);
    assert.ok(Math.abs(to.reduce((sum, end, i) => sum + end - from[i], 0) - expected) < 1e-6);
  }
  await assert.rejects(readProfile(series('cerknicko-jezero-without-elevations.gpx')), /no height/);
});

test('an ECG', needs('shared'), async () => {
  const path = series('ecg_mitbih_208.txt');
  const heights = readFileSync(path, 'utf8').trim().split(/\s+/).map(BigInt);
  const x = heights.map((_, i) => BigInt(i));
  const profile = await readProfile(path);
  const index = await visibilityIndex(profile);
  for (let eye = 903; eye < x.length; eye += 6000) assert.equal(index[eye], indexOf(x, heights, eye));
  for (const algorithm of ['redblue', 'sweep', 'parallel'])
    assert.deepEqual(await visibilityIndex(profile, { algorithm }), index);
  await checkIndex(profile.heights.subarray(0, 1200), x.slice(0, 1200), heights.slice(0, 1200));
});
