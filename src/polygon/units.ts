// How a scene's x and y measure in metres.
import { checkChoice, type Pair } from '../core/options/checks.js';
import { METRES_PER_UNIT } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import { XY_UNITS, type XyUnit } from './options.js';
import type { Scales } from './wedges.js';

export type { XyUnit };

export interface SceneUnits {
  crs?: Crs;
  xyUnit?: XyUnit;
}

export function checkXyUnit(unit: unknown): XyUnit | undefined {
  return unit === undefined ? undefined : checkChoice('xyUnit', unit, XY_UNITS);
}

export const describeXyUnit = (unit: XyUnit): string => (unit === 'in' ? 'inches' : unit);

export async function scalesAt({ crs, xyUnit = 'm' }: SceneUnits, point: Pair): Promise<Scales> {
  const metres = METRES_PER_UNIT[xyUnit];
  return crs ? groundFrame(crs, ...point) : { xScale: metres, yScale: metres, shear: 0 };
}
