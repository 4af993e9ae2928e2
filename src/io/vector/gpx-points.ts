// The points of a GPX file, streamed.
import { invalid } from '../bytes/byte-source.js';
import { excerpt, type TextSource } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import { readXml, type XmlElement } from '../text/xml.js';

export interface GpxPoint {
  kind: 'waypoint' | 'route' | 'track';
  /** Points of one route or track segment share this number. */
  part: number;
  /** Which of the file's waypoints, routes and tracks it belongs to, from 1. */
  record: number;
  lon: number;
  lat: number;
  /** Metres, as typed. */
  elevation?: string;
  /** That of the waypoint, or of the route or track. */
  name?: string;
  /** Its description, comment, type and time, and the values among its extensions, by their tags. */
  details: Record<string, string>;
  line: number;
}

const KINDS = new Map<string, GpxPoint['kind']>([
  ['wpt', 'waypoint'],
  ['rtept', 'route'],
  ['trkpt', 'track'],
]);

function parsePosition({ attributes: { lon = '', lat = '' }, line }: XmlElement): { lon: number; lat: number } {
  const position = { lon: parseTypedNumber(lon), lat: parseTypedNumber(lat) };
  if (Math.abs(position.lon) <= 360 && Math.abs(position.lat) <= 90) return position;
  throw invalid(
    `Line ${line}: lat=${excerpt(lat)} lon=${excerpt(lon)} is not a position.`,
    'Correct the point, or remove it.',
  );
}

/** Calls `onPoint` with each waypoint, route point and track point, in the file's order. */
export function readGpx(source: TextSource, onPoint: (point: GpxPoint) => void): Promise<void> {
  let [part, record] = [0, 0];
  let [name, elevation]: (string | undefined)[] = [];
  let details: GpxPoint['details'] = {};
  const isRecord = (element?: XmlElement): boolean => /^(wpt|rte|trk)$/.test(element?.name ?? '');
  const isExtension = (element?: XmlElement): boolean =>
    element !== undefined && (element.name === 'extensions' ? isRecord(element.parent) : isExtension(element.parent));
  const isDetail = ({ name, parent }: XmlElement): boolean =>
    isRecord(parent) ? /^(?:desc|cmt|type|time)$/.test(name) : isExtension(parent);
  return readXml(source, {
    open(element) {
      if (element.name === 'rte' || element.name === 'trkseg') part++;
      if (KINDS.has(element.name)) elevation = undefined;
      if (isRecord(element)) [record, name, details] = [record + 1, undefined, {}];
    },
    close(element) {
      const { parent, text, line } = element;
      const kind = KINDS.get(element.name);
      if (kind) onPoint({ kind, part, record, ...parsePosition(element), elevation, name, details, line });
      else if (element.name === 'ele' && KINDS.has(parent?.name ?? '')) elevation = text.trim() || undefined;
      else if (element.name === 'name' && isRecord(parent)) name = text.trim() || undefined;
      else if (isDetail(element) && text.trim() && element.name !== 'name') details[element.name] = text.trim();
    },
  });
}
