// The square tiles in which a point cloud is gridded, and which then serve as the grid's blocks.
// Cell (i, j) is counted from the origin of the CRS, with j growing northward.
import type { Block } from '../../raster/blocks.js';
import type { Extent } from '../bytes/byte-source.js';
import { type BlockRef, plainEncoding, type Storage } from '../raster/raster.js';
import type { Square } from './ground.js';
import type { Box } from './records.js';

export interface Tile extends Square {
  /** Records of (u, v, z) in doubles. */
  groundPoints: Extent[];
  /** Records of (cell, z) in floats. */
  otherPoints: Extent[];
  /** The triangles of the seams that may reach it. */
  triangles: number[];
  ground?: Extent;
  surface?: Extent;
}

export class Tiles {
  /** The outermost cells that hold a point. */
  west = Infinity;
  south = Infinity;
  east = -Infinity;
  north = -Infinity;
  /** By `v`, then by `u`. */
  private readonly rows = new Map<number, Map<number, Tile>>();
  private last?: Tile;

  constructor(readonly side: number) {}

  get width(): number {
    return Math.max(0, this.east - this.west + 1);
  }

  get height(): number {
    return Math.max(0, this.north - this.south + 1);
  }

  list(): Tile[] {
    return [...this.rows.values()].flatMap((row) => [...row.values()]);
  }

  indexIn({ u, v, side }: Tile, i: number, j: number): number {
    return (v + side - 1 - j) * side + i - u;
  }

  /** Widens the grid to hold a cell, and gives its tile. */
  include(i: number, j: number): Tile {
    if (i < this.west) this.west = i;
    if (i > this.east) this.east = i;
    if (j < this.south) this.south = j;
    if (j > this.north) this.north = j;
    return this.obtain(this.findStart(i), this.findStart(j));
  }

  /** The tiles of a box of cells, its edges included. */
  *cover([west, south, east, north]: Box): Generator<Tile> {
    for (let v = this.findStart(south); v <= north; v += this.side) {
      for (let u = this.findStart(west); u <= east; u += this.side) yield this.obtain(u, v);
    }
  }

  createStorage(name: string, layer: 'surface' | 'ground'): Storage {
    const { side, west, south, east, north } = this;
    const encoding = plainEncoding(name, 'float32', side);
    const findRows = (v: number): [number, number] => [
      Math.max(0, north + 1 - v - side),
      north + 1 - Math.max(v, south),
    ];
    const createBlock = (u: number, v: number, wanted: (area: Block) => boolean): Block<BlockRef> => {
      // A tile at the grid's edge is cut to it.
      const [[row, end], first] = [findRows(v), Math.max(u, west)];
      const area = { column: first - west, row, width: Math.min(u + side, east + 1) - first, height: end - row };
      const tile = this.rows.get(v)?.get(u);
      const extent = tile?.[layer];
      if (!extent || !wanted(area)) return area;
      return {
        ...area,
        ref: { encoding, pieces: [{ extent, rows: side }], skip: this.indexIn(tile, first, north - row) },
      };
    };
    return {
      codecs: [],
      blockCells: side ** 2,
      workingBytes: 0,
      rowsAround: (row) => findRows(this.findStart(north - row)),
      blocks: async ({ column, row, width, height }, wanted) => {
        const blocks: Block<BlockRef>[] = [];
        for (let v = this.findStart(north - row); v + side > north + 1 - row - height; v -= side) {
          for (let u = this.findStart(west + column); u < west + column + width; u += side) {
            blocks.push(createBlock(u, v, wanted));
          }
        }
        return blocks;
      },
    };
  }

  private findStart(cell: number): number {
    return Math.floor(cell / this.side) * this.side;
  }

  private obtain(u: number, v: number): Tile {
    if (this.last?.u === u && this.last.v === v) return this.last;
    const row = this.rows.get(v) ?? new Map<number, Tile>();
    this.last = row.get(u);
    if (this.last) return this.last;
    this.last = { u, v, side: this.side, groundPoints: [], otherPoints: [], triangles: [] };
    this.rows.set(v, row.set(u, this.last));
    return this.last;
  }
}
