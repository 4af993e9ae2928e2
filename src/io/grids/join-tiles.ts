// Makes one terrain of several tiles: checks that they belong together, and chooses the cells that they will share.
import { option, SightlineError } from '../../core/errors.js';
import { counted, formatNumber } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import { sameCrs } from '../../crs/compare.js';
import { describeCrs } from '../../crs/crs.js';
import { groundFrame } from '../../crs/ground.js';
import type { Transform } from '../../raster/grid.js';
import { boundsOf, longitudeShift, toCells, toMap } from '../../raster/transform.js';
import type { Inputs } from '../bytes/inputs.js';
import type { OpenGridOptions } from '../options.js';
import type { AreaFinder } from '../raster/area.js';
import type { Raster } from '../raster/raster.js';
import { checkTileCount } from './choose-tiles.js';
import { createMosaic } from './mosaic.js';

type Placed = Raster & { transform: Transform };

/** The share of a cell by which a tile's corners may miss the lattice, as rounded headers make them. */
const TOLERANCE = 0.01;
const WARP = 'Merge them first: gdalwarp -r bilinear TILES... merged.tif';

function mismatch(a: Raster, b: Raster, reason: string, remedy: string): SightlineError {
  return new SightlineError('INVALID_INPUT', `${a.name} and ${b.name} cannot be one terrain: ${reason}. ${remedy}`);
}

function checkAlike(first: Raster, raster: Raster): void {
  if (!raster.transform || !first.transform)
    throw mismatch(first, raster, 'one has no position on the map', 'Give each a world file.');
  if (!sameCrs(first.crs, raster.crs)) {
    const names = [first, raster].map(({ crs }) => describeCrs(crs)).join(' and ');
    const remedy = `If they are the same, pass ${option('crs')}. ${WARP}`;
    throw mismatch(first, raster, `their coordinate systems are ${names}`, remedy);
  }
  if ((first.zUnit ?? 'm') !== (raster.zUnit ?? 'm')) {
    const units = `their heights are in ${first.zUnit ?? 'm'} and ${raster.zUnit ?? 'm'}`;
    throw mismatch(first, raster, units, `If they are the same, pass ${option('zUnit')}.`);
  }
}

/** Whether a tile's cells have the size and direction of a lattice's. */
function hasCellsOf({ transform: t, width, height }: Placed, lattice: Transform): boolean {
  const [column, row] = toCells(lattice, t[0], t[3]);
  const fits = (across: number, down: number): boolean => {
    const [x, y] = toCells(lattice, ...toMap(t, across, down));
    return Math.hypot(x - column - across, y - row - down) <= TOLERANCE;
  };
  return fits(width, 0) && fits(0, height);
}

/** The share of a cell by which a tile's corner misses a lattice. */
const measureMiss = ({ transform: t }: Placed, lattice: Transform): number =>
  Math.max(...toCells(lattice, t[0], t[3]).map((place) => Math.abs(place - Math.round(place))));

const liesOn = (tile: Placed, lattice: Transform): boolean =>
  hasCellsOf(tile, lattice) && measureMiss(tile, lattice) <= TOLERANCE;

const describeCell = (t: Transform): string => `${formatNumber(t[1], 9)} × ${formatNumber(-t[5], 9)}`;

/** Refuses tiles that are off one lattice for any other reason than their cells' size. */
function checkResampling(tiles: Placed[], stray: Placed): void {
  const [first] = tiles;
  const base = first.transform;
  if (tiles.every((tile) => hasCellsOf(tile, base) && !tile.frame)) {
    const miss = measureMiss(stray, base).toFixed(2);
    throw mismatch(first, stray, `their cells are out of line by ${miss} of a cell`, WARP);
  }
  const turned = tiles.find(({ transform: t }) => t[2] || t[4] || t[1] * base[1] <= 0 || t[5] * base[5] <= 0);
  if (!turned) return;
  const other = turned === first ? stray : turned;
  const cells = `${describeCell(base)} and ${describeCell(other.transform)}`;
  throw mismatch(first, other, `their cells differ (${cells}), and one is rotated or flipped`, WARP);
}

/** Moves lon/lat tiles by whole turns where that makes the terrain narrower, as it does across the antimeridian. */
function gatherLongitudes(rasters: Placed[]): Placed[] {
  if (!rasters.every(({ crs }) => crs?.geographic)) return rasters;
  const turn = 360 / (rasters[0].crs?.unit ?? 1);
  const spans = rasters.map((raster) => {
    const [west, , east] = boundsOf(raster);
    // By its middle, since a tile may start half a cell beyond 180°.
    const shift = -turn * Math.round((west + east) / 2 / turn);
    return { west: west + shift, east: east + shift, shift };
  });
  const measureWidth = (ends: number[][]): number =>
    Math.max(...ends.map(([, east]) => east)) - Math.min(...ends.map(([west]) => west));
  // The terrain starts after the widest gap round the globe.
  let [reach, widest, start] = [Math.max(...spans.map(({ east }) => east)) - turn, -Infinity, 0];
  for (const { west, east } of [...spans].sort((a, b) => a.west - b.west)) {
    if (west - reach > widest) [widest, start] = [west - reach, west];
    reach = Math.max(reach, east);
  }
  const given = measureWidth(spans.map(({ west, east, shift }) => [west - shift, east - shift]));
  if (turn - widest > given - turn * 1e-6) return rasters;
  return rasters.map((raster, i) => {
    const [x, ...rest] = raster.transform;
    return { ...raster, transform: [x + spans[i].shift + (spans[i].west < start ? turn : 0), ...rest] };
  });
}

