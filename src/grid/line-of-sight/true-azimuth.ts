// The azimuth of a geodesic. A short one is solved here, as the general solution takes longer than walking its line.
import type { Crs } from '../../crs/crs.js';
import { DEGREES } from './sight-line.js';

/** All in degrees. NaN if the points coincide. */
type AzimuthSolver = (lon1: number, lat1: number, lon2: number, lat2: number) => number;

/** Up to this arc in radians and this flattening, the error of Simpson's rule is below that of rounding. */
const [MAX_ARC, MAX_FLATTENING] = [0.02, 0.01];

/**
 * A geodesic is a great circle between the reduced latitudes β, over a longitude ω that exceeds the true λ by
 * f sin α₀ ∫ (2 − f) / (1 + √((1 − f)² + e² sin² β)) dσ (Karney 2013, equation 8). Each round of that gains a factor f.
 */
export async function createAzimuthSolver({ semiMajor, semiMinor }: Crs['ellipsoid']): Promise<AzimuthSolver> {
  const { Geodesic } = (await import('geographiclib-geodesic')).default;
  const f = 1 - semiMinor / semiMajor;
  const general = new Geodesic.Geodesic(semiMajor, f);
  const lag = (sine: number): number => (2 - f) / (1 + Math.sqrt((1 - f) * (1 - f) + f * (2 - f) * sine * sine));
  return (lon1, lat1, lon2, lat2) => {
    const tan1 = (1 - f) * Math.tan(lat1 / DEGREES);
    const tan2 = (1 - f) * Math.tan(lat2 / DEGREES);
    const cos1 = 1 / Math.sqrt(1 + tan1 * tan1);
    const cos2 = 1 / Math.sqrt(1 + tan2 * tan2);
    const lambda = (lon2 - lon1) / DEGREES;
    for (let omega = lambda; Math.abs(f) < MAX_FLATTENING; ) {
      const east = cos2 * Math.sin(omega);
      const north = cos1 * cos2 * (tan2 - tan1 * Math.cos(omega));
      const sinArc = Math.sqrt(east * east + north * north);
      // The sine is also small near the antipode, and loses its digits over a few metres.
      if (!(sinArc > 1e-5 && sinArc < MAX_ARC && Math.abs(lambda) < 1 && Math.abs(lat2 - lat1) < 90)) break;
      const middle = (tan1 * cos1 + tan2 * cos2) / Math.sqrt(2 + 2 * Math.sqrt(1 - sinArc * sinArc));
      const meanLag = (lag(tan1 * cos1) + 4 * lag(middle) + lag(tan2 * cos2)) / 6;
      const next = lambda + (f * cos1 * east * meanLag * Math.asin(sinArc)) / sinArc;
      if (Math.abs(next - omega) <= 1e-14 * Math.abs(omega)) return (Math.atan2(east, north) * DEGREES + 360) % 360;
      omega = next;
    }
    const { a12, azi1 } = general.Inverse(lat1, lon1, lat2, lon2, Geodesic.AZIMUTH);
    return a12 ? ((azi1 as number) + 360) % 360 : NaN;
  };
}
