// Points, lines and polygons from files: recognises the format, and settles the layers and the CRS.
import { SightlineError, withFileName } from '../../core/errors.js';
import { checkKnown, invalidOption } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { runAsync } from '../../core/steps.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs, CrsInput } from '../../crs/crs.js';
import { describeCrs, resolveChosenCrs, resolveCrs, sameCrs } from '../../crs/resolve.js';
import { describeXyUnit, type XyUnit } from '../../polygon/units.js';
import {
  type ByteSource,
  breathingChunksOf,
  extensionOf,
  fileNameOf,
  findSidecar,
  invalid,
  isArchive,
  readAll,
  readSidecar,
} from '../bytes/byte-source.js';
import { type FileInput, Inputs } from '../bytes/inputs.js';
import { decodeText, excerpt } from '../text/decode.js';
import type { ParsedDxf } from './dxf.js';
import type { Feature, Parsed } from './features.js';
import { VECTOR_NAMES, type VectorFormat, vectorFormatOf } from './format.js';

export type { Feature } from './features.js';

export interface ReadFeaturesOptions {
  /** Takes the place of the file's CRS. `'none'` means plain coordinates. */
  crs?: CrsInput;
  /** Keeps only these layers: those of a DXF, the folders of a KML, or the Shapefiles in a zip. */
  layer?: string | readonly string[];
  /** The encoding of the text, where it is neither Unicode nor Windows-1252 and the file does not name it. */
  encoding?: string;
  signal?: AbortSignal;
  /** Receives each doubt about the input that does not stop it being read. */
  onWarning?: WarningHandler;
}

export interface FeatureSet {
  /** What messages call the file. */
  name: string;
  format: VectorFormat;
  features: Feature[];
  crs?: Crs;
  /** Every layer that has a feature, kept or not. */
  layers: string[];
  /** The unit that a drawing states. The coordinates are left in it. */
  xyUnit?: XyUnit;
}

type ParsedFile = Parsed & Partial<ParsedDxf>;

const LARGEST_FILE = 500 * 2 ** 20;
const LAYERS_NAMED = 20;
/** What AutoCAD puts before the layers of an external reference: `plan$0$` once it is bound, and `plan|` before. */
const XREF_PREFIX = /^.*(?:\$\d+\$|\|)/;

/** @internal */
export const READ_FEATURES_OPTIONS: string[] = ['crs', 'layer', 'encoding', 'signal', 'onWarning'];

const listNames = (names: readonly string[]): string =>
  names.slice(0, LAYERS_NAMED).map(excerpt).join(', ') + (names.length > LAYERS_NAMED ? ', …' : '');

function checkFileSize({ size }: ByteSource): void {
  if (size <= LARGEST_FILE) return;
  throw new SightlineError('LIMIT_EXCEEDED', 'A vector file may be 500MB at most. Crop or simplify it.');
}

function wholeOf(source: ByteSource): Promise<Uint8Array> {
  checkFileSize(source);
  return readAll(source);
}

async function readShapefile(source: ByteSource, encoding: string | undefined): Promise<Parsed> {
  const part = async (extension: string): Promise<Uint8Array | undefined> => {
    const sidecar = await findSidecar(source, `*.${extension}`);
    return sidecar && wholeOf(sidecar);
  };
  const [shx, dbf, prj] = [await part('shx'), await part('dbf'), await part('prj')];
  const cpg = encoding ? new TextEncoder().encode(encoding) : await part('cpg');
  const layer = fileNameOf(source.name).replace(/\.shp$/i, '');
  return (await import('./shapefile.js')).parseShapefile({ shp: await wholeOf(source), shx, dbf, prj, cpg, layer });
}

async function parse(source: ByteSource, format: VectorFormat, options: ReadFeaturesOptions): Promise<ParsedFile> {
  const { encoding, signal, onWarning } = options;
  const text = { encoding, warn: (message: string): void => onWarning?.(`${source.name}: ${message}`) };
  if (format === 'Shapefile') return readShapefile(source, encoding);
  checkFileSize(source);
  if (format === 'KML')
    return (await import('./kml.js')).parseKml({ bytes: breathingChunksOf(source, signal), ...text });
  if (format === 'GPX')
    return (await import('./gpx.js')).parseGpx({ bytes: breathingChunksOf(source, signal), ...text });
  const bytes = await readAll(source);
  if (format === 'GeoJSON') return (await import('./geojson.js')).parseGeoJson(decodeText(bytes, text));
  const parsed =
    format === 'DXF'
      ? await runAsync((await import('./dxf.js')).parseDxf(bytes, text), { signal })
      : (await import('./wkt.js')).parseWkt(decodeText(bytes, text));
  return { ...parsed, crs: parsed.crs ?? ((await readSidecar(source, '*.prj'))?.text.trim() || undefined) };
}

