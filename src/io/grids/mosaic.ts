// Aligned tiles as one raster. Where they overlap, the last named is on top, and the others show through its nodata.
//
//   +-------+.......      A window is covered from the top tile down: each tile takes its part of what is still
//   | A  +--+----+ :      bare, and what is left at the end is a gap. B is named after A, so B's blocks in
//   +----+--+  B | :      the overlap list A's as `beneath`.
//   : gap+-------+.:
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { formatNumber } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { sameCrs } from '../../crs/compare.js';
import { describeCrs } from '../../crs/crs.js';
import { type Block, isScaled, splitWindow } from '../../raster/blocks.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import { nodataRange } from '../../raster/samples.js';
import { boundsOf, overlap, toCells, toMap, windowTransform } from '../../raster/transform.js';
import { chooseFloatType, listNodataValues, remapped } from '../raster/block-reader.js';
import { type BlockRef, checkSize, type Raster, type Storage } from '../raster/raster.js';
import { listNames } from './choose-tiles.js';

interface Tile extends GridWindow {
  raster: Raster;
  blocks: Storage['blocks'];
}

type Wanted = (area: GridWindow) => boolean;

/** The share of a cell by which a tile's corners may miss the lattice, as rounded headers make them. */
const TOLERANCE = 0.01;
const MAX_TILES = 30_000;
/** Gaps are given in blocks of at most this many cells a side. */
const GAP_SIDE = 4096;

function mismatch(a: Raster, b: Raster, reason: string, remedy: string): SightlineError {
  return new SightlineError('INVALID_INPUT', `${a.name} and ${b.name} cannot be one terrain: ${reason}. ${remedy}`);
}

const WARP = 'Merge them first: gdalwarp -r bilinear TILES... merged.tif';

function place(raster: Raster, first: Raster): GridWindow {
  const [t, base] = [raster.transform, first.transform];
  if (!t || !base) throw mismatch(first, raster, 'one has no position on the map', 'Give each a world file.');
  if (!sameCrs(first.crs, raster.crs)) {
    const names = [first, raster].map(({ crs }) => describeCrs(crs)).join(' and ');
    throw mismatch(
      first,
      raster,
      `their coordinate systems are ${names}`,
      `If they are the same, pass ${option('crs')}. ${WARP}`,
    );
  }
  if ((first.zUnit ?? 'm') !== (raster.zUnit ?? 'm')) {
    const units = `their heights are in ${first.zUnit ?? 'm'} and ${raster.zUnit ?? 'm'}`;
    throw mismatch(first, raster, units, `If they are the same, pass ${option('zUnit')}.`);
  }
  const { width, height } = raster;
  const [column, row] = toCells(base, t[0], t[3]);
  const strays = (across: number, down: number): boolean => {
    const [x, y] = toCells(base, ...toMap(t, across, down));
    return Math.hypot(x - column - across, y - row - down) > TOLERANCE;
  };
  if (strays(width, 0) || strays(0, height)) {
    const cell = (of: Transform): string => `${formatNumber(of[1], 9)} × ${formatNumber(-of[5], 9)}`;
    throw mismatch(first, raster, `their cells differ in size or direction (${cell(base)} and ${cell(t)})`, WARP);
  }
  const miss = Math.max(Math.abs(column - Math.round(column)), Math.abs(row - Math.round(row)));
  if (miss > TOLERANCE)
    throw mismatch(first, raster, `their cells are out of line by ${miss.toFixed(2)} of a cell`, WARP);
  return { column: Math.round(column), row: Math.round(row), width, height };
}

/** Moves lon/lat tiles by whole turns where that makes the terrain narrower, as it does across the antimeridian. */
function gatherLongitudes(rasters: Raster[]): Raster[] {
  if (!rasters.every(({ crs, transform }) => crs?.geographic && transform)) return rasters;
  const turn = 360 / (rasters[0].crs?.unit ?? 1);
  const spans = rasters.map(({ transform, width, height }) => {
    const [west, , east] = boundsOf({ transform: transform as Transform, width, height });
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
    const [x, ...rest] = raster.transform as Transform;
    return { ...raster, transform: [x + spans[i].shift + (spans[i].west < start ? turn : 0), ...rest] };
  });
}

/** What is left of `area` without `hole`, which lies within it. */
function subtract({ column, row, width, height }: GridWindow, hole: GridWindow): GridWindow[] {
  const [right, bottom] = [hole.column + hole.width, hole.row + hole.height];
  return [
    { column, row, width, height: hole.row - row },
    { column, row: bottom, width, height: row + height - bottom },
    { column, row: hole.row, width: hole.column - column, height: hole.height },
    { column: right, row: hole.row, width: column + width - right, height: hole.height },
  ].filter((part) => part.width > 0 && part.height > 0);
}

const cellsIn = ({ width, height }: GridWindow): number => width * height;

