import { viewshed } from 'sightline';
import { encodeOutline, readGrid } from 'sightline/io';
import { runJobs } from './jobs.js';

/** A PMTiles archive of one flat WebP tile, at 7.5 m. */
const ARCHIVE =
  'UE1UaWxlcwN/AAAAAAAAAAgAAAAAAAAAhwAAAAAAAAACAAAAAAAAAIkAAAAAAAAAAAAAAAAAAACJAAAAAAAAACYAAAAAAAAAAAAAAAAAAAAAAA' +
  'AAAAAAAAAAAAAAAAAAAQEBBAwMoIYBAKCGAQAANQwAADUMAAAAAAAAAAAAAAGq1aoJASYBe31SSUZGHgAAAFdFQlBWUDhMEQAAAC8DwAAAB9CD' +
  'Ahaw/4GI6H8AAA==';

/** The jobs, and a viewshed of a file that needs LERC, ZSTD, the EPSG tables and proj4. */
export async function runAll(input) {
  const grid = await readGrid(input);
  const seen = await viewshed(grid, { observer: [-2.001, 52.999], lonlat: true });
  const { threads, answers } = await runJobs();
  const outline = JSON.parse(await new Blob([await encodeOutline(seen)]).text()).features.length;
  const archive = Uint8Array.from(atob(ARCHIVE), (byte) => byte.charCodeAt(0));
  const height = (await readGrid(archive, { tileEncoding: 'terrarium' })).data.find(Number.isFinite);
  return { threads, answers: { ...answers, file: [grid.crs.name, seen.summary.visibleCells, outline, height] } };
}
