// How a CRS's units and directions measure on the ground.
import { SightlineError } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import { EARTH_RADIUS } from '../core/units.js';
import type { Crs, GroundFrame, Projection } from './crs.js';
import type { PointMap } from './projector.js';

type Scales = Pick<GroundFrame, 'xScale' | 'yScale' | 'shear'>;

const RADIANS = Math.PI / 180;
/** A projection whose scale is within this of 1 is taken at its word. */
const SCALE_TOLERANCE = 0.01;
/** Half the span over which a projection's scale is measured, in metres. */
const STEP = 20;

/** Every ellipsoid and sphere ever used for the Earth lies within 30 km of its mean radius. */
export function isEarth({ semiMajor }: Crs['ellipsoid']): boolean {
  return Math.abs(semiMajor - EARTH_RADIUS) < 30_000;
}

/**
 * Whether a CRS is one of the Earth, as plain coordinates are taken to be. Elsewhere no air refracts a sight line.
 * @example
 * isOnEarth((await readGrid('examples/jacksboro.tif')).crs); // true
 */
export const isOnEarth = (crs: Crs | undefined): boolean => !crs || isEarth(crs.ellipsoid);

/** The radii of curvature along the meridian and across it, at a latitude in radians. */
function radiiAt({ semiMajor, semiMinor }: Crs['ellipsoid'], lat: number): { along: number; across: number } {
  const squaredEccentricity = 1 - (semiMinor / semiMajor) ** 2;
  const w = 1 - squaredEccentricity * Math.sin(lat) ** 2;
  const across = semiMajor / Math.sqrt(w);
  return { along: (across * (1 - squaredEccentricity)) / w, across };
}

function offTheMap(crs: Crs, x: number, y: number): SightlineError {
  const cause = `The point ${x},${y} lies outside what ${JSON.stringify(crs.name)} covers.`;
  return new SightlineError('INVALID_CRS', `${cause} If that is not the data's CRS, name the right one, or none.`);
}

function lonLatScales(crs: Crs, x: number, y: number): Scales {
  // A grid's last row may pass the pole by a rounding error.
  if (!(Math.abs(y * crs.unit) <= 90 + 1e-9)) throw offTheMap(crs, x, y);
  const angle = crs.unit * RADIANS;
  const { along, across } = radiiAt(crs.ellipsoid, y * angle);
  return { xScale: across * Math.abs(Math.cos(y * angle)) * angle, yScale: along * angle, shear: 0 };
}

/** Web Mercator puts the ellipsoid's latitudes through a sphere's formula, so its two scales differ. */
function webMercatorScales({ ellipsoid, unit }: Crs, { parameters }: Projection, y: number): Scales {
  const lat = Math.atan(Math.sinh((y * unit - (parameters.y_0 ?? 0)) / ellipsoid.semiMajor));
  const { along, across } = radiiAt(ellipsoid, lat);
  const angle = (unit * Math.cos(lat)) / ellipsoid.semiMajor;
  return { xScale: across * angle, yScale: along * angle, shear: 0 };
}

/** A transverse Mercator's scale is k₀ cosh(x / k₀R), R being a radius between b and a²/b. */
function isNearMeridian({ ellipsoid, unit }: Crs, { method, parameters, axes }: Projection, x: number): boolean {
  if (method !== 'tmerc' || axes) return false;
  const { k_0 = 1, x_0 = 0 } = parameters;
  const most = k_0 * Math.cosh((x * unit - x_0) / (k_0 * ellipsoid.semiMinor));
  return k_0 >= 1 - SCALE_TOLERANCE && most < 1 + 0.95 * SCALE_TOLERANCE;
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, part, i) => sum + part * b[i], 0);
const lonLatMap = async (crs: Crs): Promise<PointMap> =>
  (await (await import('./projector.js')).createProjector(crs)).toLonLat;

/** One unit of x and one of y as vectors in space. Short chords stay sound at the poles and the antimeridian. */
function axesInSpace(crs: Crs, toLonLat: PointMap, x: number, y: number): [number[], number[]] {
  const flattened = (crs.ellipsoid.semiMinor / crs.ellipsoid.semiMajor) ** 2;
  const inSpace = (dx: number, dy: number): number[] => {
    const [lon, lat] = toLonLat(x + dx, y + dy).map((degrees) => degrees * RADIANS);
    const { across } = radiiAt(crs.ellipsoid, lat);
    const ring = across * Math.cos(lat);
    return [ring * Math.cos(lon), ring * Math.sin(lon), across * flattened * Math.sin(lat)];
  };
  const step = STEP / crs.unit;
  const slope = (ahead: number[], behind: number[]): number[] => ahead.map((at, i) => (at - behind[i]) / (2 * step));
  return [slope(inSpace(step, 0), inSpace(-step, 0)), slope(inSpace(0, step), inSpace(0, -step))];
}

