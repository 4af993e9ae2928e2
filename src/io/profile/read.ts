// Profiles from files.
import { SightlineError, withFileName } from '../../core/errors.js';
import { checkChoice, checkKnown, invalidOption } from '../../core/options/checks.js';
import { Z_UNITS } from '../../core/units.js';
import type { ExtractProfileOptions } from '../../profile/extract.js';
import { type ByteSource, breathingChunksOf, extensionOf, isArchive, isTiff } from '../bytes/byte-source.js';
import type { FileInput, Inputs } from '../bytes/inputs.js';
import type { OpenGridOptions } from '../open-grid.js';
import type { ColumnOptions } from './columns.js';
import type { LoadedProfile } from './loaded.js';

/** With `from` and `to` the input is a grid, and takes the options of `openGrid`. */
export interface ReadProfileOptions extends ColumnOptions, OpenGridOptions, Partial<ExtractProfileOptions> {}

const FOR_GRIDS = ['from', 'to', 'lonlat', 'latlon', 'curvature', 'refraction', 'band', 'crs'] as const;
const OPTIONS = [
  ...FOR_GRIDS,
  'x',
  'y',
  'nodata',
  'zUnit',
  'encoding',
  'threads',
  'memory',
  'tempDir',
  'signal',
  'onProgress',
  'onWarning',
];
const PROFILE_NAMES = /\.(csv|tsv|txt|dat|gpx)$/i;
const LINE_NAMES = /\.(kml|geojson|json)$/i;
const HEAD_BYTES = 4096;

async function readLine(input: FileInput | readonly FileInput[], options: ReadProfileOptions): Promise<LoadedProfile> {
  const { from, to, lonlat, latlon, curvature, refraction, x, y, onProgress, ...ofGrid } = options;
  if (!from || !to) throw new SightlineError('INVALID_OPTION', 'A line across a grid needs both --from and --to.');
  if (x !== undefined || y !== undefined) {
    throw new SightlineError(
      'INVALID_OPTION',
      '--x and --y pick the columns of a table. Leave them out for a line across a grid.',
    );
  }
  const [{ openGridInDetail, warnOfVoids }, { extractProfile }] = await Promise.all([
    import('../open-grid.js'),
    import('../../profile/extract.js'),
  ]);
  const { source, raster } = await openGridInDetail(input, ofGrid);
  try {
    const { signal, onWarning } = options;
    // The cells are looked at, and not the profile, whose heights are blends of them in metres.
    const read: typeof source.read = async (window) => {
      const cells = await source.read(window);
      warnOfVoids(cells, source, onWarning);
      return cells;
    };
    const profile = await withFileName(raster.name, () =>
      extractProfile(
        { ...source, read },
        { from, to, lonlat, latlon, curvature, refraction, signal, onProgress, onWarning },
      ),
    );
    const names = { x: 'Distance (m)', heights: 'Height (m)' };
    return { ...profile, format: 'grid', names, zUnit: 'm', units: { x: 'm', heights: 'm' } };
  } finally {
    await source.close();
  }
}

function onlyOne(sources: readonly ByteSource[]): ByteSource {
  if (sources.length === 1) return sources[0];
  const names = sources.length > 0 ? `${sources.length} (${sources[0].name}, ${sources[1].name}…)` : 'none';
  throw new SightlineError(
    'UNSUPPORTED',
    `A profile is one table or track, but there are ${names}. Name one, or for a line across a grid give --from and --to.`,
  );
}

async function unpack(source: ByteSource, inputs: Inputs): Promise<ByteSource> {
  if (!(await isArchive(source))) return source;
  const members = await (await import('../bytes/archive.js')).openArchive(source, inputs);
  const [tables, tracks] = [PROFILE_NAMES, LINE_NAMES].map((names) => members.filter(({ name }) => names.test(name)));
  return onlyOne(members.length === 1 ? members : tables.length > 0 ? tables : tracks);
}

