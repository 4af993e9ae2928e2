// Writes a GeoJSON feature collection as it is made: lon/lat by RFC 7946, or else plain coordinates.

import { invalidOption } from '../../core/options.js';
import { type Path, type Position, turn } from '../../core/valid/edges.js';
import { polygonsWithin, toPath } from '../../core/valid/polygons.js';
import type { Crs } from '../../crs/crs.js';
import { faultOf } from '../../polygon/simple.js';
import type { ByteWriter } from '../byte-writer.js';
import { isLocalGrid } from '../local-grid.js';
import { TextWriter } from '../text/text-writer.js';
import { cutLine, cutPolygon } from './write-cut.js';
import {
  createLineProjector,
  finestDetail,
  isPole,
  METRES_PER_DEGREE,
  MOST_DECIMALS,
  roundPosition,
  samePlace,
  signedArea,
  turnsToward,
  withoutRepeats,
} from './write-path.js';

/** x0, y0, x1, y1, ...; or with a z after each y, when `dimensions` is 3. Heights are written as given. */
export type Coordinates = ArrayLike<number>;
export type Properties = Readonly<Record<string, unknown>>;

interface GeoJsonOptions {
  writer: ByteWriter;
  /** The CRS of the coordinates given. Without one, or in a local grid, they are written as they are, under `"crs": null`. */
  crs?: Crs;
  /** How far, in metres, an edge may stray from its true course in lon/lat. Default 0.01. */
  tolerance?: number;
  onWarning?: (message: string) => void;
}

/** Takes geometry to the coordinates that are written. */
interface Placer {
  point(position: Position): Position;
  line(line: Path): Path[];
  /** Lines with the polygon on their left: a closed one for each ring, unless it has been cut into edges. */
  polygon(rings: Path[]): Path[];
}

const wind = (ring: Path, index: number): Path => (signedArea(ring) > 0 === (index === 0) ? ring : ring.reverse());
const isClosed = (line: Path): boolean => samePlace(line[0], line[line.length - 1]);
const isOnMap = (path: Path): boolean => path.every((position) => Math.abs(position[0]) <= 180 && !isPole(position));

const PLAIN: Placer = {
  point: (position) => position,
  line: (line) => [line],
  polygon: (rings) => rings.map((ring, index) => wind([...ring, ring[0]], index)),
};

/** Winds a ring that ends with its first position again. One that ends 360° away goes round the nearer pole. */
function windLoop(loop: Path, index: number): Path {
  const [lon, ...rest] = loop[0];
  const turns = turnsToward(lon, loop[loop.length - 1][0]);
  // A ring that starts at a pole comes back to it along another meridian.
  if (isPole(loop[0])) loop.push([lon + turns, ...rest]);
  if (turns === 0) return wind(loop, index);
  const north = loop.reduce((sum, position) => sum + position[1], 0);
  return turns * north > 0 === (index === 0) ? loop : loop.reverse();
}

function lonLatPlacer(project: (line: Path) => Path, tolerance: number): Placer {
  const decimalsFor = (degrees: number): number => Math.min(Math.ceil(Math.log10(50 / degrees)), MOST_DECIMALS);
  const usual = decimalsFor(tolerance / METRES_PER_DEGREE);
  const rounded = (path: Path, decimals: number): Path => path.map((position) => roundPosition(position, decimals));
  return {
    point(position) {
      const [[lon, ...rest]] = project([position]);
      return roundPosition([Math.abs(lon) > 180 ? lon + turnsToward(lon, 0) : lon, ...rest], usual);
    },
    line(source) {
      const line = rounded(project(source), usual);
      return isOnMap(line) ? [line] : cutLine(line);
    },
    polygon(rings) {
      const exact = rings.map((ring, index) => windLoop(project([...ring, ring[0]]), index));
      // All rings are rounded alike, so that where they touch they still do.
      const decimals = exact.reduce((most, loop) => Math.max(most, decimalsFor(finestDetail(loop.slice(1)))), usual);
      const loops = exact.map((loop) => rounded(loop, decimals));
      // Rounding may part the ends of a loop round a pole.
      for (const loop of loops)
        loop[loop.length - 1][0] = loop[0][0] + turnsToward(loop[0][0], loop[loop.length - 1][0]);
      return loops.every((loop) => isOnMap(loop) && isClosed(loop)) ? loops : cutPolygon(loops);
    },
  };
}

