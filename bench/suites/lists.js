// Reads 100,000 points from each format of list, beside GDAL's conversion of the same file to CSV.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readObservers } from '../../dist/io/index.js';
import { seeded } from '../../test/support/random.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeProcess,
  timeSightline,
} from '../measure.js';

const POINTS = 100_000;
const FROM_CSV = '-oo AUTODETECT_TYPE=YES -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y'.split(' ');

export default async function run() {
  requirePrograms({ ogr2ogr: 'gdal-bin' });
  mkdirSync(FOLDER, { recursive: true });
  const random = seeded(1);
  const points = Array.from({ length: POINTS }, (_, i) => [
    `T${i}`,
    random.int(0, 1e7) / 100,
    random.int(0, 1e7) / 100,
    random.int(2, 200),
  ]);
  const csv = join(FOLDER, 'list.csv');
  writeFileSync(csv, ['name,x,y,observer_height', ...points].join('\n'));

  const rows = [];
  for (const extension of ['csv', 'gpkg', 'xlsx']) {
    const path = join(FOLDER, `list.${extension}`);
    if (path !== csv) {
      rmSync(path, { force: true });
      timeProcess('ogr2ogr', [...FROM_CSV, path, csv]);
    }
    const read = await readObservers(path);
    assert.deepEqual(
      read.map(({ name, observer, options }) => [name, ...observer, options.observerHeight]),
      points,
    );
    const { ours, gdal } = await race(
      {
        ours: () => timeSightline(['info', path]),
        gdal: () => timeProcess('ogr2ogr', ['-f', 'CSV', '/vsistdout/', path]),
      },
      1,
    );
    rows.push([extension, seconds(ours), megabytes(ours.peak), seconds(gdal), megabytes(gdal.peak)]);
  }
  printTable('A list of 100,000 points', ['Format', 'sightline info', 'Memory', 'ogr2ogr to CSV', 'Memory'], rows);
}
