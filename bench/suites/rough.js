// Rough ground and high eyes beside GDAL at its best, and the long jobs beside the released version. Curvature is on.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import { MAIN } from '../../test/support/command.js';
import { seeded } from '../../test/support/random.js';
import { checkSample } from '../check-grid.js';
import {
  FOLDER,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeCall,
  timeProcess,
  times,
  verdict,
} from '../measure.js';
import { gdalViewshed } from '../peers.js';
import { buildReleased, RELEASED } from '../released.js';
import { terrain } from '../terrains.js';

const EYES = { alpine: [30, 6000], hills: [2, 2500], city: [12, 120], field: [120] };
/** The three observers of each terrain, in cells across and down from its centre. */
const OFFSETS = [
  [0, 0],
  [-1300, 700],
  [900, -1700],
];

/** Times a command, today's or the released one, that writes the file `name`. */
function timeCommand(command, args, name) {
  const output = join(FOLDER, name);
  return { ...timeProcess(process.execPath, [command, ...args, '-o', output, '--overwrite', '--quiet']), output };
}

const bytesOf = ({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength);

async function checkSameCells(label, ...results) {
  const [a, b] = await Promise.all(results.map((result) => (result.output ? readGrid(result.output) : result)));
  assert.ok(bytesOf(a).equals(bytesOf(b)), `${label}: the cells differ from those of ${RELEASED}.`);
}

const cellCentre = ({ transform: t }, column, row) => [t[0] + (column + 0.5) * t[1], t[3] + (row + 0.5) * t[5]];
const targetOf = (ratio, target) => `${target}×: ${verdict(ratio >= target)}`;

/** Writes a list of random points, clear of the grid's edges. */
function writePoints(grid, count, margin) {
  const random = seeded(count);
  const pick = (size) => random.int(Math.floor(margin * size), Math.floor((1 - margin) * size) - 1);
  const points = Array.from({ length: count }, () => cellCentre(grid, pick(grid.width), pick(grid.height)));
  const path = join(FOLDER, 'points.csv');
  writeFileSync(path, `name,x,y\n${points.map((point, i) => `${i},${point}\n`).join('')}`);
  return { path, points };
}

/** Every cell must equal the released version's, and a sample the brute force's. */
async function raceGdal(released, ground, eye, curvature, rounds) {
  const flags = ['--observer', ground.observer, '--observer-height', eye, curvature ? '--curvature' : '--no-curvature'];
  const args = ['viewshed', ground.path, ...flags];
  const { own, peer } = await race(
    { own: () => timeCommand(MAIN, args, 'own.tif'), peer: () => gdalViewshed(ground, { eye, curvature }) },
    rounds,
  );
  const old = timeCommand(released.command, args, 'released.tif');
  await checkSameCells(ground.name, own, old);
  await checkSample(ground, own.output, { observerHeight: eye, curvature });
  const visible = (await readGrid(own.output)).data;
  const share = `${((100 * visible.reduce((sum, cell) => sum + cell, 0)) / visible.length).toPrecision(2)} %`;
  const ratio = peer.seconds / own.seconds;
  const figures = [share, seconds(old), seconds(own), `${seconds(peer)} (${peer.version})`, times(ratio)];
  return { ratio, figures };
}

async function againstGdal(released) {
  const rows = [];
  const ratios = [];
  for (const [name, eyes] of Object.entries(EYES)) {
    const ground = terrain(name);
    const { transform: t } = await readGrid(ground.path);
    for (const eye of eyes) {
      for (const [across, down] of OFFSETS) {
        const observer = [ground.observer[0] + across * t[1], ground.observer[1] + down * t[5]];
        const { ratio, figures } = await raceGdal(released, { ...ground, observer }, eye, true, 5);
        rows.push([name, `${eye} m`, `${across}, ${down}`, ...figures, targetOf(ratio, 1.2)]);
        ratios.push(ratio);
      }
    }
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  rows.push(['Geometric mean', '', '', '', '', '', '', times(mean), targetOf(mean, 2.2)]);
  const { ratio, figures } = await raceGdal(released, terrain('mountains'), 10, false, 15);
  rows.push(['mountains, flat Earth', '10 m', 'summit', ...figures, targetOf(ratio, 3)]);
  const header = ['Terrain', 'Eye', 'Observer', 'Visible', `${RELEASED}, once`, 'Sightline', 'GDAL', 'Speed', 'Target'];
  printTable('Whole processes against GDAL', header, rows);
}

/** A viewer's drag: one call after another, each from a little further on. Gives the time of one. */
async function timeDrag({ viewshed }, grid) {
  const calls = 200;
  const { seconds, result } = await timeCall(async () => {
    const masks = [];
    for (let i = 0; i < calls; i++) {
      const observer = cellCentre(grid, 2000 + 7 * i, 2500 + 3 * i);
      masks.push((await viewshed(grid, { observer, observerHeight: 2, radius: 100 * grid.transform[1] })).data);
    }
    return masks;
  });
  return { seconds: seconds / calls, data: Buffer.concat(result) };
}

async function againstReleased(released) {
  const rows = [];
  const addRow = (label, { own, old }, target) => {
    const ratio = old.seconds / own.seconds;
    rows.push([label, seconds(old), seconds(own), times(ratio), targetOf(ratio, target)]);
  };
  const raceCommands = (args, rounds) =>
    race(
      { own: () => timeCommand(MAIN, args, 'own.tif'), old: () => timeCommand(released.command, args, 'released.tif') },
      rounds,
    );

  const hills = await readGrid(terrain('hills').path);
  const drags = await race({ own: () => timeDrag(library, hills), old: () => timeDrag(released.library, hills) }, 15);
  await checkSameCells('A call', drags.own, drags.old);
  addRow('A call on hills, within 100 cells', drags, 3);

  const city = terrain('city').path;
  const masts = ['--observers', writePoints(await readGrid(city), 60, 0.2).path, '--observer-height', 60];
  const sums = await raceCommands(['cumulative', city, ...masts, '--radius', '1.2km'], 3);
  await checkSameCells('cumulative', sums.own, sums.old);
  addRow('`cumulative` of 60 masts on city, within 1.2 km', sums, 1.5);

  const valley = terrain('valley').path;
  const exact = await raceCommands(['total', valley, '--radius', '2km'], 1);
  await checkSameCells('total', exact.own, exact.old);
  addRow('Exact `total` on valley, within 2 km', exact, 2);

  const estimate = await raceCommands(['total', valley, '--radius', '12km', '--directions', 180, '--json'], 1);
  const [ownError, oldError] = [estimate.own, estimate.old].map(({ stdout }) => JSON.parse(stdout).error);
  for (const measure of ['median', 'percentile90']) {
    assert.ok(ownError[measure] <= oldError[measure] + 1e-4, `The estimate's ${measure} error has grown.`);
  }
  addRow('`total --directions 180` there, within 12 km', estimate, 3);
  printTable(`Against commit ${RELEASED}`, ['Work', RELEASED, 'Sightline', 'Speed', 'Target'], rows);
}

/** `cumulative` is the quickest way to make many viewsheds. */
async function linesAgainstViewsheds() {
  const { path } = terrain('valley');
  const grid = await readGrid(path);
  const { path: list, points } = writePoints(grid, 300, 0.05);
  const { lines, views } = await race({
    lines: () => timeCommand(MAIN, ['los', path, '--observers', list], 'lines.csv'),
    views: () => timeCommand(MAIN, ['cumulative', path, '--observers', list], 'own.tif'),
  });
  // A point's count is itself, and the others that see it.
  const [header, ...pairs] = readFileSync(lines.output, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const counts = points.map(() => 1);
  for (const pair of pairs)
    if (/^(1|true)$/.test(pair[header.indexOf('visible')])) counts[pair[header.indexOf('target')]]++;
  const { data, width, transform: t } = await readGrid(views.output);
  const sums = points.map(([x, y]) => data[Math.floor((y - t[3]) / t[5]) * width + Math.floor((x - t[0]) / t[1])]);
  assert.deepEqual(counts, sums, 'The sight lines disagree with the viewsheds.');
  const ratio = views.seconds / lines.seconds;
  const row = [seconds(lines), seconds(views), times(ratio), targetOf(ratio, 1)];
  printTable('All pairs of 300 points on valley', ['`los`', '300 viewsheds', 'Speed', 'Target'], [row]);
}

export default async function run() {
  requirePrograms({ gdal_viewshed: 'gdal-bin', git: 'git' });
  const released = await buildReleased();
  await againstGdal(released);
  await againstReleased(released);
  await linesAgainstViewsheds();
}