/** The rings that enclose something; none if the outer one does not. */
function solidRings(rings: Path[]): Path[] {
  const tidy = rings.map(withoutRepeats);
  const solid = tidy.filter((ring) => signedArea(ring) !== 0);
  return solid[0] === tidy[0] ? solid : [];
}

/** JSON has no way to write other numbers. */
function checkedPath(flat: Coordinates, dimensions: number): Path {
  const path = toPath(flat, dimensions);
  const odd = path.find((position) => !position.every(Number.isFinite));
  if (odd) throw invalidOption('Each position', `${dimensions} finite numbers`, odd.map(String).join());
  return path;
}

/** A quicker test than making it so, for the commonest kind of polygon. */
function isOneSimpleRing([loop, ...others]: Path[]): boolean {
  if (!loop || others.length > 0 || !isClosed(loop) || signedArea(loop) <= 0) return false;
  if (loop.length === 4) return turn(loop[0], loop[1], loop[2]) > 0;
  const ring = new Float64Array(2 * loop.length);
  for (let i = 0; i < ring.length; i++) ring[i] = loop[i >> 1][i & 1];
  return !faultOf(ring);
}

/** Each call writes one feature. Geometry with nothing in it is written as null. */
export class GeoJsonWriter {
  private separator = '';

  constructor(
    private readonly out: TextWriter,
    private readonly placer: Placer,
  ) {}

  /** x, y and perhaps z. */
  point(position: Coordinates, properties: Properties = {}): void {
    this.feature('Point', [this.placer.point(Array.from(position))], properties);
  }

  line(line: Coordinates, properties: Properties = {}, dimensions: 2 | 3 = 2): void {
    const path = checkedPath(line, dimensions);
    this.feature('LineString', path.length > 1 ? this.placer.line(path) : [], properties);
  }

  /** The outer ring, then its holes; wound either way, and closed or not. */
  polygon(rings: readonly Coordinates[], properties: Properties = {}, dimensions: 2 | 3 = 2): void {
    this.polygons([rings], properties, dimensions);
  }

  /** Several polygons as one feature. Rounding and projecting may make their rings meet, so they are made valid last. */
  polygons(polygons: readonly (readonly Coordinates[])[], properties: Properties = {}, dimensions: 2 | 3 = 2): void {
    const lines = polygons.flatMap((polygon) => this.linesOf(polygon, dimensions));
    this.closedPolygons(isOneSimpleRing(lines) ? [lines.map(withoutRepeats)] : polygonsWithin(lines), properties);
  }

  /** A valid polygon whose details are all far wider than the tolerance, as a grid's cells are. It stays so unless it is cut. */
  coarsePolygon(rings: readonly Coordinates[], properties: Properties): void {
    const lines = this.linesOf(rings, 2);
    const isWhole = lines.length > 0 && lines.every(isClosed);
    this.closedPolygons(isWhole ? [lines.map(withoutRepeats)] : polygonsWithin(lines), properties);
  }

  close(): void {
    this.out.write('\n]}\n');
    this.out.flush();
  }

  private linesOf(polygon: readonly Coordinates[], dimensions: number): Path[] {
    const rings = solidRings(polygon.map((ring) => checkedPath(ring, dimensions)));
    return rings.length > 0 ? this.placer.polygon(rings) : [];
  }

  private closedPolygons(polygons: Path[][], properties: Properties): void {
    for (const rings of polygons) for (const ring of rings) ring.push(ring[0]);
    this.feature('Polygon', polygons, properties);
  }

  private feature(type: string, parts: unknown[], properties: Properties): void {
    const geometry = parts.length > 1 ? { type: `Multi${type}`, coordinates: parts } : { type, coordinates: parts[0] };
    const feature = { type: 'Feature', properties, geometry: parts.length > 0 ? geometry : null };
    this.out.write(`${this.separator}\n${JSON.stringify(feature)}`);
    this.separator = ',';
  }
}

export async function createGeoJsonWriter(options: GeoJsonOptions): Promise<GeoJsonWriter> {
  const { writer, tolerance = 0.01, onWarning } = options;
  const crs = options.crs && !isLocalGrid(options.crs) ? options.crs : undefined;
  let placer = PLAIN;
  if (crs) {
    const { createConverter, WGS84 } = await import('../../crs/convert.js');
    const convert = await createConverter(crs, WGS84, onWarning);
    placer = lonLatPlacer(createLineProjector(convert, tolerance, !crs.geographic), tolerance);
  }
  const out = new TextWriter(writer);
  out.write(`{"type":"FeatureCollection",${crs ? '' : '"crs":null,'}"features":[`);
  return new GeoJsonWriter(out, placer);
}