async function refuseOtherKinds(source: ByteSource, head: string): Promise<void> {
  if ((await isTiff(source)) || /^\s*ncols\s/i.test(head) || /^\.(hgt|tiff?)$/.test(extensionOf(source.name))) {
    throw new SightlineError(
      'UNSUPPORTED',
      'This is a grid. Give the line to cut across it with --from X,Y and --to X,Y.',
    );
  }
  const foreign = await (await import('../bytes/foreign.js')).foreignFormat(source, 'table');
  if (foreign) throw foreign;
  if (head.includes('\0') || /^\s*(<[?!\w]|\{|\[\s*[-\d[{"])/.test(head)) {
    throw new SightlineError(
      'UNSUPPORTED',
      'This is not a table, GPX, KML or GeoJSON. Save it as CSV, with a column of heights.',
    );
  }
}

async function readSource(source: ByteSource, options: ReadProfileOptions): Promise<LoadedProfile> {
  const warn = (message: string): void => options.onWarning?.(`${source.name}: ${message}`);
  const head = (await import('../text/decode.js')).decodeText(await source.read(0, HEAD_BYTES));
  const { encoding, signal, onProgress } = options;
  async function* open(): AsyncGenerator<Uint8Array, void> {
    let done = 0;
    for await (const chunk of breathingChunksOf(source, signal)) {
      done += chunk.length;
      yield chunk;
      onProgress?.(done / source.size);
    }
  }
  const format =
    /^\s*(?:<|\[?\s*\{)/.test(head) && (await (await import('../vector/format.js')).vectorFormatOf(source));
  const isGpx =
    format === 'GPX' || (/^\s*</.test(head) && (/<(\w+:)?gpx[\s>]/i.test(head) || extensionOf(source.name) === '.gpx'));
  if (isGpx || format === 'KML' || (format === 'GeoJSON' && /"type"|"coordinates"/.test(head))) {
    if (options.x !== undefined || options.y !== undefined)
      throw new SightlineError(
        'INVALID_OPTION',
        `--x and --y pick the columns of a table. Leave them out for ${format || 'GPX'}.`,
      );
    const { readLines, readTrack } = await import('./track.js');
    return isGpx
      ? readTrack({ bytes: open(), encoding, warn }, options.nodata, warn)
      : readLines(source, options, warn);
  }
  await refuseOtherKinds(source, head);
  return (await import('./table.js')).readTable(open, options, warn);
}

/**
 * Reads a table or a track (GPX, KML or GeoJSON), which may be gzipped or zipped, or cuts a line across a grid. The index and the map of
 * the result are exact on the decimals as they were typed.
 */
export async function readProfile(
  input: FileInput | readonly FileInput[],
  options: ReadProfileOptions = {},
): Promise<LoadedProfile> {
  checkKnown(options, OPTIONS);
  if (options.from || options.to) return readLine(input, options);
  const { zUnit, nodata } = options;
  const misplaced = FOR_GRIDS.find((name) => options[name] !== undefined && options[name] !== false);
  if (misplaced)
    throw new SightlineError(
      'INVALID_OPTION',
      `--${misplaced} is for a line across a grid. Give --from and --to, or leave it out.`,
    );
  if (zUnit !== undefined) checkChoice('zUnit', zUnit, Z_UNITS);
  if (nodata !== undefined && typeof nodata !== 'number') throw invalidOption('nodata', 'a number', nodata);
  const inputs = await (await import('../bytes/inputs.js')).Inputs.create(options);
  try {
    const file = onlyOne(await inputs.open(input));
    const source = await withFileName(file.name, () => unpack(file, inputs));
    const profile = await withFileName(source.name, () => readSource(source, options)).catch(async (error) => {
      throw await (await import('../kinds.js')).withRightCommand(error, source, 'a profile');
    });
    if (!zUnit || zUnit === profile.zUnit) return profile;
    const heights = `${profile.names.heights.replace(/\s*[([].*[)\]]$/, '')} (${zUnit})`;
    return { ...profile, zUnit, units: { ...profile.units, heights: zUnit }, names: { ...profile.names, heights } };
  } finally {
    await inputs.close();
  }
}
