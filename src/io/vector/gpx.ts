// The waypoints, routes and tracks of GPX as shapes.
import type { ByteSource } from '../bytes/byte-source.js';
import { parseTypedNumber } from '../text/numbers.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { buildFeature, type Parsed, type Position, SizeGuard } from './features.js';
import { type GpxPoint, readGpx } from './gpx-points.js';

export async function readGpxFeatures(source: ByteSource, context: ReadContext): Promise<Parsed> {
  const shapes: { first: GpxPoint; path: Position[] }[] = [];
  const guard = new SizeGuard();
  await readGpx(streamText(source, context), (point) => {
    const { first } = shapes.at(-1) ?? {};
    const isNew = first?.part !== point.part || first.record !== point.record;
    guard.add(1, Number(isNew));
    if (isNew) shapes.push({ first: point, path: [] });
    shapes[shapes.length - 1].path.push([point.lon, point.lat, parseTypedNumber(point.elevation ?? '')]);
  });
  const features = shapes.flatMap(({ first: { kind, name, details, record }, path }) => {
    const about = { properties: { ...(name !== undefined && { name }), ...details }, layer: `${kind}s`, record };
    return buildFeature(kind === 'waypoint' ? 'point' : 'line', [path], about);
  });
  return { features, crs: 'EPSG:4326' };
}
