// What `sightline info` tells of every kind of input.

import { SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import { createConverter, WGS84 } from '../../crs/convert.js';
import type { Crs } from '../../crs/crs.js';
import { isLocalGrid } from '../../crs/local-grid.js';
import { describeCrs, sameUnit } from '../../crs/resolve.js';
import type { Description, Reporter } from '../reporter.js';
import type { TerrainFlags } from '../terrain.js';

/** Describes one kind of input. For any other kind it throws an `UNSUPPORTED` error, and the next is tried. */
export type Describer = (paths: string[], flags: TerrainFlags, reporter: Reporter) => Promise<Description>;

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
  reporter: Reporter,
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
    const convert = await createConverter(crs, WGS84, reporter.warn);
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
    reporter.warn(`The bounds cannot be given in lon/lat. ${error.message}`);
    return undefined;
  }
}

/** The CRS, the unit of x and y, and the bounds in both that CRS and lon/lat. */
export async function describePlace(crs: Crs | undefined, bounds: Bounds, reporter: Reporter): Promise<Description> {
  const lonLat = crs && !isLocalGrid(crs) ? await lonLatBounds(crs, bounds, reporter) : undefined;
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
