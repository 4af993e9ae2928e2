// The events of the rotating sweep, and the sweep itself, which all three algorithms end in.
//
//              entry ┌─────┐               A line from the observer O turns once round. A cell joins the active tree
//   O ───────────────┼──•  │  centre       at its first corner and leaves at its last. When the line meets its centre,
//                    └─────┘ exit          its horizon is the steepest of the active cells that are nearer.
import { ActiveTree } from './active-tree.js';
import {
  CENTRE,
  type Cells,
  centrePosition,
  END,
  ENTRY,
  entryPosition,
  eventKind,
  exitPosition,
  START,
} from './cells.js';
import type { Records } from './records.js';
import type { RowSegment } from './terrain-rows.js';

/** An entry is position, ring, slope; an exit is position, ring; a centre is position, cell, and a note of the caller's. */
export const EVENT_WIDTH = 3;
/** Three, and two more for a cell that the sweep starts in. */
export const MAX_EVENTS_PER_CELL = 5;

/** Takes the cells of a grid, each as the obstacle that it is and as the query for its own horizon. */
export interface CellVisitor {
  obstacle(ring: number, entry: number, exit: number, slope: number): void;
  query(ring: number, centre: number, cell: number, note: number): void;
}

/** Passes on each cell that has a height. A query's note is its limit. */
export function listCells(cells: Cells, { cell, dx, dy, slopes, limits }: RowSegment, visitor: CellVisitor): void {
  for (let i = 0; i < slopes.length; i++) {
    const slope = slopes[i];
    if (Number.isNaN(slope)) continue;
    const ring = cells.ringAt(dx + i, dy);
    const entry = entryPosition(dx + i, dy);
    const exit = exitPosition(dx + i, dy);
    if (entry > exit) visitor.obstacle(ring, entry, END, slope);
    visitor.obstacle(ring, entry > exit ? START : entry, exit, slope);
    if (!Number.isNaN(limits[i])) visitor.query(ring, centrePosition(dx + i, dy), cell + i, limits[i]);
  }
}

/** Turns cells into events. */
export function eventsInto(events: Records): CellVisitor {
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
      const kind = eventKind(events[at]);
      const subject = events[at + 1];
      if (kind === CENTRE) answer(subject, active.steepestBefore(cells.cellRing(subject) | 0), events[at + 2]);
      else if (kind === ENTRY) active.insert(subject | 0, events[at + 2]);
      else active.delete(subject | 0);
    }
  };
}
