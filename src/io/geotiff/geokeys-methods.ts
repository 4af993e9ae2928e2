// How GeoKeys spell out a projection that has no EPSG code.
import type { Projection } from '../../crs/crs.js';
import { createProjection, parameterKind } from '../../crs/methods.js';
import { type GeoKeys, KEY } from './geokeys.js';

/** Writers differ on which key holds a parameter, so any of these is read. */
const PARAMETER_KEYS: Readonly<Record<string, readonly number[]>> = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3080, 3084, 3088, 3095],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k_0: [3092, 3093],
  alpha: [3094],
  gamma: [3096],
};

const NATURAL = { lat_0: 3081, lon_0: 3080, x_0: 3082, y_0: 3083 };
const CENTRE = { ...NATURAL, lat_0: 3089, lon_0: 3088 };
const SCALED = { ...NATURAL, k_0: 3092 };
const PARALLELS = { lat_1: 3078, lat_2: 3079 };
const OBLIQUE = { ...CENTRE, k_0: 3093, alpha: 3094, gamma: 3096 };

/** By GeoTIFF's code: the method, and the keys to write. */
const METHODS: Readonly<Record<number, readonly [string, Readonly<Record<string, number>>]>> = {
  1: ['tmerc', SCALED],
  3: ['omerc natural', OBLIQUE],
  4: ['labrd', { ...CENTRE, k_0: 3093, alpha: 3094 }],
  7: ['merc', SCALED],
  8: ['lcc', { ...PARALLELS, lat_0: 3085, lon_0: 3084, x_0: 3086, y_0: 3087 }],
  9: ['lcc', SCALED],
  10: ['laea', CENTRE],
  11: ['aea', { ...NATURAL, ...PARALLELS }],
  12: ['aeqd', CENTRE],
  13: ['eqdc', { ...NATURAL, ...PARALLELS }],
  14: ['stere', { ...CENTRE, k_0: 3092 }],
  15: ['stere polar', { ...SCALED, lon_0: 3095 }],
  16: ['sterea', SCALED],
  17: ['eqc', { ...CENTRE, lat_ts: 3078 }],
  18: ['cass', NATURAL],
  19: ['gnom', CENTRE],
  20: ['mill', CENTRE],
  21: ['ortho', CENTRE],
  22: ['poly', SCALED],
  23: ['robin', CENTRE],
  24: ['sinu', CENTRE],
  26: ['nzmg', NATURAL],
  27: ['tmerc south', SCALED],
  28: ['cea', { ...NATURAL, lat_ts: 3078 }],
  9815: ['omerc', OBLIQUE],
};

/** `units` gives the metres and degrees in the units that the keys use. */
export function readProjectionKeys(
  keys: GeoKeys,
  units: Record<'length' | 'angle' | 'azimuth', number>,
): Projection | undefined {
  const method = METHODS[Number(keys.get(KEY.method)?.[0])]?.[0];
  const parameters: Projection['parameters'] = {};
  for (const [name, ids] of Object.entries(PARAMETER_KEYS)) {
    const value = ids.map((id) => keys.get(id)?.[0]).find((found) => typeof found === 'number');
    const kind = name === 'alpha' ? 'azimuth' : parameterKind(name);
    if (value !== undefined) parameters[name] = value * (kind === 'scale' ? 1 : units[kind]);
  }
  return method && Object.values(parameters).every(Number.isFinite) ? createProjection(method, parameters) : undefined;
}

function methodCode({ method, parameters, axes }: Projection): number | undefined {
  if (axes) return method === 'tmerc' && axes === 'ws' ? 27 : undefined;
  const { lat_0 = 0, lat_1 = 0, lat_2 = 0, k_0 = 1 } = parameters;
  if (method === 'lcc' && lat_1 === lat_0 && lat_2 === lat_0) return 9;
  if (method === 'lcc') return k_0 === 1 ? 8 : undefined;
  if (method === 'omerc' && parameters.no_uoff) return 3;
  if (method === 'stere' && Math.abs(lat_0) === 90) return 15;
  return Number(Object.entries(METHODS).find(([, [name]]) => name === method)?.[0]) || undefined;
}

/** The keys of a projection whose x and y are in units of so many metres, if GeoTIFF has a code for it. */
export function projectionKeys(projection: Projection, unit: number): GeoKeys | undefined {
  const code = methodCode(projection);
  if (!code) return undefined;
  const parameters: Projection['parameters'] = { k_0: 1, ...projection.parameters };
  if (code === 15) parameters.lat_0 = parameters.lat_ts ?? parameters.lat_0;
  const layout = code === 7 && parameters.lat_ts ? { ...NATURAL, lat_ts: 3078 } : METHODS[code][1];
  const keys: GeoKeys = new Map([[KEY.method, [code]]]);
  for (const [name, id] of Object.entries(layout)) {
    keys.set(id, [(parameters[name] ?? 0) / (parameterKind(name) === 'length' ? unit : 1)]);
  }
  return keys;
}