/** The tiles within the radius of the box round the job's points; all, if it has no such area or that misses them. */
async function findTouched(tiles: Placed[], area: AreaFinder): Promise<Placed[]> {
  const [{ crs, zUnit }] = tiles;
  const { points, radius } = await area.find(crs, zUnit);
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points)
    [left, bottom, right, top] = [Math.min(left, x), Math.min(bottom, y), Math.max(right, x), Math.max(top, y)];
  const pastPole = crs?.geographic && Math.max(-bottom, top) * crs.unit >= 90;
  if (!Number.isFinite(left + bottom + right + top + radius) || pastPole) return tiles;
  const frames = [await groundFrame(crs, left, bottom), await groundFrame(crs, right, top)];
  const touched = tiles.filter((tile) => {
    const [west, south, east, north] = boundsOf(tile);
    const shift = longitudeShift(tile, crs, (left + right) / 2);
    const [dx, dy] = [Math.max(0, west - right - shift, left + shift - east), Math.max(0, south - top, bottom - north)];
    return frames.some(({ xScale, yScale }) => Math.hypot(dx * xScale, dy * yScale) <= radius);
  });
  return touched.length > 0 ? touched : tiles;
}

/** Along each axis, the cells of the first tile that is finest there. */
function chooseLattice(tiles: Placed[]): Transform {
  const [across, down] = [1, 5].map((term) =>
    tiles.map(({ transform }) => transform).reduce((best, t) => (t[term] / best[term] < 1 - 1e-6 ? t : best)),
  );
  const whole = tiles.find(({ transform: t }) => t[1] / across[1] < 1 + 1e-6 && t[5] / down[5] < 1 + 1e-6);
  return whole?.transform ?? [across[0], across[1], 0, down[3], 0, down[5]];
}

export async function joinTiles(
  given: Raster[],
  inputs: Inputs,
  options: OpenGridOptions,
  area: AreaFinder,
): Promise<Raster> {
  const { nodata, onProgress } = options;
  const warn = warnAloud(options.onWarning);
  checkTileCount(given.length);
  for (const raster of given) checkAlike(given[0], raster);
  const tiles = gatherLongitudes(given as Placed[]);
  const stray = tiles.find((tile) => !liesOn(tile, tiles[0].transform));
  if (stray) checkResampling(tiles, stray);

  // Keep a VRT's own cells only if they are those of its tiles, which are not resampled without need.
  const frames = [...new Set(tiles.flatMap(({ frame }) => (frame as Placed) ?? []))];
  const kept = frames.filter((frame) => !stray && tiles === given && liesOn(tiles[0], frame.transform));
  for (const { name, transform } of frames.filter((frame) => !kept.includes(frame))) {
    const cause = `${name}: Its cells (${describeCell(transform)}) are not those of all its tiles`;
    warn(`${cause}, so the finest tiles' are used. For another size, pass ${option('cellSize')}.`, 'UNUSED_INPUT');
  }

  // Parse the text tiles that the job touches. Any other is parsed if it is ever read.
  const touched = stray || tiles.some(({ parse }) => parse) ? await findTouched(tiles, area) : tiles;
  for (const [index, tile] of touched.entries()) {
    if (tile.parse) tile.sampleType = await tile.parse((done) => onProgress?.((index + done) / touched.length));
  }
  if (!stray) return createMosaic(tiles, (kept[0] ?? tiles[0]).transform, nodata, warn, kept);

  // Put finer tiles on top, unless a VRT gives the order, and resample those that are off the finest cells.
  const lattice = chooseLattice(touched);
  const coarseness = ({ transform: t }: Placed): number =>
    Math.round(100 * Math.log((t[1] * t[5]) / (lattice[1] * lattice[5])));
  if (!tiles.some(({ frame }) => frame)) tiles.sort((a, b) => coarseness(b) - coarseness(a));
  const strays = new Set<Raster>(tiles.filter((tile) => !liesOn(tile, lattice)));
  const { resampleTiles } = await import('./resample-tiles.js');
  const mosaic = createMosaic(resampleTiles(tiles, strays, lattice, { inputs, nodata }), lattice, nodata, warn);
  const near = touched.filter((tile) => strays.has(tile)).length;
  const which = near > 0 ? counted(near, 'tile') : 'only tiles beyond the radius';
  return { ...mosaic, resampled: `${which}, bilinearly, to the finest tiles' cell size` };
}
