// Presents a table and the points of a vector file alike: as columns, and rows that have a position.
import { yieldToEventLoop } from '../../core/run.js';
import { isPause } from '../../core/steps.js';
import type { CrsInput } from '../../crs/crs.js';
import { resolveCrs } from '../../crs/resolve.js';
import { type ByteSource, breathingChunksOf, invalid, startOf } from '../bytes/byte-source.js';
import type { ReadFeaturesOptions } from '../features/options.js';
import { type FeatureSet, featuresOf } from '../features/read.js';
import { columnUnit } from '../text/columns.js';
import { excerpt } from '../text/decode.js';
import { decimalMark } from '../text/layout.js';
import { mayBeThousands, parseTypedNumber, plainDecimal } from '../text/numbers.js';
import { numberWithin } from '../text/quantities.js';
import type { ReadContext } from '../text/read-text.js';
import { openTable } from '../text/table.js';
import type { Feature } from '../vector/features.js';
import { type Chosen, type Columns, filledCells, tableColumns } from './columns.js';
import type { Cells } from './fields.js';
import {
  findPosition,
  isBare,
  type Position,
  type PositionColumns,
  type PositionOptions,
  refuseNoPosition,
} from './position.js';

export type CellValue = string | number | boolean | undefined;

export interface SourceRow extends Cells {
  /** Its place for messages. */
  where: string;
  position(): Position;
  /** A cell as it goes into the tables that we write. */
  value(column: number): CellValue;
  /** What the row's KML altitude is measured from. */
  above?: 'sea' | 'ground';
}

export interface ListSource extends Columns {
  hasDecimalCommas: boolean;
  /** The column that holds each point's third coordinate, if it has one, and what KML measures it from. */
  z?: { column: number; above: ReadonlySet<'sea' | 'ground'> };
  /** Says which columns hold the position. Call it before `readRows`. */
  locate(chosen: Chosen): PositionColumns['used'];
  readRows(onRow: (row: SourceRow) => void): Promise<void>;
  close?(): Promise<void>;
}

const SAMPLE_ROWS = 200;

/** A heading for a value that has none in the file. */
const freeHeading = (headings: readonly string[], wanted: string): string =>
  headings.some((heading) => heading.toLowerCase() === wanted) ? freeHeading(headings, `geometry_${wanted}`) : wanted;

export async function openTableList(source: ByteSource, options: PositionOptions & ReadContext): Promise<ListSource> {
  const foreign = await (await import('../bytes/foreign.js')).foreignFormat(source, 'shapes');
  if (foreign) throw foreign;
  if ((await startOf(source)) === 'LASF') {
    throw await (await import('../formats/refusal.js')).refuseFormat(source, 'mesh');
  }
  const table = await openTable(breathingChunksOf(source, options.signal, options.onProgress), {
    leastColumns: 2,
    warn: options.warn,
    encoding: options.encoding,
  });
  const { sample, width } = table;
  const columns = tableColumns(table);
  const headings = [...columns.headings];
  const withoutUnits = sample.map((cells) => cells.map((cell) => numberWithin(cell) ?? cell));
  const hasDecimalCommas = decimalMark(withoutUnits, ',', table.header) === ',';
  let position: PositionColumns;
  const list: ListSource = {
    ...columns,
    headings,
    hasDecimalCommas,
    sampleOf: (column) => (column === width ? heightsOfWkt : columns.sampleOf(column)),
    close: table.close,
    locate(chosen) {
      if (width === 0) return [];
      position = findPosition(list, chosen, options) ?? refuseNoPosition(list, chosen);
      const name =
        isBare(list, chosen) &&
        [0, 1, 2].find((column) => headings[column] && !position.used.some(([at]) => at === column));
      return typeof name === 'number' && !chosen.has('name') ? [...position.used, [name, 'name']] : position.used;
    },
    readRows: (onRow) =>
      table.readRows((row) => {
        const text = (column: number): string =>
          column === width ? String(position.read(row).z || '') : row.text(column);
        onRow({
          where: `${source.name}: Line ${row.line}`,
          text,
          number: (column) => (column === width ? Number(text(column)) : row.number(column)),
          position: () => position.read(row),
          value(column) {
            const cell = text(column);
            return hasDecimalCommas && /^[-+]?\d+,\d+$/.test(cell) ? plainDecimal(cell) : cell;
          },
        });
      }),
  };
  const heightsOfWkt = sample
    .flat()
    .flatMap((cell) => /POINT\s*(?:ZM?\s*)?\(\s*\S+\s+\S+\s+(?!0\s*\))([^\s)]+)/i.exec(cell)?.[1] ?? []);
  if (heightsOfWkt.length > 0) headings.push(freeHeading(headings, 'z'));
  return list;
}

