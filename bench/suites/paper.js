// The paper's three algorithms against r.viewshed, which descends from it: eye 10 m, flat Earth, whole processes.
import { join } from 'node:path';
import { readGrid } from '../../dist/io/index.js';
import { checkSample } from '../check-grid.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeSightline,
  times,
  verdict,
} from '../measure.js';
import { grassViewshed } from '../peers.js';
import { terrain } from '../terrains.js';

const EYE = 10;
const CEILING_MB = 256;

/** Each algorithm, whether it and the peer are held to the ceiling, and how many times as fast it has to be. */
const CONTESTS = [
  ['kreveld', false, 2],
  ['external', true, 1],
  ['distribution', true],
];

const outputOf = (algorithm) => join(FOLDER, `sightline-${algorithm}.tif`);

function timeAlgorithm({ path, observer }, algorithm, bounded) {
  const sight = ['--observer', observer, '--observer-height', EYE, '--no-curvature', '--model', 'cell'];
  const means = ['--algorithm', algorithm, '--temp-dir', FOLDER, ...(bounded ? ['--memory', `${CEILING_MB}MB`] : [])];
  return timeSightline(['viewshed', path, ...sight, ...means, '-o', outputOf(algorithm), '--overwrite', '--json']);
}

export default async function run() {
  requirePrograms({ grass: 'grass-core' });
  const ground = terrain('mountains-3k');
  const fast = timeAlgorithm(ground, 'auto', false);
  const expected = await readGrid(outputOf('auto'));
  await checkSample(ground, expected, { observerHeight: EYE, model: 'cell' });
  // The peer is too slow to repeat.
  const peers = [undefined, CEILING_MB].map((limit) => grassViewshed(ground, { eye: EYE, megabytes: limit }));

  const rows = [];
  for (const [algorithm, bounded, target] of CONTESTS) {
    const { own } = await race({ own: () => timeAlgorithm(ground, algorithm, bounded) }, 3);
    const { data } = await readGrid(outputOf(algorithm));
    if (Buffer.compare(data, expected.data) !== 0) throw new Error(`${algorithm} differs from the fast sweep.`);
    const { bytesRead, bytesWritten, recursionDepth } = JSON.parse(own.stdout);
    const peer = peers[Number(bounded)];
    const ratio = peer.seconds / own.seconds;
    rows.push([
      bounded ? `${algorithm}, ${CEILING_MB} MB` : algorithm,
      seconds(own),
      seconds(peer),
      target ? `${times(ratio)} (${target}×): ${verdict(ratio >= target)}` : times(ratio),
      bounded ? `${megabytes(own.peak)}: ${verdict(own.peak <= CEILING_MB * 2 ** 20)}` : megabytes(own.peak),
      megabytes(peer.peak),
      `${megabytes(bytesWritten)}, ${megabytes(bytesRead)}`,
      recursionDepth,
    ]);
  }
  const header = ['Algorithm', 'Sightline', 'r.viewshed', 'Speed', 'Peak', "GRASS's peak", 'Written, read', 'Depth'];
  printTable(`${ground.name}, the cell model`, header, rows);
  console.log(`\nThe fast sweep gives the same cells in ${seconds(fast)}.`);
}
