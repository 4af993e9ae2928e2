// Aligned tiles as one raster. Where they overlap, the last named is on top, and the others show through its nodata.
//
//   +-------+.......      A window is covered from the top tile down: each tile takes its part of what is still
//   | A  +--+----+ :      bare, and what is left at the end is a gap. B is named after A, so B's blocks in
//   +----+--+  B | :      the overlap list A's as `beneath`.
//   : gap+-------+.:
import { withFileName } from '../../core/errors.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type Block, isScaled, splitWindow } from '../../raster/blocks.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import { nodataRange } from '../../raster/samples.js';
import { overlap, toCells, windowTransform } from '../../raster/transform.js';
import { chooseFloatType, listNodataValues, remapped } from '../raster/block-reader.js';
import { type BlockRef, checkSize, type Raster, type Storage } from '../raster/raster.js';
import { listNames } from './choose-tiles.js';
import { encloseWindows, findOverlaps, subtract, subtractAll } from './windows.js';

interface Tile extends GridWindow {
  raster: Raster;
  blocks: Storage['blocks'];
}

type Wanted = (area: GridWindow) => boolean;

/** Gaps are given in blocks of at most this many cells a side. */
const GAP_SIDE = 4096;

const cellsIn = ({ width, height }: GridWindow): number => width * height;

/** Warns of files that are mostly hidden by others, and of results among the terrain. */
function warnOfOverlaps(tiles: Tile[], warn: WarningHandler): void {
  const names = (some: Tile[]): string => listNames(some.map(({ raster }) => raster.name));
  const hidden: string[] = [];
  const doubtful = new Set<Tile>();
  for (const [tile, above] of findOverlaps(tiles)) {
    const shared = (other: Tile): number => cellsIn(overlap(tile, other) as GridWindow);
    above.sort((a, b) => shared(b) - shared(a));
    for (const other of above) if (other.raster.content === 'unsure') doubtful.add(other);
    const bare = subtractAll(tile, above);
    const share = 1 - bare.reduce((sum, area) => sum + cellsIn(area), 0) / cellsIn(tile);
    if (share > 0.5) hidden.unshift(`${Math.round(100 * share)} % of ${tile.raster.name} lies under ${names(above)}`);
  }
  if (hidden.length > 0) {
    const more = hidden.length > 3 ? `; and so for ${hidden.length - 3} more` : '';
    const remedy =
      'Where files overlap, the finest or else the last gives the heights. If they are not one terrain, name only those you want.';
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
export async function blocksWithin(tile: Tile, area: GridWindow, wanted: Wanted): Promise<Block<BlockRef>[]> {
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
    const skip = (ref.skip ?? 0) + (part.row - whole.row) * ref.encoding.width + part.column - whole.column;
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
    let uncovered: GridWindow[] = [block];
    for (const tile of under) {
      for (const part of uncovered.flatMap((part) => overlap(tile, part) ?? []))
        block.ref.beneath.push(...(await blocksWithin(tile, part, () => true)).filter(({ ref }) => ref));
      if (tile.raster.isOpaque) uncovered = uncovered.flatMap((part) => subtractAll(part, [tile]));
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
      const lower = tile.raster.isOpaque ? [] : tiles.slice(index + 1).filter((other) => overlap(other, shared));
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
  const key = ({ sampleType, nodata, otherNodata, scale = 1, offset = 0 }: Raster): string =>
    [sampleType, nodata, otherNodata, scale, offset].join();
  const { sampleType, nodata, scale, offset } = rasters[0];
  if (rasters.every((raster) => key(raster) === key(rasters[0]) && !raster.resampled)) {
    const values = listNodataValues(rasters[0], extraNodata);
    const nodataRanges = values.map((value) => nodataRange(value, sampleType));
    // Tiles show through each other's nodata only where those all have the one value.
    if (nodataRanges.length > 1 || nodataRanges[0]?.[0] < nodataRanges[0]?.[1]) {
      for (const tile of tiles) tile.blocks = remapped(tile.raster.storage, { nodataRanges, scale: 1, offset: 0 });
    }
    return { sampleType, nodata: values[0] ?? nodata, scale, offset };
  }
  for (const tile of tiles) {
    const { storage, sampleType: type, scale = 1, offset = 0, resampled } = tile.raster;
    const nodataRanges = listNodataValues(tile.raster, resampled ? undefined : extraNodata).map((value) =>
      nodataRange(value, type),
    );
    tile.blocks = remapped(storage, { nodataRanges, scale, offset });
  }
  return {
    sampleType: rasters.some(isScaled) ? 'float64' : chooseFloatType(rasters.map((raster) => raster.sampleType)),
  };
}

/**
 * Joins rasters, bottom first, that lie on one lattice. `extraNodata` marks nodata in each, as well as its own value.
 * The mosaic also covers the `frames`.
 */
export function createMosaic(
  rasters: Raster[],
  lattice: Transform,
  extraNodata: number | undefined,
  warn: WarningHandler,
  frames: Raster[] = [],
): Raster {
  // Place each tile on the lattice, listing the top one first.
  const place = (raster: Raster): Tile => {
    const { transform, width, height } = raster as Required<Raster>;
    const [column, row] = toCells(lattice, transform[0], transform[3]).map(Math.round);
    return { column, row, width, height, raster, blocks: (...args) => raster.storage.blocks(...args) };
  };
  const tiles = rasters.map(place).reverse();

  // Count cells from the corner of the box that holds them all.
  const { column, row, width, height } = encloseWindows([...tiles, ...frames.map(place)]);
  for (const tile of tiles) [tile.column, tile.row] = [tile.column - column, tile.row - row];
  const [first] = rasters;
  checkSize(width, height);
  warnOfOverlaps(
    tiles.filter(({ raster }) => !raster.isBackground),
    warn,
  );
  return {
    // Each tile names itself in its own messages.
    name: '',
    format: [...new Set(rasters.map(({ format, frame }) => (frame ? `${frame.format} of ${format}` : format)))].join(
      ', ',
    ),
    width,
    height,
    transform: windowTransform(lattice, { column, row, width, height }),
    crs: first.crs,
    zUnit: first.zUnit,
    bands: (first.frame ?? first).bands,
    ...commonValues(tiles, extraNodata),
    hasGaps: true,
    storage: mosaicStorage(tiles, height),
  };
}
