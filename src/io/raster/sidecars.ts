// Adds to a raster what the files beside it say, and warns of whatever they say that is not used.
import { option, SightlineError, withFileName } from '../../core/errors.js';
import type { Crs } from '../../crs/crs.js';
import type { Transform } from '../../raster/grid.js';
import { toCells, toMap } from '../../raster/transform.js';
import { type ByteSource, extensionOf, fileNameOf, findSidecar } from '../bytes/byte-source.js';
import { readSidecar } from '../text/read-text.js';
import { storedNodata } from './block-reader.js';
import { element, readBandMetadata, unescapeXml } from './metadata.js';
import type { Raster, RasterContext, RasterMetadata } from './raster.js';

type Sidecar = { name: string; text: string };

const FIELD_NAMES: Readonly<Record<keyof RasterMetadata, string>> = {
  transform: 'position',
  crs: 'CRS',
  zUnit: 'unit of height',
  nodata: 'nodata value',
  scale: 'scale',
  offset: 'offset',
};

/** For the catch of a sidecar that may be beyond understanding. */
function ignoreFault(error: unknown): undefined {
  if (error instanceof SightlineError) return undefined;
  throw error;
}

async function readCrs({ name, text }: Sidecar, { crsGiven }: RasterContext): Promise<Crs | undefined> {
  if (text.trim() === '') return undefined;
  const { resolveCrs } = await import('../../crs/resolve.js');
  const crs = withFileName(name, () => resolveCrs(text));
  return crsGiven ? crs.catch(ignoreFault) : crs;
}

function sixNumbers(name: string, words: string[]): Transform {
  const numbers = words.slice(0, 6).map((word) => Number(word.replace(',', '.')));
  if (numbers.length === 6 && numbers.every(Number.isFinite)) return numbers as unknown as Transform;
  throw new SightlineError('INVALID_INPUT', `${name} must place the grid with six numbers. Correct or remove it.`);
}

/** A world file places the centre of the first cell. */
async function readWorldFile({ name, text }: Sidecar): Promise<Transform> {
  const [a, d, b, e, x, y] = sixNumbers(name, text.trim().split(/\s+/));
  return [x - a / 2 - b / 2, a, b, y - d / 2 - e / 2, d, e];
}

/** The fields that both a raster and a sidecar state, differently. */
async function findConflicts(raster: Raster, stated: RasterMetadata, { crsGiven }: RasterContext): Promise<string[]> {
  const { transform: t, crs, width, height, sampleType } = raster;
  const strays = ([column, row]: number[]): boolean => {
    const [x, y] = toCells(t as Transform, ...toMap(stated.transform as Transform, column, row));
    return Math.hypot(x - column, y - row) > 0.1;
  };
  const differs: Partial<Record<keyof RasterMetadata, () => boolean | Promise<boolean>>> = {
    transform: () => [0, width].some((column) => [0, height].some((row) => strays([column, row]))),
    crs: async () => !crsGiven && !(await import('../../crs/compare.js')).sameCrs(crs, stated.crs),
    nodata: () => !Object.is(storedNodata(raster.nodata, sampleType), storedNodata(stated.nodata, sampleType)),
  };
  const conflicts: string[] = [];
  for (const key of Object.keys(stated) as (keyof RasterMetadata)[]) {
    if (raster[key] === undefined || stated[key] === undefined) continue;
    if (await (differs[key]?.() ?? raster[key] !== stated[key])) conflicts.push(FIELD_NAMES[key]);
  }
  return conflicts;
}

/** ArcGIS's WKT, which GDAL too prefers to its own; or else ArcGIS's code. */
function auxiliaryCrsText(xml: string): string {
  const esri = element(element(xml, 'GeodataXform') ?? '', 'SpatialReference') ?? '';
  const code = Number(element(esri, 'LatestWKID') ?? element(esri, 'WKID'));
  const named = code > 0 ? `${code < 32768 ? 'EPSG' : 'ESRI'}:${code}` : '';
  return unescapeXml(element(esri, 'WKT') || element(xml, 'SRS') || named);
}

