// A GPX track, or the lines of a KML or GeoJSON file, as a profile: height by distance along it.

import { SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import { counted, formatCount, formatLength } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { DecimalList, joinLists } from '../../profile/decimals.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { excerpt, type TextSource } from '../text/decode.js';
import { parseNumber, plainDecimal } from '../text/numbers.js';
import { assumeZUnit } from '../units.js';
import { type GpxPoint, readGpx } from '../vector/gpx-points.js';
import { Heights } from './heights.js';
import type { LoadedProfile } from './loaded.js';
import type { ReadProfileOptions } from './options.js';

/** `line` is a GPX point's line, or else the vertex's number in the file. */
type TrackPoint = Pick<GpxPoint, 'lon' | 'lat' | 'elevation' | 'part' | 'line'>;
type Measure = (from: TrackPoint, to: TrackPoint) => number;

const NAMES = { x: 'Distance (m)', heights: 'Height (m)' };

/** Gathers the points of the tracks, or of the routes, into one line. */
class TrackBuilder {
  readonly x = new DecimalList();
  points = 0;
  private last?: TrackPoint;
  private metres = 0;
  private millimetres = -1;
  private readonly repeats = { count: 0, line: 0 };
  private readonly joins = { count: 0, metres: 0 };
  private firstWithoutHeight?: TrackPoint;

  private readonly heights: Heights;

  constructor(
    private readonly measure: Measure,
    nodata: number | undefined,
    private readonly place: 'Line' | 'Vertex' = 'Line',
  ) {
    this.heights = new Heights(nodata, place);
  }

  add(point: TrackPoint): void {
    this.points++;
    const height = plainDecimal(point.elevation ?? '');
    if (Number.isNaN(parseNumber(height))) {
      this.firstWithoutHeight ??= point;
      return;
    }
    const leg = this.last ? this.measure(this.last, point) : 0;
    if (this.last && this.last.part !== point.part) {
      this.joins.count++;
      this.joins.metres += leg;
    }
    this.last = point;
    this.metres += leg;
    if (Math.round(1000 * this.metres) === this.millimetres) {
      this.repeats.count++;
      this.repeats.line ||= point.line;
      return;
    }
    this.millimetres = Math.round(1000 * this.metres);
    this.x.push(`${this.millimetres}e-3`);
    this.heights.push(height, point.line);
  }

  finish(warn: WarningHandler): ReturnType<typeof joinLists> {
    const { place, repeats, joins, firstWithoutHeight } = this;
    if (firstWithoutHeight) {
      const { line, elevation } = firstWithoutHeight;
      const fault = elevation
        ? `the height ${excerpt(elevation)} is not a number`
        : `the point has no height${place === 'Line' ? ' (<ele>)' : ''}`;
      const remedy = this.last
        ? '. Give it one, or remove it.'
        : ', nor has any other. Export the track with heights, or cut a line from an elevation grid with sightline profile extract.';
      throw new SightlineError('INVALID_INPUT', `${place} ${line}: ${fault}${remedy}`);
    }
    this.heights.warnOfNodata(warn);
    if (repeats.count > 0) {
      const fixes = counted(repeats.count, 'repeated fix was', 'repeated fixes were');
      const first = `${place === 'Line' ? 'on line' : 'vertex'} ${repeats.line}`;
      warn(`${fixes} merged, keeping the first height at each place. The first is ${first}.`, 'REPAIRED_INPUT');
    }
    const joined = `Its ${formatCount(joins.count + 1)} parts are joined in order by straight lines`;
    if (joins.count > 0) warn(`${joined}, which add ${formatLength(joins.metres)}.`, 'REPAIRED_INPUT');
    return joinLists(this.x, this.heights.list);
  }
}

async function measureOnWgs84(): Promise<Measure> {
  const { WGS84 } = (await import('geographiclib-geodesic')).default.Geodesic;
  return (from, to) => WGS84.Inverse(from.lat, from.lon, to.lat, to.lon).s12 ?? 0;
}

export async function readTrack(
  text: TextSource,
  nodata: number | undefined,
  warn: WarningHandler,
): Promise<LoadedProfile> {
  const measure = await measureOnWgs84();
  const lines = { track: new TrackBuilder(measure, nodata), route: new TrackBuilder(measure, nodata) };
  let waypoints = 0;
  await readGpx(text, (point) => {
    if (point.kind === 'waypoint') waypoints++;
    else lines[point.kind].add(point);
  });
  const line = lines.track.points > 0 ? lines.track : lines.route;
  if (line.points === 0)
    throw new SightlineError('UNSUPPORTED', 'It has no track or route. Export one, with its heights.');
  const profile = line.finish(warn);
  if (line !== lines.route && lines.route.points > 0)
    warn('Its tracks are read, and its routes are left out.', 'UNUSED_INPUT');
  const unused = waypoints > 0 ? [counted(waypoints, 'waypoint')] : [];
  return { ...profile, format: 'gpx', names: NAMES, zUnit: 'm', units: { x: 'm', heights: 'm' }, unused };
}

/** The lines of a KML or GeoJSON file, joined in order. */
export async function readLines(
  source: ByteSource,
  { nodata, zUnit: given, signal, encoding, onWarning }: ReadProfileOptions,
  warn: WarningHandler,
): Promise<LoadedProfile> {
  const options = { signal, encoding, onWarning };
  const { features, crs, format } = await (await import('../features/read.js')).featuresOf([source], options);
  const lines = features.filter(({ type }) => type === 'line');
  if (lines.length === 0) throw new SightlineError('UNSUPPORTED', 'It has no line. Export a track, with its heights.');
  if (!lines.some(({ heights }) => heights)) {
    throw invalid(
      'Its lines have no elevations.',
      'Export the track with absolute heights, or cut a line from an elevation grid with sightline profile extract.',
    );
  }
  const { createConverter, WGS84 } = await import('../../crs/convert.js');
  const toLonLat = crs && (await createConverter(crs, WGS84, onWarning));
  const onPlane: Measure = (from, to) => Math.hypot(to.lon - from.lon, to.lat - from.lat);
  const line = new TrackBuilder(toLonLat ? await measureOnWgs84() : onPlane, nodata, 'Vertex');
  for (const [part, { paths, heights }] of lines.entries()) {
    for (let i = 0; 2 * i < paths[0].length; i++) {
      const [x, y, z = Number.NaN] = [paths[0][2 * i], paths[0][2 * i + 1], heights?.[0][i]];
      const [lon, lat] = toLonLat ? toLonLat(x, y) : [x, y];
      line.add({ lon, lat, part, line: line.points, elevation: Number.isNaN(z) ? undefined : String(z) });
      if (i % 1024 === 0) await yieldToEventLoop(signal);
    }
  }
  const zUnit = given ?? crs?.zUnit ?? (crs && !crs.geographic ? assumeZUnit(crs.unit, warn) : undefined) ?? 'm';
  const unused = ['point', 'polygon'].flatMap((kind) => {
    const count = features.filter(({ type }) => type === kind).length;
    return count > 0 ? [counted(count, kind)] : [];
  });
  return {
    ...line.finish(warn),
    format: format === 'KML' ? 'kml' : 'geojson',
    names: { ...NAMES, heights: `Height (${zUnit})` },
    zUnit,
    units: { x: 'm', heights: zUnit },
    unused,
  };
}
