// The header of a LAS or LAZ file (ASPRS LAS 1.0 to 1.4), and the CRS in its variable-length records.
import { option, SightlineError } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import { sameCrs } from '../../crs/compare.js';
import { resolveCrs } from '../../crs/resolve.js';
import { type ByteSource, damaged, viewOf } from '../bytes/byte-source.js';
import { crsFromGeoKeys } from '../geotiff/geokeys-read.js';
import type { PointCloud, Raster, RasterContext, RasterMetadata } from '../raster/raster.js';

/** The least bytes of a point in each format. */
export const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const HEADER_BYTES = { old: 227, '1.4': 375 };
const MAX_RECORDS = 10_000;
const MAX_RECORD_BYTES = 1 << 20;
/** The variable-length records that are read, by their owner and number. */
const RECORD_NAMES = {
  'LASF_Projection 2112': 'wkt',
  'liblas 2112': 'liblasWkt',
  'LASF_Projection 34735': 'keys',
  'LASF_Projection 34736': 'doubles',
  'LASF_Projection 34737': 'ascii',
  'laszip encoded 22204': 'laszip',
  'copc 1': 'copc',
} as const;

type Records = Partial<Record<(typeof RECORD_NAMES)[keyof typeof RECORD_NAMES], Uint8Array>>;

export const getUint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

/** Reads bytes that the file must hold. `what` names them in the error. */
export async function readPart(source: ByteSource, offset: number, length: number, what: string): Promise<Uint8Array> {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size)) throw damaged(`it ends within ${what}`);
  return source.read(offset, length);
}

const decodeString = (bytes?: Uint8Array, encoding?: string): string =>
  new TextDecoder(encoding).decode(bytes?.slice()).replace(/\0.*/s, '');

/** Extended records follow the points, and state their length in 8 bytes instead of 2. */
async function readRecords(source: ByteSource, start: number, count: number, isExtended: boolean): Promise<Records> {
  if (count > MAX_RECORDS) throw damaged(`it claims ${formatCount(count)} variable-length records`);
  const records: Records = {};
  const what = 'its variable-length records';
  for (let i = 0, at = start; i < count; i++) {
    const head = await readPart(source, at, isExtended ? 60 : 54, what);
    const view = viewOf(head);
    const length = isExtended ? getUint64(view, 20) : view.getUint16(20, true);
    const id = `${decodeString(head.subarray(2, 18))} ${view.getUint16(18, true)}`;
    const name = RECORD_NAMES[id as keyof typeof RECORD_NAMES];
    if (name && length > MAX_RECORD_BYTES) throw damaged(`its record "${id}" claims ${formatCount(length)} bytes`);
    if (name) records[name] = new Uint8Array(await readPart(source, at + head.length, length, what));
    at += head.length + length;
  }
  return records;
}

/** A file may hold both WKT and GeoTIFF keys. Its header says which rules, and the other fills what that one lacks. */
async function readCrs(records: Records, prefersWkt: boolean, context: RasterContext): Promise<RasterMetadata> {
  const { keys, doubles = new Uint8Array(), ascii } = records;
  const warn = (message: string): void => context.warn(message, 'DOUBTFUL_CRS');
  const doubts: string[] = [];
  const tags = keys && {
    directory: new Uint16Array(keys.buffer, 0, keys.length >> 1),
    doubles: new Float64Array(doubles.buffer, 0, doubles.length >> 3),
    ascii: new TextDecoder('latin1').decode(ascii),
  };
  const fromKeys: RasterMetadata = tags ? await crsFromGeoKeys(tags, (doubt) => doubts.push(doubt)) : {};
  const fromWkt: RasterMetadata = {};
  const wkt = decodeString(records.wkt ?? records.liblasWkt).trim();
  try {
    // Some writers store a pair of quotes for no CRS.
    if (/\w/.test(wkt)) fromWkt.crs = await resolveCrs(wkt);
    fromWkt.zUnit = fromWkt.crs?.zUnit;
  } catch (error) {
    if (!(error instanceof SightlineError) || !(fromKeys.crs || context.crsGiven)) throw error;
    if (!context.crsGiven) warn(`Its WKT is not understood, so its GeoTIFF keys are used. ${error.message}`);
  }

  const usesWkt = fromWkt.crs && (prefersWkt || !fromKeys.crs);
  const [first, second] = usesWkt ? [fromWkt, fromKeys] : [fromKeys, fromWkt];
  const used = usesWkt ? 'the WKT is used' : 'the keys are used';
  if (!usesWkt || !first.zUnit) doubts.forEach(warn);
  if (first.crs && second.crs && !context.crsGiven && !sameCrs(first.crs, second.crs)) {
    const both = `Its WKT and its GeoTIFF keys state different CRSs`;
    context.warn(`${both}; ${used}, as its header asks. To use another, pass ${option('crs')}.`, 'AMBIGUOUS_INPUT');
  }
  if (first.zUnit && second.zUnit && first.zUnit !== second.zUnit) {
    const both = `Its WKT gives heights in ${fromWkt.zUnit} and its GeoTIFF keys in ${fromKeys.zUnit}`;
    context.warn(`${both}; ${used}. To use another unit, pass ${option('zUnit')}.`, 'AMBIGUOUS_INPUT');
  }
  return { crs: first.crs, zUnit: first.zUnit ?? second.zUnit };
}

