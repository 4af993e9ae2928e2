// Saving a terrain, and the credit that goes with it.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createGrid, cumulativeViewshed, viewshed } from '../../../dist/index.js';
import { createGeoTiffSink, readGrid, writeGrid, writeTerrain } from '../../../dist/io/index.js';
import { drawMap } from '../../../dist/render/index.js';
import { sightline, tempFolder } from '../../support/command.js';
import { seeded } from '../../support/random.js';
import { gdal, storedAnswer } from '../../support/stored.js';

const CREDIT = '© Survey & Sons <maps>, "Zürich"';
const observer = [500_205, 4_999_695];

function makeHills(options) {
  const random = seeded(3);
  const data = Int16Array.from({ length: 40 * 70 }, (_, i) => (i === 1 ? -1 : random.int(0, 30)));
  const transform = [500_000, 10, 0, 5_000_000, 0, -10];
  return createGrid({ data, width: 40, height: 70, nodata: -1, transform, crs: 'EPSG:32632', ...options });
}

test('a terrain is saved in strips as Float32 metres, and read back with its ground and its credit', async (t) => {
  const path = join(tempFolder(t), 'saved.tif');
  const [surface, ground] = [makeHills(), makeHills({ zUnit: 'ft' })];
  const saved = await writeTerrain(path, { ...surface, ground, credit: CREDIT }, { memory: '100KB' });
  assert.deepEqual([saved.bands, saved.nodataCells, saved.lowest, saved.highest], [2, 1, 0, 30]);
  const back = await readGrid(path, { onWarning: assert.fail });
  const inMetres = (unit) => Float32Array.from(surface.data, (z) => (z < 0 ? Number.NaN : z * unit));
  assert.deepEqual([back.data, back.ground.data, back.credit], [inMetres(1), inMetres(0.3048), CREDIT]);
  assert.equal((await readGrid(path, { band: 1 })).ground, undefined);
  const ask = () => {
    const { metadata, bands } = JSON.parse(gdal('gdalinfo', '-json', path));
    return [
      metadata[''].CREDIT,
      metadata[''].SIGHTLINE_CONTENT,
      ...bands.map((b) => `${b.description} ${b.type} ${b.unit}`),
    ];
  };
  const answer = storedAnswer('screens/saved', ask, readFileSync(path));
  assert.deepEqual(answer, [CREDIT, 'terrain', 'surface Float32 m', 'ground Float32 m']);
});

test("a result's file and map carry the terrain's credit", async (t) => {
  const [folder, terrain] = [tempFolder(t), { ...makeHills(), credit: CREDIT }];
  const seen = await viewshed(terrain, { observer });
  await writeGrid(join(folder, 'seen.tif'), seen);
  await cumulativeViewshed(terrain, { observers: [observer], sink: createGeoTiffSink(join(folder, 'counts.tif')) });
  for (const name of ['seen.tif', 'counts.tif']) assert.equal((await readGrid(join(folder, name))).credit, CREDIT);
  assert.match(new TextDecoder().decode(await drawMap(terrain, seen, { format: 'svg' })), /© Survey .*Zürich/);
});

test('sightline terrain saves just what a viewshed of that radius sees', async (t) => {
  const cwd = tempFolder(t);
  await writeGrid(join(cwd, 'dem.tif'), makeHills());
  writeFileSync(join(cwd, 'wall.wkt'), 'LINESTRING (500100 4999733, 500300 4999742)');
  const run = (line) => sightline(line.split(' '), { cwd });
  const steps = '--sea-level 8 --screens wall.wkt --screen-height 50 --radius 150';
  const { stderr, stdout } = run(`terrain dem.tif ${steps} --around ${observer} -o saved.tif`);
  assert.match(stdout + stderr, /Sea .*8 m.*Screens +1 .*31 × 31 cells .*band 2 the ground/s);
  run(`viewshed dem.tif ${steps} --observer ${observer} --mode height -o direct.tif`);
  run(`viewshed saved.tif --radius 150 --observer ${observer} --mode height -o again.tif`);
  assert.deepEqual(await readGrid(join(cwd, 'again.tif')), await readGrid(join(cwd, 'direct.tif')));
  assert.match(run('terrain dem.tif --radius 1km -o none.tif').stderr, /--radius needs its centre. Add --around/);
});
