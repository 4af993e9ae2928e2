// The waypoints, routes and tracks of GPX as shapes.
import type { ByteSource } from '../bytes/byte-source.js';
import type { TextSource } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { featureOf, type Parsed, type Position, Tally } from './features.js';
import { type GpxPoint, readGpx } from './gpx-points.js';

export async function parseGpx(source: TextSource): Promise<Parsed> {
  const shapes: { first: GpxPoint; path: Position[] }[] = [];
  const tally = new Tally();
  await readGpx(source, (point) => {
    const { first } = shapes.at(-1) ?? {};
    const isNew = first?.part !== point.part || first.record !== point.record;
    tally.add(1, Number(isNew));
    if (isNew) shapes.push({ first: point, path: [] });
    shapes[shapes.length - 1].path.push([point.lon, point.lat, parseTypedNumber(point.elevation ?? '')]);
  });
  const features = shapes.flatMap(({ first: { kind, name, details, record }, path }) => {
    const about = { properties: { ...(name !== undefined && { name }), ...details }, layer: `${kind}s`, record };
    return featureOf(kind === 'waypoint' ? 'point' : 'line', [path], about);
  });
  return { features, crs: 'EPSG:4326' };
}

export const readGpxFeatures = (source: ByteSource, context: ReadContext): Promise<Parsed> =>
  parseGpx(streamText(source, context));
