// Points, lines and polygons from files: recognises the format, and decides the layers and the CRS.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import { invalidOption } from '../../core/options/checks.js';
import { checkOptions } from '../../core/options/declarations.js';
import { yieldToEventLoop } from '../../core/run.js';
import type { WarningHandler } from '../../core/warnings.js';
import { sameCrs } from '../../crs/compare.js';
import type { Crs } from '../../crs/crs.js';
import { describeCrs } from '../../crs/crs.js';
import { resolveChosenCrs, resolveCrs } from '../../crs/resolve.js';
import { describeXyUnit, type XyUnit } from '../../polygon/units.js';
import { type ByteSource, isArchive } from '../bytes/byte-source.js';
import { type FileInput, Inputs } from '../bytes/inputs.js';
import { joinWithOr, refuseFormat } from '../formats/refusal.js';
import { fileNamePattern, listExtensions, sniffFormat } from '../formats/registry.js';
import { excerpt } from '../text/decode.js';
import { listNames } from '../text/parts.js';
import { warnAbout } from '../text/read-text.js';
import { checkFileSize, type Feature, type FeatureContext, MAX_FILE_BYTES, type Parsed } from '../vector/features.js';
import { READ_FEATURES_OPTIONS, type ReadFeaturesOptions } from './options.js';

export type { Feature } from '../vector/features.js';

export interface FeatureSet {
  /** What messages call the file. */
  name: string;
  format: string;
  features: Feature[];
  crs?: Crs;
  /** Every layer that has a feature, kept or not. */
  layers: string[];
  /** The unit that a drawing states. The coordinates are left in it. */
  xyUnit?: XyUnit;
}

/** What AutoCAD puts before the layers of an external reference: `plan$0$` once it is bound, and `plan|` before. */
const XREF_PREFIX = /^.*(?:\$\d+\$|\|)/;

/** The file itself, or the vector files in it if it is an archive. */
async function listMembers(source: ByteSource, inputs: Inputs): Promise<ByteSource[]> {
  if (!(await isArchive(source))) return [source];
  const members = await (await import('../formats/unpack.js')).unpackArchive(source, inputs, MAX_FILE_BYTES);
  const found =
    members.length === 1
      ? members
      : members.filter(({ name }) => fileNamePattern('features').test(name) && !/\.(zip|gz|kmz)$/i.test(name));
  // Downloads often hold the same shapes in several formats.
  const others = found.filter(({ name }) => !/\.gpkg$/i.test(name));
  if (others.length > 0 && others.length < found.length) {
    inputs.onWarning?.(
      `${source.name}: its GeoPackage is left out, as it has other shapes. Unzip it to use that.`,
      'UNUSED_INPUT',
    );
    return others;
  }
  if (found.length > 0) return found;
  const foreign = await (await import('../bytes/foreign.js')).foreignAmong(members, 'shapes');
  if (foreign) throw foreign;
  const remedy = `Sightline looks in it for ${joinWithOr(listExtensions('features'))} files.`;
  throw new SightlineError('UNSUPPORTED', `It holds no shapes. ${remedy}`);
}

