// Where a cell lies as seen from the observer: its positions round the sweep, and its ring.
import type { Viewpoint } from '../viewpoint.js';

/** Events in one direction come in this order, so a cell whose corner only touches a sight line does not block it. */
const EXIT = 0;
export const CENTRE = 1;
export const ENTRY = 2;

/**
 * Corners and centres are whole numbers of half cells, up to 2²³ + 1, so two directions that differ do so by nearly two
 * of these steps. Positions therefore order directions exactly as cross products would, and stay below 2⁵³.
 */
const STEPS = 2 ** 47;

/** The sweep starts along the observer's row, and a cell there is in it twice: from START, and again until END. */
export const START = ENTRY - 4;
export const END = 4 * 8 * STEPS + EXIT;

/** An event's place in the sweep: how far round a square its direction is, and then its kind. */
function sweepPosition(x: number, y: number, kind: number): number {
  const flat = Math.abs(x) >= Math.abs(y);
  const axis = flat ? (x < 0 ? 4 : y < 0 ? 8 : 0) : y > 0 ? 2 : 6;
  return 4 * (axis * STEPS + Math.floor((flat ? y / x : -x / y) * STEPS)) + kind;
}

export const eventKind = (position: number): number => position & 3;

export const centrePosition = (dx: number, dy: number): number => sweepPosition(dx, dy, CENTRE);

/** The corner that the sweep meets first. For a cell in the observer's row or column, it is on the near side. */
export function entryPosition(dx: number, dy: number): number {
  const right = Math.sign(dx);
  const down = Math.sign(dy);
  return sweepPosition(2 * dx + (down || -right), 2 * dy - (right || down), ENTRY);
}

export function exitPosition(dx: number, dy: number): number {
  const right = Math.sign(dx);
  const down = Math.sign(dy);
  return sweepPosition(2 * dx - (down || right), 2 * dy + (right || -down), EXIT);
}

/** The cells of a viewpoint's window, numbered row after row. */
export class Cells {
  readonly width: number;
  readonly count: number;
  readonly rings: number;
  /** The steps from the observer to the first cell. */
  readonly left: number;
  readonly top: number;
  private readonly nearest: number;

  constructor({ window: { column, row, width, height }, ...observer }: Viewpoint) {
    this.width = width;
    this.count = width * height;
    this.rings = width + height;
    this.left = column - observer.column;
    this.top = row - observer.row;
    this.nearest = Math.max(this.left, 1 - width - this.left, 0) + Math.max(this.top, 1 - height - this.top, 0);
  }

  /**
   * What stands for distance: steps across plus steps down. It rises at each cell that a ray enters, whatever the shape
   * of the cells, so no two cells on one ray share a ring.
   */
  ringAt(dx: number, dy: number): number {
    return Math.abs(dx) + Math.abs(dy) - this.nearest;
  }

  cellRing(cell: number): number {
    const row = Math.floor(cell / this.width);
    return this.ringAt(this.left + cell - row * this.width, this.top + row);
  }

  centrePosition(cell: number): number {
    const row = Math.floor(cell / this.width);
    return centrePosition(this.left + cell - row * this.width, this.top + row);
  }
}
