// TINs from files.
import { SightlineError, withFileName } from '../core/errors.js';
import { boxAround } from '../core/geometry/union.js';
import { checkKnown, invalidOption } from '../core/options/checks.js';
import type { WarningHandler } from '../core/warnings.js';
import { COMMON_NODATA } from '../raster/common-nodata.js';
import { createTin } from '../tin/create.js';
import { DEFAULT_MAX_ERROR, tinFromGrid } from '../tin/from-grid.js';
import type { Tin } from '../tin/tin.js';
import { type ByteSource, breathingChunksOf, invalid, isArchive } from './bytes/byte-source.js';
import { type FileInput, Inputs } from './bytes/inputs.js';
import { GRID_OPTIONS, type OpenGridOptions, readGrid } from './open-grid.js';
import { excerpt } from './text/decode.js';
import { readSidecar } from './text/read-text.js';
import { formatOf, meshFormatOf, SURFACE_NAMES } from './tin/format.js';
import { type Georeferencing, resolveGeoreferencing } from './tin/georeferencing.js';
import type { Surface, SurfaceFormat } from './tin/surface.js';

export interface ReadTinOptions extends OpenGridOptions {
  /** The name of the surface to take, from a LandXML file that has several. */
  surface?: string;
  /** Drops a mesh's faces, and triangulates the highest point at each x, y. */
  pointsOnly?: boolean;
  /** A vector file of lines that edges must follow. */
  breaklines?: FileInput | readonly FileInput[];
  /** For a DEM: the most, in metres, that the TIN may depart from a cell. Default 1. */
  maxError?: number;
  /** Called now and then while a DEM is simplified, with the share that is done. */
  onProgress?: (done: number) => void;
}

type Input = FileInput | readonly FileInput[];

/** @internal */
interface SurfaceFile {
  name: string;
  format: SurfaceFormat;
  surfaces: Surface[];
}

/** @internal A TIN, with what the command tells of it. */
export interface TinFile {
  tin: Tin & Georeferencing;
  format: SurfaceFormat | 'grid';
  surface?: string;
  /** A table's columns, used and unused. */
  columns?: string;
  /** Set for a DEM. */
  maxError?: number;
}

const OPTIONS = ['surface', 'pointsOnly', 'breaklines', 'maxError', ...GRID_OPTIONS];
const NAMES_SHOWN = 20;

const misuse = (message: string): SightlineError => new SightlineError('INVALID_OPTION', message);

async function parse(
  source: ByteSource,
  format: SurfaceFormat,
  { signal, encoding, onWarning }: ReadTinOptions,
): Promise<Surface[]> {
  const warn: WarningHandler = (message) => onWarning?.(`${source.name}: ${message}`);
  const text = { bytes: breathingChunksOf(source, signal), encoding, warn };
  if (format === 'LandXML') return (await import('./tin/landxml.js')).readLandXml(text, warn);
  if (format === 'PLY') return [await (await import('./tin/ply.js')).readPly(source, warn)];
  if (format === 'OBJ') return [await (await import('./tin/obj.js')).readObj(text)];
  return [await (await import('./tin/points.js')).readPoints(text, warn)];
}

/** The files that matter, out of their archives. What comes with a mesh, such as its materials, does not. */
async function openSources(input: Input, inputs: Inputs): Promise<ByteSource[]> {
  const sources: ByteSource[] = [];
  for (const source of await inputs.open(input, SURFACE_NAMES)) {
    const unpack = async (): Promise<ByteSource[]> => (await import('./bytes/archive.js')).openArchive(source, inputs);
    const members = (await isArchive(source)) ? await withFileName(source.name, unpack) : [source];
    for (const member of members) if (members.length === 1 || SURFACE_NAMES.test(member.name)) sources.push(member);
  }
  const meshes: ByteSource[] = [];
  for (const source of sources.slice(0, NAMES_SHOWN)) if (await meshFormatOf(source)) meshes.push(source);
  if (sources.length > 0) return meshes.length > 0 ? meshes : sources;
  throw new SightlineError('UNSUPPORTED', `${String(input) || 'The input'} holds no LandXML, OBJ, PLY, points or DEM.`);
}

/** @internal Reads a file of points or meshes as it stands. Nothing comes of a DEM. */
export async function readSurfaces(input: Input, options: ReadTinOptions): Promise<SurfaceFile | undefined> {
  const inputs = await Inputs.create(options);
  try {
    const [source, ...others] = await openSources(input, inputs);
    const { name } = source;
    return await withFileName(name, async () => {
      const format = await formatOf(source);
      if (format === 'grid' || (format === 'x y z text' && options.maxError !== undefined)) return undefined;
      if (others.length > 0) {
        throw new SightlineError(
          'UNSUPPORTED',
          `A TIN is read from one file, but ${others[0].name} came too. Give one.`,
        );
      }
      const surfaces = await parse(source, format, options);
      const prj = (await readSidecar(source, '*.prj', '+.prj'))?.text.trim();
      for (const surface of surfaces) surface.crs = prj || surface.crs;
      return { name, format, surfaces };
    });
  } finally {
    await inputs.close();
  }
}

