import type { XyUnit, ZUnit } from 'sightline';

const METRES: Readonly<Record<XyUnit | ZUnit, number>> = {
  m: 1,
  ft: 0.3048,
  'us-ft': 1200 / 3937,
  dm: 0.1,
  cm: 0.01,
  mm: 0.001,
  in: 0.0254,
  km: 1000,
  mi: 1609.344,
  yd: 0.9144,
};

export const metresIn = (unit: XyUnit | ZUnit = 'm'): number => METRES[unit];
