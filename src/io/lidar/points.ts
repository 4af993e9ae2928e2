// Streams the points of several clouds, and says what the clouds have in common.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { type RunOptions, yieldToEventLoop } from '../../core/run.js';
import { formatPoint } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { sameCrs } from '../../crs/compare.js';
import { type Crs, describeCrs } from '../../crs/crs.js';
import { invalid, viewOf } from '../bytes/byte-source.js';
import type { PointCloud, Raster, RasterMetadata } from '../raster/raster.js';
import { readPart } from './header.js';
import { BATCH_BYTES, type Batch, type Box, overlaps } from './records.js';

export const GROUND = 2;
/** Stands for the class of a point that is flagged as withheld. */
export const WITHHELD = 256;
/** True for low noise, high noise and withheld points. */
export const isLeftOut = (kind: number): boolean => kind === 7 || kind === 18 || kind === WITHHELD;

/** Takes a point, in the file's units, and its class. */
type PointVisitor = (x: number, y: number, z: number, kind: number) => void;

export interface CloudSet extends Pick<RasterMetadata, 'crs' | 'zUnit'> {
  clouds: PointCloud[];
  /** The metres in a unit of x, and of y. */
  metres: [number, number];
  /** The points in a square metre, going by each file's bounds. */
  density: number;
}

export const getBounds = ({ min, max }: PointCloud): Box => [min[0], min[1], max[0], max[1]];

function measureUnits(crs: Crs | undefined, clouds: PointCloud[]): [number, number] {
  if (!crs?.geographic) return [crs?.unit ?? 1, crs?.unit ?? 1];
  const latitudes = clouds.flatMap(({ min, max }) => [min[1] * crs.unit, max[1] * crs.unit]).sort((a, b) => a - b);
  const middle = (latitudes[0] + latitudes[latitudes.length - 1]) / 2;
  const metres = (crs.unit * crs.ellipsoid.semiMajor * Math.PI) / 180;
  return [metres * Math.cos((middle * Math.PI) / 180), metres];
}

/** Checks that the files agree. One that states no CRS or unit takes that of the others. */
export function joinClouds(rasters: readonly Raster[], warn?: WarningHandler): CloudSet {
  const grid = rasters.find(({ cloud }) => !cloud);
  if (grid) throw invalid(`${grid.name} is a grid, and cannot be joined to a point cloud.`, 'Give one kind alone.');
  const [placed, measured] = [rasters.find(({ crs }) => crs), rasters.find(({ zUnit }) => zUnit)];
  const [crs, zUnit] = [placed?.crs, measured?.zUnit];
  for (const other of rasters) {
    if (other.crs && !sameCrs(other.crs, crs)) {
      const cause = `${other.name} is in ${describeCrs(other.crs)}, but ${placed?.name} in ${describeCrs(crs)}.`;
      throw invalid(cause, `Reproject one with PDAL, or if one is mislabelled, pass ${option('crs')}.`);
    }
    if (other.zUnit && other.zUnit !== zUnit) {
      const cause = `${other.name} has heights in ${other.zUnit}, but ${measured?.name} in ${zUnit}.`;
      throw invalid(cause, `Convert one with PDAL, or if one is mislabelled, pass ${option('zUnit')}.`);
    }
  }
  const unplaced = crs && rasters.find((raster) => !raster.crs);
  if (unplaced) warn?.(`${unplaced.name} states no CRS, so that of ${placed?.name} is assumed.`, 'DOUBTFUL_CRS');
  const unmeasured = zUnit && zUnit !== 'm' && rasters.find((raster) => !raster.zUnit);
  if (unmeasured) warn?.(`${unmeasured.name} states no unit of height, so ${zUnit} is assumed.`, 'DOUBTFUL_CRS');

  const clouds = rasters.flatMap(({ cloud }) => (cloud?.count ? cloud : []));
  if (clouds.length === 0) throw invalid(`${rasters[0].name} holds no points.`);
  const metres = measureUnits(crs, clouds);
  let [count, area] = [0, 0];
  for (const cloud of clouds) {
    count += cloud.count;
    area += Math.abs((cloud.max[0] - cloud.min[0]) * metres[0] * (cloud.max[1] - cloud.min[1]) * metres[1]);
  }
  return { clouds, crs, zUnit, metres, density: count / Math.max(area, 1) };
}

