// Formats that people bring and Sightline does not read, each with a command that converts it.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, extensionOf, fileNameOf } from './byte-source.js';

const TRANSLATE = 'gdal_translate FILE dem.tif';

/** What the caller would read the file as. */
type Use = 'grid' | 'shapes' | 'points' | 'table';
/** For each use, or else as for a grid. */
type Commands = { grid: string } & Partial<Record<Use, string>>;

const EACH_GRID = 'gdal_translate -sds FILE dem.tif';
const LAYER = "of several layers, add one's name";
const GEOPACKAGE: Commands = {
  grid: EACH_GRID,
  points: `ogr2ogr -lco GEOMETRY=AS_XYZ points.csv FILE (for a grid: ${EACH_GRID})`,
  table: `ogr2ogr table.csv FILE (${LAYER})`,
};

/** A name, how the file starts (in Latin-1) or what it is called, and the commands. */
const FOREIGN: readonly [name: string, start: RegExp | undefined, extensions: string, commands?: Commands][] = [
  ['terrain or profiles from GeoPackage', /^SQLite format 3/, '.gpkg', GEOPACKAGE],
  ['NetCDF or HDF', /^(CDF[^\s -~]|\x89HDF)/, '.nc .nc4 .h5 .hdf', { grid: EACH_GRID }],
  ['Erdas Imagine (HFA)', /^EHFA_HEADER_TAG/, ''],
  ['JPEG 2000', /^(.{4}jP {2}|\xffO\xffQ)/s, '.jp2'],
  ['JPEG', /^\xff\xd8\xff/, ''],
  ['GRIB', /^GRIB/, ''],
  ['DTED', /^UHL1/, '.dt0 .dt1 .dt2'],
  ['Surfer grid', /^DS(AA|BB|RB)/, ''],
  ['GRASS ASCII grid', /^(north|proj):/, ''],
  ['Esri binary grid', undefined, '.adf .bil .bip .bsq .flt'],
  ['Esri header', undefined, '.hdr', { grid: 'gdal_translate GRID dem.tif (GRID is the .bil or .flt beside it)' }],
  ['SAGA grid', undefined, '.sdat'],
  ['USGS DEM', undefined, '.dem'],
];

export const refuseSpreadsheet = (what: string): SightlineError =>
  new SightlineError('UNSUPPORTED', `Sightline does not read ${what}. Save it as .xlsx or CSV.`);

/** The refusal of a file in a known format that is not read, if this is one. */
export async function foreignFormat(source: ByteSource, use: Use): Promise<SightlineError | undefined> {
  const head = String.fromCharCode(...(await source.read(0, 64)));
  if (head.startsWith('\xd0\xcf\x11\xe0')) return refuseSpreadsheet('.xls workbooks, or those with a password');
  const extension = extensionOf(source.name);
  const found =
    FOREIGN.find(([, start]) => start?.test(head)) ??
    FOREIGN.find(([, , extensions]) => extension !== '' && extensions.split(' ').includes(extension));
  if (!found) return undefined;
  const [format, , , commands] = found;
  return convertFirst(source, `${format} files`, commands?.[use] ?? commands?.grid);
}

/** Double quotes serve in every shell, and are all that cmd.exe has, but leave `$` and backticks live in others. */
function quoted(path: string): string {
  if (/^[\w./:-]+$/.test(path)) return path;
  if (globalThis.process?.platform === 'win32' && !/["$`]/.test(path)) return `"${path}"`;
  return /["$`!\\]/.test(path) ? `'${path.replaceAll("'", "'\\''")}'` : `"${path}"`;
}

/** `FILE` in the command stands for the file. */
export function convertFirst({ name, packed }: ByteSource, what: string, command = TRANSLATE): SightlineError {
  const typed = command.replaceAll('FILE', () => quoted(packed ? fileNameOf(name) : name));
  const remedy = `${packed ? 'Unpack and convert' : 'Convert'} it first: ${typed}`;
  return new SightlineError('UNSUPPORTED', `${name}: Sightline does not read ${what}. ${remedy}`);
}

/** The refusal of an archive that holds nothing to read, if what it does hold can be converted. */
export async function foreignAmong(members: readonly ByteSource[], use: Use): Promise<SightlineError | undefined> {
  const member = members.find(({ name }) => /\.(gpkg|nc)$/i.test(name));
  return member && foreignFormat(member, use);
}
