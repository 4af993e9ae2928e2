import type { Crs } from './crs.js';
import { usualCrs } from './epsg.js';

/** The geographic, projected or compound CRS with this code, if there is one. */
export async function crsFromCode(code: number): Promise<Crs | undefined> {
  return usualCrs(code) ?? (await import('./registry.js')).findCrs(code);
}
