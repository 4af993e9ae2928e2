// The programs that grid viewsheds are measured against, with an eye of `eye` metres and a flat Earth unless told.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sharedPath } from '../test/support/needs.js';
import { FOLDER, timeProcess } from './measure.js';

export const PEER_PROGRAMS = { gdal_viewshed: 'gdal-bin', grass: 'grass-core' };

/** GDAL's default cache, 5 % of the machine, makes it slower and far larger than this one does. */
export const GDAL_ENV = { ...process.env, GDAL_CACHEMAX: '64' };

let builds;

/**
 * Every GDAL here, each as its version and a launcher that runs its programs: the one on the PATH, and a newer
 * one. SIGHTLINE_NEWER_GDAL names a launcher for that, or else ../shared/tools/get-gdal unpacks it, where it exists.
 */
export function gdalBuilds() {
  if (builds) return builds;
  let newer = process.env.SIGHTLINE_NEWER_GDAL;
  if (!newer && existsSync(sharedPath('tools/get-gdal'))) {
    execFileSync(sharedPath('tools/get-gdal'), [join(FOLDER, 'newer-gdal')], { stdio: 'pipe' });
    newer = join(FOLDER, 'newer-gdal', 'run');
  }
  builds = ['env', ...(newer ? [newer] : [])].map((launcher) => ({
    launcher,
    version: /GDAL (\d+\.\d+)/.exec(execFileSync(launcher, ['gdalinfo', '--version'], { encoding: 'utf8' }))[1],
  }));
  return builds;
}

const fastestBuilds = new Map();

/**
 * Times gdal_viewshed at its best: the first call for a job tries each GDAL twice, and all calls use the fastest.
 * `mode` is GDAL's: NORMAL for a mask of 1 and 0, or GROUND for the height needed.
 */
export function gdalViewshed({ path, observer: [x, y] }, { eye = 10, curvature = false, mode = 'NORMAL' } = {}) {
  const output = join(FOLDER, 'gdal.tif');
  const args = ['-q', '-ox', x, '-oy', y, '-oz', eye, '-cc', curvature ? 0.87 : 0, '-vv', 1, '-om', mode, path, output];
  const run = (build) => {
    rmSync(output, { force: true });
    const { launcher, version } = build;
    return { ...timeProcess(launcher, ['gdal_viewshed', ...args], { env: GDAL_ENV }), output, version, build };
  };
  if (!fastestBuilds.has(args.join())) {
    const trials = [...gdalBuilds(), ...gdalBuilds()].map(run);
    fastestBuilds.set(args.join(), trials.sort((a, b) => a.seconds - b.seconds)[0].build);
  }
  return run(fastestBuilds.get(args.join()));
}

/** GDAL's ViewshedGenerate alone, from memory to memory. */
export function gdalInMemory({ path, observer }, eye = 10) {
  const script = fileURLToPath(new URL('gdal_in_memory.py', import.meta.url));
  return {
    seconds: Number(timeProcess('/usr/bin/python3', [script, path, ...observer, eye], { env: GDAL_ENV }).stdout),
  };
}

/** Times r.viewshed alone: importing the terrain into GRASS and exporting the result are not counted. */
export function grassViewshed({ name, path, observer }, { eye = 10, megabytes = 4000 } = {}) {
  const location = join(FOLDER, `grass-${name}`);
  const grass = (...args) => execFileSync('grass', [join(location, 'PERMANENT'), '--exec', ...args], { stdio: 'pipe' });
  if (!existsSync(location)) {
    execFileSync('grass', ['-c', path, '-e', location], { stdio: 'pipe' });
    grass('r.in.gdal', `input=${path}`, 'output=terrain');
  }
  const report = join(FOLDER, 'grass-time.txt');
  const settings = [`coordinates=${observer}`, `observer_elevation=${eye}`, `memory=${megabytes}`];
  grass(
    'time',
    '-f',
    '%e %M',
    '-o',
    report,
    'r.viewshed',
    '-b',
    '--overwrite',
    'input=terrain',
    'output=seen',
    ...settings,
  );
  const output = join(FOLDER, 'grass.tif');
  grass('r.out.gdal', '--overwrite', '-c', '-f', 'input=seen', `output=${output}`, 'type=Byte');
  const [seconds, kilobytes] = readFileSync(report, 'utf8').split(' ').map(Number);
  return { seconds, peak: 1024 * kilobytes, output };
}