function createLayerFilter(
  wanted: ReadFeaturesOptions['layer'],
  layers: string[],
  warn: WarningHandler,
): (item: { layer?: string }) => boolean {
  const names = [wanted ?? []].flat();
  if (names.length === 0) return () => true;
  const kept = new Set<string | undefined>();
  const namesakes: string[] = [];
  for (const name of names) {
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
    warn(
      `these layers of external references are left out: ${listNames(left)}. Add each with ${option('layer')} to use it.`,
      'UNUSED_INPUT',
    );
  return ({ layer }) => kept.has(layer);
}

async function findCommonCrs(files: readonly Parsed[]): Promise<Crs | undefined> {
  const all = await Promise.all(files.map(({ crs }) => (crs === undefined ? undefined : resolveCrs(crs))));
  const odd = all.findIndex((crs) => !sameCrs(crs, all[0]));
  if (odd < 0) return all[0];
  const both = `${describeCrs(all[0])} and ${describeCrs(all[odd])}`;
  throw new SightlineError('INVALID_CRS', `The files have different CRSs: ${both}. Bring them to one with ogr2ogr.`);
}

function warnOfLayers(doubts: NonNullable<Parsed['layerDoubts']>, warn: WarningHandler): void {
  for (const what of new Set(doubts.map((doubt) => doubt.what))) {
    const layers = doubts.filter((doubt) => doubt.what === what).map(({ layer }) => layer);
    warn(`${what}: ${listNames(layers)}. Choose the layers with ${option('layer')}.`, 'AMBIGUOUS_INPUT');
  }
}

/** @internal Reads files that are already open as one set. `usesUnit` says that the caller measures by its `xyUnit`. */
export async function featuresOf(
  sources: readonly ByteSource[],
  options: ReadFeaturesOptions & Pick<FeatureContext, 'types'>,
  usesUnit = false,
): Promise<FeatureSet> {
  const { crs: given, layer, types, encoding, signal, onProgress, onWarning } = options;
  const files: (Parsed & { format: string })[] = [];
  for (const source of sources) {
    await yieldToEventLoop(signal);
    await withFileName(source.name, async () => {
      const format = await sniffFormat(source);
      if (format?.holds !== 'features') throw await refuseFormat(source, 'features');
      const warn = warnAbout(source.name, onWarning);
      const context = { layers: [layer ?? []].flat(), types, encoding, signal, onProgress, warn };
      const parsed = await (await format.load())(checkFileSize(source), context);
      if (parsed.doubt) warn(parsed.doubt, 'REPAIRED_INPUT');
      files.push({ ...parsed, format: format.name });
    });
  }
  const name = sources.map((source) => source.name).join(', ');
  return withFileName(name, async () => {
    const all = files.flatMap((file) => file.features);
    const layers = [
      ...new Set(files.flatMap((file) => file.layers ?? file.features.flatMap((feature) => feature.layer ?? []))),
    ];
    const warn = warnAbout(name, onWarning);
    const isKept = createLayerFilter(layer, layers, warn);
    const used = files.filter((file) => file.features.some(isKept));
    const crs = await (given === undefined ? findCommonCrs(used) : resolveChosenCrs(given));
    const skipped = new Set(files.flatMap((file) => file.skipped?.filter(isKept) ?? []).map(({ what }) => what));
    if (skipped.size > 0) {
      warn(
        `these kinds of object are left out: ${listNames([...skipped])}. If they matter, turn them into lines.`,
        'UNUSED_INPUT',
      );
    }
    warnOfLayers(
      files.flatMap((file) => file.layerDoubts?.filter(isKept) ?? []),
      warn,
    );
    const [xyUnit, ...others] = new Set(used.flatMap((file) => file.xyUnit ?? []));
    if (others.length > 0) {
      warn(
        `the drawings state different units, ${[xyUnit, ...others].map(describeXyUnit).join(' and ')}, and are not rescaled. Save them in one.`,
        'DOUBTFUL_CRS',
      );
    } else if (xyUnit && xyUnit !== 'm' && !crs && !usesUnit) {
      warn(`it is drawn in ${describeXyUnit(xyUnit)}, and its coordinates are taken as they stand.`, 'DOUBTFUL_CRS');
    }
    return { name, format: files[0].format, features: all.filter(isKept), crs, layers, ...(xyUnit && { xyUnit }) };
  });
}

/** @internal Opens the input, unpacks its archives, and closes everything once `read` is done. */
export async function withVectorFiles<T>(
  input: FileInput | readonly FileInput[],
  { signal, onWarning }: Pick<ReadFeaturesOptions, 'signal' | 'onWarning'>,
  read: (sources: ByteSource[]) => Promise<T>,
  onOpen?: (path: string) => void,
): Promise<T> {
  const inputs = await Inputs.create({ signal, onWarning, onOpen });
  try {
    const sources: ByteSource[] = [];
    for (const source of await inputs.open(input)) {
      for (const member of await withFileName(source.name, () => listMembers(source, inputs))) sources.push(member);
    }
    if (sources.length === 0) throw invalidOption('The input', 'at least one file', 'an empty list');
    return await read(sources);
  } finally {
    await inputs.close();
  }
}

/** @internal `readFeatures` for a caller that uses only these types. Of a GeoPackage, it reads the one layer that has them. */
export const readFeaturesOfType = (
  input: FileInput | readonly FileInput[],
  types: readonly Feature['type'][],
  options: ReadFeaturesOptions,
): Promise<FeatureSet> => withVectorFiles(input, options, (sources) => featuresOf(sources, { ...options, types }));

/**
 * Reads the points, lines and polygons of a vector file, zipped or not, with their properties. Several files make one set.
 * @example
 * const { features, format } = await readFeatures('examples/gallery.geojson');
 * features[0].type; // 'polygon'
 */
export async function readFeatures(
  input: FileInput | readonly FileInput[],
  options: ReadFeaturesOptions = {},
): Promise<FeatureSet> {
  checkOptions(options, READ_FEATURES_OPTIONS);
  return withVectorFiles(input, options, (sources) => featuresOf(sources, options));
}
