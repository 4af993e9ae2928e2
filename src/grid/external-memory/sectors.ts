// The two sweeps of one level of distribution sweeping (section 3.2).
import type { Cells } from './cells.js';
import type { Disk, Span, Stream } from './disk.js';
import type { CellVisitor } from './events.js';
import { Records } from './records.js';

/**
 * An item of the concentric list is a query (2 × ring, cell, limit, the paper's High_Q) or an obstacle (2 × ring + 1,
 * entry, exit, slope). So within a ring the queries come first, and no cell blocks itself.
 */
export const ITEM_WIDTH = 4;

export const isObstacle = (key: number): boolean => (key & 1) === 1;

/** The positions from `first` to `last`, inclusive, and the part of the radial list that holds them. */
export interface Bounds {
  first: number;
  last: number;
  radial: Span;
}

/** What is left to solve in a sector. */
export interface Problem {
  radial: Span;
  /** Its queries and narrow obstacles, by distance. */
  concentric: Stream;
  queries: number;
  obstacles: number;
}

/** Turns cells into the paper's lists E_r, of which only the positions are needed, and E_c. */
export function listsInto(
  radial: Records,
  concentric: Records,
  counts: Pick<Problem, 'queries' | 'obstacles'>,
): CellVisitor {
  return {
    obstacle(ring, entry, exit, slope): void {
      radial.add(entry);
      radial.add(exit);
      concentric.add(2 * ring + 1, entry, exit, slope);
      counts.obstacles++;
    },
    query(ring, centre, cell, limit): void {
      radial.add(centre);
      concentric.add(2 * ring, cell, limit, -Infinity);
      counts.queries++;
    },
  };
}

/**
 * Cuts a part of the radial list into about `wanted` sectors of equal size, and never more than twice as many. Events at
 * one position stay together; if there are two positions, there are at least two sectors.
 */
export async function radialSweep(blocks: AsyncIterable<Float64Array>, span: Span, wanted: number): Promise<Bounds[]> {
  const quota = Math.ceil((span[1] - span[0]) / wanted);
  const sectors: Bounds[] = [];
  // Where the sector in hand starts, and where the events at the latest position do.
  const sector = { index: span[0], position: Number.NaN };
  const group = { index: span[0], position: Number.NaN, before: Number.NaN };
  const take = (positions: Float64Array, start: number): void => {
    for (let i = 0; i < positions.length; i++) {
      if (positions[i] !== group.position) {
        group.before = group.position;
        group.position = positions[i];
        group.index = start + i;
      }
      if (start + i - sector.index < quota || group.index === sector.index) continue;
      sectors.push({ first: sector.position, last: group.before, radial: [sector.index, group.index] });
      sector.index = group.index;
      sector.position = group.position;
    }
  };
  let index = span[0];
  for await (const positions of blocks) {
    if (index === span[0]) sector.position = positions[0];
    take(positions, index);
    index += positions.length;
  }
  return [...sectors, { first: sector.position, last: group.position, radial: [sector.index, span[1]] }];
}

interface Sector extends Bounds, Problem {
  buffer: Records;
  /** The paper's High_S: the steepest obstacle so far that spans the whole sector. */
  high: number;
}

/** Distributes a list, in order of distance, to sectors. Wide obstacles are used up on the way, and hidden queries dropped. */
export class ConcentricSweep {
  private readonly disk: Disk;
  private readonly cells: Cells;
  private readonly sectors: Sector[] = [];
  private readonly firsts: number[] = [];
  /** The sectors whose buffers must be written before the next item. */
  private readonly full: Sector[] = [];

  constructor(disk: Disk, cells: Cells) {
    this.disk = disk;
    this.cells = cells;
  }

  /** `memory` has a block for each sector. */
  async run(blocks: AsyncIterable<Float64Array>, sectors: Bounds[], memory: Float64Array): Promise<Problem[]> {
    const { disk } = this;
    for (const [i, { first, last, radial }] of sectors.entries()) {
      const buffer = new Records(disk.blockIn(memory, i), ITEM_WIDTH);
      const concentric = await disk.create();
      this.sectors.push({ first, last, radial, concentric, queries: 0, obstacles: 0, buffer, high: -Infinity });
      this.firsts.push(first);
    }
    for await (const items of blocks) {
      for (let at = 0; at < items.length; ) {
        at = this.distribute(items, at);
        for (const sector of this.full.splice(0)) await disk.append(sector.concentric, sector.buffer.take());
      }
    }
    for (const sector of this.sectors) await disk.append(sector.concentric, sector.buffer.take());
    return this.sectors;
  }

  /** Distributes items until a buffer is full, and gives where it stopped. */
  private distribute(items: Float64Array, start: number): number {
    let at = start;
    for (; at < items.length && this.full.length === 0; at += ITEM_WIDTH) {
      if (isObstacle(items[at])) this.distributeObstacle(items, at);
      else this.distributeQuery(items, at);
    }
    return at;
  }

  private distributeQuery(items: Float64Array, at: number): void {
    const cell = items[at + 1];
    const limit = items[at + 2];
    const sector = this.sectors[this.indexAt(this.cells.centrePosition(cell))];
    if (sector.high > limit) return;
    sector.buffer.add(items[at], cell, limit, Math.max(items[at + 3], sector.high));
    sector.queries++;
    if (sector.buffer.room === 0) this.full.push(sector);
  }

  private distributeObstacle(items: Float64Array, at: number): void {
    const { sectors } = this;
    const entry = items[at + 1];
    const exit = items[at + 2];
    const slope = items[at + 3];
    for (let i = this.indexAt(entry); i < sectors.length && sectors[i].first <= exit; i++) {
      const sector = sectors[i];
      if (slope <= sector.high) continue;
      if (entry <= sector.first && exit >= sector.last) sector.high = slope;
      else {
        sector.buffer.add(items[at], entry, exit, slope);
        sector.obstacles++;
        if (sector.buffer.room === 0) this.full.push(sector);
      }
    }
  }

  /** The sector that holds a position, or the first for one before them all. */
  private indexAt(position: number): number {
    const { firsts } = this;
    let index = 0;
    for (let end = firsts.length; end - index > 1; ) {
      const middle = (index + end) >> 1;
      if (firsts[middle] <= position) index = middle;
      else end = middle;
    }
    return index;
  }
}
