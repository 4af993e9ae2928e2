// Esri's dialect of WKT, which a mesh carries for a CRS without a code, and a GeoTIFF for one that GeoKeys cannot spell.
import type { Crs, Projection } from './crs.js';
import { inverseFlatteningOf } from './epsg.js';
import { esriMethodName, esriParameterName, parameterKind } from './methods.js';
import { findDatumLabels, findGeographic } from './registry.js';

/** `degrees` are those in its unit. */
export function geographicWkt({ datum, ellipsoid }: Crs, degrees = 1): string {
  const { epsg = 0, primeMeridian = 0, toWgs84 } = datum ?? {};
  const spheroid = `SPHEROID["unknown",${ellipsoid.semiMajor},${inverseFlatteningOf(ellipsoid)}]`;
  const shift = toWgs84 ? `,TOWGS84[${toWgs84.length === 3 ? [...toWgs84, 0, 0, 0, 0] : toWgs84}]` : '';
  const parts = [
    `DATUM["${findDatumLabels(epsg)?.esriName || 'D_unknown'}",${spheroid}${shift}]`,
    `PRIMEM["${primeMeridian ? 'unknown' : 'Greenwich'}",${primeMeridian}]`,
    `UNIT["${degrees === 1 ? 'Degree' : 'unknown'}",${(degrees * Math.PI) / 180}]`,
  ];
  return `GEOGCS["${findGeographic(epsg)?.name.replace(/[^ -~]/g, '_') ?? 'unknown'}",${parts.join()}]`;
}

/** Two parameters have no name in WKT, where each makes another method. */
function methodName({ method, parameters }: Projection): string {
  if (parameters.no_uoff) return esriMethodName(`${method} natural`);
  return esriMethodName(parameters.R_A ? `${method} spherical` : method);
}

function namedParameters({ method, parameters, axes }: Projection, unit: number): Record<string, number> {
  const { no_uoff, R_A, ...rest } = parameters;
  const named: Record<string, number> = {};
  for (const [key, value] of Object.entries({ x_0: 0, y_0: 0, lon_0: 0, ...rest })) {
    named[esriParameterName(key)] = value / (parameterKind(key) === 'length' ? unit : 1);
  }
  if (method !== 'krovak') return named;
  const turn = { X_Scale: axes ? 1 : -1, Y_Scale: 1, XY_Plane_Rotation: axes ? 0 : 90 };
  return { ...named, Pseudo_Standard_Parallel_1: 78.5, Azimuth: 30.28813975277778, ...turn };
}

const DIRECTIONS: Readonly<Record<string, string>> = { e: 'EAST', n: 'NORTH', w: 'WEST', s: 'SOUTH' };

export function esriWkt(crs: Crs, projection: Projection): string {
  const axes = projection.method === 'krovak' ? [] : [...(projection.axes ?? '')];
  const parts = [
    geographicWkt(crs),
    `PROJECTION["${methodName(projection)}"]`,
    ...Object.entries(namedParameters(projection, crs.unit)).map(([name, value]) => `PARAMETER["${name}",${value}]`),
    `UNIT["${crs.unit === 1 ? 'Meter' : 'unknown'}",${crs.unit}]`,
    ...axes.map((axis, i) => `AXIS["${'XY'[i]}",${DIRECTIONS[axis]}]`),
  ];
  return `PROJCS["${crs.name.replaceAll('"', '""')}",${parts.join()}]`;
}
