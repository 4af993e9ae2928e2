// Makes a surface and its ground from point clouds. The points are read once and sorted into square tiles, which are
// then gridded one at a time, so memory holds a tile's points and never the cloud's.
import { option, SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import { counted, formatCount, formatNumber, formatSize, MB } from '../../core/units.js';
import { type Extent, invalid } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import type { OpenGridOptions } from '../options.js';
import { checkSize, LONGEST_SIDE, type Raster, type RasterContext } from '../raster/raster.js';
import { Buckets, keepNumbers, Reused } from './buckets.js';
import { BYTES_PER_POINT, fillInterior, fillTriangle, type Mesh, triangulate } from './ground.js';
import { type CloudSet, GROUND, isLeftOut, joinClouds, readPoints, suggestCellSize } from './points.js';
import type { Box } from './records.js';
import { type Tile, Tiles } from './tiles.js';

/** Tiles are sized to hold about this many points, and never by the memory, so that every machine makes the same grid. */
const TILE_POINTS = 100_000;
const MAX_TILE_SIDE = 256;
/** How far past the radius points are used, in metres, so that the ground within it has its triangles. */
const AREA_MARGIN = 100;
/** A point less than this many cells short of a cell's edge is on it: 0.3 / 0.1 is under 3 in doubles. */
const ON_EDGE = 1e-6;
const MAX_CELLS = 2 ** 32;
/** A large grid with more cells than this for each point is a mistake. */
const MAX_CELLS_PER_POINT = 1000;
/** What the process holds besides a triangulation. */
const BASE_BYTES = 96 * MB;

type AreaFinder = NonNullable<RasterContext['area']>;

interface Job {
  name: string;
  set: CloudSet;
  inputs: Inputs;
  /** A cell's width and height in the files' unit. */
  size: number[];
  groundOnly: boolean;
  tiles: Tiles;
  /** For what is read back of one tile. */
  memory: Reused;
  report(done: number): void;
}

function adviseCellSize(set: CloudSet): string {
  const density = formatNumber(set.density, 2);
  return `With about ${density} points to the square metre, try ${option('cellSize', suggestCellSize(set))}.`;
}

/** The whole cells that the job needs, in the files' coordinates; or nothing, if it needs all. */
async function findBox({ set, size }: Job, area: AreaFinder): Promise<Box | undefined> {
  const { points, radius } = await area.find(set.crs, set.zUnit);
  if (points.length === 0 || radius === Infinity) return undefined;
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const places = points.map((point) => point[axis]).sort((a, b) => a - b);
    // A map's scale may differ from the ground's by a little.
    const reach = (1.01 * radius + AREA_MARGIN) / set.metres[axis] + 2 * size[axis];
    const [low, high] = [places[0] - reach, places[places.length - 1] + reach];
    return [Math.floor(low / size[axis]) * size[axis], Math.ceil(high / size[axis]) * size[axis]];
  });
  return [west, south, east, north];
}

/** Sorts the points into tiles, and counts those that are used. */
async function sortPoints(job: Job, box: Box | undefined): Promise<{ used: number; ground: number }> {
  const { set, inputs, size, tiles, groundOnly } = job;
  const [grounds, others] = [new Buckets(inputs, Float64Array, 3), new Buckets(inputs, Float32Array, 2)];
  const [west, south, east, north] = box?.map((edge, i) => Math.round(edge / size[i % 2])) ?? [];
  const counts = { used: 0, ground: 0 };
  const visit = (x: number, y: number, z: number, kind: number): void => {
    if (isLeftOut(kind)) return;
    const u = x / size[0];
    const v = y / size[1];
    const i = Math.floor(u + ON_EDGE);
    const j = Math.floor(v + ON_EDGE);
    if (box && (i < west || i >= east || j < south || j >= north)) return;
    const tile = tiles.include(i, j);
    counts.used++;
    if (kind === GROUND) {
      const at = grounds.add(tile.groundPoints);
      grounds.records[at] = u;
      grounds.records[at + 1] = v;
      grounds.records[at + 2] = z;
      counts.ground++;
    } else if (!groundOnly) {
      const at = others.add(tile.otherPoints);
      others.records[at] = tiles.indexIn(tile, i, j);
      others.records[at + 1] = z;
    }
  };
  const afterBatch = async (): Promise<void> => {
    checkCellCount(job);
    await grounds.makeRoom();
    await others.makeRoom();
  };
  await readPoints(set.clouds, visit, {
    box,
    afterBatch,
    signal: inputs.signal,
    onProgress: (done) => job.report(0.6 * done),
  });
  await grounds.flush();
  await others.flush();
  return counts;
}