export interface FeatureListOptions extends ReadFeaturesOptions {
  spacing?: number;
  /** The CRS of lines that have none, for measuring along them. */
  assumedCrs?: CrsInput;
}

async function selectPoints({ name, features, crs }: FeatureSet, options: FeatureListOptions): Promise<Feature[]> {
  const { spacing, assumedCrs, onWarning } = options;
  let spaced = features;
  if (spacing !== undefined) {
    const { spaceAlongLines } = await import('./spacing.js');
    spaced = await spaceAlongLines(features, spacing, crs ?? (assumedCrs ? await resolveCrs(assumedCrs) : undefined));
  }
  const points = spaced.filter(({ type }) => type === 'point');
  if (points.length > 0 && points.length < spaced.length) {
    const left = spacing === undefined ? 'only its points are observers; its lines and polygons' : 'its polygons';
    onWarning?.(`${name}: ${left} are left out.`, 'UNUSED_INPUT');
  }
  return points;
}

/** A list, such as an azimuth's two ends, reads as it would be typed. Anything deeper is only shown. */
function propertyText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value ?? '').trim();
  return Array.isArray(value) ? value.map(propertyText).join() : JSON.stringify(value);
}

/** Writers put 0 where they know no altitude. */
const zOf = ({ altitudes, heights }: Feature): number | undefined =>
  (altitudes?.values ?? heights?.[0])?.[0] || undefined;

const Z_HEADINGS: Readonly<Record<string, string>> = { KML: 'altitude', GPX: 'ele' };

export async function openFeatureList(sources: ByteSource[], options: FeatureListOptions): Promise<ListSource> {
  const types: Feature['type'][] = options.spacing === undefined ? ['point'] : ['point', 'line'];
  const set = await featuresOf(sources, { ...options, types, onProgress: (done) => options.onProgress?.(done / 2) });
  const points = await selectPoints(set, options);
  const keys = new Set<string>();
  for (const { properties } of points) for (const key of Object.keys(properties)) keys.add(key);
  const headings = [...keys];
  if (set.format === 'Shapefile' && keys.size === 0) {
    options.onWarning?.(
      `${set.name}: it has no columns. If its points have names or heights, give its .dbf file too.`,
      'DOUBTFUL_OBSERVER',
    );
  }
  const idColumn = points.some(({ id }) => id !== undefined)
    ? headings.push(freeHeading(headings, 'feature_id')) - 1
    : -1;
  const zColumn = points.some(zOf) ? headings.push(freeHeading(headings, Z_HEADINGS[set.format] ?? 'z')) - 1 : -1;
  const valueAt = (point: Feature, column: number): unknown => {
    if (column === idColumn) return point.id;
    if (column === zColumn) return zOf(point);
    return Object.hasOwn(point.properties, headings[column]) ? point.properties[headings[column]] : undefined;
  };
  const textAt = (point: Feature, column: number): string => (column < 0 ? '' : propertyText(valueAt(point, column)));
  const above = new Set(points.flatMap(({ altitudes }) => altitudes?.above ?? []));
  return {
    headings,
    hasDecimalCommas: false,
    z: zColumn < 0 ? undefined : { column: zColumn, above },
    unitOf: (column) => columnUnit(headings[column] ?? ''),
    sampleOf(column) {
      const cells: string[] = [];
      for (let i = 0; i < points.length && cells.length < SAMPLE_ROWS; i++)
        cells.push(...filledCells([textAt(points[i], column)]));
      return cells;
    },
    locate: () => [],
    async readRows(onRow) {
      for (const [index, point] of points.entries()) {
        if (isPause(index))
          await yieldToEventLoop(options.signal).then(() => options.onProgress?.((1 + index / points.length) / 2));
        const text = (column: number): string => textAt(point, column);
        onRow({
          where: `${set.name}: Feature ${point.record}`,
          above: point.altitudes?.above,
          text,
          number(column) {
            const cell = text(column);
            if (!mayBeThousands(cell) || !cell.includes(',')) return parseTypedNumber(cell);
            throw invalid(
              `${excerpt(cell)} under ${excerpt(headings[column])} could be thousands or decimals.`,
              'Write it without a comma.',
            );
          },
          position: () => ({ point: [point.paths[0][0], point.paths[0][1]], crs: set.crs }),
          value(column) {
            const value = valueAt(point, column) ?? undefined;
            return typeof value === 'object' ? text(column) : (value as CellValue);
          },
        });
      }
    },
  };
}
