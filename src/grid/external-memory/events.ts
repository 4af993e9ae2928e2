// The events of the rotating sweep, and the sweep itself, which all three algorithms end in.
import { ActiveTree } from './active-tree.js';
import { CENTRE, type Cells, centreOf, END, ENTRY, entryOf, exitOf, kindOf, START } from './cells.js';
import type { Records } from './records.js';
import type { Stretch } from './terrain-rows.js';

/** An entry is position, ring, slope; an exit is position, ring; a centre is position, cell, and a note of the caller's. */
export const EVENT_WIDTH = 3;
/** Three, and two more for a cell that the sweep starts in. */
export const MAX_EVENTS_PER_CELL = 5;

/** Takes the cells of a grid, each as the obstacle that it is and as the query for its own horizon. */
export interface CellTaker {
  obstacle(ring: number, entry: number, exit: number, slope: number): void;
  query(ring: number, centre: number, cell: number, note: number): void;
}

/** Hands over each cell that is not void. A query's note is its limit. */
export function listCells(cells: Cells, { cell, dx, dy, slopes, limits }: Stretch, taker: CellTaker): void {
  for (let i = 0; i < slopes.length; i++) {
    const slope = slopes[i];
    if (Number.isNaN(slope)) continue;
    const ring = cells.ringAt(dx + i, dy);
    const entry = entryOf(dx + i, dy);
    const exit = exitOf(dx + i, dy);
    if (entry > exit) taker.obstacle(ring, entry, END, slope);
    taker.obstacle(ring, entry > exit ? START : entry, exit, slope);
    if (!Number.isNaN(limits[i])) taker.query(ring, centreOf(dx + i, dy), cell + i, limits[i]);
  }
}

/** Turns cells into events. */
export function eventsInto(events: Records): CellTaker {
  return {
    obstacle(ring, entry, exit, slope): void {
      events.add(entry, ring, slope);
      events.add(exit, ring);
    },
    query: (_ring, centre, cell, note): void => events.add(centre, cell, note),
  };
}

/** Takes the slope of a cell's horizon, with the note of its centre event. */
export type Answer = (cell: number, horizon: number, note: number) => void;

/** Gives the function that turns the sweep line through the next events in order. A full turn leaves it as new. */
export function createSweepLine(cells: Cells, answer: Answer): (events: Float64Array) => void {
  const active = new ActiveTree(cells.rings);
  return (events: Float64Array): void => {
    for (let at = 0; at < events.length; at += EVENT_WIDTH) {
      const kind = kindOf(events[at]);
      const subject = events[at + 1];
      if (kind === CENTRE) answer(subject, active.steepestBefore(cells.ringOf(subject) | 0), events[at + 2]);
      else if (kind === ENTRY) active.insert(subject | 0, events[at + 2]);
      else active.delete(subject | 0);
    }
  };
}