async function refusalOf(source: ByteSource): Promise<SightlineError> {
  if (source.size === 0) return invalid('It is empty.');
  const { convertFirst, foreignFormat } = await import('../bytes/foreign.js');
  const head = decodeText(await source.read(0, 32));
  if (/^AC10\d\d|^AutoCAD Binary DXF/.test(head)) {
    return new SightlineError('UNSUPPORTED', 'Sightline reads neither DWG nor binary DXF. Save it as ASCII DXF.');
  }
  const extension = extensionOf(source.name);
  if (/^\.(osm|pbf)$/.test(extension)) {
    const buildings = 'ogr2ogr -where "building IS NOT NULL" shapes.geojson FILE multipolygons';
    return convertFirst(source, `${extension} files`, `${buildings} (for the buildings)`);
  }
  if (/^\.(gml|fgb|tab|mif|parquet)$/.test(extension)) {
    return convertFirst(source, `${extension} files`, 'ogr2ogr shapes.geojson FILE');
  }
  if (/^\.(tiff?|asc|hgt)$/.test(extension)) {
    return new SightlineError('UNSUPPORTED', 'This is a grid, not shapes. Use sightline viewshed for it.');
  }
  if (/^\.(obj|ply|landxml)$/.test(extension)) {
    return new SightlineError('UNSUPPORTED', 'This is a mesh, not shapes. Use sightline tin for it.');
  }
  const remedy = /^\.(dbf|shx|prj|cpg)$/.test(extension) ? 'Give its .shp file too.' : 'Convert it with ogr2ogr.';
  const cause = 'This is not GeoJSON, WKT, a Shapefile, DXF, KML or GPX.';
  return (await foreignFormat(source, 'shapes')) ?? new SightlineError('UNSUPPORTED', `${cause} ${remedy}`);
}

/** The file itself, or the vector files in it if it is an archive. */
async function vectorMembers(source: ByteSource, inputs: Inputs): Promise<ByteSource[]> {
  if (!(await isArchive(source))) return [source];
  const members = await (await import('../bytes/archive.js')).openArchive(source, inputs, LARGEST_FILE);
  const found = members.length === 1 ? members : members.filter(({ name }) => VECTOR_NAMES.test(name));
  if (found.length > 0) return found;
  const foreign = await (await import('../bytes/foreign.js')).foreignAmong(members, 'shapes');
  if (foreign) throw foreign;
  const remedy = 'Sightline looks in it for .shp, .geojson, .wkt, .dxf, .kml and .gpx files.';
  throw new SightlineError('UNSUPPORTED', `It holds no shapes. ${remedy}`);
}

function layerFilter(
  wanted: ReadFeaturesOptions['layer'],
  layers: string[],
  warn: WarningHandler,
): (item: { layer?: string }) => boolean {
  const names = [wanted ?? []].flat();
  if (names.length === 0) return () => true;
  const kept = new Set<string | undefined>();
  const namesakes: string[] = [];
  for (const name of names) {
    if (typeof name !== 'string') throw invalidOption('layer', 'a name, or a list of names', name);
    const isNamed = (layer: string): boolean => layer.toLowerCase() === name.toLowerCase();
    const found = layers.filter(isNamed);
    const referenced = layers.filter((layer) => !found.includes(layer) && isNamed(layer.replace(XREF_PREFIX, '')));
    for (const layer of found.length > 0 ? found : referenced) kept.add(layer);
    if (found.length > 0) namesakes.push(...referenced);
    if (found.length + referenced.length > 0) continue;
    const remedy =
      layers.length > 0 ? `Its layers are ${listNames(layers)}.` : 'It has no layers, so leave the option out.';
    throw new SightlineError('INVALID_OPTION', `There is nothing on a layer named ${excerpt(name)}. ${remedy}`);
  }
  const left = namesakes.filter((layer) => !kept.has(layer));
  if (left.length > 0)
    warn(`these layers of external references are left out: ${listNames(left)}. Add each with --layer to use it.`);
  return ({ layer }) => kept.has(layer);
}

