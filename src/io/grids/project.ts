// The steps that move cells: the options `project`, `cellSize` and `ground`. This chooses the cells; io/resample fills them.
import { option, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { formatCount, formatNumber, formatPoint } from '../../core/units.js';
import { sameCrs } from '../../crs/compare.js';
import { createLenientConverter } from '../../crs/convert.js';
import { type Crs, describeCrs } from '../../crs/crs.js';
import { groundFrame } from '../../crs/ground.js';
import { suggestPointFix } from '../../crs/points.js';
import { createProjector, type PointMap } from '../../crs/projector.js';
import { crsOf, resolveCrs } from '../../crs/resolve.js';
import type { GridHeader, GridSource } from '../../raster/grid.js';
import { boundsOf, haveSameCells, toMap } from '../../raster/transform.js';
import type { OpenGridOptions } from '../options.js';
import type { AreaFinder } from '../raster/area.js';
import { createUnwrapper, resampleSource } from '../resample/resample.js';

const RADIANS = Math.PI / 180;
/** The input's extent is found from this many steps along each edge. */
const EDGE_STEPS = 64;
/** Near a pole, columns of longitude are far finer than the data. */
const MAX_REFINEMENT = 10;
const MAX_SIDE = 2 ** 22;
/** Bare ground that covers a smaller share of the surface draws a warning. */
const ENOUGH_GROUND = 0.9;

const findMiddle = ({ transform, width, height }: GridHeader): Pair => toMap(transform, width / 2, height / 2);

/** The width and height of a grid's cells at a point, in metres on the ground. */
async function measureCells({ transform: t }: GridHeader, crs: Crs | undefined, point: Pair): Promise<Pair> {
  const { xScale, yScale, shear } = await groundFrame(crs, ...point);
  const measure = (dx: number, dy: number): number => Math.hypot(xScale * dx, shear * dx + yScale * dy);
  return [measure(t[1], t[4]), measure(t[2], t[5])];
}

function describeResampling(cells: Pair, crs: Crs | undefined): string {
  return `bilinearly from cells of ${cells.map((size) => formatNumber(size, 4)).join(' × ')} m${crs ? ` in ${describeCrs(crs)}` : ''}`;
}

/** The middle of some longitudes and latitudes. It is found in space, so that 180° and the poles are like anywhere else. */
function findMiddleOnGlobe(points: Pair[]): Pair {
  if (points.length === 1) return points[0];
  const vectors = points.map(([lon, lat]) => {
    const ring = Math.cos(lat * RADIANS);
    return [ring * Math.cos(lon * RADIANS), ring * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
  });
  const [x, y, z] = [0, 1, 2].map(
    (axis) =>
      vectors.reduce((least, v) => Math.min(least, v[axis]), 1) +
      vectors.reduce((most, v) => Math.max(most, v[axis]), -1),
  );
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** The azimuthal equidistant projection about the middle of some points, on their own datum. */
async function createLocalCrs(crs: Crs, points: Pair[]): Promise<Crs> {
  const { toLonLat } = await createProjector(crs);
  const onGlobe = points.map((point) => toLonLat(...point)).filter(([lon]) => !Number.isNaN(lon));
  if (onGlobe.length === 0) {
    const cause = `The point ${formatPoint(points[0])} lies outside what ${describeCrs(crs)} covers.`;
    throw new SightlineError(
      'INVALID_OBSERVER',
      `${cause} Give it in the input's own coordinates, or as in 46.56N,7.84E.`,
    );
  }
  const [lon, lat] = findMiddleOnGlobe(onGlobe).map((degrees) => Number(degrees.toFixed(9)));
  const lon_0 = lon - 360 * Math.round(lon / 360);
  const write = (degrees: number, signs: string): string =>
    `${Number(Math.abs(degrees).toFixed(5))}${signs[degrees < 0 ? 1 : 0]}`;
  return {
    name: `Azimuthal equidistant about ${write(lat, 'NS')} ${write(lon_0, 'EW')}`,
    ...{ geographic: false, unit: 1, ellipsoid: crs.ellipsoid, datum: crs.datum },
    projection: { method: 'aeqd', parameters: { lat_0: lat, lon_0: lon_0 - (crs.datum?.primeMeridian ?? 0) } },
  };
}

/** The west, south, east and north of a grid in another CRS. Longitudes are those nearest `near`. */
function findExtent(grid: GridHeader, convert: PointMap, crs: Crs | undefined, near: number): number[] {
  const unwrap = createUnwrapper(crs, near);
  let extent = [Infinity, Infinity, -Infinity, -Infinity];
  // Points lie a hair inside the grid, since 180° E and W are one meridian.
  const list = (steps: number): number[] =>
    Array.from({ length: steps + 1 }, (_, i) => 1e-13 + (i / steps) * (1 - 2e-13));
  const add = (columns: number[], rows: number[]): string => {
    for (const [across, down] of columns.flatMap((across) => rows.map((down) => [across, down]))) {
      const [given, y] = convert(...toMap(grid.transform, across * grid.width, down * grid.height));
      const x = unwrap(given);
      if (!Number.isNaN(x + y))
        extent = [x, y, x, y].map((at, side) => (side < 2 ? Math.min : Math.max)(at, extent[side]));
    }
    return extent.join();
  };
  add(list(EDGE_STEPS), list(1));
  // The edges bound the rest, unless the grid holds a pole or goes beyond the CRS.
  const ofEdges = add(list(1), list(EDGE_STEPS));
  if (add(list(4), list(4)) !== ofEdges) add(list(2 * EDGE_STEPS), list(2 * EDGE_STEPS));
  return extent;
}

/** Covers an extent with cells whose edges lie on multiples of their size, or with `shift` 0.5 whose centres do. */
function layCells([west, south, east, north]: number[], [dx, dy]: Pair, shift: number): GridHeader {
  const [left, top] = [Math.floor(west / dx + shift + 1e-6) - shift, Math.ceil(north / dy + shift - 1e-6) - shift];
  const [width, height] = [east / dx - left, top - south / dy].map((cells) => Math.max(1, Math.ceil(cells - 1e-6)));
  if (Math.max(width, height) <= MAX_SIDE) return { width, height, transform: [left * dx, dx, 0, top * dy, 0, -dy] };
  const cause = `The resampled terrain would have ${formatCount(width)} × ${formatCount(height)} cells, and a side may have ${formatCount(MAX_SIDE)}.`;
  throw new SightlineError('LIMIT_EXCEEDED', `${cause} Give a larger ${option('cellSize')}.`);
}

/** Later messages give the point as 0,0, so a slip in it is told here. */
function warnIfOutside(source: GridSource, crs: Crs, point: Pair, { onWarning }: OpenGridOptions): void {
  const bounds = boundsOf(source);
  if (point.every((at, axis) => at >= bounds[axis] && at <= bounds[axis + 2])) return;
  const [west, south, east, north] = bounds.map((edge) => formatNumber(edge, 10));
  const cause = `The point ${formatPoint(point)} is outside the input, which covers x ${west} to ${east} and y ${south} to ${north}.`;
  onWarning?.(`${cause} ${suggestPointFix(point, bounds, crs) ?? ''}`.trim(), 'INCOMPLETE_COVERAGE');
}

export async function projectGrid(source: GridSource, options: OpenGridOptions, area: AreaFinder): Promise<GridSource> {
  const { cellSize, onWarning } = options;
  const own = await crsOf(source);
  // No cell of longitude and latitude is square, or of one size.
  const project = options.project ?? (own?.geographic ? 'local' : undefined);
  if (project && !own) {
    const remedy = `Name its CRS, as in ${option('crs', 'EPSG:32611')}.`;
    throw new SightlineError('INVALID_CRS', `The terrain has no CRS, so it cannot be projected. ${remedy}`);
  }

  // Choose the CRS, and the point of the input at which to measure its cells.
  const isLocal = typeof project === 'string' && project.toLowerCase() === 'local';
  let [crs, focus] = [project && !isLocal ? await resolveCrs(project) : own, findMiddle(source)];
  if (own && isLocal) {
    const { points, observers = points.length } = await area.find(own, source.zUnit);
    const unwrap = createUnwrapper(own, focus[0]);
    if (observers === 1) warnIfOutside(source, own, [unwrap(points[0][0]), points[0][1]], options);
    crs = await createLocalCrs(own, observers > 0 ? points.slice(0, observers) : [focus]);
    const [x, y] = (await createLenientConverter(crs, own))(0, 0);
    const [west, south, east, north] = boundsOf(source);
    focus = [Math.min(Math.max(unwrap(x), west), east), Math.min(Math.max(y, south), north)];
  }
  const cells = await measureCells(source, own, focus);
  const isSameCrs = sameCrs(own, crs);
  if (isSameCrs && cells.every((side) => Math.abs(side / (cellSize ?? cells[0]) - 1) < 1e-9)) return source;

  // Lay square cells over the whole input.
  const convert = await createLenientConverter(own, crs, onWarning);
  const middle = convert(...focus);
  if (Number.isNaN(middle[0] + middle[1])) {
    const cause = `The terrain lies outside what ${describeCrs(crs)} covers.`;
    throw new SightlineError('INVALID_CRS', `${cause} Choose another CRS, or ${option('project', 'local')}.`);
  }
  const size = cellSize ?? Math.max(Math.min(...cells), Math.max(...cells) / MAX_REFINEMENT);
  const { xScale, yScale } = isLocal ? { xScale: 1, yScale: 1 } : await groundFrame(crs, ...middle);
  const extent = findExtent(source, convert, crs, middle[0]);
  const target = { ...layCells(extent, [size / xScale, size / yScale], isLocal ? 0.5 : 0), crs };

  const inputCrs = area.first?.crs ?? own;
  const resampled = [source.resampled, describeResampling(cells, isSameCrs ? undefined : own)]
    .filter(Boolean)
    .join(', then ');
  return {
    ...(await resampleSource(source, target, onWarning)),
    resampled,
    ...(!sameCrs(inputCrs, crs) && { inputCrs }),
    ...(source.ground && { ground: await resampleSource(source.ground, target) }),
  };
}

/** Gives a surface its bare ground, on its own cells. Ground with no CRS is taken to be in the input's. */
export async function addGround(
  surface: GridSource,
  ground: GridSource,
  options: OpenGridOptions,
): Promise<GridSource> {
  const close = async (): Promise<void> => void (await Promise.all([surface.close(), ground.close()]));
  const crs = await crsOf(surface);
  const own = (await crsOf(ground)) ?? surface.inputCrs ?? crs;
  const credit = [...new Set([surface.credit, ground.credit])].filter(Boolean).join(' ') || undefined;
  const isSameCrs = !crs || sameCrs(own, crs);
  if (isSameCrs && haveSameCells(surface, ground)) return { ...surface, credit, ground, close };

  const convert = await createLenientConverter(own, crs, options.onWarning);
  const extent = findExtent(ground, convert, crs, findMiddle(surface)[0]);
  const bounds = boundsOf(surface);
  const [across, down] = [0, 1].map((axis) => {
    const [first, last] = [bounds[axis], bounds[axis + 2]];
    return (Math.min(extent[axis + 2], last) - Math.max(extent[axis], first)) / (last - first);
  });
  if (!(across > 0 && down > 0)) {
    throw new SightlineError(
      'INVALID_INPUT',
      `The ${option('ground')} does not overlap the terrain. Check the file and its CRS.`,
    );
  }
  if (across * down < ENOUGH_GROUND) {
    const cause = `The ${option('ground')} covers about ${formatNumber(100 * across * down, 2)} % of the terrain.`;
    options.onWarning?.(`${cause} The rest has no answer.`, 'INCOMPLETE_COVERAGE');
  }
  const resampled = describeResampling(
    await measureCells(ground, own, findMiddle(ground)),
    isSameCrs ? undefined : own,
  );
  return {
    ...surface,
    credit,
    ground: { ...(await resampleSource(ground, { ...surface, inputCrs: own })), resampled },
    close,
  };
}
