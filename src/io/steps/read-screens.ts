// Reads a vector file as screens on a terrain: finds each shape's height, and places it on the cells.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { type GeoJson, isGeoJson } from '../../core/geometry/geojson.js';
import type { Pair } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { formatCount, METRES_PER_UNIT } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import { sameCrs } from '../../crs/compare.js';
import type { Crs } from '../../crs/crs.js';
import type { GridHeader } from '../../raster/header.js';
import type { Screen } from '../../raster/screens.js';
import { longitudeShift, toCells } from '../../raster/transform.js';
import type { FileInput } from '../bytes/inputs.js';
import type { ReadFeaturesOptions } from '../features/options.js';
import { featuresOf, withVectorFiles } from '../features/read.js';
import { excerpt } from '../text/decode.js';
import { isMissing, parseTypedNumber } from '../text/numbers.js';
import { splitLength } from '../text/quantities.js';
import { warnAbout } from '../text/read-text.js';
import type { Properties } from '../vector/features.js';

/** How far, in cells, a converted edge may stray from its true course. */
const TOLERANCE = 0.01;
/** An edge shorter than this many cells bends by far less. */
const SHORT_EDGE = 16;
const MAX_HALVINGS = 12;
const SHAPES_BETWEEN_PAUSES = 20_000;

/** Metres; NaN if what is stated is no height; undefined if nothing is. */
function readHeight(stated: unknown): number | undefined {
  if (typeof stated === 'number') return stated >= 0 ? stated : Number.NaN;
  const text = String(stated ?? '').trim();
  if (isMissing(text)) return undefined;
  const { digits = text, unit = 'm' } = splitLength(text) ?? {};
  const metres = parseTypedNumber(digits) * METRES_PER_UNIT[unit];
  return metres >= 0 && metres < Infinity ? metres : Number.NaN;
}

const findHeight = (properties: Properties): unknown =>
  properties.height ?? properties[Object.keys(properties).find((key) => /^\s*height\s*$/i.test(key)) ?? 'height'];

/** Converts a path, halving each edge until it follows its course. */
function convertPath(path: Float64Array, isRing: boolean, place: (x: number, y: number) => Pair): Float64Array {
  const placed: number[] = [];
  const halve = (from: Pair, to: Pair, a: Pair, b: Pair, depth: number): void => {
    if (depth === MAX_HALVINGS || Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < SHORT_EDGE) return;
    const middle: Pair = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const m = place(...middle);
    if (Math.hypot(m[0] - (a[0] + b[0]) / 2, m[1] - (a[1] + b[1]) / 2) < TOLERANCE) return;
    halve(from, middle, a, m, depth + 1);
    placed.push(...m);
    halve(middle, to, m, b, depth + 1);
  };
  const points = Array.from({ length: path.length / 2 }, (_, i): Pair => [path[2 * i], path[2 * i + 1]]);
  const cells = points.map(([x, y]) => place(x, y));
  for (const [i, cell] of cells.entries()) {
    placed.push(...cell);
    const next = (i + 1) % cells.length;
    if (isRing || next > 0) halve(points[i], points[next], cell, cells[next], 0);
  }
  return Float64Array.from(placed);
}

function placePath(path: Float64Array, { transform }: GridHeader, shift: number): Float64Array {
  for (let i = 0; i < path.length; i += 2) {
    const cell = toCells(transform, path[i] + shift, path[i + 1]);
    path[i] = cell[0];
    path[i + 1] = cell[1];
  }
  return path;
}

/** Whether the box round a path overlaps the grid. */
function isNearGrid(path: Float64Array, { width, height }: GridHeader): boolean {
  let sides = 0;
  for (let i = 0; i < path.length && sides !== 15; i += 2)
    sides |=
      (path[i] >= 0 ? 1 : 0) | (path[i] < width ? 2 : 0) | (path[i + 1] >= 0 ? 4 : 0) | (path[i + 1] < height ? 8 : 0);
  return sides === 15;
}

