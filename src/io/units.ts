// Units of length as files name them, and the unit that heights of no stated unit are taken to have.

import { option } from '../core/errors.js';
import { lengthUnitNamed, METRES_PER_UNIT, Z_UNITS, type ZUnit } from '../core/units.js';
import type { WarningHandler } from '../core/warnings.js';

/** The unit of a name such as `Metres` or `US survey foot`, if it is one that files store heights in. */
export function unitNamed(name = ''): ZUnit | undefined {
  const unit = lengthUnitNamed(name);
  return Z_UNITS.find((known) => known === unit);
}

/** Where x and y are in feet, heights most likely are too. `xyMetres` is the size of their unit. */
export function assumeZUnit(xyMetres: number, warn?: WarningHandler): ZUnit | undefined {
  if (!(Math.abs(xyMetres - METRES_PER_UNIT.ft) <= 1e-3)) return undefined;
  warn?.(
    `x and y are in feet and the heights have no stated unit, so feet are assumed. If they are metres, pass ${option('zUnit', 'm')}.`,
    'DOUBTFUL_CRS',
  );
  return Math.abs(xyMetres - METRES_PER_UNIT['us-ft']) < 1e-7 ? 'us-ft' : 'ft';
}
