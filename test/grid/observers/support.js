// Seeded terrains with several observers, and the brute force's view from each.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createGrid } from '../../../dist/index.js';
import { bruteForce } from '../brute-force.js';
import { randomScene } from '../scenes.js';

export const SAMPLE = fileURLToPath(new URL('../../../examples/jacksboro.tif', import.meta.url));

/** A random terrain, the options that any job on it takes, and the brute force from any of its cells. */
export function randomTerrain(random, size, fixed) {
  const { grid, options, scene } = randomScene(random, size, fixed);
  const { observer, observerElevation, mode, fullExtent, ...shared } = options;
  shared.observerHeight = random.pick([0, 1, 1.75, 10]);
  const { width, height, surface, ground = surface } = scene;
  const t = grid.transform;
  const pointOf = (cell) =>
    [0, 3].map((i) => t[i] + t[i + 1] * ((cell % width) + 0.5) + t[i + 2] * (Math.floor(cell / width) + 0.5));
  const cells = Array.from({ length: width * height }, (_, cell) => cell);
  const solid = cells.filter((cell) => !Number.isNaN(surface[cell] + ground[cell]));
  /** What the brute force says of every cell, seen from one. */
  const viewFrom = (cell, own = {}) => {
    const eye = own.observerElevation ?? ground[cell] + (own.observerHeight ?? shared.observerHeight);
    const cellAt = bruteForce({ ...scene, ...own, column: cell % width, row: Math.floor(cell / width), eye });
    return cells.map((other) => cellAt(other % width, Math.floor(other / width)));
  };
  return { grid, shared, cells, solid, pointOf, viewFrom };
}

export const countVisible = (view) => view.filter(({ visible }) => visible === 1).length;

/** Rolling hills on cells of 30 m. */
export function hills(width, height) {
  const data = Float32Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    return 500 + 90 * Math.sin(x / 17) * Math.cos(y / 23) + 25 * Math.sin((x + 2 * y) / 11) + 4 * Math.sin(x * y);
  });
  return createGrid({ data, width, height, cellSize: 30 });
}

/** Writes a file in a folder, giving its path. */
export function put(folder, name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** An ASCII grid of 1 m cells from rows such as `0 0 N 0`. */
export function asciiGrid(...rows) {
  const header = `ncols ${rows[0].split(' ').length}\nnrows ${rows.length}\nxllcorner 0\nyllcorner 0\ncellsize 1`;
  return `${header}\nnodata_value -9999\n${rows.join('\n').replaceAll('N', '-9999')}\n`;
}
