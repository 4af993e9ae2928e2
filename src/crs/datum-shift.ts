// Between longitude and latitude on a datum and on WGS 84, by the Helmert shifts that EPSG lists for each area.
import type { WarningHandler } from '../core/warnings.js';
import { sameEllipsoid } from './compare.js';
import type { Crs } from './crs.js';
import { describeCrs, invalidCrs } from './crs.js';
import { WGS84 } from './epsg.js';
import { isEarth } from './ground.js';
import { ellipsoidTerms, type PointMap, proj4Maps, wrapLongitude } from './projector.js';
import { findRows } from './rows.js';

interface AreaShift {
  /** West, south, east and north. West exceeds east across the antimeridian. */
  area: number[];
  maps: [toWgs84: PointMap, fromWgs84: PointMap];
}

const WORLD = [-180, -90, 180, 90];
/** A shift still serves this many degrees outside its area. */
const AREA_MARGIN = 0.5;
const unchanged: PointMap = (lon, lat) => [lon, lat];

async function areaShift(crs: Crs, area: number[], helmert: number[]): Promise<AreaShift> {
  if (sameEllipsoid(crs, WGS84) && !helmert.some(Boolean)) return { area, maps: [unchanged, unchanged] };
  const own = `+proj=longlat ${ellipsoidTerms(crs.ellipsoid)} +towgs84=${helmert.join()}`;
  return { area, maps: await proj4Maps(own, '+proj=longlat +datum=WGS84') };
}

/** The datum's shifts, best first. */
async function findShifts(crs: Crs): Promise<AreaShift[]> {
  const { epsg, toWgs84 } = crs.datum ?? {};
  if (toWgs84 && toWgs84.length !== 3 && toWgs84.length !== 7) {
    const cause = `The shift to WGS 84 of ${describeCrs(crs)} must have three numbers or seven, not ${toWgs84.length}.`;
    throw invalidCrs(cause, 'Correct its TOWGS84, or name another CRS for the data.');
  }
  if (toWgs84) return [await areaShift(crs, WORLD, toWgs84)];
  return Promise.all((await listedShifts(epsg)).map(([area, helmert]) => areaShift(crs, area, helmert)));
}

/** The area and the parameters of each shift that EPSG lists for a datum. */
async function listedShifts(epsg: number | undefined): Promise<number[][][]> {
  if (epsg === WGS84.epsg) return [[WORLD, []]];
  const rows = findRows((await import('./tables/shifts.js')).SHIFTS, `\n${epsg}|`);
  return rows.map(([, ...fields]) => fields.map((field) => field.split(' ').map(Number)));
}

/** About the most that a unit of each parameter moves a point, in metres. */
const METRES_PER_PARAMETER = [1, 1, 1, 31, 31, 31, 6.4];

/** Whether a CRS states a shift that is a metre or more from each of EPSG's, so that its code alone would move it. */
export async function hasOwnShift({ datum }: Crs): Promise<boolean> {
  const stated = datum?.toWgs84;
  if (!stated) return false;
  const gapTo = (listed: number[]): number =>
    Math.hypot(...METRES_PER_PARAMETER.map((metres, i) => metres * ((stated[i] ?? 0) - (listed[i] ?? 0))));
  return (await listedShifts(datum.epsg)).every(([, helmert]) => gapTo(helmert) >= 1);
}

function degreesOutside([west, south, east, north]: number[], lon: number, lat: number): number {
  const halfWidth = (east - west + (west > east ? 360 : 0)) / 2;
  return Math.max(0, Math.abs(wrapLongitude(lon - west - halfWidth)) - halfWidth, south - lat, lat - north);
}

/** The best shift whose area holds the point, or else the nearest. */
function shiftAt(shifts: AreaShift[], lon: number, lat: number): AreaShift {
  return shifts.reduce((best, shift) =>
    degreesOutside(shift.area, lon, lat) < degreesOutside(best.area, lon, lat) ? shift : best,
  );
}

function missingShift(crs: Crs): string {
  const start = `No datum shift to WGS 84 is known for ${describeCrs(crs)}`;
  if (!isEarth(crs.ellipsoid)) {
    return `${start}, which is not on the Earth: longitudes and latitudes are its own body's.`;
  }
  const error = sameEllipsoid(crs, WGS84) ? 'a few metres or more' : 'hundreds of metres';
  return `${start}, so longitudes and latitudes may be off by ${error}.`;
}

export async function createDatumShift(
  crs: Crs,
  direction: 'toWgs84' | 'fromWgs84',
  onWarning?: WarningHandler,
): Promise<PointMap> {
  const shifts = await findShifts(crs);
  if (shifts.length === 0) {
    onWarning?.(missingShift(crs), 'APPROXIMATE');
    return unchanged;
  }
  const index = direction === 'toWgs84' ? 0 : 1;
  let warned = false;
  return (lon, lat) => {
    const { area, maps } = shiftAt(shifts, lon, lat);
    if (!warned && maps[index] !== unchanged && degreesOutside(area, lon, lat) > AREA_MARGIN) {
      warned = true;
      onWarning?.(
        `No datum shift is known there for ${describeCrs(crs)}, so that of the nearest area is used.`,
        'APPROXIMATE',
      );
    }
    return maps[index](lon, lat);
  };
}
