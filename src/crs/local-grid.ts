import type { Crs } from './crs.js';

/** True for a site's own grid, such as a `LOCAL_CS`, which has a unit but no place on the Earth. */
export const isLocalGrid = (crs: Crs): boolean => !crs.geographic && !crs.projection && !crs.datum;
