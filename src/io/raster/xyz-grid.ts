// A table of x y z points that lie on a lattice, in any order. Points that are left out are nodata.
import { readExtent } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import { MB } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import type { ByteSource, Extent } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import { openTable } from '../text/table.js';
import { chooseXyzColumns, startsWithNames, type XyzColumns } from '../text/xyz-columns.js';
import { KeptRows } from './kept-rows.js';
import { checkSize, type Raster, type RasterContext, readTextChunks } from './raster.js';

/** Points, as kept between the two passes. */
interface Batch {
  extent: Extent;
  lowY: number;
  highY: number;
}

/** Evenly spaced coordinates. */
interface Axis {
  first: number;
  step: number;
  count: number;
}

const BATCH_POINTS = 1 << 14;
/** The most different values of x, or of y. Scattered points pass it early, and in little memory. */
const MAX_COORDINATES = 1 << 18;
/** The share of a step by which rounding may have moved a coordinate. */
const TOLERANCE = 0.05;
/** Any rounded points lie on some fine lattice; those of a grid fill at least this share of theirs. */
const LEAST_FILL = 0.05;

export class NotGriddedError extends SightlineError {}

function notGridded(reason: string): SightlineError {
  return new NotGriddedError(
    'UNSUPPORTED',
    `The points are not a regular grid: ${reason}. For scattered points use sightline tin, or grid them with gdal_grid.`,
  );
}

/** The first pass: keeps the points, and learns their coordinates. */
class PointStore {
  readonly xs = new Set<number>();
  readonly ys = new Set<number>();
  readonly batches: Batch[] = [];
  count = 0;
  /** Whether the file goes row by row from the south. */
  southFirst?: boolean;
  private last = [Number.NaN, Number.NaN];
  private points = new Float64Array(3 * BATCH_POINTS);
  private filled = 0;

  constructor(private readonly inputs: Inputs) {}

  add(x: number, y: number, z: number): void {
    const { last } = this;
    if (x !== last[0]) this.xs.add(x);
    if (y !== last[1]) {
      this.ys.add(y);
      if (this.count > 0) this.southFirst = (this.southFirst ?? true) && y > last[1];
    }
    last[0] = x;
    last[1] = y;
    if (this.filled === this.points.length) {
      const larger = new Float64Array(2 * this.filled);
      larger.set(this.points);
      this.points = larger;
    }
    this.points[this.filled++] = x;
    this.points[this.filled++] = y;
    this.points[this.filled++] = z;
    this.count++;
  }

  /** Passes the file's chunks on, and between them stores the points read so far. */
  async *flushBetween(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      yield chunk;
      if (this.filled >= 3 * BATCH_POINTS) await this.flush();
    }
  }

  async flush(): Promise<void> {
    if (Math.max(this.xs.size, this.ys.size) > MAX_COORDINATES) throw notGridded('too few share an x or a y');
    let [lowY, highY] = [Infinity, -Infinity];
    for (let i = 1; i < this.filled; i += 3) {
      lowY = Math.min(lowY, this.points[i]);
      highY = Math.max(highY, this.points[i]);
    }
    const extent = await this.inputs.keep([new Uint8Array(this.points.buffer, 0, 8 * this.filled)]);
    this.batches.push({ extent, lowY, highY });
    this.filled = 0;
  }
}

function findAxis(name: string, coordinates: Set<number>): Axis {
  const values = Float64Array.from(coordinates).sort();
  if (values.length < 2) throw notGridded(`they all have the same ${name}`);
  const span = values[values.length - 1] - values[0];
  // Smaller gaps are between two spellings of one coordinate.
  const noise = (span / values.length) * 1e-3;
  const gaps = values
    .slice(1)
    .map((value, i) => value - values[i])
    .filter((gap) => gap > noise)
    .sort();
  const single = gaps.filter((gap) => gap < 1.5 * gaps[0]);
  const roughStep = single.reduce((sum, gap) => sum + gap, 0) / single.length;
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / roughStep), 0);
  const step = span / steps;
  for (const value of values) {
    const place = (value - values[0]) / step;
    if (!(Math.abs(place - Math.round(place)) <= TOLERANCE))
      throw notGridded(`${name} is not evenly spaced near ${value}`);
  }
  return { first: values[0], step, count: steps + 1 };
}

const indexOn = ({ first, step }: Axis, value: number): number => Math.round((value - first) / step);

/** Writes the points that belong to a band, which starts at row `top`. */
function placePoints(points: Float64Array, band: Float64Array, top: number, [across, down]: Axis[]): void {
  for (let i = 0; i < points.length; i += 3) {
    const cell = (indexOn(down, points[i + 1]) - top) * across.count + indexOn(across, points[i]);
    const z = points[i + 2];
    if (cell < 0 || cell >= band.length || Number.isNaN(z)) continue;
    if (band[cell] !== z && !Number.isNaN(band[cell]))
      throw notGridded(`${points[i]}, ${points[i + 1]} has two heights`);
    band[cell] = z;
  }
}

