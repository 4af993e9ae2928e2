// What every vector format is read into.

import { SightlineError } from '../../core/errors.js';
import type { CrsInput } from '../../crs/crs.js';
import type { XyUnit } from '../../polygon/options.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import type { ReadContext } from '../text/read-text.js';

export type Properties = Readonly<Record<string, unknown>>;

/** One point, line or polygon. A record of several parts gives a feature for each. */
export interface Feature {
  type: 'point' | 'line' | 'polygon';
  /**
   * Each is x0, y0, x1, y1, ... A point or a line has one. A polygon has its outer ring and then its holes, wound as in
   * the file, without the first vertex repeated.
   */
  paths: Float64Array[];
  /** The z of each vertex of each path, NaN where there is none. Absent if no vertex has one. */
  heights?: Float64Array[];
  /** The altitude that KML states for each vertex of a point or a line, and what it is measured from. */
  altitudes?: { above: 'sea' | 'ground'; values: Float64Array };
  properties: Properties;
  /** The `id` of a GeoJSON feature, or the `fid` of one in a GeoPackage. */
  id?: string | number;
  /** A DXF or GeoPackage layer, a KML folder, or the name of a Shapefile in an archive. */
  layer?: string;
  /** Its record's number in the file, from 1. */
  record: number;
}

export type About = Pick<Feature, 'properties' | 'id' | 'layer' | 'record'>;

/** What lets a format whose layers are separate tables read only those that are wanted. */
export interface FeatureContext extends ReadContext {
  layers?: readonly string[];
  /** Given by a caller that wants one layer, of these types. */
  types?: readonly Feature['type'][];
}

/** What a format's parser finds. */
export interface Parsed {
  features: Feature[];
  crs?: CrsInput;
  /** Every layer, where only some were read. */
  layers?: string[];
  /** A warning about what was read. */
  doubt?: string;
  /** Things that were left out, each named in the singular. */
  skipped?: { what: string; layer?: string }[];
  /** The unit that a drawing states. */
  xyUnit?: XyUnit;
  /** Warnings that hold only if one of their layers is used. */
  layerDoubts?: { what: string; layer: string }[];
}

/** The warning for records that gave no feature, as rows whose address could not be found often do. */
export function describeEmptyRecords(features: readonly Feature[], records: number): string | undefined {
  const empty = records - new Set(features.map(({ record }) => record)).size;
  if (empty <= 0 || features.length === 0) return undefined;
  return `${empty} of its ${records} records ${empty === 1 ? 'has no geometry, and is' : 'have no geometry, and are'} left out.`;
}

/** x, y and perhaps z. */
export type Position = readonly number[];

/** How deep collections, folders and blocks may lie within each other. */
const MAX_NESTING = 64;
/** What a JavaScript heap of the usual size holds with ease. */
export const [MAX_VERTICES, MAX_SHAPES] = [16_000_000, 2_000_000];

export const MAX_FILE_BYTES = 500 * 2 ** 20;

export function checkFileSize(source: ByteSource): ByteSource {
  if (source.size <= MAX_FILE_BYTES) return source;
  throw new SightlineError('LIMIT_EXCEEDED', 'A vector file may be 500MB at most. Crop or simplify it.');
}

function checkLimit(count: number, limit: number, message: string): void {
  if (count > limit) throw new SightlineError('LIMIT_EXCEEDED', message);
}

export const checkNesting = (depth: number): void =>
  checkLimit(depth, MAX_NESTING, 'Its parts are nested over 64 deep. Flatten them.');
export const checkVertexCount = (count: number): void =>
  checkLimit(count, MAX_VERTICES, 'It has over 16 million vertices. Crop or simplify it.');
export const checkShapeCount = (count: number): void =>
  checkLimit(count, MAX_SHAPES, 'It has over 2 million shapes. Crop it.');

/** Counts what a parser is about to build, so that too much is refused before it fills memory. */
export class SizeGuard {
  private vertices = 0;
  private shapes = 0;

  /** Each point, line and ring is a shape. */
  add(vertices: number, shapes: number): void {
    this.vertices += vertices;
    this.shapes += shapes;
    checkVertexCount(this.vertices);
    checkShapeCount(this.shapes);
  }
}

/** Builds a feature from lists of positions. An empty geometry gives none. */
export function buildFeature(type: Feature['type'], lists: readonly (readonly Position[])[], about: About): Feature[] {
  if (!lists[0]?.length) return [];
  const paths: Float64Array[] = [];
  const heights: Float64Array[] = [];
  const hasHeights = lists.some((list) => list.some((position) => Number.isFinite(position[2])));
  for (const list of lists) {
    if (list.length === 0) continue;
    const [first, last] = [list[0], list[list.length - 1]];
    const repeats = type === 'polygon' && list.length > 1 && first[0] === last[0] && first[1] === last[1];
    const path = new Float64Array(2 * (list.length - Number(repeats)));
    for (let i = 0; i < path.length; i++) path[i] = list[i >> 1][i & 1];
    if (!path.every(Number.isFinite)) throw invalid(`Record ${about.record} has a coordinate that is not a number.`);
    paths.push(path);
    if (hasHeights) heights.push(Float64Array.from({ length: path.length / 2 }, (_, i) => list[i][2] ?? Number.NaN));
  }
  return [hasHeights ? { type, paths, heights, ...about } : { type, paths, ...about }];
}
