import { test } from 'node:test';
import { viewshed } from '../../../dist/index.js';
import { openGrid, readGrid } from '../../../dist/io/index.js';
import { assertMatches } from '../../grid/scenes.js';
import { needs, sharedPath } from '../../support/needs.js';

/** The brute force takes a minute over every cell, so only CI does them all. */
const STEP = process.env.CI ? 1 : 13;

/** Each with the metres in a unit of x and y, and where the observer stands as shares of the width and height. */
const TERRAINS = [
  ['big_butte_small_utm.tif', 1, [0.52, 0.48]],
  ['mackay_utm.tif', 1, [0.4, 0.6]],
  ['hawaii_utm.tif', 1, [0.3, 0.35]],
  ['nrw_lidar_dsm_1m.tif', 1, [0.55, 0.45]],
  ['michigan_dsm_2ft.tif', 0.3048, [0.5, 0.5]],
];

for (const [name, unit, shares] of TERRAINS) {
  test(`${name} equals the brute force in both models`, needs('shared'), async (t) => {
    const path = sharedPath('data/dem', name);
    const grid = await readGrid(path, { zUnit: 'm' });
    const source = await openGrid(path, { zUnit: 'm' });
    t.after(() => source.close());
    const { width, height, transform: m } = grid;
    const surface = Float64Array.from(grid.data, (z) => (z === grid.nodata ? Number.NaN : z));
    const [column, row] = [Math.floor(shares[0] * width), Math.floor(shares[1] * height)];
    const observer = [m[0] + (column + 0.5) * m[1], m[3] + (row + 0.5) * m[5]];
    const scene = { width, height, surface, column, row, axes: [m[1] * unit, 0, 0, m[5] * unit], curvature: true };
    for (const model of ['gridline', 'cell']) {
      for (const [mode, observerHeight, step] of [
        ['visible', 12, STEP],
        ['visible', 1.75, 7 * STEP],
        ['height', 40, 7 * STEP],
      ]) {
        const result = await viewshed(source, { observer, observerHeight, model, mode });
        const eye = surface[row * width + column] + observerHeight;
        assertMatches(result, grid, { ...scene, model, mode, eye }, `${model}, ${mode}`, step);
      }
    }
  });
}
