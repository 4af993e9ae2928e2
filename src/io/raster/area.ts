// Where a job needs terrain: the options `around` and `radius`, for the sources and steps that ask.
import type { Pair } from '../../core/options/checks.js';
import type { ZUnit } from '../../core/units.js';
import type { Crs } from '../../crs/crs.js';
import type { AreaOptions } from '../options.js';

/** The ground within `radius` metres of any point. Infinity is all of it; 0 is the lines between the points. */
export interface JobArea {
  /** None if the job gave none. */
  points: Pair[];
  radius: number;
  /** How many of the points, from the first, are observers. Default: all. */
  observers?: number;
}

export class AreaFinder {
  /** The first answer. Its CRS is the one that points given as two numbers are in. */
  first?: { crs: Crs | undefined; area: Promise<JobArea> };

  constructor(private readonly options: AreaOptions) {}

  /** Gives the area with its points in `crs`. The first call must name the input's own CRS. */
  async find(crs: Crs | undefined, zUnit?: ZUnit): Promise<JobArea> {
    this.first ??= { crs, area: this.place(crs, zUnit) };
    const [from, area] = [this.first.crs, await this.first.area];
    if (!from || !crs || from === crs) return area;
    const convert = await (await import('../../crs/convert.js')).createConverter(from, crs);
    return { ...area, points: area.points.map((point) => convert(...point)) };
  }

  private async place(crs: Crs | undefined, zUnit?: ZUnit): Promise<JobArea> {
    const { around, radius = Infinity } = this.options;
    if (typeof around === 'function') return around({ crs, zUnit });
    // One point may stand alone.
    const points = (Array.isArray(around) && typeof around[0] !== 'number' ? around : around ? [around] : []) as Pair[];
    const place = await (await import('../../crs/points.js')).pointPlacer(this.options, crs, points);
    return { points: points.map((point) => place(point, 'around')), radius };
  }
}
