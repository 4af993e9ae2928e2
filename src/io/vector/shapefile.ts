// Esri's Shapefile, from its "Shapefile Technical Description" (1998).

import { SightlineError } from '../../core/errors.js';
import { boxAround, ringArea } from '../../core/geometry/union.js';
import { placeInRing } from '../../polygon/ring.js';
import { type ByteSource, fileNameOf, findSidecar, invalid, readAll, viewOf } from '../bytes/byte-source.js';
import { decodeText } from '../text/decode.js';
import type { ReadContext } from '../text/read-text.js';
import { parseDbf } from './dbf.js';
import {
  type About,
  buildFeature,
  checkFileSize,
  checkShapeCount,
  describeEmptyRecords,
  type Feature,
  type Parsed,
  type Position,
  SizeGuard,
} from './features.js';

const HEADER_BYTES = 100;
const [POINT, LINE, POLYGON, MULTIPOINT, MULTIPATCH] = [1, 3, 5, 8, 31];

const cutShort = (record: number): SightlineError => invalid(`Record ${record} is cut short or damaged.`);

/** Holes run counter-clockwise, in any order; each belongs to the smallest outer ring that holds it. */
function groupRings(rings: Feature[]): Feature[] {
  if (rings.length < 2) return rings;
  const all = rings.map((ring) => ({ ring, path: ring.paths[0], area: ringArea(ring.paths[0]) }));
  const outers = all.filter(({ area }) => area < 0).sort((a, b) => b.area - a.area);
  const boxes = outers.map(({ path }) => boxAround([path]));
  return all.flatMap(({ ring, path, area }) => {
    if (area <= 0) return [ring];
    const owner = outers.find((outer, index) => {
      const [west, south, east, north] = boxes[index];
      if (path[0] < west || path[0] > east || path[1] < south || path[1] > north) return false;
      let place = 0;
      for (let i = 0; i < path.length && place === 0; i += 2) place = placeInRing(outer.path, path[i], path[i + 1]);
      return place >= 0;
    });
    if (!owner) return [ring];
    owner.ring.paths.push(path);
    owner.ring.heights?.push(ring.heights?.[0] ?? new Float64Array(path.length / 2).fill(Number.NaN));
    return [];
  });
}

function readShape(shape: DataView, about: About, guard: SizeGuard): Feature[] {
  const need = (bytes: number): void => {
    if (bytes > shape.byteLength) throw cutShort(about.record);
  };
  const wholeAt = (at: number): number => {
    need(at + 4);
    return shape.getUint32(at, true);
  };
  const code = wholeAt(0);
  if (code === 0) return [];
  if (code === MULTIPATCH) {
    throw new SightlineError(
      'UNSUPPORTED',
      'It holds multipatches. Convert it with: ogr2ogr -nlt MULTIPOLYGON out.geojson in.shp',
    );
  }
  // The tens say whether there are heights (1) or only measures (2).
  const [kind, hasHeights] = [code % 10, code > 10 && code < 20];
  if (code > MULTIPATCH || ![POINT, LINE, POLYGON, MULTIPOINT].includes(kind)) throw cutShort(about.record);
  const parts = kind === LINE || kind === POLYGON ? wholeAt(36) : 0;
  const count = kind === POINT ? 1 : wholeAt(kind === MULTIPOINT ? 36 : 40);
  const pointsAt = kind === POINT ? 4 : kind === MULTIPOINT ? 40 : 44 + 4 * parts;
  const heightsAt = pointsAt + 16 * count + (kind === POINT ? 0 : 16);
  need(hasHeights ? heightsAt + 8 * count : pointsAt + 16 * count);
  guard.add(count, kind === LINE || kind === POLYGON ? parts : count);
  const positions: Position[] = [];
  for (let i = 0; i < count; i++) {
    const x = shape.getFloat64(pointsAt + 16 * i, true);
    const y = shape.getFloat64(pointsAt + 16 * i + 8, true);
    positions.push(hasHeights ? [x, y, shape.getFloat64(heightsAt + 8 * i, true)] : [x, y]);
  }
  if (kind === POINT || kind === MULTIPOINT) return positions.flatMap((at) => buildFeature('point', [[at]], about));
  const features: Feature[] = [];
  for (let part = 0; part < parts; part++) {
    const [start, end] = [wholeAt(44 + 4 * part), part + 1 < parts ? wholeAt(48 + 4 * part) : count];
    if (start > end || end > count) throw cutShort(about.record);
    features.push(...buildFeature(kind === LINE ? 'line' : 'polygon', [positions.slice(start, end)], about));
  }
  return kind === LINE ? features : groupRings(features);
}

/** Each record's content. The index, `shx`, tells live records from those that editing left behind. Lengths and offsets are big-endian, and count 16-bit words. */
function listShapes(shp: Uint8Array, shx: Uint8Array | undefined): DataView[] {
  const file = viewOf(shp);
  if (shp.length < HEADER_BYTES || 2 * file.getUint32(24) > shp.length) throw invalid('The .shp file is cut short.');
  const index = shx && viewOf(shx);
  const shapes: DataView[] = [];
  for (let at = HEADER_BYTES, used = 0; ; ) {
    const entry = HEADER_BYTES + 8 * shapes.length;
    if (index ? entry + 8 > index.byteLength : at >= 2 * file.getUint32(24)) return shapes;
    if (index) at = 2 * index.getUint32(entry);
    const length = at + 8 <= shp.length ? 2 * file.getUint32(at + 4) : Infinity;
    used += length;
    if (at + 8 + length > shp.length || used > shp.length) throw cutShort(shapes.length + 1);
    shapes.push(new DataView(shp.buffer, shp.byteOffset + at + 8, length));
    checkShapeCount(shapes.length);
    at += 8 + length;
  }
}

export async function readShapefile(source: ByteSource, { encoding }: ReadContext): Promise<Parsed> {
  const part = async (extension: string): Promise<Uint8Array | undefined> => {
    const sidecar = await findSidecar(source, `*.${extension}`);
    return sidecar && readAll(checkFileSize(sidecar));
  };
  const [shx, dbf, prj] = [await part('shx'), await part('dbf'), await part('prj')];
  const cpg = await part('cpg');
  const layer = fileNameOf(source.name).replace(/\.shp$/i, '');
  const shapes = listShapes(await readAll(source), shx);
  const { rows, doubt } = dbf ? parseDbf(dbf, encoding || (cpg && decodeText(cpg))) : {};
  if (rows && rows.length !== shapes.length) {
    throw invalid(`It has ${shapes.length} shapes, but its .dbf file has ${rows.length} records.`);
  }
  const guard = new SizeGuard();
  const features = shapes.flatMap((shape, index) => {
    const properties = rows ? rows[index] : {};
    return properties ? readShape(shape, { properties, layer, record: index + 1 }, guard) : [];
  });
  const live = rows?.filter(Boolean).length ?? shapes.length;
  return {
    features,
    doubt: doubt ?? describeEmptyRecords(features, live),
    crs: (prj && decodeText(prj).trim()) || undefined,
  };
}
