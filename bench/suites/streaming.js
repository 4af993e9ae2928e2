// Terrains far larger than the memory allowed: eye 900 m, flat Earth, --memory 256MB, whole processes.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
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
import { gdalViewshed } from '../peers.js';
import { terrain } from '../terrains.js';

const EYE = 900;
const CEILING = 256 * 2 ** 20;

export default async function run() {
  requirePrograms({ gdal_viewshed: 'gdal-bin' });
  const output = join(FOLDER, 'sightline.tif');
  const rows = [];
  const perCell = [];
  for (const [name, side] of [
    ['huge-16k', 16384],
    ['huge-32k', 32768],
  ]) {
    const ground = terrain(name);
    const settings = ['--observer', ground.observer, '--observer-height', EYE, '--no-curvature', '--memory', '256MB'];
    let peak = 0;
    const ours = () => {
      const result = timeSightline(['viewshed', ground.path, ...settings, '-o', output, '--overwrite', '--quiet']);
      peak = Math.max(peak, result.peak);
      return result;
    };
    const { own, peer } = await race({ own: ours, peer: () => gdalViewshed(ground, { eye: EYE }) }, 3);
    rmSync(peer.output);
    await checkSample(ground, output, { observerHeight: EYE });
    const ratio = peer.seconds / own.seconds;
    perCell.push((1e9 * own.seconds) / side ** 2);
    const speed = [seconds(own), seconds(peer), `${times(ratio)}: ${verdict(ratio >= 1.5)}`];
    const memory = [`${megabytes(peak)}: ${verdict(peak <= CEILING)}`, megabytes(peer.peak)];
    rows.push([name, ...speed, ...memory, `${perCell.at(-1).toPrecision(3)} ns`]);
  }
  const header = ['Terrain', 'Sightline', 'gdal_viewshed', 'Speed (1.5×)', 'Peak (256 MB)', "GDAL's peak", 'A cell'];
  printTable('Within --memory 256MB', header, rows);
}
