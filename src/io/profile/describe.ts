// Says how a profile's file was read.
import { option } from '../../core/errors.js';
import { counted, formatNumber, formatPoint } from '../../core/units.js';
import { formatHeadings } from '../text/statements.js';
import type { LoadedProfile } from './loaded.js';

const SOURCES = {
  table: 'a table',
  gpx: 'a GPX track',
  kml: 'a KML track',
  geojson: 'a GeoJSON track',
  grid: 'a line across a grid',
};

/**
 * Describes a profile: `rows` for people, of which those without a value are to be left out, and `facts` for programs.
 *
 * @example
 * describeProfile(await readProfile('examples/ridges.csv')).rows[0]; // ['Profile', '... vertices, from a table']
 */
export function describeProfile(profile: LoadedProfile): {
  rows: [label: string, value: string | undefined | false][];
  facts: object;
} {
  const { x, heights, names, format, calendar, dates, ends, decimals, refraction, reversed, unused = [] } = profile;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = 0; i < heights.length; i++) {
    lowest = Math.min(lowest, heights[i]);
    highest = Math.max(highest, heights[i]);
  }
  const span = (values: number[]): string => values.map((value) => formatNumber(value, 10)).join(' to ');
  const xRange = [x[0], x[x.length - 1]];
  const along = calendar && dates ? `${dates[0]} to ${dates.at(-1)}, counted in ${calendar.unit}` : span(xRange);
  const source = SOURCES[format] + (reversed ? ', read from its last row' : '');
  const isAsTyped = decimals?.heights !== undefined && (decimals.x !== undefined || x.every(Number.isSafeInteger));
  const isRounded = format === 'table' && !isAsTyped;
  const curvature =
    refraction === undefined ? `off (add ${option('curvature')} for long lines)` : `on, with refraction ${refraction}`;
  const facts = { format, vertices: x.length, xRange, timeUnit: calendar?.unit, heightRange: [lowest, highest] };
  const stated = {
    zUnit: profile.zUnit,
    ends,
    refraction,
    names,
    units: profile.units,
    resampled: profile.resampled,
    credit: profile.credit,
  };
  return {
    rows: [
      ['Profile', `${counted(x.length, 'vertex', 'vertices')}, from ${source}`],
      ['Line', ends?.map(formatPoint).join(' to ')],
      ['Resampled', profile.resampled],
      ['Credit', profile.credit],
      ['x', `${names.x}: ${along}`],
      ['Heights', `${names.heights}: ${span([lowest, highest])}`],
      ['Not used', unused.length > 0 && formatHeadings(unused)],
      ['Curvature', ends && curvature],
      ['Numbers', isRounded && 'too many digits to hold as decimals, so taken as the nearest doubles'],
    ],
    facts: { ...facts, ...stated, unused, reversed },
  };
}