async function commonCrs(files: readonly Parsed[]): Promise<Crs | undefined> {
  const all = await Promise.all(files.map(({ crs }) => (crs === undefined ? undefined : resolveCrs(crs))));
  const odd = all.findIndex((crs) => !sameCrs(crs, all[0]));
  if (odd < 0) return all[0];
  const both = `${describeCrs(all[0])} and ${describeCrs(all[odd])}`;
  throw new SightlineError('INVALID_CRS', `The files have different CRSs: ${both}. Bring them to one with ogr2ogr.`);
}

function warnOfLayers(doubts: ParsedDxf['layerDoubts'], warn: WarningHandler): void {
  for (const what of new Set(doubts.map((doubt) => doubt.what))) {
    const layers = doubts.filter((doubt) => doubt.what === what).map(({ layer }) => layer);
    warn(`${what}: ${listNames(layers)}. Choose the layers with --layer.`);
  }
}

/** @internal Reads files that are already open as one set. `usesUnit` says that the caller measures by its `xyUnit`. */
export async function featuresOf(
  sources: readonly ByteSource[],
  options: ReadFeaturesOptions,
  usesUnit = false,
): Promise<FeatureSet> {
  const { crs: given, layer, signal, onWarning } = options;
  const files: (ParsedFile & { format: VectorFormat })[] = [];
  for (const source of sources) {
    await yieldToEventLoop(signal);
    await withFileName(source.name, async () => {
      const format = await vectorFormatOf(source);
      if (!format) throw await refusalOf(source);
      const parsed = await parse(source, format, options);
      if (parsed.doubt) onWarning?.(`${source.name}: ${parsed.doubt}`);
      files.push({ ...parsed, format });
    });
  }
  const name = sources.map((source) => source.name).join(', ');
  return withFileName(name, async () => {
    const all = files.flatMap((file) => file.features);
    const layers = [...new Set(all.flatMap((feature) => feature.layer ?? []))];
    const warn = (message: string): void => onWarning?.(`${name}: ${message}`);
    const isKept = layerFilter(layer, layers, warn);
    const used = files.filter((file) => file.features.some(isKept));
    const crs = await (given === undefined ? commonCrs(used) : resolveChosenCrs(given));
    const skipped = new Set(files.flatMap((file) => file.skipped?.filter(isKept) ?? []).map(({ what }) => what));
    if (skipped.size > 0) {
      warn(`these kinds of object are left out: ${listNames([...skipped])}. If they matter, turn them into lines.`);
    }
    warnOfLayers(
      files.flatMap((file) => file.layerDoubts?.filter(isKept) ?? []),
      warn,
    );
    const [xyUnit, ...others] = new Set(used.flatMap((file) => file.xyUnit ?? []));
    if (others.length > 0) {
      warn(
        `the drawings state different units, ${[xyUnit, ...others].map(describeXyUnit).join(' and ')}, and are not rescaled. Save them in one.`,
      );
    } else if (xyUnit && xyUnit !== 'm' && !crs && !usesUnit) {
      warn(`it is drawn in ${describeXyUnit(xyUnit)}, and its coordinates are taken as they stand.`);
    }
    return { name, format: files[0].format, features: all.filter(isKept), crs, layers, ...(xyUnit && { xyUnit }) };
  });
}

/** @internal Opens the input, unpacks its archives, and closes everything once `read` is done. */
export async function withVectorFiles<T>(
  input: FileInput | readonly FileInput[],
  signal: AbortSignal | undefined,
  read: (sources: ByteSource[]) => Promise<T>,
): Promise<T> {
  const inputs = await Inputs.create({ signal });
  try {
    const sources: ByteSource[] = [];
    for (const source of await inputs.open(input)) {
      for (const member of await withFileName(source.name, () => vectorMembers(source, inputs))) sources.push(member);
    }
    if (sources.length === 0) throw invalidOption('The input', 'at least one file', 'an empty list');
    return await read(sources);
  } finally {
    await inputs.close();
  }
}

/** Reads GeoJSON, WKT, a Shapefile, DXF, KML or GPX, zipped or not. Several files make one set. */
export async function readFeatures(
  input: FileInput | readonly FileInput[],
  options: ReadFeaturesOptions = {},
): Promise<FeatureSet> {
  checkKnown(options, READ_FEATURES_OPTIONS);
  return withVectorFiles(input, options.signal, (sources) => featuresOf(sources, options));
}
