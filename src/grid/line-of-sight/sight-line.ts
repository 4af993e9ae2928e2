// What is said of a sight line, and whether it lies within a view's limits.
import type { Pair } from '../../core/options/checks.js';
import { type Metric, TOLERANCE, type Viewpoint } from '../viewpoint.js';
import type { FresnelClearance } from './fresnel.js';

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

export interface PairedSightLine extends SightLine {
  /** Places in the two lists. */
  observer: number;
  target: number;
}

export const DEGREES = 180 / Math.PI;
/** An angle this many degrees outside a limit is on it, as in the sweep. */
const ANGLE_TOLERANCE = 1e-11 * DEGREES;

export function azimuthOf(metric: Metric, dx: number, dy: number): number {
  return (Math.atan2(metric[0] * dx + metric[2] * dy, metric[1] * dx + metric[3] * dy) * DEGREES + 360) % 360;
}

/** The degrees clockwise from the start of the sector. */
export const turnInSector = ({ azimuth: [start] }: Viewpoint, azimuth: number): number =>
  (((azimuth - start + ANGLE_TOLERANCE) % 360) + 360) % 360;

export const isInSector = (sight: Viewpoint, azimuth: number): boolean =>
  sight.azimuth[1] >= 360 || turnInSector(sight, azimuth) <= sight.azimuth[1] + 2 * ANGLE_TOLERANCE;

export function isWithinLimits(sight: Viewpoint, distance: number, azimuth: number, pitch: number): boolean {
  if (distance > sight.radius + TOLERANCE || distance < sight.innerRadius - TOLERANCE) return false;
  if (distance === 0) return true;
  return (
    isInSector(sight, azimuth) && pitch >= sight.pitch[0] - ANGLE_TOLERANCE && pitch <= sight.pitch[1] + ANGLE_TOLERANCE
  );
}
