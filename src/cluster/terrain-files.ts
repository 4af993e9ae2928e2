// How a job names its terrain, and how a worker finds the same one under its own folder and nowhere else.
import { existsSync, realpathSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { SightlineError } from '../core/errors.js';
import type { Crs } from '../crs/crs.js';
import { isOnEarth } from '../crs/ground.js';
import { readFailure } from '../io/files/failures.js';
import { TILE_NAMES } from '../io/grids/open-raster.js';
import type { OpenGridOptions } from '../io/open-grid.js';
import { reopenGrid } from '../io/reopen-grid.js';
import { blockReaderOf } from '../raster/blocks.js';
import {
  describeSource,
  type FilesDescription,
  formatHeader,
  type GridSource,
  type SourceDescription,
} from '../raster/source.js';
import { type Checking, computeChecksum } from './checksum.js';

/** A source's description as Redis stores it, with paths that another machine can look for, and proof of their bytes. */
export interface GridRecord extends Omit<FilesDescription, 'kind' | 'paths'> {
  /** Each path by its parts, with a checksum of its file or of its folder's tiles. */
  files: { parts: string[]; checksum: string }[];
  /** What was understood of them, which sidecars bear on too. */
  header: string;
  /**
   * The names of the tiles that count in its folders, how many rasters it has, and a checksum of the sidecars that were
   * used. Commands of version 1 leave it out.
   */
  used?: { tiles: string[]; rasters: number; sidecars: string };
  /** From version 3: the whole description, with each path replaced by its place in `files`. */
  description?: SourceDescription;
}

/** What workers of versions 1 and 2 know of a description, and the formats that they do not read. */
const EARLY_FIELDS = ['kind', 'paths', 'header', 'band', 'nodata', 'crs', 'zUnit', 'encoding'];
const LATER_FORMATS = /\.(vrt|la[sz]|pmtiles|png|webp)(\.gz)?$/i;

/** The file, or those of a folder's tiles that `counts`. */
async function filesAt(path: string, counts: (name: string) => boolean): Promise<string[]> {
  // A GeoPackage's latest edits may lie in a log beside it.
  if (!(await stat(path)).isDirectory()) return [path, `${path}-wal`].filter(existsSync);
  const files: string[] = [];
  for (const name of (await readdir(path)).sort()) {
    if (TILE_NAMES.test(name) && !name.startsWith('.') && counts(name) && (await stat(join(path, name))).isFile())
      files.push(join(path, name));
  }
  return files;
}

/** The rasters that are neither among `paths` nor directly in one of them, as those of a VRT or a subfolder may be. */
function findIndirectRasters({ files }: GridSource, paths: readonly string[]): string[] {
  const named = new Set(paths.map((path) => resolve(path)));
  return (files?.rasters ?? []).filter(
    (name) => existsSync(name) && !named.has(resolve(name)) && !named.has(dirname(resolve(name))),
  );
}

/**
 * Checks the files that have a say without being named. A file in a zip is no file of its own, and is checked with the zip.
 * `paths` is given from version 3.
 */
function checkSidecars(source: GridSource, paths: readonly string[] | undefined, how: Checking): Promise<string> {
  const rasters = (source.files?.rasters ?? []).filter((name) => paths && !paths.includes(name));
  return computeChecksum([...(source.files?.sidecars ?? []), ...rasters].filter(existsSync), how);
}

/** Whether workers of version 2 would misread a grid, or not know its format. */
function needsDescription(source: GridSource, description: SourceDescription): boolean {
  if (description.kind !== 'files' || source.ground || source.resampled) return true;
  const { rasters = [], sidecars = [] } = source.files ?? {};
  return (
    Object.entries(description).some(([name, value]) => value !== undefined && !EARLY_FIELDS.includes(name)) ||
    [...description.paths, ...rasters, ...sidecars].some((name) => LATER_FORMATS.test(name)) ||
    findIndirectRasters(source, description.paths).length > 0
  );
}

/** The earliest version whose workers read a grid alike. Version 1 checks only what shows in the header, and takes every tile. */
export function findVersion({ files, crs }: GridSource, { description, encoding }: GridRecord): number {
  if (description) return 3;
  const { rasters = [], sidecars = [], skipped = [] } = files ?? {};
  const showsInHeader = (name: string): boolean => rasters.length === 1 && !/\.(msk|xml)$/i.test(name);
  // It also has air on every body.
  return !encoding && skipped.length === 0 && sidecars.every(showsInHeader) && isOnEarth(crs as Crs | undefined)
    ? 1
    : 2;
}

/** The stored form is fixed, as released workers compare it as text. */
function headerText(source: GridSource): string {
  const { scale, offset, nodata } = blockReaderOf(source) ?? {};
  return JSON.stringify([...JSON.parse(formatHeader(source)), scale, offset, String(nodata)]);
}

/** Refuses a terrain that a worker could not open for itself. */
export function checkPaths(paths: readonly unknown[] | undefined): void {
  const isRemote = (path: unknown): boolean => typeof path === 'string' && /^(https?:\/\/|web:)|\{z\}/i.test(path);
  if (paths?.every((path) => typeof path === 'string' && !isRemote(path))) return;
  const remote = paths?.find(isRemote) as string | undefined;
  const kind = remote && (/^web:/i.test(remote) ? remote : /\{z\}/i.test(remote) ? 'a template of tiles' : 'a URL');
  const cause = `On a cluster the terrain must be named by its path, and unedited${kind ? `: workers do not open ${kind}` : ''}.`;
  const remedy = "Save it as a file, as sightline terrain does, and put a copy in each worker's data folder.";
  throw new SightlineError('INVALID_OPTION', `${cause} ${remedy}`);
}

/** Gives a description's paths, and a copy of it that has their places in that list instead. */
function extractPaths(description: SourceDescription | undefined): [paths: string[], SourceDescription] {
  const paths: string[] = [];
  const copy = (part: SourceDescription | undefined): SourceDescription => {
    if (!part || part.kind === 'edit') checkPaths(undefined);
    const {
      source,
      ground,
      paths: own,
    } = part as { source?: SourceDescription; ground?: SourceDescription; paths?: unknown[] };
    const places = own?.map((path) => {
      if (typeof path !== 'string') return path;
      // A GeoPackage's path may go on to name a layer.
      const [, file = path, layer = ''] = (!existsSync(path) && /^(.*?\.gpkg)([#|].*)$/i.exec(path)) || [];
      return `${paths.includes(file) ? paths.indexOf(file) : paths.push(file) - 1}${layer}`;
    });
    return {
      ...part,
      source: source && copy(source),
      ground: ground && copy(ground),
      paths: places,
    } as SourceDescription;
  };
  return [paths, copy(description)];
}

export async function recordGrid(source: GridSource, how: Checking): Promise<GridRecord> {
  const given = describeSource(source) as SourceDescription;
  const [listed, description] = extractPaths(given);
  checkPaths([...listed, ...(source.files?.rasters ?? [])]);
  const isDescribed = needsDescription(source, given);
  const {
    paths = listed,
    band,
    nodata,
    crs,
    zUnit,
    encoding,
  } = (isDescribed ? {} : given) as Partial<FilesDescription>;
  const files: GridRecord['files'] = [];
  const skipped = new Set(source.files?.skipped);
  const tiles: string[] = [];
  for (const path of paths) {
    try {
      const found = await filesAt(path, (name) => !skipped.has(join(path, name)));
      for (const file of found) if (file !== path) tiles.push(basename(file));
      files.push({ parts: resolve(path).split(sep).slice(1), checksum: await computeChecksum(found, how) });
    } catch (error) {
      throw readFailure(path, error);
    }
  }
  const used = {
    tiles,
    rasters: source.files?.rasters.length ?? 1,
    sidecars: await checkSidecars(source, isDescribed ? paths : undefined, how),
  };
  // A run is named by a hash of this, so the order of the fields is fixed.
  return {
    files,
    band,
    nodata,
    crs,
    zUnit,
    encoding,
    header: headerText(source),
    used,
    ...(isDescribed && { description }),
  };
}

function isInside(folder: string, real: string): boolean {
  const way = relative(folder, real);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Follows the links in as much of a path as exists. */
const followLinks = (path: string): string =>
  existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : join(followLinks(dirname(path)), basename(path));

/** Refuses a URL, and a path that leads out of a real folder. A file may name either, as a VRT does. */
function checkInside(folder: string, path: string): void {
  if (isAbsolute(path) && isInside(folder, followLinks(path))) return;
  const remedy = 'Copy it there, and have the file that names it do so by a relative path.';
  throw new SightlineError(
    'READ_FAILED',
    `The terrain uses ${basename(path.split('?')[0])}, which is outside its data folder. ${remedy}`,
  );
}

/** Whether a path exists under a real folder once links are followed. */
function isUnder(folder: string, path: string): Promise<boolean> {
  return realpath(path).then(
    (real) => isInside(folder, real),
    () => false,
  );
}

/** The same for all that opening it may read: a folder's files, or a file's sidecars. */
async function isWhollyUnder(folder: string, path: string): Promise<boolean> {
  if (!(await isUnder(folder, path))) return false;
  const stats = await stat(path);
  if (!stats.isFile() && !stats.isDirectory()) return false;
  const [parent, stem] = stats.isDirectory()
    ? [path, '']
    : [dirname(path), `${basename(path).split('.')[0].toLowerCase()}.`];
  if (!(await isUnder(folder, parent))) return false;
  for (const entry of await readdir(parent, { withFileTypes: true })) {
    const mayBeRead = entry.isSymbolicLink() && entry.name.toLowerCase().startsWith(stem);
    if (mayBeRead && !(await isUnder(folder, join(parent, entry.name)))) return false;
  }
  return true;
}

function differs(name: string): SightlineError {
  const remedy = 'Copy it to the worker again, with its sidecars.';
  return new SightlineError('INVALID_INPUT', `Its ${name} is not the same terrain as the job's. ${remedy}`);
}

/** For /a/b/dem.tif it tries a/b/dem.tif, b/dem.tif and dem.tif under the folder, and for a folder of tiles, itself. */
async function findUnder(
  folder: string,
  { parts, checksum }: GridRecord['files'][number],
  counts: (name: string) => boolean,
  threads?: number,
): Promise<string> {
  const name = String(parts.at(-1));
  let found = false;
  for (let first = 0; first <= parts.length; first++) {
    const path = join(folder, ...parts.slice(first));
    if (!(await isWhollyUnder(folder, path))) continue;
    if (first === parts.length && basename(folder) !== name) continue;
    if ((await computeChecksum(await filesAt(path, counts), { threads })) === checksum) return path;
    found = true;
  }
  if (found) throw differs(name);
  const remedy = 'Copy it there; links that lead out of the folder are not followed.';
  throw new SightlineError('READ_FAILED', `It has no ${name} under its data folder. ${remedy}`);
}

/** The paths of a grid's files. `folder` is a real path. */
export async function findRecorded(folder: string, { files, used }: GridRecord, threads = 1): Promise<string[]> {
  const tiles = used && new Set(used.tiles);
  const paths: string[] = [];
  for (const file of files) paths.push(await findUnder(folder, file, (name) => tiles?.has(name) ?? true, threads));
  return paths;
}

async function isRecorded(
  source: GridSource,
  { header, used, description }: GridRecord,
  paths: string[],
  { threads }: Checking,
): Promise<boolean> {
  if (headerText(source) !== header) return false;
  // A command of version 1 takes for terrain the files that this worker passes over.
  if (!used) return !source.files?.skipped.length;
  return (
    used.rasters === source.files?.rasters.length &&
    used.sidecars === (await checkSidecars(source, description && paths, { threads }))
  );
}

/** The caller closes the grid. */
export async function openRecorded(
  folder: string,
  record: GridRecord,
  options: Pick<OpenGridOptions, 'memory' | 'threads' | 'tempDir'>,
): Promise<GridSource> {
  const paths = await findRecorded(folder, record, options.threads);
  const locate = (files: FilesDescription): string[] =>
    record.description ? files.paths.map((place) => place.replace(/^\d+/, (index) => paths[Number(index)])) : paths;
  const onOpen = (path: string): void => checkInside(folder, path);
  const source = await reopenGrid(record.description ?? { ...record, kind: 'files', paths }, {
    ...options,
    locate,
    onOpen,
  });
  if (await isRecorded(source, record, paths, options).catch(() => false)) return source;
  await source.close();
  throw differs(
    paths.length > 1 && record.description
      ? paths
          .map((path) => basename(path))
          .slice(0, 3)
          .join(' or ')
      : basename(paths[0]),
  );
}
