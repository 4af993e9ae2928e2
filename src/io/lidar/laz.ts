// The points of a LAZ file, chunk by chunk. A COPC file is a LAZ file whose chunks are the nodes of an octree.
import { type LazPerf, loadDecoder } from '#laz';
import { SightlineError } from '../../core/errors.js';
import { formatSize, MB } from '../../core/units.js';
import { type ByteRange, damaged, viewOf } from '../bytes/byte-source.js';
import { convertFirst } from '../bytes/foreign.js';
import type { PointCloud } from '../raster/raster.js';
import { openChunkTable } from './chunk-table.js';
import { getUint64, RECORD_BYTES, readPart } from './header.js';
import { BATCH_BYTES, type Batch, type Box, overlaps } from './records.js';

interface Chunk extends ByteRange {
  count: number;
}

const MAX_CHUNKS = 1 << 20;
const MAX_CHUNK_BYTES = 256 * MB;
/** The chunk size of a file whose table gives each chunk's own. */
const VARIABLE = 2 ** 32 - 1;
const NODE_BYTES = 32;

/** One decoder serves file after file. It is taken from here while in use, and never put back after a failure. */
let idleDecoder: LazPerf | undefined;

async function listChunks({ source, pointsAt, count }: PointCloud, chunkSize: number): Promise<Chunk[]> {
  const what = 'its points or their table of chunks';
  const readPlace = async (at: number): Promise<number> => getUint64(viewOf(await readPart(source, at, 8, what)), 0);
  // A writer that could not go back leaves -1 before the points, and the table's place at the file's end.
  const stated = await readPlace(pointsAt);
  const tableAt = stated === 2 ** 64 ? await readPlace(source.size - 8) : stated;
  const total = viewOf(await readPart(source, tableAt, 8, what)).getUint32(4, true);
  if (total > Math.min(MAX_CHUNKS, source.size / 4)) throw damaged('its table of chunks is too long');
  const table = openChunkTable(await source.read(tableAt + 8, Math.min(16 * total + 16, source.size - tableAt - 8)));
  const chunks: Chunk[] = [];
  let [offset, left] = [pointsAt + 8, count];
  while (chunks.length < total && left > 0) {
    const points = chunkSize === VARIABLE ? table.nextCount() : Math.min(chunkSize, left);
    const length = table.nextLength();
    chunks.push({ offset, length, count: points });
    offset += length;
    left -= points;
  }
  if (left !== 0 || offset > tableAt) throw damaged('its table of chunks does not match its points');
  return chunks;
}

/** Lists the octree's nodes that reach into the box, reading only the pages of the hierarchy that may hold one. */
async function listNodes({ source }: PointCloud, copc: DataView, box: Box): Promise<Chunk[]> {
  if (copc.byteLength < 56) throw damaged('its COPC record is cut short');
  const [centreX, centreY, , half] = [0, 8, 16, 24].map((at) => copc.getFloat64(at, true));
  const pages = new Map([[getUint64(copc, 40), getUint64(copc, 48)]]);
  const chunks: Chunk[] = [];
  let nodes = 0;
  for (const [pageAt, pageBytes] of pages) {
    nodes += pageBytes / NODE_BYTES;
    if (nodes > MAX_CHUNKS || pageBytes % NODE_BYTES > 0 || !(half > 0)) throw damaged('its octree is impossible');
    const page = viewOf(await readPart(source, pageAt, pageBytes, 'its octree'));
    for (let at = 0; at < pageBytes; at += NODE_BYTES) {
      const [level, x, y, length, count] = [0, 4, 8, 24, 28].map((field) => page.getInt32(at + field, true));
      const side = (2 * half) / 2 ** level;
      const [west, south] = [centreX - half + x * side, centreY - half + y * side];
      if (!overlaps(box, [west, south, west + side, south + side])) continue;
      const offset = getUint64(page, at + 16);
      if (count === -1) pages.set(offset, length);
      else if (count > 0) chunks.push({ offset, length, count });
    }
  }
  return chunks.sort((a, b) => a.offset - b.offset);
}