/** For each tile that lies under others, those others. `tiles` are listed top first. */
function findOverlaps(tiles: Tile[]): Map<Tile, Tile[]> {
  const above = new Map<Tile, Tile[]>(tiles.map((tile) => [tile, []]));
  const fromWest = [...tiles.entries()].sort(([, a], [, b]) => a.column - b.column);
  for (const [at, [depth, tile]] of fromWest.entries()) {
    for (let next = at + 1; fromWest[next]?.[1].column < tile.column + tile.width; next++) {
      const [otherDepth, other] = fromWest[next];
      if (overlap(tile, other)) above.get(depth > otherDepth ? tile : other)?.push(depth > otherDepth ? other : tile);
    }
  }
  return above;
}

/** Warns of files that are mostly hidden by others, and of results among the terrain. */
function warnOfOverlaps(tiles: Tile[], warn: WarningHandler): void {
  const names = (some: Tile[]): string => listNames(some.map(({ raster }) => raster.name));
  const hidden: string[] = [];
  const doubtful = new Set<Tile>();
  for (const [tile, above] of findOverlaps(tiles)) {
    const shared = (other: Tile): number => cellsIn(overlap(tile, other) as GridWindow);
    let bare: GridWindow[] = [tile];
    for (const other of above.sort((a, b) => shared(b) - shared(a))) {
      if (other.raster.content === 'unsure') doubtful.add(other);
      bare = bare.flatMap((area) => {
        const hole = overlap(area, other);
        return hole ? subtract(area, hole) : [area];
      });
    }
    const share = 1 - bare.reduce((sum, area) => sum + cellsIn(area), 0) / cellsIn(tile);
    if (share > 0.5) hidden.unshift(`${Math.round(100 * share)} % of ${tile.raster.name} lies under ${names(above)}`);
  }
  if (hidden.length > 0) {
    const more = hidden.length > 3 ? `; and so for ${hidden.length - 3} more` : '';
    const remedy =
      'Where files overlap, the last gives the heights. If they are not one terrain, name only those you want.';
    warn(`${hidden.slice(0, 3).join('; ')}${more}. ${remedy}`, 'AMBIGUOUS_INPUT');
  }
  const results = tiles.filter(({ raster }) => raster.content === 'result');
  if (results.length > 0 && results.length < tiles.length) {
    warn(
      `Results of Sightline are named among the terrain, and are read as heights: ${names(results)}. Leave them out.`,
      'AMBIGUOUS_INPUT',
    );
  }
  if (doubtful.size > 0) {
    warn(
      `Files that Sightline wrote lie over the terrain: ${names([...doubtful])}. If they are results, move them away.`,
      'AMBIGUOUS_INPUT',
    );
  }
}

/** A tile's blocks within `area`, cut to it, in the mosaic's cells. */
async function blocksWithin(tile: Tile, area: GridWindow, wanted: Wanted): Promise<Block<BlockRef>[]> {
  const moved = <T extends GridWindow>(part: T): T => ({
    ...part,
    column: part.column + tile.column,
    row: part.row + tile.row,
  });
  const cut = (part: GridWindow): GridWindow => overlap(moved(part), area) as GridWindow;
  const local = { ...area, column: area.column - tile.column, row: area.row - tile.row };
  const blocks = await withFileName(tile.raster.name, () => tile.blocks(local, (part) => wanted(cut(part))));
  return blocks.map((block) => {
    const [whole, part, { ref }] = [moved(block), cut(block), block];
    if (!ref) return part;
    const skip = (part.row - whole.row) * ref.encoding.width + part.column - whole.column;
    return { ...part, ref: { ...ref, skip, masks: ref.masks?.map(moved) } };
  });
}

/** The blocks of `area`, which lies within `top`, with what the `lower` tiles have beneath them. */
async function layeredBlocks(top: Tile, lower: Tile[], area: GridWindow, wanted: Wanted): Promise<Block<BlockRef>[]> {
  const blocks: Block<BlockRef>[][] = [];
  for (const block of await blocksWithin(top, area, wanted)) {
    const under = lower.filter((tile) => overlap(tile, block));
    if (!block.ref) {
      blocks.push(under.length > 0 && wanted(block) ? await cover(under, block, wanted) : [block]);
      continue;
    }
    block.ref.beneath = [];
    for (const tile of under) {
      const parts = await blocksWithin(tile, overlap(tile, block) as GridWindow, () => true);
      block.ref.beneath.push(...parts.filter(({ ref }) => ref));
    }
    blocks.push([block]);
  }
  return blocks.flat();
}

