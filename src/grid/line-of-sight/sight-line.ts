// Judges one sight line by walking it. The definitions are the viewshed's, so the two agree.
import type { Pair } from '../../core/options/checks.js';
import type { GridHeader } from '../../raster/grid.js';
import { centreOf } from '../observers/options.js';
import { type Metric, TOLERANCE, type Viewpoint } from '../viewpoint.js';
import { forEachCrossing, squaredDistance } from './crossings.js';
import { CLEAR_RATIO, type FresnelClearance } from './fresnel.js';
import type { Heights } from './height-tiles.js';

export interface Obstruction {
  /** In the grid's coordinates. */
  position: Pair;
  /** From the observer. */
  distance: number;
  elevation: number;
}

/** Lengths are metres, and angles degrees. */
export interface SightLine {
  /** Whether the viewshed has 1 at the target. */
  visible: boolean;
  /** False when the radius, azimuth or pitch leaves the target out. It is then not visible, whatever the ground does. */
  withinLimits: boolean;
  /** The centres of the two cells. */
  from: Pair;
  to: Pair;
  distance: number;
  /** Clockwise from grid north. */
  azimuth: number;
  /** Clockwise from true north, of the geodesic at the observer. Null without a CRS, or if the line has no length. */
  trueAzimuth: number | null;
  /** Above the horizontal at the observer. */
  pitch: number;
  observerElevation: number;
  targetElevation: number;
  /** The least height of the line above the ground between its ends, negative if below; null if there is no ground. */
  clearance: number | null;
  /** The nearest ground that hides the target. */
  obstruction: Obstruction | null;
  /** The least target height that shows: 0 where the ground does. */
  targetHeightNeeded: number;
  /** Only with a `frequency`. */
  fresnel?: FresnelClearance;
  /** Only with `snap`: how far the observer moved. */
  snapDistance?: number;
}

/** A line as far as the ground straight under it tells: it lacks its true azimuth, and the Fresnel zone's sides. */
export interface JudgedLine {
  line: SightLine;
  /** The target's height above the eye, after curvature has lowered it. */
  rise: number;
  /** How much of the line is over nodata, and over what may be the sea bed. */
  nodataShare: number;
  seaBedShare: number;
}

/** One point of a line's profile, in true elevations. The ground is NaN over a void. */
export type ProfilePoint = [distance: number, ground: number, sightLine: number, fresnelRadius: number];

/** What lines are drawn over. The heights along the line must have been fetched. */
export interface Landscape {
  grid: GridHeader;
  surface: Heights;
  ground: Heights;
  /** In metres; 0 for light. */
  wavelength: number;
}

/** Polders lie above this many metres. */
const SEA_BED = -10;
const DEGREES = 180 / Math.PI;
/** An angle this many degrees outside a limit is on it, as in the sweep. */
const HAIR = 1e-11 * DEGREES;

export function azimuthOf(metric: Metric, dx: number, dy: number): number {
  return (Math.atan2(metric[0] * dx + metric[2] * dy, metric[1] * dx + metric[3] * dy) * DEGREES + 360) % 360;
}

/** The degrees clockwise from the start of the sector. */
export const turnInSector = ({ azimuth: [start] }: Viewpoint, azimuth: number): number =>
  (((azimuth - start + HAIR) % 360) + 360) % 360;

export const isInSector = (sight: Viewpoint, azimuth: number): boolean =>
  turnInSector(sight, azimuth) <= sight.azimuth[1] + 2 * HAIR;

function isWithinLimits(
  sight: Viewpoint,
  { distance, azimuth, pitch }: Pick<SightLine, 'distance' | 'azimuth' | 'pitch'>,
): boolean {
  if (distance > sight.radius + TOLERANCE || distance < sight.innerRadius - TOLERANCE) return false;
  if (distance === 0) return true;
  return isInSector(sight, azimuth) && pitch >= sight.pitch[0] - HAIR && pitch <= sight.pitch[1] + HAIR;
}

