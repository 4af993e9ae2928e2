// The files that `sightline isovist` writes.
import { basename } from 'node:path';
import { formatArea, formatNumber } from '../core/units.js';
import { groundFrame } from '../crs/ground.js';
import type { ByteWriter } from '../io/byte-writer.js';
import type { SceneFile } from '../io/vector/scene.js';
import type { IsovistUnion } from '../polygon/coverage.js';
import type { Isovist } from '../polygon/isovist.js';
import type { Talk } from './talk.js';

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
}

export interface Results {
  name: string;
  shapes: SceneFile;
  obstacles?: boolean;
  isovists: NamedIsovist[];
  union: IsovistUnion;
}

export function factsOf({ name, observer, area, perimeter, longestSightLine, occludingLength }: NamedIsovist): object {
  return { name, observer, area, perimeter, longestSightLine, occludingLength };
}

export function describeSeen({ area, roomArea, coverage }: IsovistUnion): string {
  const share = `, ${formatNumber(100 * coverage, 3)} % of the room (${formatArea(roomArea)})`;
  return formatArea(area) + (roomArea > 0 ? share : '');
}

async function writeGeoJson(writer: ByteWriter, { shapes, isovists, union }: Results, talk: Talk): Promise<void> {
  const { createGeoJsonWriter } = await import('../io/geojson/write.js');
  const out = await createGeoJsonWriter({ writer, crs: shapes.crs, onWarning: talk.warn });
  for (const seen of isovists) {
    const { observer, ...facts } = factsOf(seen) as NamedIsovist;
    out.polygon([seen.ring], { kind: 'isovist', x: observer[0], y: observer[1], ...facts });
  }
  const { polygons, ...facts } = union;
  if (isovists.length > 1) out.polygons(polygons, { kind: 'union', ...facts });
  out.close();
}

async function writeWkt(writer: ByteWriter, { isovists, union }: Results): Promise<void> {
  const { regionToWkt } = await import('../io/vector/write-wkt.js');
  for (const seen of isovists) writer.write(`${regionToWkt([seen.ring])}\n`);
  if (isovists.length > 1) writer.write(`${regionToWkt(union.polygons.flat())}\n`);
}

async function writeTable(writer: ByteWriter, { isovists }: Results): Promise<void> {
  const { CsvWriter } = await import('../io/text/csv-writer.js');
  const out = new CsvWriter(writer, ['name', 'x', 'y', 'area', 'perimeter', 'longest_sight_line', 'occluding_length']);
  for (const [index, { name, observer, area, perimeter, longestSightLine, occludingLength }] of isovists.entries()) {
    out.row([name ?? index + 1, ...observer, area, perimeter, longestSightLine, occludingLength]);
  }
  out.close();
}

async function writePlan(writer: ByteWriter, results: Results, format: 'png' | 'svg'): Promise<void> {
  const { drawPlan } = await import('../render/plan.js');
  const { name, shapes, obstacles, isovists: views, union } = results;
  const title = `${views.length > 1 ? 'Isovists' : 'Isovist'} in ${basename(name)}`;
  const subtitle = `Visible: ${describeSeen(union)}.`;
  const scales = await groundFrame(shapes.crs, ...views[0].observer);
  writer.write(await drawPlan({ ...shapes, format, title, subtitle, views, union: union.polygons, scales, obstacles }));
}

export function writeResults(format: Format, writer: ByteWriter, results: Results, talk: Talk): Promise<void> {
  if (format === 'geojson') return writeGeoJson(writer, results, talk);
  if (format === 'wkt') return writeWkt(writer, results);
  return format === 'csv' ? writeTable(writer, results) : writePlan(writer, results, format);
}