/** As in GDAL, an .aux.xml overrides the file itself. */
async function applyAuxiliary(raster: Raster, { name, text }: Sidecar, context: RasterContext): Promise<void> {
  const { warn } = context;
  if (!/<\/PAMDataset\s*>|<PAMDataset\s*\/>/.test(text)) {
    warn(
      `${fileNameOf(name)} is cut short or is not GDAL's XML, so what it states may be lost. Copy it again.`,
      'REPAIRED_INPUT',
    );
  }
  const placing = element(text, 'GeoTransform')?.split(',');
  const stated: RasterMetadata = await withFileName(name, async () => ({
    transform: placing && sixNumbers(name, placing),
    crs: await readCrs({ name, text: auxiliaryCrsText(text) }, context),
    ...readBandMetadata(element(text, 'PAMRasterBand', `band="${context.band ?? 1}"`) ?? '', warn),
  }));
  if (!placing && /<(GCP|SourceGCPs|CoeffX)[\s>]/.test(text)) {
    warn(
      `${fileNameOf(name)} places it by control points, which are ignored. Apply them with gdalwarp, or Rectify in ArcGIS.`,
      'UNUSED_INPUT',
    );
  }
  const conflicts = await findConflicts(raster, stated, context);
  if (conflicts.length > 0)
    warn(`${fileNameOf(name)} overrides its own ${conflicts.join(' and ')}, as in GDAL.`, 'AMBIGUOUS_INPUT');
  for (const [key, value] of Object.entries(stated)) {
    if (value === undefined) continue;
    Object.assign(raster, { [key]: value });
    context.sidecars.add(name);
  }
}

/** A sidecar that gives one field, where the raster lacks it or only guesses at it. */
interface Fallback<Key extends keyof RasterMetadata> {
  key: Key;
  patterns: string[];
  isWanted: boolean;
  read(sidecar: Sidecar, context: RasterContext): Promise<RasterMetadata[Key]>;
}

async function applyFallback<Key extends keyof RasterMetadata>(
  raster: Raster,
  source: ByteSource,
  { key, patterns, isWanted, read }: Fallback<Key>,
  context: RasterContext,
): Promise<void> {
  const find = async (): Promise<Sidecar | undefined> => readSidecar(source, ...patterns);
  const sidecar = isWanted ? await find() : source.remote ? undefined : await find().catch(ignoreFault);
  if (!sidecar) return;
  const value = await (isWanted ? read(sidecar, context) : read(sidecar, context).catch(ignoreFault));
  if (value === undefined) return;
  if (isWanted) {
    Object.assign(raster, { [key]: value });
    context.sidecars.add(sidecar.name);
  } else if ((await findConflicts(raster, { [key]: value }, context)).length > 0) {
    const remedy =
      key === 'crs' ? `To use it, give it to ${option('crs')}.` : 'If it is right, apply it with gdal_edit.';
    context.warn(
      `${fileNameOf(sidecar.name)} states another ${FIELD_NAMES[key]}, and is ignored, as in GDAL. ${remedy}`,
      'UNUSED_INPUT',
    );
  }
}

export async function applySidecars(raster: Raster, source: ByteSource, context: RasterContext): Promise<void> {
  // On a server each sidecar costs a request, so it is sought only where something is missing.
  const isWorthSeeking = !source.remote || !raster.transform || !(raster.crs || context.crsGiven);
  const auxiliary = isWorthSeeking ? await readSidecar(source, '+.aux.xml') : undefined;
  if (auxiliary) await applyAuxiliary(raster, auxiliary, context);
  if (raster.format === 'GeoTIFF') {
    const patterns = ['*.tfw', `*${extensionOf(source.name) || '.tif'}w`, '*.wld'];
    const world = { key: 'transform', patterns, isWanted: !raster.transform, read: readWorldFile } as const;
    await applyFallback(raster, source, world, context);
  }
  const isWanted = !raster.crs || raster.format === 'x y z text';
  await applyFallback(raster, source, { key: 'crs', patterns: ['*.prj', '+.prj'], isWanted, read: readCrs }, context);
  if (source.remote || (raster.transform && (raster.crs || context.crsGiven))) return;
  const foreign = await findSidecar(source, '*.tab', '*.aux', '+.aux');
  if (!foreign) return;
  context.warn(
    `${fileNameOf(foreign.name)} may hold its position or CRS, but is not read. Apply it with gdal_translate.`,
    'UNUSED_INPUT',
  );
}
