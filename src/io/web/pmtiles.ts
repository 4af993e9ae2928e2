// A PMTiles archive of terrain tiles, on disk, in memory or on a server.
import { Compression, PMTiles, SharedPromiseCache, TileType } from 'pmtiles';
import { inflateStream } from '#file-host';
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, damaged } from '../bytes/byte-source.js';
import type { Raster, RasterContext } from '../raster/raster.js';
import { MAX_IMAGE_BYTES, refuseLossy } from '../raster/tile-image.js';
import { joinChunks } from './fetcher.js';
import { MAX_ZOOM } from './options.js';
import type { Tileset } from './pyramid.js';
import { openTileset } from './tile-raster.js';

const tooLarge = (): SightlineError => damaged('a tile or a directory is said to be over 32MB');

async function decompress(packed: ArrayBuffer, compression: Compression): Promise<ArrayBuffer> {
  if (compression === Compression.None || compression === Compression.Unknown) return packed;
  if (compression !== Compression.Gzip) {
    const name = Compression[compression] ?? 'an unknown method';
    throw new SightlineError('UNSUPPORTED', `It is compressed by ${name}. Save it with gzip, or uncompressed.`);
  }
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield new Uint8Array(packed);
  }
  const bytes = await joinChunks(inflateStream(chunks(), 'gzip'), MAX_IMAGE_BYTES);
  if (!bytes) throw tooLarge();
  return bytes.buffer;
}

/** The library throws plain errors for every kind of damage. */
function explainDamage(error: unknown): never {
  throw error instanceof SightlineError ? error : damaged('its header, directory or metadata cannot be read');
}

/** An attribution is HTML. Its links are kept, since a licence may ask for them. */
const toPlainText = (html: string): string =>
  html
    .slice(0, 2000)
    .replace(/<a\s[^>]*?href=["']([^"']*)[^>]*>([^<]*)<\/a>/gi, '$2 ($1)')
    .replace(/<[^>]*>/g, '')
    .replaceAll('&copy;', '©')
    .replaceAll('&amp;', '&');

export async function openPmTiles(source: ByteSource, context: RasterContext): Promise<Raster> {
  const { name } = source;
  const getBytes = async (offset: number, length: number): Promise<{ data: ArrayBuffer }> => {
    if (length > MAX_IMAGE_BYTES) throw tooLarge();
    // The first read is of a fixed length, which a small archive lacks.
    if (offset < 0 || (offset > 0 && offset + length > source.size)) throw damaged('it is cut short');
    return { data: new Uint8Array(await source.read(offset, length)).buffer };
  };
  const archive = new PMTiles(
    { getBytes, getKey: () => name },
    new SharedPromiseCache(100, true, decompress),
    decompress,
  );
  const header = await archive.getHeader().catch(explainDamage);
  const { tileType, minZoom, maxZoom, minLon, minLat, maxLon, maxLat } = header;
  if (tileType === TileType.Jpeg || tileType === TileType.Avif) throw refuseLossy('an archive of JPEG or AVIF');
  if (tileType === TileType.Mvt || tileType === TileType.Mlt) {
    throw new SightlineError('UNSUPPORTED', 'It holds vector tiles, not heights. Use an archive of terrain tiles.');
  }
  if (minZoom > Math.min(maxZoom, MAX_ZOOM)) throw damaged(`its zooms are given as ${minZoom} to ${maxZoom}`);
  if (!(minLat <= maxLat && minLat >= -90 && maxLat <= 90)) throw damaged('its bounds are not on the globe');
  const metadata = header.jsonMetadataLength > 0 ? await archive.getMetadata().catch(explainDamage) : undefined;
  const { encoding, attribution } = (metadata ?? {}) as Record<string, unknown>;
  const tileset: Tileset = {
    name,
    format: 'PMTiles',
    encoding: encoding === 'terrarium' || encoding === 'mapbox' ? encoding : undefined,
    credit: typeof attribution === 'string' ? toPlainText(attribution) : undefined,
    bounds: [minLon, minLat, maxLon < minLon ? maxLon + 360 : maxLon, maxLat],
    minZoom,
    maxZoom: Math.min(maxZoom, MAX_ZOOM),
    mustFetch: source.remote ? () => true : undefined,
    nameTile: (tile) => `${name}, tile ${tile.join('/')}`,
    async read(tile) {
      const found = await archive.getZxy(...tile).catch(explainDamage);
      return found && new Uint8Array(found.data);
    },
  };
  return openTileset(tileset, context);
}