/** laz-perf knows the chunked compressors, in LASzip 2 and later, of the formats that have no waveforms. */
function isDecodable(laszip: DataView, { pointFormat, recordBytes }: PointCloud): boolean {
  let itemBytes = 0;
  for (let item = 34; item + 6 <= laszip.byteLength; item += 6) itemBytes += laszip.getUint16(item + 2, true);
  if (itemBytes !== recordBytes) throw damaged('its LASzip record does not match its points');
  const [compressor, itemVersion] = [laszip.getUint16(0, true), laszip.getUint16(38, true)];
  return pointFormat <= 3 ? compressor === 2 && itemVersion === 2 : compressor === 3 && [6, 7, 8].includes(pointFormat);
}

/** The decoder allocates whatever a chunk claims for its layers, whose sizes follow its first point and its count. */
function checkLayers(chunk: Uint8Array, { pointFormat, recordBytes }: PointCloud): void {
  if (pointFormat < 6) return;
  const layers = 9 + (pointFormat - 6) + recordBytes - RECORD_BYTES[pointFormat];
  let length = recordBytes + 4 + 4 * layers;
  for (let i = 0; i < layers && length <= chunk.length; i++) {
    length += viewOf(chunk).getUint32(recordBytes + 4 + 4 * i, true);
  }
  if (length !== chunk.length) throw damaged('a chunk of its points is not of its stated size');
}

/** The decoder throws numbers and strings, as well as errors, for every kind of damage. */
function guard<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch {
    throw damaged('its points cannot be unpacked');
  }
}

export async function* readLazBatches(cloud: PointCloud, box?: Box): AsyncGenerator<Batch> {
  const { source, pointFormat, recordBytes, copc } = cloud;
  const laszip = viewOf(cloud.laszip as Uint8Array);
  if (!isDecodable(laszip, cloud)) {
    throw convertFirst(source, 'LAZ with waveforms, or from before LASzip 2', 'pdal translate FILE points.las');
  }
  const chunks = await (copc && box
    ? listNodes(cloud, viewOf(copc), box)
    : listChunks(cloud, laszip.getUint32(12, true)));
  const total = chunks.reduce((sum, { count }) => sum + count, 0);
  if (total > cloud.count) throw damaged('its octree holds more points than its header states');
  const spare = idleDecoder;
  idleDecoder = undefined;
  const laz = spare ?? (await loadDecoder());
  const batchSize = Math.floor(BATCH_BYTES / recordBytes);
  const records = laz._malloc(BATCH_BYTES);
  let done = 0;
  for (const { offset, length, count } of chunks) {
    if (length > MAX_CHUNK_BYTES) {
      const cause = `It has a chunk of ${formatSize(length)}, and ${formatSize(MAX_CHUNK_BYTES)} is the most that is read.`;
      throw new SightlineError('LIMIT_EXCEEDED', `${cause} Write it again with pdal translate.`);
    }
    const bytes = await readPart(source, offset, length, 'its points');
    checkLayers(bytes, cloud);
    const packed = laz._malloc(length);
    const decoder = new laz.ChunkDecoder();
    guard(() => {
      laz.HEAPU8.set(bytes, packed);
      decoder.open(pointFormat, recordBytes, packed);
    });
    for (let left = count; left > 0; left -= batchSize) {
      const size = Math.min(left, batchSize);
      guard(() => {
        for (let i = 0; i < size; i++) decoder.getPoint(records + i * recordBytes);
      });
      done += size;
      yield { records: laz.HEAPU8.subarray(records, records + size * recordBytes), done: done / total };
    }
    guard(() => {
      decoder.delete();
      laz._free(packed);
    });
  }
  laz._free(records);
  idleDecoder = laz;
}
