// Ten million lidar points over a square kilometre, gridded at 1 m and swept, as a whole process.
import assert from 'node:assert/strict';
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readGrid } from '../../dist/io/index.js';
import { lasHeader, lasRecords } from '../../test/io/lidar/support.js';
import { seeded } from '../../test/support/random.js';
import { FOLDER, megabytes, printTable, seconds, timeSightline, verdict } from '../measure.js';

const COUNT = 10_000_000;
const BATCH = 50_000;
const SIDE = 1000;
const CEILING = 512 * 2 ** 20;

const groundAt = (x, y) => 200 + 20 * Math.sin(x / 90) * Math.cos(y / 130);

/** Writes the points in no order, which is the worst case, and returns the highest in each cell. Half are on the ground. */
function writeCloud(path) {
  const random = seeded(16);
  const highest = new Float32Array(SIDE * SIDE);
  writeFileSync(path, lasHeader({ count: COUNT, min: [0, 0, 0], max: [SIDE, SIDE, 300] }));
  for (let done = 0; done < COUNT; done += BATCH) {
    const points = Array.from({ length: BATCH }, (_, i) => {
      const [x, y] = [random.int(0, 100 * SIDE - 1) / 100, random.int(0, 100 * SIDE - 1) / 100];
      const isWood = Math.sin(x / 23) * Math.sin(y / 31) > 0.6;
      const z = Math.round(100 * groundAt(x, y) + (i % 2) * random.int(0, isWood ? 2000 : 30)) / 100;
      const cell = (SIDE - 1 - Math.floor(y)) * SIDE + Math.floor(x);
      highest[cell] = Math.max(highest[cell], z);
      return [x, y, z, i % 2 ? 5 : 2];
    });
    appendFileSync(path, lasRecords(points));
  }
  return highest;
}

export default async function run() {
  mkdirSync(FOLDER, { recursive: true });
  const [cloud, output] = ['cloud.las', 'sightline.tif'].map((name) => join(FOLDER, name));
  const highest = writeCloud(cloud);
  const settings = ['--cell-size', 1, '--observer', '500,500', '--observer-height', 30, '--memory', '512MB'];
  const result = timeSightline(['viewshed', cloud, ...settings, '-o', output, '--overwrite', '--quiet']);

  const { data, ground } = await readGrid(cloud, { cellSize: 1, memory: CEILING });
  rmSync(cloud);
  for (const [cell, z] of highest.entries()) {
    assert.equal(data[cell], z || ground.data[cell]);
    const [x, y] = [(cell % SIDE) + 0.5, SIDE - 0.5 - Math.floor(cell / SIDE)];
    // Triangles at the hull are long and thin.
    if (Math.min(x, y, SIDE - x, SIDE - y) > 2) assert.ok(Math.abs(ground.data[cell] - groundAt(x, y)) < 0.02);
  }
  const peak = `${megabytes(result.peak)}: ${verdict(result.peak <= CEILING)}`;
  const row = ['10,000,000 points of LAS, half of them ground, at 1 m', seconds(result), peak];
  printTable('Lidar within --memory 512MB', ['Cloud', 'Gridding and a viewshed', 'Peak (512 MB)'], [row]);
}