/** Gives a raster of one empty cell that carries the cloud, so that sidecars and options apply to it as to any other. */
export async function openLas(source: ByteSource, context: RasterContext): Promise<Raster> {
  const start = await readPart(source, 0, HEADER_BYTES.old, 'its header');
  const [major, minor] = start.subarray(24, 26);
  if (major !== 1 || minor > 4) {
    throw new SightlineError('UNSUPPORTED', `It is LAS ${major}.${minor}. Save it as LAS 1.4 or earlier.`);
  }
  const view = viewOf(minor === 4 ? await readPart(source, 0, HEADER_BYTES['1.4'], 'its header') : start);
  const getDoubles = (...places: number[]): number[] => places.map((at) => view.getFloat64(at, true));
  const records = {
    ...(await readRecords(source, view.getUint16(94, true), view.getUint32(100, true), false)),
    ...(minor === 4 && (await readRecords(source, getUint64(view, 235), view.getUint32(243, true), true))),
  };
  const isCompressed = start[104] > 63;
  const cloud: PointCloud = {
    source,
    count: (minor === 4 && getUint64(view, 247)) || view.getUint32(107, true),
    pointFormat: start[104] & 63,
    recordBytes: view.getUint16(105, true),
    pointsAt: view.getUint32(96, true),
    scale: getDoubles(131, 139, 147),
    offset: getDoubles(155, 163, 171),
    min: getDoubles(187, 203, 219),
    max: getDoubles(179, 195, 211),
    laszip: isCompressed ? records.laszip : undefined,
    copc: isCompressed ? records.copc : undefined,
  };

  const { count, pointFormat, recordBytes, pointsAt, scale, offset, min, max } = cloud;
  if (!(recordBytes >= RECORD_BYTES[pointFormat])) {
    throw damaged(`there is no point format ${pointFormat} of ${recordBytes} bytes`);
  }
  if (![...scale, ...offset, ...min, ...max].every((value) => Math.abs(value) < 1e15) || scale.includes(0)) {
    throw damaged("its header's scales, offsets or bounds are impossible");
  }
  if (isCompressed && !cloud.laszip) throw damaged('it is compressed, but does not say how');
  if (pointsAt < view.byteLength) throw damaged('its points start within its header');
  if (!isCompressed && pointsAt + count * recordBytes > source.size) {
    throw damaged(`it ends before the last of its ${formatCount(count)} points`);
  }
  return {
    name: source.name,
    format: cloud.copc ? 'COPC' : isCompressed ? 'LAZ' : 'LAS',
    layout: `version 1.${minor}, point format ${pointFormat}`,
    ...(await readCrs(records, (start[6] & 16) > 0, context)),
    cloud,
    width: 1,
    height: 1,
    transform: [min[0], 1, 0, max[1], 0, -1],
    sampleType: 'float32',
    storage: { blockCells: 0, workingBytes: 0, codecs: [], rowsAround: () => [0, 1], blocks: async () => [] },
  };
}
