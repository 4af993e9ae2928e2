// What `info` tells of every kind of input.

import { SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { sameUnit } from '../../crs/compare.js';
import { createConverter, WGS84 } from '../../crs/convert.js';
import type { Crs } from '../../crs/crs.js';
import { describeCrs } from '../../crs/crs.js';
import { isLocalGrid } from '../../crs/local-grid.js';
import type { FileInput } from '../bytes/inputs.js';
import type { InfoOptions } from './options.js';

export interface InputInfo {
  /** For people: each has a label and a value. */
  rows: [label: string, value: string][];
  /** For programs: the fields of `sightline info --json`, which depend on the kind. */
  facts: {
    kind: 'grid' | 'point cloud' | 'tin' | 'points' | 'shapes' | 'observers' | 'profile';
    [field: string]: unknown;
  };
}

/** A row without a value is left out. */
export type InfoRow = readonly [label: string, value: string | undefined | false];

export interface Description {
  rows: InfoRow[];
  facts: object;
}

/** Describes one kind of input. */
export type Describer = (input: FileInput | readonly FileInput[], options: InfoOptions) => Promise<Description>;

type Bounds = readonly [west: number, south: number, east: number, north: number];

/** A box's sides curve in lon/lat, so each is followed in this many steps. */
const SIDE_STEPS = 32;

/** The name of the unit of x and y. */
export function unitName(crs: Crs | undefined): string {
  if (crs?.geographic) return crs.unit === 1 ? 'degrees' : `× ${formatNumber(crs.unit, 9)} degrees`;
  const metres = crs?.unit ?? 1;
  return (
    Object.entries(METRES_PER_UNIT).find(([, size]) => sameUnit(size, metres))?.[0] ?? `× ${formatNumber(metres, 9)} m`
  );
}

async function lonLatBounds(
  crs: Crs,
  [west, south, east, north]: Bounds,
  warn?: WarningHandler,
): Promise<Bounds | undefined> {
  const border = Array.from({ length: SIDE_STEPS + 1 }, (_, step): Pair[] => {
    const [x, y] = [west + ((east - west) * step) / SIDE_STEPS, south + ((north - south) * step) / SIDE_STEPS];
    return [
      [x, south],
      [x, north],
      [west, y],
      [east, y],
    ];
  }).flat();
  try {
    const convert = await createConverter(crs, WGS84, warn);
    const points = border.map(([x, y]) => convert(x, y));
    const [lons, lats] = [points.map(([lon]) => lon), points.map(([, lat]) => lat)];
    const turned = lons.map((lon) => (lon < 0 ? lon + 360 : lon));
    // As in GeoJSON, a box across the antimeridian has its west above its east.
    const crosses = Math.max(...lons) - Math.min(...lons) > 180 && Math.max(...turned) - Math.min(...turned) < 180;
    const [from, to] = crosses
      ? [Math.min(...turned), Math.max(...turned) - 360]
      : [Math.min(...lons), Math.max(...lons)];
    // A lon/lat grid may count on past 180°. One that only reaches half a cell past it is left so.
    const isPast = to > 180.1 && to - from < 359;
    const wrap = (lon: number): number => (isPast && lon > 180 ? lon - 360 : lon);
    return [wrap(from), Math.min(...lats), wrap(to), Math.max(...lats)];
  } catch (error) {
    if (!(error instanceof SightlineError)) throw error;
    warn?.(`The bounds cannot be given in lon/lat. ${error.message}`, 'DOUBTFUL_CRS');
    return undefined;
  }
}

/** The CRS, the unit of x and y, and the bounds in both that CRS and lon/lat. */
export async function describePlace(crs: Crs | undefined, bounds: Bounds, warn?: WarningHandler): Promise<Description> {
  const lonLat = crs && !isLocalGrid(crs) ? await lonLatBounds(crs, bounds, warn) : undefined;
  const show = (box: Bounds, decimals: number): string => {
    const [west, south, east, north] = box.map((value) => Number(value.toFixed(decimals)));
    return `${west},${south} to ${east},${north}`;
  };
  return {
    rows: [
      ['CRS', crs ? describeCrs(crs) : 'none, so a unit of x and y counts as a metre'],
      ['Bounds', `${show(bounds, crs?.geographic ? 6 : 3)} (${unitName(crs)})`],
      ['In lon/lat', lonLat && show(lonLat, 6)],
    ],
    facts: {
      crs: crs ? { name: crs.name, epsg: crs.epsg ?? null } : null,
      xyUnit: unitName(crs),
      bounds,
      lonlatBounds: lonLat ?? null,
    },
  };
}

export const joinDescriptions = (parts: readonly Description[]): Description => ({
  rows: parts.flatMap(({ rows }) => rows),
  facts: Object.assign({}, ...parts.map(({ facts }) => facts)),
});
