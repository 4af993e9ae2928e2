import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { viewshed } from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import { MAIN, sightline, tempFolder } from '../support/command.js';

const SAMPLE = new URL('../../examples/jacksboro.tif', import.meta.url);
const SUMMIT = '--observer -84.2308,36.1983';

/** A folder with the sample as dem.tif, and a way to run `sightline viewshed` in it. */
function workbench(t) {
  const cwd = tempFolder(t);
  copyFileSync(SAMPLE, join(cwd, 'dem.tif'));
  const row = (name, cells) =>
    writeFileSync(
      join(cwd, name),
      `ncols ${cells.split(' ').length}\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n${cells}\n`,
    );
  const run = (line) => sightline(['viewshed', ...line.split(' ')], { cwd });
  const cells = async (line) => {
    const { status, stderr } = run(`${line} -o cells.tif --overwrite`);
    assert.equal(status, 0, stderr);
    return (await readGrid(join(cwd, 'cells.tif'))).data;
  };
  return { cwd, row, run, cells };
}

test('one run writes a GeoTIFF, a map and polygons, and says what it assumed', async (t) => {
  const { cwd, run } = workbench(t);
  const { status, stdout, stderr } = run(`dem.tif ${SUMMIT} --observer-height 30 -o a.TIF -o a.png -o a.geojson`);
  assert.deepEqual([status, stdout], [0, '']);
  for (const fact of [
    /EPSG:4326/,
    /column 219, row 297/,
    /30 m above the ground, at 1106 m/,
    /curved Earth, refraction 0.13/,
  ])
    assert.match(stderr, fact);
  const expected = await viewshed(await readGrid(join(cwd, 'dem.tif')), {
    observer: [-84.2308, 36.1983],
    observerHeight: 30,
  });
  assert.deepEqual((await readGrid(join(cwd, 'a.TIF'))).data, expected.data);
  assert.equal(readFileSync(join(cwd, 'a.png'), 'latin1').slice(1, 4), 'PNG');
  const { features } = JSON.parse(readFileSync(join(cwd, 'a.geojson'), 'utf8'));
  const area = features.reduce((sum, { properties }) => sum + properties.area, 0);
  assert.ok(Math.abs(area / expected.summary.visibleArea - 1) < 1e-9);
});

test('each flag is the option of the same name', async (t) => {
  const { cwd, cells } = workbench(t);
  const grid = await readGrid(join(cwd, 'dem.tif'));
  for (const [flags, options] of [
    [
      '--observer-height 30ft --target-height -1 --refraction 0',
      { observerHeight: 9.144, targetHeight: -1, refraction: 0 },
    ],
    [
      '--observer-elevation 2km --no-curvature --mode angle',
      { observerElevation: 2000, curvature: false, mode: 'angle' },
    ],
    [
      '--radius 9km --inner-radius 500 --full-extent --model cell',
      { radius: 9000, innerRadius: 500, fullExtent: true, model: 'cell' },
    ],
    [
      '--azimuth -50,50 --pitch -3,0 --mode elevation --lonlat',
      { azimuth: [310, 50], pitch: [-3, 0], mode: 'elevation' },
    ],
  ]) {
    assert.deepEqual(
      await cells(`dem.tif ${SUMMIT} ${flags}`),
      (await viewshed(grid, { observer: [-84.2308, 36.1983], ...options })).data,
      flags,
    );
  }
});

test('--ground, --nodata and --z-unit say what the heights mean', async (t) => {
  const { row, cells, run } = workbench(t);
  row('trees.asc', '9 0 9 9 0 32767');
  row('bare.asc', '0 0 0 0 0 0');
  const look = '--observer 0.5,0.5 --observer-height 1 --nodata 32767';
  assert.deepEqual([...(await cells(`trees.asc ${look}`))], [1, 1, 1, 1, 0, 255]);
  assert.deepEqual([...(await cells(`trees.asc --ground bare.asc ${look}`))], [1, 1, 1, 0, 0, 255]);
  assert.equal((await cells(`trees.asc ${look} --z-unit ft --mode elevation`))[2], Math.fround(9 * 0.3048));
  row('holes.asc', '0 -9999 0');
  assert.match(run('holes.asc --observer 0.5,0.5').stderr, /warning: .*--nodata -9999/);
});

test('--json prints one object, and --quiet nothing', (t) => {
  const { run } = workbench(t);
  const summary = JSON.parse(run(`dem.tif ${SUMMIT} --radius 100 --json`).stdout);
  const { observerCell, groundElevation, observerElevation, targetCells, visibleCells, width, height } = summary;
  assert.deepEqual([observerCell, groundElevation, observerElevation], [[219, 297], 1076, 1077.75]);
  assert.deepEqual([width, height, targetCells, visibleCells], [3, 3, 5, 5]);
  const { status, stdout, stderr } = run(`dem.tif ${SUMMIT} --quiet -o a.tif`);
  assert.deepEqual([status, stdout, stderr], [0, '', '']);
});

test('bad usage and bad input exit with 2, name the cause and the remedy, and leave no file', (t) => {
  const { cwd, run } = workbench(t);
  writeFileSync(join(cwd, 'old.tif'), 'earlier');
  for (const [line, message] of [
    ['dem.tif -o a.tif', /--observer/],
    ['dem.tif --observer 5 -o a.tif', /--observer must be two numbers/],
    [`dem.tif ${SUMMIT} --radius 3furlongs`, /--radius must be a length/],
    [`dem.tif ${SUMMIT} --observer-height 1 --observer-elevation 2`, /cannot be used with/],
    [`dem.tif ${SUMMIT} -o a.jpg`, /a\.jpg.*\.tif/],
    [`dem.tif ${SUMMIT} -o no/a.tif`, /folder does not exist/],
    [`dem.tif ${SUMMIT} -o ./dem.tif --overwrite`, /also an input/],
    [`dem.tif ${SUMMIT} --mode elevation -o a.geojson`, /does not tell which cells are visible/],
    [`absent.tif ${SUMMIT} -o a.tif -o old.tif`, /old\.tif already exists.*--overwrite/],
    [`absent.tif ${SUMMIT} -o a.tif`, /absent\.tif.*no such file/],
    [`old.tif ${SUMMIT} -o a.tif`, /old\.tif/],
    ['dem.tif --observer 36.1983,-84.2308 -o a.png -o old.tif --overwrite', /dem\.tif.*outside.*Longitude comes first/],
    [`dem.tif ${SUMMIT} --crs none --lonlat`, /no CRS.*--crs/],
  ]) {
    const { status, stderr } = run(line);
    assert.equal(status, 2, line);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at /);
  }
  assert.deepEqual([readdirSync(cwd), readFileSync(join(cwd, 'old.tif'), 'utf8')], [['dem.tif', 'old.tif'], 'earlier']);
});

test('the help has examples, with or without the bundle', () => {
  for (const main of [MAIN, join(dirname(MAIN), 'main.js')]) {
    const { status, stdout } = spawnSync(process.execPath, [main, 'viewshed', '--help'], { encoding: 'utf8' });
    assert.equal(status, 0);
    assert.match(stdout, /Examples:\n {2}sightline viewshed /);
  }
});
