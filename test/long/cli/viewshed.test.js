import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sightline } from '../../support/command.js';
import { needs, sharedPath } from '../../support/needs.js';

test('--lonlat finds the cell, and long sight lines on lon/lat draw a warning', needs('shared'), () => {
  const summary = (path, ...flags) =>
    JSON.parse(sightline(['viewshed', sharedPath('data', path), ...flags, '--json']).stdout);
  // gdallocationinfo -wgs84 gives the same cell.
  assert.deepEqual(
    summary('dem/big_butte_small_utm.tif', '--observer', '-113.0226,43.3963', '--lonlat').observerCell,
    [135, 144],
  );
  assert.match(summary('srtm/N42E001.hgt', '--observer', '1.4,42.6').warnings.join(), /stray up to \d+ m sideways/);
  assert.deepEqual(summary('srtm/N42E001.hgt', '--observer', '1.4,42.6', '--radius', '20km').warnings, []);
});
