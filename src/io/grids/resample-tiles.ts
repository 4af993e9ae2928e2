// Brings tiles of other cell sizes onto a mosaic's cells, with no seam.
//
//     o     o     o  |  + . . + . .     Heights are interpolated between a tile's centres (o). To reach its edge, it
//                    |  . . . . . .     borrows one more ring of centres (+) from its neighbours. Where a neighbour
//     o     o     o  |  + . . + . .     starts only at that ring, as in Copernicus, the gap is filled in the same way.
//
// The calling thread decodes each part of a tile once, when it is first wanted. Any thread then interpolates.
import { readExtent } from '#file-host';
import { type Block, sourceNodata } from '../../raster/blocks.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import { type GridData, SAMPLE_ARRAYS, type SampleType } from '../../raster/samples.js';
import { overlap, toCells, windowTransform } from '../../raster/transform.js';
import { type Extent, partOf } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import { type AxisMap, interpolate, snapPosition } from '../raster/bilinear.js';
import { chooseFloatType, createBlockReader, type RasterReader } from '../raster/block-reader.js';
import { BLOCK_BYTES, type BlockRef, plainEncoding, type Raster, type Storage } from '../raster/raster.js';
import { readWindow } from '../raster/read-window.js';
import { encloseWindows, findOverlaps, subtractAll } from './windows.js';

const [BLOCK_WIDTH, BLOCK_HEIGHT] = [512, 128];
/** How far beyond a tile, in its cells, a gap is filled from it: to just short of its ring's centres. */
const FRINGE = 0.499;
/** Where four tiles meet, a height may draw on each of the other three in turn. */
const RING_DEPTH = 3;

/** Gives what `make` gave when it was first asked for this key, unless that failed. */
function remember<T>(known: Map<string, Promise<T>>, key: string, make: () => Promise<T>): Promise<T> {
  const value = known.get(key) ?? make();
  known.set(key, value);
  value.catch(() => known.delete(key));
  return value;
}

/** A tile's heights, with NaN for nodata. What is decoded is kept, in memory or in a scratch file. */
class TileHeights {
  readonly transform: Transform;
  readonly whole: GridWindow;
  /** The tiles that touch it, top first. */
  readonly neighbours: TileHeights[] = [];
  private readonly reader: RasterReader;
  private readonly parts = new Map<string, Promise<Extent>>();

  constructor(
    readonly raster: Raster,
    readonly type: SampleType,
    readonly inputs: Inputs,
    extraNodata?: number,
  ) {
    this.transform = raster.transform as Transform;
    this.whole = { column: 0, row: 0, width: raster.width, height: raster.height };
    this.reader = createBlockReader(raster, extraNodata);
  }

  /** The window may overhang the tile. */
  async read(window: GridWindow): Promise<GridData> {
    const { whole, raster } = this;
    const heights = new SAMPLE_ARRAYS[this.type](window.width * window.height).fill(Number.NaN);
    const [bytes, size] = [new Uint8Array(heights.buffer), heights.BYTES_PER_ELEMENT];
    const inside = overlap(window, whole);
    if (!inside) return heights;
    for (let row = inside.row; row < inside.row + inside.height; ) {
      // Parts are shaped as the file's blocks are.
      const [first, end] = this.reader.rowsAround(row);
      const width = Math.ceil(raster.storage.blockCells / (end - first));
      for (
        let column = inside.column - (inside.column % width);
        column < inside.column + inside.width;
        column += width
      ) {
        const part = overlap({ column, row: first, width, height: end - first }, whole) as GridWindow;
        const extent = await remember(this.parts, `${column},${first}`, () => this.decode(part));
        const shared = overlap(part, inside) as GridWindow;
        for (let y = shared.row; y < shared.row + shared.height; y++) {
          const [from, to] = [part, window].map((area) => (y - area.row) * area.width + shared.column - area.column);
          readExtent(partOf(extent, size * from, size * shared.width), bytes.subarray(size * to), raster.name);
        }
      }
      row = end;
    }
    return heights;
  }

