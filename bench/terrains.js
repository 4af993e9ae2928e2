// The benchmark's terrains, made once from real ground. docs/performance.md describes each.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sharedPath } from '../test/support/needs.js';
import { FOLDER } from './measure.js';

const SAMPLE = fileURLToPath(new URL('../examples/jacksboro.tif', import.meta.url));
const SCRIPT = fileURLToPath(new URL('terrains.py', import.meta.url));

/** The outside files behind the published figures. Every other terrain comes from the tile of the Pyrenees. */
const OUTSIDE_DEMS = {
  hills: 'dem/mackay_utm.tif',
  valley: 'dem/mackay_utm.tif',
  city: 'dem/nrw_lidar_dsm_1m.tif',
  small: 'dem/big_butte_small_utm.tif',
};

/** SIGHTLINE_BENCH_DEM if it is set, else the outside data where that is present, else the sample. */
function demFor(name) {
  const outside = sharedPath('data', OUTSIDE_DEMS[name] ?? 'srtm/N42E001.hgt');
  return process.env.SIGHTLINE_BENCH_DEM ?? (existsSync(outside) ? outside : SAMPLE);
}

const announced = new Set();

/** Makes a terrain if it is not there yet, giving its path and its observer. */
export function terrain(name) {
  const dem = demFor(name);
  if (!dem.startsWith(sharedPath()) && !announced.has(dem)) console.log(`\nThe terrains are made from ${dem}.`);
  announced.add(dem);
  const folder = join(FOLDER, `${basename(dem)}-${statSync(dem).size}`);
  const [path, observerFile] = [join(folder, `${name}.tif`), join(folder, `${name}.txt`)];
  // The observer is written last, so a terrain that was cut short is made again.
  if (!existsSync(observerFile)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(observerFile, execFileSync('/usr/bin/python3', [SCRIPT, name, path, dem]));
  }
  return { name, path, observer: readFileSync(observerFile, 'utf8').trim().split(' ').map(Number) };
}