async function measuredScales(crs: Crs, x: number, y: number): Promise<Scales> {
  const [alongX, alongY] = axesInSpace(crs, await lonLatMap(crs), x, y);
  const yScale = Math.hypot(...alongY);
  const shear = dot(alongX, alongY) / yScale;
  const xScale = Math.sqrt(Math.hypot(...alongX) ** 2 - shear ** 2);
  if (!(xScale > 0 && yScale > 0)) throw offTheMap(crs, x, y);
  return { xScale, yScale, shear };
}

/** Whether the map's scale is near 1 in every direction: its extremes are the axes of Tissot's ellipse. */
function isTrueToScale({ xScale, yScale, shear }: Scales, unit: number): boolean {
  const [sum, difference] = [Math.hypot(xScale + yScale, shear), Math.hypot(xScale - yScale, shear)];
  return [sum + difference, sum - difference].every((axis) => Math.abs((2 * unit) / axis - 1) <= SCALE_TOLERANCE);
}

/** The true measure, or nothing where the CRS's unit serves. */
async function trueScales(crs: Crs, x: number, y: number): Promise<Scales | undefined> {
  if (crs.geographic) return lonLatScales(crs, x, y);
  const { projection } = crs;
  if (!projection || isNearMeridian(crs, projection, x)) return undefined;
  const scales =
    projection.method === 'webmerc' ? webMercatorScales(crs, projection, y) : await measuredScales(crs, x, y);
  return isTrueToScale(scales, crs.unit) ? undefined : scales;
}

export async function groundFrame(crs: Crs | undefined, x: number, y: number): Promise<GroundFrame> {
  if (!crs) return { xScale: 1, yScale: 1, shear: 0, radius: EARTH_RADIUS, rescaled: false };
  const { ellipsoid, unit } = crs;
  const radius = isEarth(ellipsoid) ? EARTH_RADIUS : (2 * ellipsoid.semiMajor + ellipsoid.semiMinor) / 3;
  const scales = await trueScales(crs, x, y);
  return { xScale: unit, yScale: unit, shear: 0, ...scales, radius, rescaled: scales !== undefined };
}

/** Where true north lies at a point of a map. */
export interface TrueNorth {
  /** Degrees clockwise from grid north, on the ground, from -180 to 180. Grid azimuth = this + true azimuth. */
  angle: number;
  /** A step of one metre toward it, in x and y. */
  step: Pair;
  /** True where the map shows the ground from below, as Krovak's does. Grid azimuth = `angle` − true azimuth. */
  mirrored: boolean;
}

/** Finds true north on a map. */
export interface Compass {
  /** Undefined at a pole, and at a point that the CRS does not cover. */
  north(point: Pair): TrueNorth | undefined;
}

function northAt(crs: Crs, toLonLat: PointMap, x: number, y: number): TrueNorth | undefined {
  const [lon, lat] = toLonLat(x, y).map((degrees) => degrees * RADIANS);
  if (!(Math.cos(lat) > 1e-12)) return undefined;
  if (crs.geographic) return { angle: 0, step: [0, 1 / lonLatScales(crs, x, y).yScale], mirrored: false };
  const east = [-Math.sin(lon), Math.cos(lon), 0];
  const north = [-Math.sin(lat) * Math.cos(lon), -Math.sin(lat) * Math.sin(lon), Math.cos(lat)];
  const [[xEast, xNorth], [yEast, yNorth]] = axesInSpace(crs, toLonLat, x, y).map((v) => [dot(v, east), dot(v, north)]);
  const area = xEast * yNorth - yEast * xNorth;
  if (!area) return undefined;
  const angle = Math.atan2(-Math.sign(area) * yEast, yNorth) / RADIANS;
  return { angle, step: [-yEast / area, xEast / area], mirrored: area < 0 };
}

/** Undefined where x and y have no known tie to the globe. It loads proj4, so make one only where it is needed. */
export async function createCompass(crs: Crs | undefined): Promise<Compass | undefined> {
  if (!crs || !(crs.geographic || crs.projection)) return undefined;
  const toLonLat = await lonLatMap(crs);
  return { north: ([x, y]) => northAt(crs, toLonLat, x, y) };
}