export interface ScreenOptions extends Pick<ReadFeaturesOptions, 'encoding' | 'signal' | 'onProgress' | 'onWarning'> {
  /** For shapes that state no height. */
  height?: number;
  /** The CRS of a file that states none. */
  usualCrs?: Crs;
  onOpen?: (path: string) => void;
}

/** A Blob has a `type` too. */
export const isGeoJsonObject = (input: unknown): input is GeoJson => isGeoJson(input) && !('arrayBuffer' in input);

/** Gives the screens that reach the grid. */
export async function readScreens(
  input: FileInput | GeoJson,
  grid: GridHeader & { crs?: Crs },
  { height: usual, usualCrs, onOpen, ...options }: ScreenOptions,
): Promise<Screen[]> {
  const file = isGeoJsonObject(input)
    ? { name: 'The GeoJSON', data: new TextEncoder().encode(JSON.stringify(input)) }
    : input;
  const {
    name,
    features,
    crs: from = usualCrs,
  } = await withVectorFiles(
    file as FileInput,
    options,
    (sources) => featuresOf(sources, { ...options, types: ['line', 'polygon'] }),
    onOpen,
  );
  const warn = warnAbout(name, warnAloud(options.onWarning));
  const { crs } = grid;
  if (from && !crs) warn('the terrain has no CRS, so its coordinates are used as they are.', 'DOUBTFUL_CRS');
  const convert =
    from && crs && !sameCrs(from, crs)
      ? await (await import('../../crs/convert.js')).createConverter(from, crs, options.onWarning)
      : undefined;
  const place = (x: number, y: number): Pair => {
    const point = convert?.(x, y) as Pair;
    return toCells(grid.transform, point[0] + longitudeShift(grid, crs, point[0]), point[1]);
  };

  return withFileName(name, async () => {
    const screens: Screen[] = [];
    const [lacking, unreadable] = [new Set<number>(), new Map<number, unknown>()];
    let points = 0;
    for (let i = 0; i < features.length; i++) {
      if (i % SHAPES_BETWEEN_PAUSES === 0) await yieldToEventLoop(options.signal);
      const { type, paths: given, properties, record } = features[i];
      if (type === 'point') points++;
      if (type === 'point') continue;
      const isPolygon = type === 'polygon';
      const shift = longitudeShift(grid, crs, given[0][0]);
      const paths = given.map((path) => (convert ? convertPath(path, isPolygon, place) : placePath(path, grid, shift)));
      if (!paths.some((path) => isNearGrid(path, grid))) continue;
      const stated = findHeight(properties);
      let height = readHeight(stated);
      if (Number.isNaN(height)) unreadable.set(record, stated);
      if (height === undefined || Number.isNaN(height)) height = usual;
      if (height === undefined) lacking.add(record);
      else screens.push({ paths, isPolygon, height });
    }

    // Tell of everything that does not block as the file's maker may expect.
    const [[badRecord, bad] = []] = unreadable;
    const example = `record ${badRecord} has ${excerpt(String(bad))}`;
    if (lacking.size > 0) {
      const [first] = lacking;
      const names = Object.keys(features.find(({ record }) => record === first)?.properties ?? {}).slice(0, 12);
      const found =
        bad === undefined ? `record ${first} has ${names.map(excerpt).join(', ') || 'no properties'}` : example;
      const remedy = `Give each a property named height, or add ${option('screenHeight')}; 0 leaves them out.`;
      throw new SightlineError(
        'INVALID_INPUT',
        `No height is stated for ${formatCount(lacking.size)} of its screens: ${found}. ${remedy}`,
      );
    }
    if (unreadable.size > 0) {
      const cause = `the height is not a length of 0 or more for ${formatCount(unreadable.size)} of its screens: ${example}`;
      warn(`${cause}. ${option('screenHeight')} is used for those.`, 'REPAIRED_INPUT');
    }
    if (points > 0)
      warn(
        `only polygons and lines block, so its points (${formatCount(points)}) are left out. Buffer them into polygons.`,
        'UNUSED_INPUT',
      );
    if (screens.length === 0 && (points === 0 || points < features.length))
      warn('none of its screens lies on the terrain. Check that it states its CRS.', 'UNUSED_INPUT');
    return screens;
  });
}
