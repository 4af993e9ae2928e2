// Profiles from files.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { COORDINATE_OPTIONS } from '../../core/options/common.js';
import { checkOptions, pickOptions } from '../../core/options/declarations.js';
import type { Crs } from '../../crs/crs.js';
import { placePoint } from '../../crs/place-point.js';
import { EXTRACT_PROFILE_OPTIONS, LINE_OPTIONS } from '../../profile/options.js';
import { type ByteSource, breathingChunksOf, isArchive } from '../bytes/byte-source.js';
import type { FileInput, Inputs } from '../bytes/inputs.js';
import { OPEN_GRID_OPTIONS, refuseSteps } from '../options.js';
import type { LoadedProfile } from './loaded.js';
import { READ_PROFILE_OPTIONS, type ReadProfileOptions } from './options.js';

const FOR_GRIDS = [...Object.keys(LINE_OPTIONS), 'band', 'crs'] as (keyof ReadProfileOptions)[];
const ENDS = `${option('from')} and ${option('to')}`;
const PROFILE_NAMES = /\.(csv|tsv|txt|dat|gpx)$/i;
const LINE_NAMES = /\.(kml|geojson|json)$/i;

function refuseColumns({ x, y }: ReadProfileOptions, input: string): void {
  if (x === undefined && y === undefined) return;
  const cause = `${option('x')} and ${option('y')} pick the columns of a table.`;
  throw new SightlineError('INVALID_OPTION', `${cause} Leave them out for ${input}.`);
}

async function readLine(input: FileInput | readonly FileInput[], options: ReadProfileOptions): Promise<LoadedProfile> {
  const { from, to, onWarning } = options;
  if (!from || !to) throw new SightlineError('INVALID_OPTION', `A line across a grid needs both ${ENDS}.`);
  refuseColumns(options, 'a line across a grid');
  const [{ openGridInDetail }, { warnOfUndeclaredNodata }, { extractProfile }] = await Promise.all([
    import('../open-grid.js'),
    import('../../raster/common-nodata.js'),
    import('../../profile/extract.js'),
  ]);
  const placeEnds = (crs: Crs | undefined, inputCrs?: Crs): Promise<Pair[]> =>
    Promise.all(
      [from, to].map((end) =>
        placePoint(end, crs, { ...pickOptions(options, COORDINATE_OPTIONS), inputCrs, onWarning }),
      ),
    );
  const { source, raster } = await openGridInDetail(input, {
    ...pickOptions({ ...options, onProgress: undefined }, OPEN_GRID_OPTIONS),
    around: async ({ crs }) => ({ points: await placeEnds(crs), observers: 1, radius: 0 }),
  });
  try {
    // Look for undeclared nodata in the cells, and not in the profile, whose heights are blends of them in metres.
    const read: typeof source.read = async (window) => {
      const cells = await source.read(window);
      warnOfUndeclaredNodata(cells, source, onWarning);
      return cells;
    };
    const line = { ...pickOptions(options, EXTRACT_PROFILE_OPTIONS), from, to };
    if (source.inputCrs) {
      [line.from, line.to] = await placeEnds(source.crs, source.inputCrs);
      line.lonlat = line.latlon = undefined;
    }
    const { resampled, credit } = source;
    const profile = await withFileName(raster.name, () => extractProfile({ ...source, read }, line));
    const names = { x: 'Distance (m)', heights: 'Height (m)' };
    return {
      ...profile,
      ...(resampled && { resampled }),
      ...(credit && { credit }),
      format: 'grid',
      names,
      zUnit: 'm',
      units: { x: 'm', heights: 'm' },
    };
  } finally {
    await source.close();
  }
}

function onlyOne(sources: readonly ByteSource[]): ByteSource {
  if (sources.length === 1) return sources[0];
  const names = sources.length > 0 ? `${sources.length} (${sources[0].name}, ${sources[1].name}…)` : 'none';
  throw new SightlineError(
    'UNSUPPORTED',
    `A profile is one table or track, but there are ${names}. Name one, or for a line across a grid give ${ENDS}.`,
  );
}

async function unpack(source: ByteSource, inputs: Inputs): Promise<ByteSource> {
  if (!(await isArchive(source))) return source;
  const members = await (await import('../formats/unpack.js')).unpackArchive(source, inputs);
  const [tables, tracks] = [PROFILE_NAMES, LINE_NAMES].map((names) => members.filter(({ name }) => names.test(name)));
  return onlyOne(members.length === 1 ? members : tables.length > 0 ? tables : tracks);
}

async function readSource(source: ByteSource, options: ReadProfileOptions): Promise<LoadedProfile> {
  const { encoding, signal, onProgress } = options;
  const warn = (await import('../text/read-text.js')).warnAbout(source.name, options.onWarning);
  const open = (): AsyncIterable<Uint8Array> => breathingChunksOf(source, signal, onProgress);
  const { name = '', holds } = (await (await import('../formats/registry.js')).sniffFormat(source)) ?? {};
  if (holds === 'table') return (await import('./table.js')).readTable(open, options, warn);
  if (!['GPX', 'KML', 'GeoJSON'].includes(name))
    throw await (await import('../formats/refusal.js')).refuseFormat(source, 'profile');
  refuseColumns(options, name);
  const { readLines, readTrack } = await import('./track.js');
  return name === 'GPX'
    ? readTrack({ bytes: open(), encoding, warn }, options.nodata, warn)
    : readLines(source, options, warn);
}

/**
 * Reads a table or a track (GPX, KML or GeoJSON), which may be gzipped or zipped, or cuts a line across a grid. The index and the map of
 * the result are exact on the decimals as they were typed.
 *
 * @example
 * const profile = await readProfile('examples/ridges.csv');
 * const index = await visibilityIndex(profile);
 */
export async function readProfile(
  input: FileInput | readonly FileInput[],
  options: ReadProfileOptions = {},
): Promise<LoadedProfile> {
  checkOptions(options, READ_PROFILE_OPTIONS);
  if (options.from || options.to) return readLine(input, options);
  refuseSteps(options, 'a table or a track');
  const { zUnit } = options;
  const misplaced = FOR_GRIDS.find((name) => options[name] !== undefined && options[name] !== false);
  if (misplaced) {
    const cause = `${option(misplaced)} is for a line across a grid.`;
    throw new SightlineError('INVALID_OPTION', `${cause} Give ${ENDS}, or leave it out.`);
  }
  const inputs = await (await import('../bytes/inputs.js')).Inputs.create(options);
  try {
    const file = onlyOne(await inputs.open(input));
    const source = await withFileName(file.name, () => unpack(file, inputs));
    const profile = await withFileName(source.name, () => readSource(source, options));
    if (!zUnit || zUnit === profile.zUnit) return profile;
    const heights = `${profile.names.heights.replace(/\s*[([].*[)\]]$/, '')} (${zUnit})`;
    return { ...profile, zUnit, units: { ...profile.units, heights: zUnit }, names: { ...profile.names, heights } };
  } finally {
    await inputs.close();
  }
}
