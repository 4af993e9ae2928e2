import { viewshed } from 'sightline';
import { encodeOutline, readGrid } from 'sightline/io';
import { runJobs } from './jobs.js';

/** The jobs, and a viewshed of a file that needs LERC, ZSTD, the EPSG tables and proj4. */
export async function runAll(input) {
  const grid = await readGrid(input);
  const seen = await viewshed(grid, { observer: [-2.001, 52.999], lonlat: true });
  const { threads, answers } = await runJobs();
  const outline = JSON.parse(await new Blob([await encodeOutline(seen)]).text()).features.length;
  return { threads, answers: { ...answers, file: [grid.crs.name, seen.summary.visibleCells, outline] } };
}
