// The azimuth of a geodesic. A short one is solved here, as the general solution takes longer than walking its line.
// `ends` holds, from `at` on, the longitude and latitude of one end and then of the other. Angles are degrees.
import { DEGREES } from './sight-line.js';

/** Up to this arc in radians and this flattening, the error of Simpson's rule is about that of rounding. */
const [MAX_ARC, MAX_FLATTENING] = [0.02, 0.01];
/** Under this arc the difference of two tangents has too few digits. */
const MIN_ARC = 1e-6;

const measureLag = (f: number, sine: number): number =>
  (2 - f) / (1 + Math.sqrt((1 - f) * (1 - f) + f * (2 - f) * sine * sine));

/**
 * A geodesic is a great circle between the reduced latitudes β, over a longitude ω that exceeds the true λ by
 * f sin α₀ ∫ (2 − f) / (1 + √((1 − f)² + e² sin² β)) dσ (Karney 2013, equation 8). The excess is nearly in proportion to ω,
 * so a few rounds find it. Gives NaN for a line that needs the general solution.
 */
export function solveShortAzimuth(f: number, ends: Float64Array, at: number): number {
  const lambda = (ends[at + 2] - ends[at]) / DEGREES;
  // The arc is judged by its sine, which is also small near the antipode.
  if (!(Math.abs(lambda) < 1 && Math.abs(ends[at + 3] - ends[at + 1]) < 90 && Math.abs(f) < MAX_FLATTENING)) return NaN;
  const tan1 = (1 - f) * Math.tan(ends[at + 1] / DEGREES);
  const tan2 = (1 - f) * Math.tan(ends[at + 3] / DEGREES);
  const cos1 = 1 / Math.sqrt(1 + tan1 * tan1);
  const cos2 = 1 / Math.sqrt(1 + tan2 * tan2);
  const lagAtEnds = measureLag(f, tan1 * cos1) + measureLag(f, tan2 * cos2);
  for (let omega = lambda, round = 0; round < 8; round++) {
    const east = cos2 * Math.sin(omega);
    const north = cos1 * cos2 * (tan2 - tan1 * Math.cos(omega));
    const sinArc = Math.sqrt(east * east + north * north);
    if (!(sinArc > MIN_ARC && sinArc < MAX_ARC)) break;
    const middle = (tan1 * cos1 + tan2 * cos2) / Math.sqrt(2 + 2 * Math.sqrt(1 - sinArc * sinArc));
    const excess = (f * cos1 * east * (lagAtEnds + 4 * measureLag(f, middle)) * Math.asin(sinArc)) / (6 * sinArc);
    if (Math.abs(omega - excess - lambda) <= 1e-14 * Math.abs(omega))
      return (Math.atan2(east, north) * DEGREES + 360) % 360;
    omega *= lambda / (omega - excess);
  }
  return NaN;
}

/** Loads the general solution, which gives NaN if the ends coincide. */
export async function loadAzimuthSolver(f: number): Promise<(ends: Float64Array, at: number) => number> {
  const { Geodesic } = (await import('geographiclib-geodesic')).default;
  const geodesic = new Geodesic.Geodesic(1, f);
  return (ends, at) => {
    const { a12, azi1 } = geodesic.Inverse(ends[at + 1], ends[at], ends[at + 3], ends[at + 2], Geodesic.AZIMUTH);
    return a12 ? ((azi1 as number) + 360) % 360 : NaN;
  };
}