/** The least round size, in metres, at which a cell holds four points on average, so that few cells hold none. */
export function suggestCellSize({ density }: CloudSet): number {
  const least = Math.sqrt(4 / density);
  const power = 10 ** Math.floor(Math.log10(least));
  return Number((([1, 2, 5].find((step) => step * power >= least) ?? 10) * power).toPrecision(1));
}

async function* readPlainBatches({ source, pointsAt, count, recordBytes }: PointCloud): AsyncGenerator<Batch> {
  const step = Math.floor(((source.remote ? 8 : 1) * BATCH_BYTES) / recordBytes);
  for (let first = 0; first < count; first += step) {
    const size = Math.min(step, count - first);
    const records = await readPart(source, pointsAt + first * recordBytes, size * recordBytes, 'its points');
    yield { records, done: (first + size) / count };
  }
}

function visitRecords(cloud: PointCloud, records: Uint8Array, visit: PointVisitor): void {
  const { recordBytes, pointFormat, min, max } = cloud;
  const [[scaleX, scaleY, scaleZ], [offsetX, offsetY, offsetZ]] = [cloud.scale, cloud.offset];
  // LAZ has no checksum, so a point far outside the stated bounds is the one sign of damage. Writers round the bounds.
  const slack = 0.05 * Math.max(max[0] - min[0], max[1] - min[1]) + Math.abs(scaleX) + Math.abs(scaleY);
  const [west, south, east, north] = [min[0] - slack, min[1] - slack, max[0] + slack, max[1] + slack];
  const view = viewOf(records);
  for (let at = 0; at < records.length; at += recordBytes) {
    const x = view.getInt32(at, true) * scaleX + offsetX;
    const y = view.getInt32(at + 4, true) * scaleY + offsetY;
    const flags = records[at + 15];
    const isWithheld = flags & (pointFormat < 6 ? 128 : 4);
    const kind = isWithheld ? WITHHELD : pointFormat < 6 ? flags & 31 : records[at + 16];
    if ((x < west || x > east || y < south || y > north) && !isLeftOut(kind)) {
      throw new SightlineError(
        'INVALID_INPUT',
        `It has a point at ${formatPoint([x, y])}, outside the bounds in its header. Download it again, ` +
          'or if only the header is wrong, write it again with pdal translate.',
      );
    }
    visit(x, y, view.getInt32(at + 8, true) * scaleZ + offsetZ, kind);
  }
}

interface ReadOptions extends RunOptions {
  /** Files and COPC nodes outside it are not read. Points outside it may still come. */
  box?: Box;
  afterBatch?(): Promise<void>;
}

export async function readPoints(all: PointCloud[], visit: PointVisitor, options: ReadOptions): Promise<void> {
  const { box, signal, onProgress, afterBatch } = options;
  const clouds = all.filter((cloud) => !box || overlaps(box, getBounds(cloud)));
  const total = clouds.reduce((sum, { count }) => sum + count, 0);
  let before = 0;
  for (const cloud of clouds) {
    await withFileName(cloud.source.name, async () => {
      const batches = cloud.laszip ? (await import('./laz.js')).readLazBatches(cloud, box) : readPlainBatches(cloud);
      for await (const { records, done } of batches) {
        visitRecords(cloud, records, visit);
        await afterBatch?.();
        onProgress?.((before + done * cloud.count) / total);
        await yieldToEventLoop(signal);
      }
    });
    before += cloud.count;
  }
}
