// The files that `sightline isovist` writes.
import { basename } from 'node:path';
import { yieldToEventLoop } from '../core/run.js';
import { runAsync, type Steps, stage } from '../core/steps.js';
import { formatArea, formatNumber } from '../core/units.js';
import type { ByteWriter } from '../io/byte-writer.js';
import type { SceneFile } from '../io/features/scene.js';
import type { Isovist } from '../polygon/isovist.js';
import type { IsovistUnion } from '../polygon/union.js';
import { scalesAt } from '../polygon/units.js';
import { carriedProperties } from './carried-properties.js';
import type { List } from './lists.js';
import type { Reporter } from './reporter.js';

export const FORMATS = {
  '.geojson': 'geojson',
  '.json': 'geojson',
  '.wkt': 'wkt',
  '.svg': 'svg',
  '.png': 'png',
  '.csv': 'csv',
} as const;
type Format = (typeof FORMATS)[keyof typeof FORMATS];

export interface NamedIsovist extends Isovist {
  name?: string;
  /** Its index in the list of observers, if it came from there. */
  row?: number;
}

export interface Results {
  name: string;
  shapes: SceneFile;
  obstacles?: boolean;
  isovists: NamedIsovist[];
  list?: List;
  /** Every output but the table needs it. */
  union?: IsovistUnion;
}

type United = Results & { union: IsovistUnion };

const COLUMNS = ['name', 'x', 'y', 'area', 'perimeter', 'longest_sight_line', 'occluding_length'];
const PROPERTIES = ['kind', 'name', 'x', 'y', 'area', 'perimeter', 'longestSightLine', 'occludingLength'];

export function factsOf({ name, observer, area, perimeter, longestSightLine, occludingLength }: NamedIsovist): object {
  return { name, observer, area, perimeter, longestSightLine, occludingLength };
}

export function describeSeen({ area, roomArea, coverage }: IsovistUnion): string {
  const share = `, ${formatNumber(100 * coverage, 3)} % of the room (${formatArea(roomArea)})`;
  return formatArea(area) + (roomArea > 0 ? share : '');
}

async function writeGeoJson(
  writer: ByteWriter,
  { shapes, isovists, list, union }: United,
  reporter: Reporter,
): Promise<void> {
  const { createGeoJsonWriter } = await import('../io/geojson/write.js');
  const out = await createGeoJsonWriter({ writer, crs: shapes.crs, onWarning: reporter.warn });
  const carried = carriedProperties(list, PROPERTIES);
  function* write(): Steps<void> {
    for (const [index, seen] of isovists.entries()) {
      const {
        observer: [x, y],
        ...facts
      } = factsOf(seen) as NamedIsovist;
      const properties = { kind: 'isovist', x, y, ...facts, ...carried(seen.row) };
      yield* stage(
        index / isovists.length,
        (index + 1) / isovists.length,
        out.polygonsInSteps([[seen.ring]], properties),
      );
      yield (index + 1) / isovists.length;
    }
    const { polygons, ...facts } = union;
    if (isovists.length > 1) yield* out.polygonsInSteps(polygons, { kind: 'union', ...facts });
  }
  await runAsync(write(), { onProgress: reporter.progress('Writing') });
  out.close();
}

async function writeWkt(writer: ByteWriter, { isovists, union }: United): Promise<void> {
  const { regionToWkt } = await import('../io/vector/write-wkt.js');
  const regions = [...isovists.map(({ ring }) => [ring]), ...(isovists.length > 1 ? [union.polygons.flat()] : [])];
  for (const rings of regions) writer.write(`${await runAsync(regionToWkt(rings))}\n`);
}

async function writeTable(writer: ByteWriter, { isovists, list }: Results): Promise<void> {
  const { CsvWriter } = await import('../io/text/csv-writer.js');
  const carried = list?.carried(COLUMNS);
  const out = new CsvWriter(writer, [...COLUMNS, ...(carried?.headings ?? [])]);
  for (const [index, seen] of isovists.entries()) {
    const { name, observer, area, perimeter, longestSightLine, occludingLength, row = -1 } = seen;
    out.row([
      name ?? index + 1,
      ...observer,
      area,
      perimeter,
      longestSightLine,
      occludingLength,
      ...(carried?.cells(row) ?? []),
    ]);
    await yieldToEventLoop(undefined);
  }
  out.close();
}

async function writePlan(writer: ByteWriter, results: United, format: 'png' | 'svg'): Promise<void> {
  const { drawPlan } = await import('../render/plan.js');
  const { name, shapes, obstacles, isovists: views, union } = results;
  const title = `${views.length > 1 ? 'Isovists' : 'Isovist'} in ${basename(name)}`;
  const subtitle = `Visible: ${describeSeen(union)}.`;
  const scales = await scalesAt(shapes, views[0].observer);
  writer.write(await drawPlan({ ...shapes, format, title, subtitle, views, union: union.polygons, scales, obstacles }));
}

export function writeResults(format: Format, writer: ByteWriter, results: Results, reporter: Reporter): Promise<void> {
  if (format === 'csv') return writeTable(writer, results);
  if (format === 'geojson') return writeGeoJson(writer, results as United, reporter);
  return format === 'wkt' ? writeWkt(writer, results as United) : writePlan(writer, results as United, format);
}