  /** The same, with the ring of cells round the tile filled from its neighbours, and theirs in turn, to this `depth`. */
  async readWithRing(window: GridWindow, depth = RING_DEPTH): Promise<GridData> {
    const heights = await this.read(window);
    const ringed = depth > 0 && overlap(window, grow(this.whole, 1, 1));
    for (const side of ringed ? subtractAll(ringed, [this.whole]) : []) {
      // A centre lies on a neighbour, or else in the gap just beyond one.
      for (const margin of [0, FRINGE]) {
        for (const neighbour of this.neighbours) {
          const shared = overlap(side, findCellsWithin(neighbour.raster, this.transform, margin));
          if (!shared) continue;
          const places = Array.from({ length: shared.width * shared.height }, (_, i) => {
            const [x, y] = [shared.column + (i % shared.width), shared.row + Math.floor(i / shared.width)];
            return (y - window.row) * window.width + x - window.column;
          });
          if (!places.some((at) => Number.isNaN(heights[at]))) continue;
          const { area, across, down } = mapCells(shared, this.transform, neighbour.transform);
          const borrowed = new Float64Array(places.length);
          interpolate(await neighbour.readWithRing(area, depth - 1), area.width, borrowed, across, down);
          for (const [i, at] of places.entries()) if (Number.isNaN(heights[at])) heights[at] = borrowed[i];
        }
      }
    }
    return heights;
  }

  private async decode(part: GridWindow): Promise<Extent> {
    const { reader, inputs, transform } = this;
    const run = { threads: 1, memory: Infinity, signal: inputs.signal };
    const samples = await readWindow(reader, { ...this.whole, transform }, part, run);
    const [heights, nodata] = [new SAMPLE_ARRAYS[this.type](samples.length), sourceNodata(reader)];
    for (let i = 0; i < heights.length; i++)
      heights[i] = samples[i] === nodata || !Number.isFinite(samples[i]) ? Number.NaN : samples[i];
    return inputs.keep([new Uint8Array(heights.buffer)]);
  }
}

function grow({ column, row, width, height }: GridWindow, across: number, down: number): GridWindow {
  return { column: column - across, row: row - down, width: width + 2 * across, height: height + 2 * down };
}

/** The cells of a lattice whose centres lie on a raster, or within `margin` of its own cells beyond it. */
export function findCellsWithin(raster: Raster, lattice: Transform, margin = 0): GridWindow {
  const t = raster.transform as Transform;
  const [x, y] = toCells(lattice, t[0], t[3]);
  const [[column, right], [row, bottom]] = [
    [x, t[1] / lattice[1], raster.width],
    [y, t[5] / lattice[5], raster.height],
  ].map(([start, step, count]) =>
    [-margin, count + margin].map((edge) => Math.ceil(snapPosition(start + edge * step - 0.5)) + 0),
  );
  return { column, row, width: right - column, height: bottom - row };
}

/** The `area` of a tile that some cells of a lattice are interpolated from, and where their centres lie in it. */
function mapCells(
  cells: GridWindow,
  lattice: Transform,
  t: Transform,
): { area: GridWindow; across: AxisMap; down: AxisMap } {
  const [x, y] = toCells(t, lattice[0], lattice[3]);
  const mapAxis = (origin: number, step: number, start: number, count: number): [number, number, AxisMap] => {
    const first = origin + (start + 0.5) * step - 0.5;
    const from = Math.floor(first);
    return [from, Math.floor(snapPosition(first - from + (count - 1) * step)) + 2, [first - from, step, count]];
  };
  const [column, width, across] = mapAxis(x, lattice[1] / t[1], cells.column, cells.width);
  const [row, height, down] = mapAxis(y, lattice[5] / t[5], cells.row, cells.height);
  return { area: { column, row, width, height }, across, down };
}

