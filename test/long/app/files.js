import { viewshed } from 'sightline';
import { encodeOutline, readGrid } from 'sightline/io';
import { runJobs } from './jobs.js';

/** A PMTiles archive of one WebP pixel, at 7.5 m. */
const ARCHIVE =
  'UE1UaWxlcwN/AAAAAAAAAAUAAAAAAAAAhAAAAAAAAAACAAAAAAAAAIYAAAAAAAAAAAAAAAAAAACGAAAAAAAAACYAAAAAAAAAAAAAAAAAAAAAAA' +
  'AAAAAAAAAAAAAAAAAAAQEBBAAAAC62lIAHVs0A0klrgPipMgAAAAAAAAAAAAEAASYBe31SSUZGHgAAAFdFQlBWUDhMEQAAAC8AAAAAB9CDAhaw' +
  '/4GI6H8AAA==';

/** The jobs, and a viewshed of a file that needs LERC, ZSTD, the EPSG tables and proj4. */
export async function runAll(input) {
  const grid = await readGrid(input);
  const seen = await viewshed(grid, { observer: [-2.001, 52.999], lonlat: true });
  const { threads, answers } = await runJobs();
  const outline = JSON.parse(await new Blob([await encodeOutline(seen)]).text()).features.length;
  const archive = Uint8Array.from(atob(ARCHIVE), (byte) => byte.charCodeAt(0));
  const area = { around: [0, 0], radius: 9, cellSize: 9 };
  const [height] = (await readGrid(archive, { tileEncoding: 'terrarium', ...area })).data;
  return { threads, answers: { ...answers, file: [grid.crs.name, seen.summary.visibleCells, outline, height] } };
}
