// What a job on grids checks about its terrain before it starts.
import { option, SightlineError } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import type { PointInput } from '../core/options/types.js';
import { formatLength, formatNumber, formatPoint } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';
import { sameCrs } from '../crs/compare.js';
import type { Crs, CrsInput } from '../crs/crs.js';
import type { PointOptions } from '../crs/points.js';
import { resolveCrs } from '../crs/resolve.js';
import { checkGrid, type Grid, type GridHeader, type GridSource } from '../raster/grid.js';
import { haveSameCells, toCells, toMap, warnIfDegrees } from '../raster/transform.js';
import { measureCell, type Viewpoint } from './viewpoint.js';

/** What ends a warning that much of a view or a line lies over nodata or the sea bed. */
export const SEA_REMEDY = `If that is sea, add ${option('seaLevel', 0)}.`;

function describeCells({ width, height, transform: t }: GridHeader): string {
  return `${width} × ${height} cells of ${formatNumber(t[1], 8)} × ${formatNumber(Math.abs(t[5]), 8)} from ${t[0]},${t[3]}`;
}

/** Gives an analysis the terrain's own `ground`, unless its options name another. */
export function withOwnGround<T extends { ground?: Grid | GridSource }>(terrain: Grid | GridSource, options: T): T {
  return terrain?.ground && options && !options.ground ? { ...options, ground: terrain.ground } : options;
}

/** Checks a terrain and its bare ground, if any, and gives their CRS. */
export async function checkTerrain(
  terrain: Grid | GridSource,
  ground: Grid | GridSource | undefined,
): Promise<Crs | undefined> {
  checkGrid(terrain);
  const crs = terrain.crs ? await resolveCrs(terrain.crs) : undefined;
  if (!ground) return crs;
  checkGrid(ground);
  const remedy = `Give its file as ${option('ground')} to openGrid or readGrid, which resample it onto the terrain's cells.`;
  if (!haveSameCells(terrain, ground)) {
    const cells = `The ground has ${describeCells(ground)}, but the terrain has ${describeCells(terrain)}.`;
    throw new SightlineError('INVALID_INPUT', `${cells} ${remedy}`);
  }
  const groundCrs = ground.crs ? await resolveCrs(ground.crs) : undefined;
  if (crs && groundCrs && !sameCrs(crs, groundCrs)) {
    throw new SightlineError(
      'INVALID_CRS',
      `The ground is in ${groundCrs.name}, but the terrain in ${crs.name}. ${remedy}`,
    );
  }
  return crs;
}

/** On a terrain that was projected from degrees, warns of points that are likelier degrees than metres from its middle. */
export async function warnOfUnplacedPoints(
  terrain: Grid | GridSource,
  points: PointInput[],
  { lonlat, latlon, onWarning }: PointOptions & { onWarning?: WarningHandler },
): Promise<void> {
  if (!onWarning || lonlat || latlon || !terrain.inputCrs?.geographic) return;
  const crs = await resolveCrs(terrain.crs as CrsInput);
  if (crs.geographic) return;
  const convert = await (await import('../crs/convert.js')).createLenientConverter(terrain.inputCrs, crs);
  for (const point of points.filter((point) => Array.isArray(point) && point.some(Boolean)) as Pair[]) {
    const [column, row] = toCells(terrain.transform, ...convert(...point));
    if (Math.abs(point[0]) <= 360 && column >= 0 && column <= terrain.width && row >= 0 && row <= terrain.height) {
      const cause = `The terrain is projected, so the point ${formatPoint(point)} is taken to be in ${crs.name}.`;
      onWarning(`${cause} If it is longitude,latitude, add ${option('lonlat')}.`, 'DOUBTFUL_CRS');
    }
  }
}

/**
 * On a lon/lat grid a straight line is not the shortest way. At azimuth a and latitude φ it bends by
 * tan φ · sin a · (1 + cos² a) / R, so over a length d its middle lies d² / 8 times that to the side.
 */
export function warnOfBentSightLines(
  sight: Pick<Viewpoint, 'column' | 'row' | 'window' | 'metric' | 'frame' | 'radius'>,
  grid: GridHeader,
  crs: Crs | undefined,
  warn: WarningHandler,
): void {
  const { column, row, window, metric } = sight;
  if (!crs) warnIfDegrees(grid, warn);
  if (!crs?.geographic) return;
  const latitude = (toMap(grid.transform, column + 0.5, row + 0.5)[1] * crs.unit * Math.PI) / 180;
  const bend = Math.abs(Math.tan(latitude)) / sight.frame.radius / 8;
  let worst = 0;
  for (const dx of [window.column - column, window.column + window.width - 1 - column]) {
    for (const dy of [window.row - row, window.row + window.height - 1 - row]) {
      const [right, up] = [metric[0] * dx + metric[2] * dy, metric[1] * dx + metric[3] * dy];
      const corner = Math.hypot(right, up) || 1;
      const length = Math.min(corner, sight.radius);
      worst = Math.max(worst, length ** 2 * bend * Math.abs(right / corner) * (1 + (up / corner) ** 2));
    }
  }
  if (worst <= Math.min(...measureCell(metric))) return;
  const orLess = window.width * window.height > 1 ? `, or give a smaller ${option('radius')}` : '';
  warn(
    `On this lon/lat grid the longest sight lines stray up to ${formatLength(Number(worst.toPrecision(2)))} sideways, ` +
      `which is more than a cell. Add ${option('project', 'local')}${orLess}.`,
    'APPROXIMATE',
  );
}
