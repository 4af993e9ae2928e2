// One viewshed of a grid beside GDAL and GRASS: eye 10 m, flat Earth, whole processes unless a table says otherwise.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { viewshed } from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import { checkSample } from '../check-grid.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeCall,
  timeSightline,
  times,
  verdict,
} from '../measure.js';
import { gdalInMemory, gdalViewshed, grassViewshed, PEER_PROGRAMS } from '../peers.js';
import { terrain } from '../terrains.js';

const EYE = 10;
const OUTPUT = join(FOLDER, 'sightline.tif');

/** The same job three more ways: its flags, the brute force's settings, and the nearest thing that GDAL does. */
const VARIANTS = [
  ['curvature on', ['--curvature'], { curvature: true }, { curvature: true }],
  ['`--mode height`', ['--mode', 'height'], { mode: 'height' }, { mode: 'GROUND' }],
  ['`--model cell`', ['--model', 'cell'], { model: 'cell' }, {}],
];

function ours({ path, observer }, flags = []) {
  const settings = ['--observer', observer, '--observer-height', EYE, '--no-curvature', ...flags];
  rmSync(OUTPUT, { force: true });
  return timeSightline(['viewshed', path, ...settings, '-o', OUTPUT, '--quiet']);
}

/** The cells that a peer gets differently, as a share of all cells and of the visible ones. */
async function disagreement(peerOutput) {
  const [exact, peer] = [(await readGrid(OUTPUT)).data, (await readGrid(peerOutput)).data];
  let [visible, differing] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    if (exact[i] === 1) visible++;
    if ((exact[i] === 1) !== (peer[i] === 1)) differing++;
  }
  return [exact.length, visible].map((total) => `${Number(((100 * differing) / total).toPrecision(2))} %`);
}

async function againstPeers(contests) {
  const rows = [];
  for (const [ground, peerName, runPeer, target, rounds] of contests) {
    const { own, peer } = await race({ own: () => ours(ground), peer: () => runPeer(ground) }, rounds);
    await checkSample(ground, OUTPUT, { observerHeight: EYE });
    const ratio = peer.seconds / own.seconds;
    const figures = [
      seconds(own),
      seconds(peer),
      times(ratio),
      target ? `${target}×: ${verdict(ratio >= target)}` : '',
    ];
    rows.push([ground.name, peerName, ...figures, ...(await disagreement(peer.output))]);
  }
  const header = ['Terrain', 'Peer', 'Sightline', 'Peer', 'Speed', 'Target', 'Peer wrong, of all', 'of visible'];
  printTable('Against the peers', header, rows);
}

async function variants(terrains) {
  const rows = [];
  for (const ground of terrains) {
    for (const [label, flags, settings, peerSettings] of VARIANTS) {
      const { own, peer } = await race(
        { own: () => ours(ground, flags), peer: () => gdalViewshed(ground, peerSettings) },
        3,
      );
      await checkSample(ground, OUTPUT, { observerHeight: EYE, ...settings });
      rows.push([ground.name, label, seconds(own), seconds(peer), times(peer.seconds / own.seconds)]);
    }
  }
  printTable('Other settings', ['Terrain', 'Setting', 'Sightline', 'gdal_viewshed', 'Speed'], rows);
}

async function threadsAndMemory(terrains) {
  const rows = [];
  for (const ground of terrains) {
    const { one, two } = await race({
      one: () => ours(ground, ['--threads', 1]),
      two: () => ours(ground, ['--threads', 2]),
    });
    const { width, height } = await readGrid(OUTPUT);
    const allowed = 6 * width * height + 150 * 2 ** 20;
    const memory = [megabytes(two.peak), `${megabytes(allowed)}: ${verdict(two.peak <= allowed)}`];
    rows.push([ground.name, seconds(one), seconds(two), times(one.seconds / two.seconds), ...memory]);
  }
  printTable('Threads and memory', ['Terrain', 'One thread', 'Two', 'Gain', 'Peak memory', 'Target'], rows);
}

async function inMemory(terrains) {
  const rows = [];
  for (const ground of terrains) {
    const grid = await readGrid(ground.path);
    const call = (threads) =>
      timeCall(() => viewshed(grid, { observer: ground.observer, observerHeight: EYE, curvature: false, threads }));
    await call(2);
    const { one, two, peer } = await race({ one: () => call(1), two: () => call(2), peer: () => gdalInMemory(ground) });
    await checkSample(ground, two.result, { observerHeight: EYE });
    rows.push([ground.name, seconds(one), seconds(two), seconds(peer), times(peer.seconds / two.seconds)]);
  }
  printTable('The call alone, from memory to memory', ['Terrain', 'One thread', 'Two', 'GDAL', 'Speed on two'], rows);
}

export default async function run() {
  requirePrograms(PEER_PROGRAMS);
  const [mountains, deflated, bowl, crop] = ['mountains', 'mountains-deflate', 'bowl', 'mountains-3k'].map(terrain);
  const small = terrain('small');
  await againstPeers([
    [mountains, 'gdal_viewshed', gdalViewshed, 2.5, 21],
    [deflated, 'gdal_viewshed', gdalViewshed, 2, 5],
    [bowl, 'gdal_viewshed', gdalViewshed, 1, 15],
    [crop, 'r.viewshed', grassViewshed, 50, 3],
    [crop, 'gdal_viewshed', gdalViewshed, undefined, 9],
    [small, 'gdal_viewshed', gdalViewshed, 0.5, 15],
  ]);
  await variants([mountains, deflated, bowl, crop, small]);
  await threadsAndMemory([mountains, deflated, bowl]);
  await inMemory([mountains, bowl]);
}
