// A viewshed from bare coordinates, with a server on the loopback address in place of Mapterhorn's.
import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readGrid } from '../../dist/io/index.js';
import { startTileServerThread } from '../../test/support/tile-server.js';
import { FOLDER, megabytes, printTable, race, requirePrograms, seconds, timeSightline } from '../measure.js';

const CACHE = join(FOLDER, 'tile-cache');
const AREA = ['--radius', '30km', '--cache-dir', CACHE, '--overwrite', '--quiet'];
const OBSERVER = '46.56N 7.84E';

function timeViewshed(name, terrain, ...flags) {
  const output = join(FOLDER, `web-${name}.tif`);
  return { ...timeSightline(['viewshed', terrain, '--observer', OBSERVER, ...AREA, '-o', output, ...flags]), output };
}

export default async function run() {
  requirePrograms({});
  const ends = [];
  Object.assign(process.env, await startTileServerThread({ after: (end) => ends.push(end) }, { side: 512 }));
  try {
    // The server makes its tiles during this first job, which saves the terrain that the others must agree with.
    const saved = join(FOLDER, 'web-terrain.tif');
    timeSightline(['terrain', 'web:mapterhorn', '--around', OBSERVER, ...AREA, '-o', saved]);
    const runs = await race(
      {
        'An empty cache'() {
          rmSync(CACHE, { recursive: true, force: true });
          return timeViewshed('cold', 'web:mapterhorn');
        },
        '`--offline`': () => timeViewshed('warm', 'web:mapterhorn', '--offline'),
        '`--offline --memory 256MB`': () => timeViewshed('tight', 'web:mapterhorn', '--offline', '--memory', '256MB'),
        'The same terrain, saved as a GeoTIFF': () => timeViewshed('saved', saved),
      },
      3,
    );
    const results = await Promise.all(Object.values(runs).map(({ output }) => readGrid(output)));
    for (const { data } of results) assert.ok(Buffer.compare(data, results[0].data) === 0, 'The viewsheds differ.');
    const rows = Object.entries(runs).map(([label, result]) => [label, seconds(result), megabytes(result.peak)]);
    const { width, height } = results[0];
    printTable(
      `\`viewshed web:mapterhorn --radius 30km\`: ${width} × ${height} cells`,
      ['From', 'Time', 'Peak memory'],
      rows,
    );
  } finally {
    for (const end of ends) await end();
  }
}
