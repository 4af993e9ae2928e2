import type { Pair } from '../../core/options/checks.js';
import type { ZUnit } from '../../core/units.js';
import type { Calendar } from '../../profile/calendar.js';
import type { Profile } from '../../profile/profile.js';
import type { GridOrigin } from '../../raster/source.js';

/** A profile, with what its file says of it. */
export interface LoadedProfile extends Profile, Pick<GridOrigin, 'credit' | 'resampled'> {
  x: Float64Array;
  heights: Float64Array;
  format: 'table' | 'gpx' | 'kml' | 'geojson' | 'grid';
  /** What to call x and the heights, as on a chart's axes. */
  names: { x: string; heights: string };
  /** The unit of the heights, if it is known. They are never converted. */
  zUnit?: ZUnit;
  /** The unit of length that each axis is in, such as `km` or `us-ft`, where the file states one. */
  units?: { x?: string; heights?: string };
  /** What else the file holds: the headings of other columns, or a track's waypoints. */
  unused?: string[];
  /** True where the file has its newest row first. The vertices still run from the oldest. */
  reversed?: boolean;
  /** Given where x is time. */
  calendar?: Calendar;
  /** Each x as it was typed, where x is time. */
  dates?: string[];
  /** The first and last points of a line across a grid, in the grid's coordinates. */
  ends?: [Pair, Pair];
  /** The refraction that such a line's curvature used. */
  refraction?: number;
}
