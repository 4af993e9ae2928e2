// Writes a GeoJSON feature collection as it is made: lon/lat by RFC 7946, or else plain coordinates.

import { type Path, type Position, turn } from '../../core/geometry/valid/edges.js';
import { polygonsWithinInSteps, toPath } from '../../core/geometry/valid/polygons.js';
import { invalidOption } from '../../core/options/checks.js';
import { isPause, runSync, type Steps, stage } from '../../core/steps.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { isLocalGrid } from '../../crs/local-grid.js';
import { faultOf } from '../../polygon/simple.js';
import type { ByteWriter } from '../byte-writer.js';
import { TextWriter } from '../text/text-writer.js';
import { cutLine, cutPolygon } from './write-cut.js';
import {
  createLineProjector,
  finestDetail,
  isPole,
  MAX_DECIMALS,
  METRES_PER_DEGREE,
  mapPaths,
  POSITIONS_A_STEP,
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
  onWarning?: WarningHandler;
}

/** Takes geometry to the coordinates that are written. */
interface Placer {
  point(position: Position): Position;
  line(line: Path): Path[];
  /** Lines with the polygon on their left: a closed one for each ring, unless it has been cut into edges. */
  polygon(rings: Path[]): Steps<Path[]>;
}

const wind = (ring: Path, index: number): Path => (signedArea(ring) > 0 === (index === 0) ? ring : ring.reverse());
const isClosed = (line: Path): boolean => samePlace(line[0], line[line.length - 1]);
const isOnMap = (path: Path): boolean => path.every((position) => Math.abs(position[0]) <= 180 && !isPole(position));

const PLAIN: Placer = {
  point: (position) => position,
  line: (line) => [line],
  polygon: (rings) => mapPaths(rings, (ring, index) => wind([...ring, ring[0]], index)),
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

function lonLatPlacer(project: (line: Path) => Steps<Path>, tolerance: number): Placer {
  const decimalsFor = (degrees: number): number => Math.min(Math.ceil(Math.log10(50 / degrees)), MAX_DECIMALS);
  const usual = decimalsFor(tolerance / METRES_PER_DEGREE);
  const rounded = (path: Path, decimals: number): Path => path.map((position) => roundPosition(position, decimals));
  return {
    point(position) {
      const [[lon, ...rest]] = runSync(project([position]));
      return roundPosition([Math.abs(lon) > 180 ? lon + turnsToward(lon, 0) : lon, ...rest], usual);
    },
    line(source) {
      const line = rounded(runSync(project(source)), usual);
      return isOnMap(line) ? [line] : cutLine(line);
    },
    *polygon(rings) {
      const exact: Path[] = [];
      // All rings are rounded alike, so that where they touch they still do.
      let decimals = usual;
      for (const [index, ring] of rings.entries()) {
        exact.push(windLoop(yield* project([...ring, ring[0]]), index));
        decimals = Math.max(decimals, decimalsFor(finestDetail(exact[index].slice(1))));
        if (isPause(index) || ring.length > POSITIONS_A_STEP) yield index / rings.length;
      }
      const loops = yield* mapPaths(exact, (loop) => rounded(loop, decimals));
      // Rounding may part the ends of a loop round a pole.
      for (const loop of loops)
        loop[loop.length - 1][0] = loop[0][0] + turnsToward(loop[0][0], loop[loop.length - 1][0]);
      return loops.every((loop) => isOnMap(loop) && isClosed(loop)) ? loops : yield* cutPolygon(loops);
    },
  };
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
  /** Counts pieces of coordinates, to pause between them. */
  private written = 0;

  constructor(
    private readonly out: TextWriter,
    private readonly placer: Placer,
  ) {}

  /** x, y and perhaps z. */
  point(position: Coordinates, properties: Properties = {}): void {
    runSync(this.feature('Point', [this.placer.point(Array.from(position))], properties));
  }

  line(line: Coordinates, properties: Properties = {}, dimensions: 2 | 3 = 2): void {
    const path = checkedPath(line, dimensions);
    runSync(this.feature('LineString', path.length > 1 ? this.placer.line(path) : [], properties));
  }

  /**
   * Several polygons as one feature, each an outer ring and its holes, wound either way and closed or not. Rounding and
   * projecting may make their rings meet, so they are made valid last.
   */
  *polygonsInSteps(
    polygons: readonly (readonly Coordinates[])[],
    properties: Properties = {},
    dimensions: 2 | 3 = 2,
  ): Steps<void> {
    const lines: Path[] = [];
    for (const [index, polygon] of polygons.entries()) {
      for (const line of yield* stage(0, 0, this.linesOf(polygon, dimensions))) lines.push(line);
      if (isPause(index)) yield;
    }
    yield* this.validPolygons(lines, isOneSimpleRing(lines), properties);
  }

  /** A valid polygon whose details are all far wider than the tolerance, as a grid's cells are. It stays so unless it is cut. */
  *coarsePolygon(rings: readonly Coordinates[], properties: Properties): Steps<void> {
    const lines = yield* stage(0, 0.6, this.linesOf(rings, 2));
    yield* stage(0.6, 1, this.validPolygons(lines, lines.length > 0 && lines.every(isClosed), properties));
  }

  close(): void {
    this.out.write('\n]}\n');
    this.out.flush();
  }

  /** Of the rings that enclose something; none if the outer one does not. */
  private *linesOf(polygon: readonly Coordinates[], dimensions: number): Steps<Path[]> {
    const tidy = yield* mapPaths(polygon, (ring) => withoutRepeats(checkedPath(ring, dimensions)));
    const solid = tidy.filter((ring) => signedArea(ring) !== 0);
    return solid.length > 0 && solid[0] === tidy[0] ? yield* this.placer.polygon(solid) : [];
  }

  /** `isValid` says that the lines are already the rings of one valid polygon. */
  private *validPolygons(lines: Path[], isValid: boolean, properties: Properties): Steps<void> {
    const polygons = isValid ? [yield* mapPaths(lines, withoutRepeats)] : yield* polygonsWithinInSteps(lines);
    for (const rings of polygons) for (const ring of rings) ring.push(ring[0]);
    yield* this.feature('Polygon', polygons, properties);
  }

  private *feature(type: string, parts: unknown[][], properties: Properties): Steps<void> {
    this.out.write(`${this.separator}\n{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":`);
    this.separator = ',';
    if (parts.length > 0) {
      this.out.write(`{"type":"${parts.length > 1 ? 'Multi' : ''}${type}","coordinates":`);
      yield* this.coordinates(parts.length > 1 ? parts : parts[0]);
    }
    this.out.write(parts.length > 0 ? '}}' : 'null}');
  }

  /** Writes nested lists a little at a time, since one polygon may hold millions of positions. */
  private *coordinates(list: unknown[]): Steps<void> {
    const isNested = Array.isArray((list[0] as unknown[] | undefined)?.[0]);
    const step = isNested ? 1 : POSITIONS_A_STEP;
    for (let at = 0; at < list.length; at += step) {
      this.out.write(at === 0 ? '[' : ',');
      if (isNested) yield* stage(at / list.length, (at + 1) / list.length, this.coordinates(list[at] as unknown[]));
      else this.out.write(JSON.stringify(list.slice(at, at + step)).slice(1, -1));
      if (isPause(this.written++) || (at + step < list.length && !isNested)) yield at / list.length;
    }
    this.out.write(list.length > 0 ? ']' : '[]');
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