function checkCellCount({ name, set, tiles }: Job): void {
  const { width, height } = tiles;
  const points = set.clouds.reduce((sum, { count }) => sum + count, 0);
  const limit = Math.min(MAX_CELLS, Math.max(2 ** 24, MAX_CELLS_PER_POINT * points));
  if (width * height <= limit && Math.max(width, height) <= LONGEST_SIDE) return;
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `${name} would make at least ${formatCount(width)} × ${formatCount(height)} cells, too many for ` +
      `${counted(points, 'point')}. Use larger cells, or files that lie together. ${adviseCellSize(set)}`,
  );
}

/** Reads back ground points, if there is the memory to triangulate them. */
function readGround({ name, inputs }: Job, extents: Extent[], memory: Reused): Float64Array {
  const count = extents.reduce((sum, { length }) => sum + length / 24, 0);
  const needed = BASE_BYTES + count * BYTES_PER_POINT;
  if (needed <= inputs.memory) return memory.read(Float64Array, extents);
  throw new SightlineError(
    'LIMIT_EXCEEDED',
    `${name}: ${counted(count, 'ground point')} must be triangulated at once. ` +
      `Pass ${option('memory', formatSize(needed))} or more, or use fewer files or a smaller ${option('radius')}.`,
  );
}

/** Grids each tile's own ground, then triangulates the seams, and gives each tile the triangles that may reach it. */
async function triangulateGround(job: Job): Promise<Mesh> {
  const { inputs, tiles } = job;
  const seams: Extent[] = [];
  const workspace = new Reused();
  const held = tiles.list().filter(({ groundPoints }) => groundPoints.length > 0);
  const cells = new Float32Array(tiles.side ** 2);
  for (const tile of held) {
    const own = triangulate(readGround(job, tile.groundPoints, job.memory), workspace);
    const seam = fillInterior(own, tile, cells.fill(Number.NaN));
    seams.push(await keepNumbers(inputs, seam));
    tile.ground = await keepNumbers(inputs, cells);
    job.report(0.6 + (0.3 * seams.length) / held.length);
  }
  const mesh = triangulate(readGround(job, seams, new Reused()), workspace);
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * mesh.triangles[first + corner]);
    const [us, vs] = [0, 1].map((axis) => [mesh.points[a + axis], mesh.points[b + axis], mesh.points[c + axis]]);
    // Most triangles are too small to hold a cell's centre.
    const [west, south] = [us, vs].map((places) => Math.ceil(Math.min(...places) - 0.5));
    const [east, north] = [us, vs].map((places) => Math.floor(Math.max(...places) - 0.5));
    if (west <= east && south <= north) {
      for (const tile of tiles.cover([west, south, east, north])) tile.triangles.push(first);
    }
    if (first % 3072 === 0) await yieldToEventLoop(inputs.signal);
  }
  return mesh;
}

/** Finds the highest point in each of a tile's cells. */
function findHighest({ tiles, memory }: Job, tile: Tile, cells: Float32Array): void {
  const raise = (cell: number, z: number): void => {
    if (!(cells[cell] >= z)) cells[cell] = z;
  };
  for (const extent of tile.otherPoints) {
    const records = memory.read(Float32Array, [extent]);
    for (let at = 0; at < records.length; at += 2) raise(records[at], records[at + 1]);
  }
  for (const extent of tile.groundPoints) {
    const points = memory.read(Float64Array, [extent]);
    for (let at = 0; at < points.length; at += 3) {
      raise(
        tiles.indexIn(tile, Math.floor(points[at] + ON_EDGE), Math.floor(points[at + 1] + ON_EDGE)),
        points[at + 2],
      );
    }
  }
}

