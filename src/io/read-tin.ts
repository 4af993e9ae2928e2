// TINs from files.
import { option, SightlineError, withFileName } from '../core/errors.js';
import { boxAround } from '../core/geometry/union.js';
import { invalidOption } from '../core/options/checks.js';
import { checkOptions, pickOptions } from '../core/options/declarations.js';
import { chooseThreads } from '../core/parallel/threads.js';
import { runAsync } from '../core/steps.js';
import type { WarningHandler } from '../core/warnings.js';
import type { Crs } from '../crs/crs.js';
import { COMMON_NODATA } from '../raster/common-nodata.js';
import { copyOrigin, type GridOrigin } from '../raster/source.js';
import { checkPoints, createTinInSteps } from '../tin/create.js';
import { tinFromGrid } from '../tin/from-grid.js';
import { indexMesh } from '../tin/locate.js';
import type { Tin } from '../tin/tin.js';
import { type ByteSource, invalid, isArchive } from './bytes/byte-source.js';
import { type FileInput, Inputs } from './bytes/inputs.js';
import { refuseFormat } from './formats/refusal.js';
import { fileNamePattern, sniffFormat } from './formats/registry.js';
import { readGrid } from './open-grid.js';
import { GRID_SOURCE_OPTIONS, refuseSteps } from './options.js';
import { READ_TIN_OPTIONS, type ReadTinOptions } from './read-tin-options.js';
import { excerpt } from './text/decode.js';
import { readSidecar } from './text/read-text.js';
import { resolveGeoreferencing } from './tin/georeferencing.js';
import type { Surface } from './tin/surface.js';

export type { ReadTinOptions };

type Input = FileInput | readonly FileInput[];

/** @internal */
interface SurfaceFile {
  name: string;
  format: string;
  surfaces: Surface[];
}

/** A TIN, with what was used of its file. */
export interface TinFile extends Tin, GridOrigin {
  crs?: Crs;
  /** The name of a LandXML surface. */
  surface?: string;
  /** A table's columns, used and unused, in words. */
  columns?: string;
  /** The metres within which a DEM was simplified. */
  maxError?: number;
}

const MAX_NAMES = 20;
/** From this many points on, triangulating takes long enough to be done on a worker. */
const MANY_POINTS = 500_000;
const NO_SURFACES = `Only LandXML has named surfaces. Leave ${option('surface')} out.`;
const NO_DEM = `Only a DEM can be simplified, so leave ${option('maxError')} out.`;

const misuse = (message: string): SightlineError => new SightlineError('INVALID_OPTION', message);

/** The files that matter, out of their archives. What comes with a mesh, such as its materials, does not. */
async function openSources(input: Input, inputs: Inputs): Promise<ByteSource[]> {
  const names = fileNamePattern('mesh', 'table', 'grid');
  const sources: ByteSource[] = [];
  for (const source of await inputs.open(input, names)) {
    const unpack = async (): Promise<ByteSource[]> =>
      (await import('./formats/unpack.js')).unpackArchive(source, inputs);
    const members = (await isArchive(source)) ? await withFileName(source.name, unpack) : [source];
    for (const member of members) if (members.length === 1 || names.test(member.name)) sources.push(member);
  }
  const meshes: ByteSource[] = [];
  for (const source of sources.slice(0, MAX_NAMES))
    if ((await sniffFormat(source))?.holds === 'mesh') meshes.push(source);
  if (sources.length > 0) return meshes.length > 0 ? meshes : sources;
  throw new SightlineError('UNSUPPORTED', `${String(input) || 'The input'} holds no LandXML, OBJ, PLY, points or DEM.`);
}

/** @internal Reads a file of points or meshes as it stands. A DEM gives undefined. */
export async function readSurfaces(input: Input, options: ReadTinOptions): Promise<SurfaceFile | undefined> {
  const { encoding, signal, onProgress, onWarning } = options;
  const inputs = await Inputs.create(options);
  try {
    const [source, other] = await openSources(input, inputs);
    const { name } = source;
    return await withFileName(name, async () => {
      const format = await sniffFormat(source);
      if (!format || format.holds === 'features' || format.name === 'LAS') throw await refuseFormat(source, 'mesh');
      if (format.holds === 'grid' || (format.holds === 'table' && options.maxError !== undefined)) return undefined;
      if (other)
        throw new SightlineError('UNSUPPORTED', `A TIN is read from one file, but ${other.name} came too. Give one.`);
      const read = format.holds === 'mesh' ? await format.load() : (await import('./tin/points.js')).readPoints;
      const warn: WarningHandler = (message, code) => onWarning?.(`${name}: ${message}`, code);
      const surfaces = await read(source, { encoding, signal, onProgress, warn });
      const prj = (await readSidecar(source, '*.prj', '+.prj'))?.text.trim();
      for (const surface of surfaces) surface.crs = prj || surface.crs;
      return { name, format: format.name, surfaces };
    });
  } finally {
    await inputs.close();
  }
}

