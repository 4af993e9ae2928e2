// Units of length as files name them, and the unit that heights of no stated unit are taken to have.
import type { WarningHandler } from '../core/run.js';
import { METRES_PER_UNIT, type ZUnit } from '../core/units.js';

const UNIT_NAMES: readonly [ZUnit, RegExp][] = [
  ['m', /^(m|met(er|re)s?)$/],
  ['ft', /^(international|intl)?(ft|foot|feet)$/],
  ['us-ft', /^(us(survey)?(ft|foot|feet)|(ft|foot|feet)us|survey(foot|feet))$/],
  ['dm', /^(dm|decimet(er|re)s?)$/],
  ['cm', /^(cm|centimet(er|re)s?)$/],
  ['mm', /^(mm|millimet(er|re)s?)$/],
];

/** The unit of a name such as `Metres` or `US survey foot`. */
export function unitNamed(name = ''): ZUnit | undefined {
  const key = name.toLowerCase().replace(/[\s_.()-]/g, '');
  return UNIT_NAMES.find(([, pattern]) => pattern.test(key))?.[0];
}

/** Where x and y are in feet, heights most likely are too. `xyMetres` is the size of their unit. */
export function assumeZUnit(xyMetres: number, warn?: WarningHandler): ZUnit | undefined {
  if (!(Math.abs(xyMetres - METRES_PER_UNIT.ft) <= 1e-3)) return undefined;
  warn?.(
    'x and y are in feet and the heights have no stated unit, so feet are assumed. If they are metres, pass --z-unit m.',
  );
  return Math.abs(xyMetres - METRES_PER_UNIT['us-ft']) < 1e-7 ? 'us-ft' : 'ft';
}