/** The second pass: fills a band of rows at a time from the batches that reach it. */
async function layOut(name: string, batches: Batch[], axes: Axis[], inputs: Inputs): Promise<KeptRows> {
  const [{ count: width }, down] = axes;
  const rows = new KeptRows({ name, width, height: down.count }, inputs);
  const blocksInBand = Math.ceil(Math.min(inputs.memory / 16, 256 * MB) / 8 / rows.blockCells);
  const bandRows = Math.min(down.count, blocksInBand * rows.blockRows);
  const buffer = new Float64Array(bandRows * width);
  const bytes = new Uint8Array(batches.reduce((most, { extent }) => Math.max(most, extent.length), 0));
  for (let top = 0; top < down.count; top += bandRows) {
    const band = buffer.subarray(0, Math.min(bandRows, down.count - top) * width).fill(Number.NaN);
    for (const { extent, lowY, highY } of batches) {
      const ends = [indexOn(down, lowY), indexOn(down, highY)];
      if (Math.max(...ends) < top || Math.min(...ends) >= top + bandRows) continue;
      readExtent(extent, bytes, name);
      placePoints(new Float64Array(bytes.buffer, 0, extent.length / 8), band, top, axes);
      await yieldToEventLoop(inputs.signal);
    }
    for (let at = 0; at < band.length; at += rows.blockCells) await rows.add(band.subarray(at, at + rows.blockCells));
  }
  return rows;
}

/** The CRS that the table gives. `[x, y]` is its south-west point. */
async function findCrs(
  { isLonLat, crs }: XyzColumns,
  [x, y]: number[],
  warn: WarningHandler,
): Promise<Crs | undefined> {
  if (crs) return (await import('../text/stated-crs.js')).resolveStatedCrs(crs, [x, y], warn);
  if (!isLonLat) return undefined;
  if (x >= -180 && Math.abs(y) <= 90) return (await import('../../crs/epsg.js')).WGS84;
  warn('Its columns are named as lon/lat, but their values are not, so they are taken as x and y.', 'DOUBTFUL_CRS');
  return undefined;
}

export async function openXyzGrid(source: ByteSource, context: RasterContext): Promise<Raster> {
  const { inputs, encoding, warn } = context;
  const points = new PointStore(inputs);
  // A table that turns out to be no grid may be read as something else, which these warnings would not suit.
  const doubts: Parameters<WarningHandler>[] = [];
  const doubt: WarningHandler = (...warning) => void doubts.push(warning);
  const chunks = points.flushBetween(readTextChunks(source, context, 0.9));
  const table = await openTable(chunks, { leastColumns: 3, encoding, warn: doubt });
  const forms = 'A grid is a GeoTIFF, an Esri ASCII grid, x y z text or an SRTM tile.';
  const columns = chooseXyzColumns(table, forms, doubt);
  if (startsWithNames(table)) throw notGridded('its first column seems to name the points, and it has no header');
  const { readX, readY, readZ, zUnit } = columns;
  await table.readRows((row) => points.add(readX(row), readY(row), readZ(row)));
  await points.flush();

  const [across, up] = [findAxis('x', points.xs), findAxis('y', points.ys)];
  if (points.count < LEAST_FILL * across.count * up.count) throw notGridded('most of its cells would be empty');
  checkSize(across.count, up.count);
  const down = points.southFirst ? up : { ...up, first: up.first + (up.count - 1) * up.step, step: -up.step };
  const storage = await layOut(source.name, points.batches, [across, down], inputs);
  context.onProgress?.(1);
  for (const doubt of doubts) warn(...doubt);
  return {
    name: source.name,
    format: 'x y z text',
    width: across.count,
    height: down.count,
    transform: [across.first - across.step / 2, across.step, 0, down.first - down.step / 2, 0, down.step],
    crs: context.crsGiven ? undefined : await findCrs(columns, [across.first, up.first], warn),
    xyUnit: columns.xyUnit,
    columns: columns.description,
    zUnit,
    sampleType: storage.sampleType,
    storage,
  };
}

/** Whether a table's points lie on a lattice, which shows only once all are read. A faulty table is still an error. */
export async function isXyzGrid(source: ByteSource, context: RasterContext): Promise<boolean> {
  try {
    await openXyzGrid(source, { ...context, warn: () => {} });
    return true;
  } catch (error) {
    if (error instanceof NotGriddedError) return false;
    throw error;
  }
}
