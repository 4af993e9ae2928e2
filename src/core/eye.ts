// The eye, as every kind of terrain takes it.
import { option } from './errors.js';
import { CURVATURE_OPTIONS, HEIGHT_OPTIONS } from './options/sight.js';
import type { WarningHandler } from './warnings.js';

export const EYE_HEIGHT: number = HEIGHT_OPTIONS.observerHeight.default;
export const REFRACTION: number = CURVATURE_OPTIONS.refraction.default;

export const isBuried = (elevation: number, ground: number): boolean => elevation < ground - 1e-6;
export const BURIED_REMEDY = `For a height above the ground, use ${option('observerHeight')}.`;

/** An elevation under the ground is most often a height, as r.viewshed's `observer_elevation` is. */
export function warnIfBuried(elevation: number, ground: number, onWarning: WarningHandler | undefined): void {
  if (isBuried(elevation, ground))
    onWarning?.(
      `The eye is under the ground, which is at ${Number(ground.toFixed(3))} m there. ${BURIED_REMEDY}`,
      'DOUBTFUL_OBSERVER',
    );
}
