// Describes the tables that are not terrain: lists of observers, and profiles.
import { boxAround } from '../../core/geometry/union.js';
import { counted } from '../../core/units.js';
import { WGS84 } from '../../crs/epsg.js';
import { snakeCase } from '../lists/fields.js';
import { readListAsGiven } from '../lists/read.js';
import { describeProfile } from '../profile/describe.js';
import { readProfile } from '../profile/read.js';
import { type Describer, describePlace, type InfoRow } from './description.js';

export const describeProfileFile: Describer = async (input, { column, crs, band, ...options }) => {
  const { rows, facts } = describeProfile(await readProfile(input, options));
  return { rows: [['Kind', 'profile'], ...rows], facts: { kind: 'profile', ...facts } };
};

export const describeList: Describer = async (input, { column, encoding, signal, onProgress, onWarning }) => {
  const [list, isLonLat] = await readListAsGiven(input, { column, encoding, signal, onProgress, onWarning });
  const { rows } = list;
  const settings = new Set(
    rows.flatMap(({ options, weight }) => Object.keys(weight === undefined ? options : { ...options, weight })),
  );
  const bounds = boxAround([rows.flatMap(({ observer }) => observer)]);
  const place = await describePlace(isLonLat ? WGS84 : undefined, bounds, onWarning);
  const plainBounds: InfoRow = ['Bounds', `${bounds.slice(0, 2)} to ${bounds.slice(2)}, in the terrain's CRS`];
  return {
    rows: [
      ['Kind', 'observers'],
      ['Size', counted(rows.length, 'row')],
      ['Rows set', [...settings].map(snakeCase).join(', ')],
      ['Columns', list.description],
      ...(isLonLat ? place.rows : [plainBounds]),
    ],
    facts: { kind: 'observers', observers: rows.length, columns: list.columns, ...place.facts },
  };
};