/** A raster of some cells of a lattice, interpolated from a tile. */
function resample(heights: TileHeights, lattice: Transform, cells: GridWindow): Raster {
  const { raster, type, transform, inputs } = heights;
  // A finer tile gets smaller blocks, so that each draws on no more cells than usual.
  const width = Math.ceil(BLOCK_WIDTH * Math.min(1, transform[1] / lattice[1]));
  const height = Math.ceil(BLOCK_HEIGHT * Math.min(1, transform[5] / lattice[5]));
  const whole = { ...cells, column: 0, row: 0 };
  const refs = new Map<string, Promise<BlockRef>>();
  const createRef = async (block: GridWindow): Promise<BlockRef> => {
    const moved = { ...block, column: block.column + cells.column, row: block.row + cells.row };
    const { area, across, down } = mapCells(moved, lattice, transform);
    const extent = await inputs.keep([new Uint8Array((await heights.readWithRing(area)).buffer)]);
    const pieces = [{ extent, rows: area.height }];
    return {
      encoding: plainEncoding(raster.name, type, block.width),
      pieces,
      resample: { stride: area.width, across, down },
    };
  };
  const storage: Storage = {
    blockCells: width * height,
    workingBytes: 3 * BLOCK_BYTES,
    codecs: [],
    rowsAround: (row) => [row - (row % height), Math.min(row - (row % height) + height, cells.height)],
    async blocks(window, wanted) {
      const blocks: Block<BlockRef>[] = [];
      for (let row = window.row - (window.row % height); row < window.row + window.height; row += height) {
        for (
          let column = window.column - (window.column % width);
          column < window.column + window.width;
          column += width
        ) {
          const block = overlap({ column, row, width, height }, whole) as GridWindow;
          const ref = wanted(block) && (await remember(refs, `${column},${row}`, () => createRef(block)));
          blocks.push(ref ? { ...block, ref: { ...ref } } : block);
        }
      }
      return blocks;
    },
  };
  const { name, format, frame, content, crs, zUnit, bands } = raster;
  const place = { width: cells.width, height: cells.height, transform: windowTransform(lattice, cells) };
  return {
    name,
    format,
    frame,
    content,
    crs,
    zUnit,
    bands,
    ...place,
    sampleType: type,
    resampled: 'bilinearly',
    storage,
  };
}

/** Gives the rasters, bottom first as they come, with each of `strays` resampled to the lattice. */
export function resampleTiles(
  rasters: Raster[],
  strays: Set<Raster>,
  lattice: Transform,
  { inputs, nodata }: { inputs: Inputs; nodata?: number },
): Raster[] {
  const type = chooseFloatType(rasters.map(({ sampleType }) => sampleType));
  const heights = new Map(rasters.map((raster) => [raster, new TileHeights(raster, type, inputs, nodata)]));
  const heightsOf = (raster: Raster): TileHeights => heights.get(raster) as TileHeights;

  // Two tiles are neighbours if their rings meet.
  const reaches = rasters.map((raster) => ({ ...grow(findCellsWithin(raster, lattice, 1), 1, 1), raster })).reverse();
  const above = findOverlaps(reaches);
  const depths = new Map(rasters.map((raster, index) => [raster, -index]));
  for (const [{ raster }, others] of above) {
    for (const other of others) {
      heightsOf(raster).neighbours.push(heightsOf(other.raster));
      heightsOf(other.raster).neighbours.push(heightsOf(raster));
    }
  }

  // Resample each stray, and fill from it the gaps between it and its neighbours.
  const [tiles, gaps]: Raster[][] = [[], []];
  for (const raster of rasters) {
    const [own, cells] = [heightsOf(raster), findCellsWithin(raster, lattice)];
    if (!strays.has(raster)) tiles.push(raster);
    if (!strays.has(raster) || cells.width * cells.height === 0) continue;
    own.neighbours.sort((a, b) => Number(depths.get(a.raster)) - Number(depths.get(b.raster)));
    tiles.push(resample(own, lattice, cells));
    const covered = [cells, ...own.neighbours.map((other) => findCellsWithin(other.raster, lattice))];
    const fringe = overlap(findCellsWithin(raster, lattice, FRINGE), encloseWindows(covered)) as GridWindow;
    for (const gap of subtractAll(fringe, covered)) gaps.push({ ...resample(own, lattice, gap), isBackground: true });
  }
  return [...gaps, ...tiles];
}
