import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid } from '../../dist/index.js';
import { writeGrid } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';

/** Masts of 2,000 m at 10°E and 15°E on 60°N, and a peak on the geodesic between them, which passes north of the parallel. */
async function setUp(t) {
  const cwd = tempFolder(t);
  const data = new Int16Array(501 * 21);
  for (let row = 0; row < 21; row++) {
    for (const column of [0, 1, 499, 500]) data[row * 501 + column] = 2000;
    if (row > 3 && row < 7) data.fill(3000, row * 501 + 248, row * 501 + 253);
  }
  const transform = [9.995, 0.01, 0, 60.0525, 0, -0.005];
  await writeGrid(join(cwd, 'peak.tif'), createGrid({ data, width: 501, height: 21, transform, crs: 'EPSG:4326' }));
  writeFileSync(join(cwd, 'ends.csv'), 'name,x,y\nwest,10,60\neast,15,60\n');
  return {
    cwd,
    run(line) {
      const { status, stdout, stderr } = sightline([...line.split(' '), '--json'], { cwd });
      assert.equal(status, 0, stderr);
      return JSON.parse(stdout);
    },
  };
}

test('a long line in degrees names --project local, which follows the geodesic', async (t) => {
  const { run } = await setUp(t);
  const line = 'peak.tif --from 10,60 --to 15,60';
  for (const command of ['los', 'profile extract'])
    assert.match(run(`${command} ${line}`).warnings.join(), /Add --project local\./);
  const { visible, distance, resampled, warnings } = run(`los ${line} --project local`);
  assert.deepEqual([visible, Math.round(distance / 1000), warnings], [false, 279, []]);
  assert.match(resampled, /^bilinearly/);
  assert.equal(run(`profile extract ${line} --project local`).heightRange[1], 3000);
});

test("points, lists and areas stay in the input's own coordinates", async (t) => {
  const { cwd, run } = await setUp(t);
  for (const observer of ['12,60', '60N,12E', '60,12 --latlon']) {
    const { observer: placed, crs } = run(`viewshed peak.tif --observer ${observer} --radius 2km --project local`);
    assert.deepEqual([placed, crs], [[0, 0], 'Azimuthal equidistant about 60N 12E']);
  }
  const { pairs, visiblePairs } = run('los peak.tif --from 10,60 --targets ends.csv --project local');
  assert.deepEqual([pairs, visiblePairs], [2, 1]);
  const sum = run('cumulative peak.tif --observers ends.csv --radius 2km --project local');
  assert.deepEqual([sum.observers, sum.skipped], [2, 0]);
  assert.match(sum.crs, /12\.5E$/);
  writeFileSync(join(cwd, 'area.wkt'), 'POLYGON((14.995 59.99,15.1 59.99,15.1 60.01,14.995 60.01,14.995 59.99))');
  const { sites } = run(
    'site peak.tif --candidates ends.csv --area area.wkt --count 1 --radius 5km --project EPSG:32633',
  );
  assert.equal(sites[0].name, 'east');
  assert.ok(Math.abs(sites[0].observer[0] - 500_000) < 600);
});