/** Completes each tile's ground and makes its surface. Returns the number of cells that hold a point. */
async function finishTiles(job: Job, seams: Mesh): Promise<number> {
  const { inputs, tiles, groundOnly } = job;
  const all = tiles.list();
  const [ground, surface] = [0, 1].map(() => new Float32Array(tiles.side ** 2));
  let hit = 0;
  for (const [index, tile] of all.entries()) {
    if (tile.ground) ground.set(job.memory.read(Float32Array, [tile.ground]));
    else ground.fill(Number.NaN);
    for (const first of tile.triangles.splice(0)) fillTriangle(seams, first, tile, ground);
    tile.ground = await keepNumbers(inputs, ground);
    if (!groundOnly) {
      findHighest(job, tile, surface.fill(Number.NaN));
      for (let cell = 0; cell < surface.length; cell++) {
        if (Number.isNaN(surface[cell])) surface[cell] = ground[cell];
        else hit++;
      }
      tile.surface = await keepNumbers(inputs, surface);
    }
    job.report(0.9 + (0.1 * (index + 1)) / all.length);
  }
  return hit;
}

/** Turns the rasters that `openLas` gave into one that has cells. */
export async function gridClouds(
  rasters: readonly Raster[],
  inputs: Inputs,
  { cellSize, returns, onProgress, onWarning: warn }: OpenGridOptions,
  area: AreaFinder,
): Promise<Raster> {
  const name = rasters[0].name + (rasters.length > 1 ? ` and ${counted(rasters.length - 1, 'other file')}` : '');
  const set = joinClouds(rasters, warn);
  if (cellSize === undefined) {
    const cause = `${name}: A point cloud has no cells, so it needs ${option('cellSize')}.`;
    throw new SightlineError('INVALID_OPTION', `${cause} ${adviseCellSize(set)}`);
  }
  // Rounding makes 3 ft exactly 3 of a file's feet.
  const size = set.metres.map((metres) => Number((cellSize / metres).toPrecision(12)));
  const side = 2 ** Math.floor(Math.log2(Math.sqrt(TILE_POINTS / set.density) / cellSize));
  const tiles = new Tiles(Math.min(Math.max(side, 4), MAX_TILE_SIDE));
  const groundOnly = returns === 'ground';
  const job: Job = {
    name,
    set,
    inputs,
    size,
    groundOnly,
    tiles,
    memory: new Reused(),
    report: (done) => onProgress?.(done),
  };

  const box = await findBox(job, area);
  const { used, ground } = await sortPoints(job, box);
  if (used === 0 && box) {
    const cause = `${name}: No point lies within the radius.`;
    throw invalid(cause, 'Check the position against the bounds that sightline info gives.');
  }
  if (used === 0) throw invalid(`${name}: Every point is noise, or is withheld.`);
  const seams = await triangulateGround(job);
  const hasGround = seams.triangles.length > 0;
  if (!hasGround) {
    const cause = `${name}: ${ground === 0 ? 'No point is' : 'Too few points are'} classed as ground (class 2)`;
    const remedy = 'To class them, run pdal translate IN OUT smrf.';
    if (groundOnly) throw invalid(`${cause}.`, remedy);
    const effect = 'so observers and targets stand on the highest returns, and empty cells are nodata';
    warn?.(`${cause}, ${effect}. ${remedy}`, 'INCOMPLETE_COVERAGE');
  }
  const hit = await finishTiles(job, seams);
  if (!groundOnly && set.density * cellSize ** 2 < 1) {
    const cause = `${name}: The cells are finer than the points, and only ${formatCount(hit)} of them hold one`;
    warn?.(`${cause}, so sight passes through roofs and trees. ${adviseCellSize(set)}`, 'DOUBTFUL_OPTION');
  }

  const { width, height, west, north } = tiles;
  checkSize(width, height);
  const bare = hasGround ? `the ground from ${counted(ground, 'point')} of class 2` : 'no ground';
  const gridded = groundOnly ? bare : `the highest of ${counted(used, 'point')} in each cell, and ${bare}`;
  const createRaster = (layer: 'surface' | 'ground'): Raster => ({
    name,
    format: rasters[0].format,
    layout: gridded,
    gridded,
    crs: set.crs,
    zUnit: set.zUnit,
    width,
    height,
    transform: [west * size[0], size[0], 0, (north + 1) * size[1], 0, -size[1]],
    sampleType: 'float32',
    nodata: Number.NaN,
    storage: tiles.createStorage(name, layer),
  });
  if (groundOnly) return createRaster('ground');
  return { ...createRaster('surface'), ...(hasGround && { ground: createRaster('ground') }) };
}
