// A viewshed with --project local on lon/lat tiles, beside gdalwarp followed by gdal_viewshed.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openGrid, readGrid, writeGrid } from '../../dist/io/index.js';
import { checkSample } from '../check-grid.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeProcess,
  timeSightline,
  times,
  verdict,
} from '../measure.js';
import { GDAL_ENV, gdalBuilds, gdalViewshed } from '../peers.js';
import { terrain } from '../terrains.js';

const OBSERVER = [8.5, 46.5];
const EYE = 30;
const LOCAL = `+proj=aeqd +lon_0=${OBSERVER[0]} +lat_0=${OBSERVER[1]} +datum=WGS84`;
const WARPED = join(FOLDER, 'warped.tif');

/** Cuts alpine into four tiles of 3″ cells about the observer. */
function makeTiles() {
  const { path } = terrain('alpine');
  mkdirSync(`${path}-tiles`, { recursive: true });
  return [0, 1, 2, 3].map((i) => {
    const [across, down, tile] = [i % 2, i >> 1, join(`${path}-tiles`, `${i}.tif`)];
    const [west, north] = [6 + 2.5 * across, 49 - 2.5 * down];
    const place = ['-a_srs', 'EPSG:4326', '-a_ullr', west, north, west + 2.5, north - 2.5];
    const args = ['-q', '-co', 'TILED=YES', '-srcwin', 3000 * across, 3000 * down, 3000, 3000, ...place, path, tile];
    if (!existsSync(tile)) execFileSync('gdal_translate', args.map(String));
    return tile;
  });
}

/** Times gdalwarp onto the same cells at its best: the fastest of each GDAL here, from the tiles or from a VRT of them. */
function chooseWarp(tiles, { width, height, transform: t }) {
  const vrt = join(FOLDER, 'tiles.vrt');
  execFileSync('gdalbuildvrt', ['-q', '-overwrite', vrt, ...tiles]);
  const cells = ['-t_srs', LOCAL, '-te', t[0], t[3] + height * t[5], t[0] + width * t[1], t[3], '-ts', width, height];
  const tuning = ['-multi', '-wo', 'NUM_THREADS=ALL_CPUS', '-wm', 256];
  const warp =
    ({ launcher }, inputs) =>
    () => {
      rmSync(WARPED, { force: true });
      const args = ['gdalwarp', '-q', '-r', 'bilinear', '-ot', 'Float32', ...cells, ...tuning, ...inputs, WARPED];
      return timeProcess(launcher, args, { env: GDAL_ENV });
    };
  const trials = gdalBuilds().flatMap((build) => [warp(build, tiles), warp(build, [vrt])]);
  return trials.map((run) => ({ run, ...run() })).sort((a, b) => a.seconds - b.seconds)[0].run;
}

/** The viewshed must be exact on the resampled heights, and those GDAL's, to within what its eighth of a cell allows. */
async function check(tiles, output) {
  const [own, peer] = [await readGrid(tiles, { project: 'local', around: OBSERVER }), await readGrid(WARPED)];
  let [sum, count] = [0, 0];
  for (let i = 0; i < own.data.length; i += 997) {
    if (!Number.isNaN(own.data[i])) [sum, count] = [sum + Math.abs(own.data[i] - peer.data[i]), count + 1];
  }
  assert.ok(sum / count < 2, `The heights differ from gdalwarp's by ${sum / count} m on average.`);
  await writeGrid(WARPED, own, { overwrite: true });
  await checkSample({ name: 'alpine tiles', path: WARPED, observer: [0, 0] }, output, { observerHeight: EYE });
}

export default async function run() {
  requirePrograms({ gdalwarp: 'gdal-bin' });
  const tiles = makeTiles();
  const source = await openGrid(tiles, { project: 'local', around: OBSERVER });
  await source.close();
  const warp = chooseWarp(tiles, source);
  const output = join(FOLDER, 'own.tif');
  const flags = ['--observer', OBSERVER, '--observer-height', EYE, '--no-curvature', '--project', 'local'];
  const { own, peer } = await race(
    {
      own: () => timeSightline(['viewshed', ...tiles, ...flags, '-o', output, '--overwrite', '--quiet']),
      peer: () => ({
        seconds: warp().seconds + gdalViewshed({ path: WARPED, observer: [0, 0] }, { eye: EYE }).seconds,
      }),
    },
    3,
  );
  await check(tiles, output);
  const ratio = peer.seconds / own.seconds;
  const row = [
    `${source.width} × ${source.height}`,
    seconds(own),
    megabytes(own.peak),
    seconds(peer),
    times(ratio),
    `2×: ${verdict(ratio >= 2)}`,
  ];
  const header = ['Cells', '`--project local`', 'Memory', '`gdalwarp`, `gdal_viewshed`', 'Speed', 'Target'];
  printTable('A viewshed of alpine as four lon/lat tiles', header, [row]);
}
