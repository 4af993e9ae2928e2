// The feature layers of a GeoPackage (OGC 12-128), which is a SQLite database.
import { type Database, openDatabase, type SqlValue } from '#sqlite';
import { SightlineError } from '../../core/errors.js';
import { yieldToEventLoop } from '../../core/run.js';
import { isPause } from '../../core/steps.js';
import { sameCrs } from '../../crs/compare.js';
import { createConverter } from '../../crs/convert.js';
import { resolveCrs } from '../../crs/resolve.js';
import { type ByteSource, damaged, invalid } from '../bytes/byte-source.js';
import { convertFirst } from '../bytes/foreign.js';
import { excerpt } from '../text/decode.js';
import { findPart, howToChoose, listNames } from '../text/parts.js';
import {
  checkShapeCount,
  describeEmptyRecords,
  type Feature,
  type FeatureContext,
  type Parsed,
} from '../vector/features.js';
import { GeometryReader } from './geometry.js';
import { readSnapshot } from './snapshot.js';

interface Layer {
  name: string;
  geometryColumn: string;
  /** Undefined where its features may be of any type. */
  type?: Feature['type'];
  crs?: string;
  isView: boolean;
}

type SqlRow = Record<string, SqlValue>;

const TYPE_NAMES = { point: /POINT/i, polygon: /POLYGON|SURFACE|^TIN|TRIANGLE/i, line: /STRING|CURVE/i };

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Runs a call into SQLite, whose errors are all faults of the file. */
function ask<Answer>(call: () => Answer): Answer {
  try {
    return call();
  } catch (error) {
    throw damaged(`SQLite says ${excerpt(String((error as Error).message ?? error))}`);
  }
}

const select = (database: Database, sql: string): SqlRow[] =>
  ask(() => {
    const rows: SqlRow[] = [];
    for (const statement = database.prepare(sql); statement.step(); ) rows.push(statement.getAsObject());
    return rows;
  });

/** The ids 0 and -1 stand for no CRS, as does GDAL's "Undefined SRS". */
function findCrs(system: SqlRow | undefined): string | undefined {
  if (!system || Number(system.srs_id) <= 0 || /^undefined/i.test(String(system.srs_name))) return undefined;
  const wkt = [system.definition, system.definition_12_063].find((text) => String(text).includes('['));
  return String(wkt ?? `${system.organization}:${system.organization_coordsys_id}`);
}

/** The layers that have features. Views are never run, as one may call functions that are not here, or never end. */
function listLayers(database: Database, source: ByteSource): Layer[] {
  const stored = select(database, "SELECT name FROM sqlite_master WHERE type = 'table'");
  const tables = new Set(stored.map(({ name }) => String(name).toLowerCase()));
  const readTable = (name: string): SqlRow[] => (tables.has(name) ? select(database, `SELECT * FROM ${name}`) : []);
  if (!tables.has('gpkg_contents'))
    throw convertFirst(source, 'SQLite databases other than GeoPackage', 'ogr2ogr shapes.gpkg FILE');
  const systems = readTable('gpkg_spatial_ref_sys');
  const layers = readTable('gpkg_geometry_columns').map(
    (row): Layer => ({
      name: String(row.table_name),
      geometryColumn: String(row.column_name).toLowerCase(),
      type: (['point', 'polygon', 'line'] as const).find((type) => TYPE_NAMES[type].test(`${row.geometry_type_name}`)),
      crs: findCrs(systems.find(({ srs_id }) => srs_id === row.srs_id)),
      isView: !tables.has(String(row.table_name).toLowerCase()),
    }),
  );
  const filled = layers.filter(
    ({ name, isView }) => isView || select(database, `SELECT 1 FROM ${quote(name)} LIMIT 1`).length > 0,
  );
  const contents = readTable('gpkg_contents').map(({ data_type }) => String(data_type));
  if (filled.length === 0 && contents.some((kind) => /tiles|coverage/.test(kind)))
    throw convertFirst(source, 'GeoPackage rasters, and this file has no shapes', 'gdal_translate -sds FILE dem.tif');
  if (layers.length === 0 && contents.length > 0)
    throw convertFirst(source, 'GeoPackage tables that have no geometry', 'ogr2ogr table.csv FILE');
  return filled;
}

/** The layers that were named; or else the only one of the `types` that are wanted; or else all. */
function chooseLayers(all: Layer[], source: ByteSource, { layers = [], types, warn }: FeatureContext): Layer[] {
  if (source.part !== undefined) return [findPart(all, source.part, 'layer')];
  if (layers.length > 0)
    return all.filter(({ name }) => layers.some((own) => own.toLowerCase() === name.toLowerCase()));
  if (all.length < 2) return all;
  const fitting = all.filter(({ type }) => !types || !type || types.includes(type));
  const names = fitting.map(({ name }) => name);
  if (types && fitting.length > 1)
    throw invalid(
      `It has ${names.length} layers that could be meant: ${listNames(names)}.`,
      howToChoose(source, names),
    );
  if (!types) {
    const together = `its ${names.length} layers are read together: ${listNames(names)}.`;
    warn(`${together} ${howToChoose(source, names)}`, 'AMBIGUOUS_INPUT');
  } else if (fitting.length === 1) {
    warn(
      `of its ${all.length} layers, only ${listNames(names)} is read. ${howToChoose(source, names)}`,
      'UNUSED_INPUT',
    );
  }
  return fitting;
}