function chooseSurface({ format, surfaces }: SurfaceFile, wanted: string | undefined): Surface {
  if (wanted === undefined && surfaces.length === 1) return surfaces[0];
  if (format !== 'LandXML') throw misuse('Only LandXML has named surfaces. Leave --surface out.');
  const found =
    surfaces.find(({ name }) => name === wanted) ??
    surfaces.find(({ name }) => name?.toLowerCase() === wanted?.toLowerCase());
  if (found) return found;
  const names = surfaces.slice(0, NAMES_SHOWN).map(({ name = '' }) => excerpt(name));
  const cause = wanted === undefined ? `It has ${surfaces.length} surfaces.` : `It has no surface ${excerpt(wanted)}.`;
  throw misuse(`${cause} Choose one with --surface: ${names.join(', ')}${surfaces.length > NAMES_SHOWN ? ', …' : ''}.`);
}

/** @internal */
export async function tinOfSurface(
  surface: Surface,
  options: ReadTinOptions,
  warn: WarningHandler,
): Promise<Tin & Georeferencing> {
  const { nodata, encoding, signal, onWarning } = options;
  const georeferencing = await resolveGeoreferencing(surface, options, warn);
  const all = surface.xyz.view();
  const suspect = COMMON_NODATA.find((value) => value !== nodata && all.some((z, at) => z === value && at % 3 === 2));
  if (suspect) warn(`Some points have the height ${suspect}. If it marks voids, pass --nodata ${suspect}.`);
  const faces = surface.faceCount > 0 && !options.pointsOnly ? surface.triangulate(nodata) : undefined;
  if (faces?.triangles.length === 0)
    throw invalid('Every face is invisible or void.', 'Add --points-only to use its points.');
  const xyz = faces || nodata === undefined ? all : all.filter((_, at) => all[at - (at % 3) + 2] !== nodata);
  let breaklines: number[][] | undefined;
  if (options.breaklines !== undefined) {
    const points = { ...georeferencing, bounds: boxAround([xyz.filter((_, at) => at % 3 < 2)]) };
    breaklines = await (await import('./breaklines.js')).readBreaklines(options.breaklines, points, {
      nodata,
      encoding,
      signal,
      onWarning,
    });
  }
  return { ...createTin(xyz, { ...georeferencing, ...faces, breaklines, onWarning: warn }), crs: georeferencing.crs };
}

async function simplifyGrid(input: Input, options: ReadTinOptions): Promise<TinFile> {
  const { maxError = DEFAULT_MAX_ERROR, signal, onProgress } = options;
  if (options.surface !== undefined) throw misuse('Only LandXML has named surfaces. Leave --surface out.');
  if (options.breaklines !== undefined || options.pointsOnly) {
    throw misuse('A DEM takes neither --breaklines nor --points-only. Build its TIN first, and give both to that.');
  }
  const grid = await readGrid(
    input,
    Object.fromEntries(
      Object.entries(options).filter(([name]) => name !== 'onProgress' && GRID_OPTIONS.includes(name)),
    ),
  ).catch((error) => {
    if (!(error instanceof SightlineError && error.message.includes('not a regular grid'))) throw error;
    throw misuse(`${error.message.split(' For scattered')[0]} Only a DEM can be simplified, so leave --max-error out.`);
  });
  const tin = (await tinFromGrid(grid, { maxError, signal, onProgress })) as Tin & Georeferencing;
  return { tin, format: 'grid', maxError };
}

/** @internal */
export async function readTinInDetail(input: Input, options: ReadTinOptions): Promise<TinFile> {
  checkKnown(options, OPTIONS);
  if (typeof (options.surface ?? '') !== 'string') throw invalidOption('surface', 'a name', options.surface);
  const file = await readSurfaces(input, options);
  if (!file) return simplifyGrid(input, options);
  return withFileName(file.name, async () => {
    if (options.maxError !== undefined) throw misuse('Only a DEM can be simplified, so leave --max-error out.');
    const surface = chooseSurface(file, options.surface);
    const tin = await tinOfSurface(surface, options, (message) => options.onWarning?.(`${file.name}: ${message}`));
    return { tin, format: file.format, surface: surface.name, columns: surface.columns };
  });
}

/** Reads a LandXML, OBJ or PLY mesh, triangulates x y z points, or simplifies any DEM that `readGrid` reads. */
export async function readTin(input: FileInput | readonly FileInput[], options: ReadTinOptions = {}): Promise<Tin> {
  return (await readTinInDetail(input, options)).tin;
}