/** `target` is a cell that is not a void. A `profile` is filled with the points between the ends. */
export function judgeLine(land: Landscape, sight: Viewpoint, target: Pair, profile?: ProfilePoint[]): JudgedLine {
  const { column, row, eye, drop, metric, targetElevation } = sight;
  const { grid, surface, wavelength } = land;
  const [dx, dy] = [target[0] - column, target[1] - row];
  const squared = squaredDistance(metric, dx, dy);
  const distance = Math.sqrt(squared);
  const base = land.ground.at(...target);
  const targetHeight = targetElevation === undefined ? sight.targetHeight : targetElevation - base;
  // Heights are measured from the eye, after curvature has lowered them.
  const foot = base - drop * squared - eye;
  const rise = foot + targetHeight;
  const slant = Math.hypot(distance, rise);
  const lowered = (x: number, y: number): number =>
    surface.at(column + x, row + y) - drop * squaredDistance(metric, x, y) - eye;
  const elevationOf = (height: number, along: number): number => height + eye + drop * squared * along * along;
  const least = { clearance: Infinity, ratio: Infinity, ratioAlong: 0, blockedAlong: Infinity };
  const counts = { all: 0, nodata: 0, belowZero: 0, deep: 0, submerged: 0 };
  let horizon = -Infinity;
  let obstruction: Obstruction | null = null;

  forEachCrossing(sight, [dx, dy], (along, x, y, nextX, nextY, share) => {
    const height = share === 0 ? lowered(x, y) : lowered(x, y) * (1 - share) + lowered(nextX, nextY) * share;
    const clearance = along * rise - height;
    const zone = wavelength && Math.sqrt(wavelength * slant * along * Math.max(1 - along, 0));
    profile?.push([along * distance, elevationOf(height, along), elevationOf(along * rise, along), zone]);
    counts.all++;
    if (Number.isNaN(height)) counts.nodata++;
    else if (elevationOf(height, along) < -TOLERANCE) {
      counts.belowZero++;
      if (elevationOf(height, along) < SEA_BED) counts.deep++;
      if (clearance > 0 && eye > 0 && elevationOf(along * rise, along) < 0) counts.submerged++;
    }
    if (height / along > horizon) horizon = height / along;
    if (clearance < least.clearance) least.clearance = clearance;
    if (zone > 0 && clearance / zone < least.ratio) [least.ratio, least.ratioAlong] = [clearance / zone, along];
    if (along < least.blockedAlong && height / along - foot - targetHeight > TOLERANCE) {
      least.blockedAlong = along;
      const position = centreOf(grid, column + x + share * (nextX - x), row + y + share * (nextY - y));
      obstruction = { position, distance: along * distance, elevation: elevationOf(height, along) };
    }
  });

  const aim = { distance, azimuth: azimuthOf(metric, dx, dy), pitch: Math.atan2(rise, distance) * DEGREES };
  const withinLimits = isWithinLimits(sight, aim);
  const line: SightLine = {
    visible: withinLimits && obstruction === null,
    withinLimits,
    from: centreOf(grid, column, row),
    to: centreOf(grid, ...target),
    ...aim,
    trueAzimuth: null,
    observerElevation: eye,
    targetElevation: targetElevation ?? base + targetHeight,
    clearance: least.clearance < Infinity ? least.clearance : null,
    obstruction,
    targetHeightNeeded: horizon - foot > TOLERANCE ? horizon - foot : 0,
  };
  if (wavelength > 0) {
    // The clearance is vertical, and the zone is measured square to the line.
    const ratio = (least.ratio * distance) / slant;
    line.fresnel =
      least.ratio < Infinity
        ? { ratio, distance: least.ratioAlong * distance, offset: 0, clear: ratio >= CLEAR_RATIO }
        : { ratio: null, distance: null, offset: null, clear: true };
  }
  const all = counts.all || 1;
  // Shallow ground may be a polder, so it counts only if water there would block the line.
  const seaBed = counts.submerged > 0 ? counts.belowZero : counts.deep;
  return { line, rise, nodataShare: counts.nodata / all, seaBedShare: seaBed / all };
}
