// The tiles of all zoom levels of a source. Each is fetched once, and a missing one is cut from its nearest ancestor.
import { SightlineError, withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import type { GridWindow } from '../../raster/grid.js';
import { overlap } from '../../raster/transform.js';
import { invalid } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import { createDecoder } from '../raster/decoder.js';
import { type BlockRef, type Compression, plainEncoding, type TileEncoding } from '../raster/raster.js';
import { type ImageHeader, inspectImage } from '../raster/tile-image.js';
import { type Bounds, listTiles } from './area.js';

export type TileIndex = readonly [zoom: number, x: number, y: number];

/** Where tiles come from: a server, a folder or an archive. */
export interface Tileset {
  name: string;
  format: string;
  encoding?: TileEncoding;
  credit?: string;
  bounds?: Bounds;
  minZoom: number;
  maxZoom: number;
  /** For a source that covers the globe: the finest zoom at which it does. A tile with no ancestor is then an error. */
  globalZoom?: number;
  /** For tiles on a server: true if reading this one would take a request. */
  mustFetch?(tile: TileIndex): boolean;
  /** What messages call a tile. */
  nameTile(tile: TileIndex): string;
  /** Gives nothing if there is no such tile, and throws if that cannot be known. */
  read(tile: TileIndex): Promise<Uint8Array | undefined>;
}

/** A tile's cells, and the zoom that they come from. */
export interface Tile {
  ref: BlockRef;
  zoom: number;
}

/** A patch of an ancestor, with its margin, meets at most four tiles, and neighbouring patches meet the same ones. */
const DECODED_TILES_KEPT = 8;

/** Brings a column back within the globe, and a row to its edge. */
export const wrapTile = (zoom: number, [x, y]: Pair): TileIndex => [
  zoom,
  x - 2 ** zoom * Math.floor(x / 2 ** zoom),
  Math.min(Math.max(y, 0), 2 ** zoom - 1),
];

export async function keepImage(
  bytes: Uint8Array,
  { format, width, height }: ImageHeader,
  tile: { name: string; tileEncoding: TileEncoding },
  inputs: Inputs,
): Promise<BlockRef> {
  const compression = format === 'PNG' ? 'png' : 'webp';
  const encoding = { ...plainEncoding(tile.name, 'float32', width), ...tile, compression, maxRows: height } as const;
  return { encoding, pieces: [{ extent: await inputs.keep([bytes]), rows: height }] };
}

function remember<Value>(known: Map<string, Value>, tile: TileIndex, find: () => Value): Value {
  if (!known.has(String(tile))) known.set(String(tile), find());
  return known.get(String(tile)) as Value;
}

export class Pyramid {
  /** The pixels along a tile's side, and what decodes the tiles. They are known once a tile has been found. */
  side = 0;
  codecs: Compression[] = [];
  private readonly stored = new Map<string, Promise<BlockRef | undefined>>();
  private readonly found = new Map<string, Promise<Tile | undefined>>();
  private readonly decoded = new Map<string, Promise<Float32Array | undefined>>();

  constructor(
    private readonly tileset: Tileset,
    private readonly tileEncoding: TileEncoding,
    private readonly inputs: Inputs,
  ) {}

  /** The tile itself, if the source has it. */
  fetch(tile: TileIndex): Promise<BlockRef | undefined> {
    const { tileset, tileEncoding, inputs } = this;
    const name = tileset.nameTile(tile);
    return remember(this.stored, tile, () =>
      withFileName(name, async () => {
        const bytes = await tileset.read(tile);
        if (!bytes) return undefined;
        const image = inspectImage(bytes);
        const ref = await keepImage(bytes, image, { name, tileEncoding }, inputs);
        const { compression } = ref.encoding;
        if (this.side === 0) [this.side, this.codecs] = [image.width, [compression, 'enlarged']];
        if (image.width === this.side && image.height === this.side && compression === this.codecs[0]) return ref;
        const cause = `It is a ${image.format} of ${image.width} × ${image.height} pixels.`;
        throw invalid(cause, 'Use square tiles that are all of one size and format.');
      }),
    );
  }

  /** The tile, or else its part of its nearest ancestor. */
  find(tile: TileIndex): Promise<Tile | undefined> {
    const { name, minZoom, globalZoom } = this.tileset;
    return remember(this.found, tile, async () => {
      for (let zoom = tile[0]; zoom >= minZoom; zoom--) {
        const step = 2 ** (zoom - tile[0]);
        const ref = await this.fetch([zoom, Math.floor(tile[1] * step), Math.floor(tile[2] * step)]);
        if (ref) return { zoom, ref: step === 1 ? ref : await this.cutPatch(tile, zoom) };
      }
      if (globalZoom === undefined) return undefined;
      const cause = `the server has neither ${this.tileset.nameTile(tile)} nor any coarser tile there`;
      throw new SightlineError('READ_FAILED', `Cannot read ${name}: ${cause}. Check the address, or try again later.`);
    });
  }

  /**
   * Gathers the cells of a coarser zoom that lie under a tile, for `enlarge`. They have a margin of one cell, so that no
   * seam shows between two ancestors.
   *
   *     coarse centres   o       o       o       o
   *     fine centres         | .   .   .   . |
   */
  private async cutPatch(tile: TileIndex, zoom: number): Promise<BlockRef> {
    const { side: width } = this;
    const step = 2 ** (zoom - tile[0]);
    const [left, top] = [tile[1], tile[2]].map((index) => (index * width + 0.5) * step - 0.5);
    const side = Math.ceil(width * step) + 2;
    const window = { column: Math.floor(left), row: Math.floor(top), width: side, height: side };
    const patch = new Float32Array(4 + side * side).fill(Number.NaN);
    patch.set([side, step, left - window.column, top - window.row]);
    for (const [x, y] of listTiles(window, width)) {
      const index = wrapTile(zoom, [x, y]);
      const cells = index[2] === y && (await this.decode(index));
      const part = overlap(window, { column: x * width, row: y * width, width, height: width }) as GridWindow;
      for (let row = part.row; cells && row < part.row + part.height; row++) {
        const from = (row - y * width) * width + part.column - x * width;
        patch.set(cells.subarray(from, from + part.width), 4 + (row - window.row) * side + part.column - window.column);
      }
    }
    const encoding = plainEncoding(this.tileset.nameTile(tile), 'float32', width);
    const pieces = [{ extent: await this.inputs.keep([new Uint8Array(patch.buffer)]), rows: width }];
    return { encoding: { ...encoding, compression: 'enlarged', maxRows: width }, pieces };
  }

  private decode(tile: TileIndex): Promise<Float32Array | undefined> {
    const { decoded, codecs, side } = this;
    if (decoded.size > DECODED_TILES_KEPT) decoded.delete(decoded.keys().next().value as string);
    return remember(decoded, tile, async () => {
      const ref = (await this.find(tile))?.ref;
      const decode = await createDecoder({ sampleType: 'float32', codecs, layered: false });
      const block = { column: 0, row: 0, width: side, height: side, ref };
      return ref && (decode(block, new Uint8Array(0)).data.slice() as Float32Array);
    });
  }
}
