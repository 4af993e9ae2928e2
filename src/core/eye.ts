// The eye, as every kind of terrain takes it.
import type { WarningHandler } from './run.js';

/** Its default height above the ground, in metres. */
export const EYE_HEIGHT = 1.75;
/** The default share of the Earth's curve that the air bends light by. */
export const REFRACTION = 0.13;

export const isBuried = (elevation: number, ground: number): boolean => elevation < ground - 1e-6;
export const BURIED_REMEDY = 'For a height above the ground, use --observer-height.';

/** An elevation under the ground is most often a height, as r.viewshed's `observer_elevation` is. */
export function warnIfBuried(elevation: number, ground: number, onWarning: WarningHandler | undefined): void {
  if (isBuried(elevation, ground))
    onWarning?.(`The eye is under the ground, which is at ${Number(ground.toFixed(3))} m there. ${BURIED_REMEDY}`);
}
