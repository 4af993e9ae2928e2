import { SightlineError } from '../core/errors.js';
import type { WarningHandler } from '../core/run.js';

/** Beyond this many metres a double no longer holds a sight line to a micrometre, and no ground lies there. */
const HIGHEST = 1e8;

/** The values that files often use for voids without saying so. */
export const USUAL_VOIDS: readonly number[] = [-9999, -32768, -32767, -99999, -3.4028234663852886e38];

export function undeclaredVoidWarning(value: number): string {
  return `The grid holds ${value}, which is taken as a height. If it marks a void, add --nodata ${value}.`;
}

/** Given a grid's lowest and highest heights in metres, refuses what cannot be ground, and warns of a usual void. */
export function checkExtremes(
  [lowest, highest]: readonly [number, number],
  encoding: { unit: number; offset: number; scale: number },
  warn?: WarningHandler,
): void {
  const stored = (metres: number): number => (metres / encoding.unit - encoding.offset) / encoding.scale;
  if (lowest < -HIGHEST || highest > HIGHEST) {
    const value = stored(lowest < -HIGHEST ? lowest : highest);
    throw new SightlineError(
      'INVALID_INPUT',
      `The grid holds ${value}, which cannot be a height. If it marks a void, add --nodata ${value}.`,
    );
  }
  const suspect = USUAL_VOIDS.find((value) => Math.abs(stored(lowest) - value) < 1e-6);
  if (suspect) warn?.(undeclaredVoidWarning(suspect));
}