function chooseSurface({ format, surfaces }: SurfaceFile, wanted: string | undefined): Surface {
  if (wanted === undefined && surfaces.length === 1) return surfaces[0];
  if (format !== 'LandXML') throw misuse(NO_SURFACES);
  const found =
    surfaces.find(({ name }) => name === wanted) ??
    surfaces.find(({ name }) => name?.toLowerCase() === wanted?.toLowerCase());
  if (found) return found;
  const names = surfaces.slice(0, MAX_NAMES).map(({ name = '' }) => excerpt(name));
  const cause = wanted === undefined ? `It has ${surfaces.length} surfaces.` : `It has no surface ${excerpt(wanted)}.`;
  throw misuse(
    `${cause} Choose one with ${option('surface')}: ${names.join(', ')}${surfaces.length > MAX_NAMES ? ', …' : ''}.`,
  );
}

/** @internal */
export async function tinOfSurface(surface: Surface, options: ReadTinOptions, warn: WarningHandler): Promise<TinFile> {
  const { nodata, encoding, signal, onProgress, onWarning } = options;
  const georeferencing = await resolveGeoreferencing(surface, options, warn);
  const all = surface.xyz.view();
  const suspect = COMMON_NODATA.find((value) => value !== nodata && all.some((z, at) => z === value && at % 3 === 2));
  if (suspect)
    warn(
      `Some points have the height ${suspect}. If it marks nodata, give ${option('nodata', suspect)}.`,
      'UNDECLARED_NODATA',
    );
  const faces = surface.faceCount > 0 && !options.pointsOnly ? surface.triangulate(nodata) : undefined;
  if (faces?.triangles.length === 0)
    throw invalid('Every face is invisible or touches nodata.', `Add ${option('pointsOnly')} to use its points.`);
  const xyz = faces || nodata === undefined ? all : all.filter((_, at) => all[at - (at % 3) + 2] !== nodata);
  let breaklines: number[][] | undefined;
  if (options.breaklines !== undefined) {
    const { readBreaklines } = await import('./breaklines.js');
    const points = { ...georeferencing, bounds: boxAround([xyz.filter((_, at) => at % 3 < 2)]) };
    breaklines = await readBreaklines(options.breaklines, points, { nodata, encoding, signal, onWarning });
  }
  const facts = { ...georeferencing, crs: georeferencing.crs, surface: surface.name, columns: surface.columns };
  if (!faces && !breaklines && xyz.length >= 3 * MANY_POINTS && (await chooseThreads(options.threads, 2)) > 1) {
    checkPoints('The points', xyz);
    const { triangulateOnWorker } = await import('../tin/build/background.js');
    const tin = indexMesh(await triangulateOnWorker(xyz, warn, { signal, onProgress }));
    onProgress?.(1);
    return { ...tin, ...facts };
  }
  const steps = createTinInSteps(xyz, { ...georeferencing, ...faces, breaklines, onWarning: warn });
  return { ...(await runAsync(steps, { signal, onProgress })), ...facts };
}

async function simplifyGrid(input: Input, options: ReadTinOptions): Promise<TinFile> {
  const { maxError = READ_TIN_OPTIONS.maxError.default, signal, onProgress } = options;
  if (options.surface !== undefined) throw misuse(NO_SURFACES);
  if (options.breaklines !== undefined || options.pointsOnly) {
    throw misuse(
      `A DEM takes neither ${option('breaklines')} nor ${option('pointsOnly')}. Build its TIN first, and give both to that.`,
    );
  }
  const grid = await readGrid(input, { ...pickOptions(options, GRID_SOURCE_OPTIONS), onProgress: undefined }).catch(
    async (error) => {
      // Give scattered points a remedy that suits a TIN.
      if (!(error.cause instanceof (await import('./raster/xyz-grid.js')).NotGriddedError)) throw error;
      throw misuse(`${error.message.split(' For scattered')[0]} ${NO_DEM}`);
    },
  );
  return {
    ...(await tinFromGrid(grid, { maxError, signal, onProgress })),
    ...copyOrigin(grid),
    crs: grid.crs,
    maxError,
  };
}

/**
 * Reads a LandXML, OBJ or PLY mesh, triangulates x y z points, or simplifies any DEM that `readGrid` reads.
 * @example
 * const tin = await readTin('examples/jacksboro.tif', { maxError: 50 });
 */
export async function readTin(input: FileInput | readonly FileInput[], options: ReadTinOptions = {}): Promise<TinFile> {
  checkOptions(options, READ_TIN_OPTIONS);
  if (typeof (options.surface ?? '') !== 'string') throw invalidOption('surface', 'a name', options.surface);
  // Reading and triangulating each count as half of the work.
  const half = (start: number): ReadTinOptions => ({
    ...options,
    onProgress: (done) => options.onProgress?.(start + done / 2),
  });
  const file = await readSurfaces(input, half(0));
  if (!file) return simplifyGrid(input, options);
  return withFileName(file.name, () => {
    if (options.maxError !== undefined) throw misuse(NO_DEM);
    refuseSteps(options, 'points or a mesh');
    const warn: WarningHandler = (message, code) => options.onWarning?.(`${file.name}: ${message}`, code);
    return tinOfSurface(chooseSurface(file, options.surface), half(0.5), warn);
  });
}
