// A GeoPackage's geometry: a short header, then well-known binary (WKB) as in OGC Simple Features and ISO 13249-3.
import { SightlineError } from '../../core/errors.js';
import { invalid, viewOf } from '../bytes/byte-source.js';
import { type About, buildFeature, checkNesting, type Feature, type Position, SizeGuard } from '../vector/features.js';

const [POINT, LINE, POLYGON, CIRCULAR_STRING, COMPOUND_CURVE, CURVE_POLYGON, TRIANGLE] = [1, 2, 3, 8, 9, 10, 17];
/** The multi- types, GeometryCollection, PolyhedralSurface and TIN. */
const COLLECTIONS = [4, 5, 6, 7, 11, 12, 15, 16];
/** By the code in the header's flags. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

type Shape = [type: Feature['type'], paths: Position[][]];

/** Reads the geometries of one file, and counts them against the limits. */
export class GeometryReader {
  /** Whether any geometry had M values, which are not kept. */
  hasMeasures = false;
  private readonly guard = new SizeGuard();
  private view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private record = 0;

  read(blob: unknown, about: About): Feature[] {
    this.record = about.record;
    if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50) throw this.damaged();
    this.view = viewOf(blob);
    this.at = 8 + (ENVELOPE_BYTES[(blob[3] >> 1) & 7] ?? blob.length);
    return this.readShapes(0).flatMap(([type, paths]) => buildFeature(type, paths, about));
  }

  private damaged(): SightlineError {
    return invalid(`The geometry of feature ${this.record} is cut short or damaged.`);
  }

  /** Moves past some bytes, and gives their place. */
  private take(bytes: number): number {
    this.at += bytes;
    if (this.at > this.view.byteLength) throw this.damaged();
    return this.at - bytes;
  }

  private readShapes(depth: number): Shape[] {
    checkNesting(depth);
    const { view } = this;
    const isLittle = view.getUint8(this.take(1)) === 1;
    const readWhole = (): number => view.getUint32(this.take(4), isLittle);

    // The thousands give Z (1), M (2) or both (3). Older writers set the top two bits instead.
    const code = readWhole();
    const extras = Math.floor((code & 0x3fffffff) / 1000);
    const type = (code & 0x3fffffff) % 1000;
    const [z, m] = [(extras & 1) | (code >>> 31), (extras >> 1) | ((code >>> 30) & 1)];
    if (extras > 3) throw this.damaged();
    this.hasMeasures ||= m > 0;

    const readPath = (count: number): Position[] => {
      const stride = 8 * (2 + z + m);
      const path: Position[] = [];
      const start = this.take(count * stride);
      this.guard.add(count, 1);
      for (let at = start; at < this.at; at += stride) {
        const [x, y] = [view.getFloat64(at, isLittle), view.getFloat64(at + 8, isLittle)];
        path.push(z ? [x, y, view.getFloat64(at + 16, isLittle)] : [x, y]);
      }
      return path;
    };
    const readList = <Item>(readItem: () => Item): Item[] => {
      const items: Item[] = [];
      for (let left = readWhole(); left > 0; left--) items.push(readItem());
      return items;
    };
    const readParts = (): Shape[] => readList(() => this.readShapes(depth + 1)).flat();

    // An empty point has NaN for its coordinates.
    if (type === POINT) return [['point', [readPath(1).filter(([x, y]) => !Number.isNaN(x) || !Number.isNaN(y))]]];
    if (type === LINE) return [['line', [readPath(readWhole())]]];
    if (type === POLYGON || type === TRIANGLE) return [['polygon', readList(() => readPath(readWhole()))]];
    if (COLLECTIONS.includes(type)) return readParts();

    // The types that may hold arcs often hold only straight lines, each starting where the last one ends.
    if (type === CURVE_POLYGON) return [['polygon', readParts().flatMap(([, paths]) => paths)]];
    if (type === COMPOUND_CURVE)
      return [['line', [readParts().flatMap(([, [path = []]], part) => path.slice(part > 0 ? 1 : 0))]]];
    if (type !== CIRCULAR_STRING) throw this.damaged();
    throw new SightlineError(
      'UNSUPPORTED',
      `Feature ${this.record} has a curve (CircularString). Straighten it first: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg in.gpkg`,
    );
  }
}