/** An integer that a number cannot hold is given as text. */
function convertValue(value: SqlValue, declaredType: SqlValue): unknown {
  if (typeof value !== 'bigint') return value;
  if (declaredType === 'BOOLEAN') return value !== 0n;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

async function readLayer(
  database: Database,
  { name: layer, geometryColumn }: Layer,
  geometries: GeometryReader,
  { signal, onProgress, warn }: FeatureContext,
): Promise<Feature[]> {
  const columns = select(database, `PRAGMA table_xinfo(${quote(layer)})`);
  const names = columns.map(({ name }) => String(name));
  const geometryAt = names.findIndex((name) => name.toLowerCase() === geometryColumn);
  if (geometryAt < 0) throw damaged('its column of geometries is missing');
  const idAt = columns.findIndex(({ pk, type }) => pk === 1 && /^INT/i.test(String(type)));
  const total = Number(select(database, `SELECT count(*) AS total FROM ${quote(layer)}`)[0].total);
  checkShapeCount(total);

  const statement = ask(() => database.prepare(`SELECT ${names.map(quote)} FROM ${quote(layer)}`));
  const features: Feature[] = [];
  const binaryColumns = new Set<string>();
  for (let record = 1; ; record++) {
    const row = ask(() => statement.step() && statement.get(null, { useBigInt: true }));
    if (!row) break;
    checkShapeCount(record);
    if (isPause(record)) await yieldToEventLoop(signal).then(() => onProgress?.(Math.min(1, record / total)));
    if (row[geometryAt] === null) continue;
    const entries: [string, unknown][] = [];
    for (const [at, value] of row.entries()) {
      if (at === geometryAt || at === idAt) continue;
      if (value instanceof Uint8Array) binaryColumns.add(names[at]);
      else entries.push([names[at], convertValue(value, columns[at].type)]);
    }
    const id = convertValue(row[idAt], null) as Feature['id'];
    const about = { properties: Object.fromEntries(entries), id, layer, record };
    for (const feature of geometries.read(row[geometryAt], about)) features.push(feature);
  }
  if (binaryColumns.size > 0) warn(`binary data is left out: ${listNames([...binaryColumns])}.`, 'UNUSED_INPUT');
  const empty = describeEmptyRecords(features, total);
  if (empty) warn(empty, 'REPAIRED_INPUT');
  return features;
}

/** Brings a layer's features to the CRS of the first layer. */
async function matchCrs(features: Feature[], own: Layer, first: Layer, context: FeatureContext): Promise<void> {
  if (own.crs === first.crs) return;
  if (!own.crs || !first.crs)
    throw invalid(`Of this layer and ${excerpt(first.name)}, only one has a CRS.`, 'Give each a CRS, or use one.');
  const [from, to] = [await resolveCrs(own.crs), await resolveCrs(first.crs)];
  if (sameCrs(from, to)) return;
  const convert = await createConverter(from, to, context.warn);
  for (const [index, { paths }] of features.entries()) {
    if (isPause(index)) await yieldToEventLoop(context.signal);
    for (const path of paths) for (let i = 0; i < path.length; i += 2) path.set(convert(path[i], path[i + 1]), i);
  }
  context.warn(`it is converted to the CRS of ${excerpt(first.name)}.`, 'DOUBTFUL_CRS');
}

export async function readGeoPackage(source: ByteSource, context: FeatureContext): Promise<Parsed> {
  const database = await openDatabase(await readSnapshot(source, context));
  try {
    const all = listLayers(database, source);
    const chosen = chooseLayers(all, source, context);
    const geometries = new GeometryReader();
    const features: Feature[][] = [];
    for (const layer of chosen) {
      const where = `Layer ${excerpt(layer.name)}: `;
      if (layer.isView)
        throw convertFirst(source, `SQL views, such as its layer ${excerpt(layer.name)}`, 'ogr2ogr shapes.gpkg FILE');
      const own: FeatureContext = {
        signal: context.signal,
        warn: (message, code) => context.warn(where + message, code),
        onProgress: (done) => context.onProgress?.((features.length + done) / chosen.length),
      };
      try {
        const found = await readLayer(database, layer, geometries, own);
        await matchCrs(found, layer, chosen[0], own);
        features.push(found);
      } catch (cause) {
        if (!(cause instanceof SightlineError) || cause.code === 'ABORTED') throw cause;
        throw new SightlineError(cause.code, where + cause.message, { cause });
      }
    }
    if (geometries.hasMeasures) context.warn('its measures (M) are not used.', 'UNUSED_INPUT');
    return { features: features.flat(), crs: chosen[0]?.crs, layers: all.map(({ name }) => name) };
  } finally {
    database.close();
  }
}