/** Blocks that cover the window, from tiles listed top first. */
async function cover(allTiles: Tile[], window: GridWindow, wanted: Wanted): Promise<Block<BlockRef>[]> {
  const tiles = allTiles.filter((tile) => overlap(tile, window));
  const blocks: Block<BlockRef>[][] = [];
  let bare = [window];
  for (const [index, tile] of tiles.entries()) {
    const stillBare: GridWindow[] = [];
    for (const area of bare) {
      const shared = overlap(area, tile);
      stillBare.push(...(shared ? subtract(area, shared) : [area]));
      if (!shared) continue;
      const lower = tiles.slice(index + 1).filter((other) => overlap(other, shared));
      blocks.push(await layeredBlocks(tile, lower, shared, wanted));
    }
    bare = stillBare;
  }
  return [...blocks.flat(), ...bare.flatMap((gap) => splitWindow(gap, GAP_SIDE))];
}

function mosaicStorage(tiles: Tile[], height: number): Storage {
  const storages = tiles.map(({ raster }) => raster.storage);
  return {
    blockCells: Math.max(...storages.map(({ blockCells }) => blockCells)),
    workingBytes: Math.max(...storages.map(({ workingBytes }) => workingBytes)),
    codecs: [...new Set(storages.flatMap(({ codecs }) => codecs))],
    layered: true,
    blocks: (window, wanted) => cover(tiles, window, wanted),
    rowsAround(row: number): [number, number] {
      const top = tiles.find((tile) => row >= tile.row && row < tile.row + tile.height);
      let [first, end] = top?.raster.storage.rowsAround(row - top.row).map((edge) => edge + top.row) ?? [row, row + 1];
      for (const edge of tiles.flatMap((tile) => [tile.row, tile.row + tile.height])) {
        if (edge <= row) first = Math.max(first, edge);
        else end = Math.min(end, edge);
      }
      return [first, Math.min(end, height)];
    },
  };
}

/** The tiles' own type, nodata value and scale if they share them; otherwise floats, with NaN for nodata. */
function commonValues(tiles: Tile[], extraNodata?: number): Pick<Raster, 'sampleType' | 'nodata' | 'scale' | 'offset'> {
  const rasters = tiles.map(({ raster }) => raster);
  const key = ({ sampleType, nodata, scale = 1, offset = 0 }: Raster): string =>
    [sampleType, nodata, scale, offset].join();
  const { sampleType, nodata, scale, offset } = rasters[0];
  if (rasters.every((raster) => key(raster) === key(rasters[0]))) {
    const values = listNodataValues(rasters[0], extraNodata);
    const nodataRanges = values.map((value) => nodataRange(value, sampleType));
    // Tiles show through each other's nodata only where those all have the one value.
    if (nodataRanges.length > 1 || nodataRanges[0]?.[0] < nodataRanges[0]?.[1]) {
      for (const tile of tiles) tile.blocks = remapped(tile.raster.storage, { nodataRanges, scale: 1, offset: 0 });
    }
    return { sampleType, nodata: values[0] ?? nodata, scale, offset };
  }
  for (const tile of tiles) {
    const { storage, sampleType: type, scale = 1, offset = 0 } = tile.raster;
    const nodataRanges = listNodataValues(tile.raster, extraNodata).map((value) => nodataRange(value, type));
    tile.blocks = remapped(storage, { nodataRanges, scale, offset });
  }
  return {
    sampleType: rasters.some(isScaled) ? 'float64' : chooseFloatType(rasters.map((raster) => raster.sampleType)),
  };
}

/** `extraNodata` marks nodata in every tile, as well as each one's own value. */
export function joinTiles(given: Raster[], extraNodata: number | undefined, warn: WarningHandler): Raster {
  if (given.length > MAX_TILES) {
    throw new SightlineError(
      'LIMIT_EXCEEDED',
      'A terrain may have 30,000 tiles at most. Name only those that you need.',
    );
  }
  // Place each tile on the first one's lattice, listing the top one first.
  const rasters = gatherLongitudes(given);
  const [first] = rasters;
  const tiles: Tile[] = [];
  for (const raster of rasters) {
    tiles.unshift({ ...place(raster, first), raster, blocks: (...args) => raster.storage.blocks(...args) });
  }

  // Count cells from the corner of the box that holds them all.
  const column = Math.min(...tiles.map((tile) => tile.column));
  const row = Math.min(...tiles.map((tile) => tile.row));
  for (const tile of tiles) [tile.column, tile.row] = [tile.column - column, tile.row - row];
  const width = Math.max(...tiles.map((tile) => tile.column + tile.width));
  const height = Math.max(...tiles.map((tile) => tile.row + tile.height));
  checkSize(width, height);
  warnOfOverlaps(tiles, warn);
  return {
    // Each tile names itself in its own messages.
    name: '',
    format: [...new Set(rasters.map(({ format }) => format))].join(', '),
    width,
    height,
    transform: windowTransform(first.transform as Transform, { column, row, width, height }),
    crs: first.crs,
    zUnit: first.zUnit,
    bands: first.bands,
    ...commonValues(tiles, extraNodata),
    hasGaps: true,
    storage: mosaicStorage(tiles, height),
  };
}
