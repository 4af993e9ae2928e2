import { SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/union.js';
import { counted } from '../../core/units.js';
import { WGS84 } from '../../crs/epsg.js';
import { type ObserverRow, readObservers } from '../../io/vector/observers.js';
import { type Describer, describePlace } from './description.js';

async function readRows(paths: string[], onWarning: (message: string) => void): Promise<[ObserverRow[], boolean]> {
  try {
    return [await readObservers(paths, { onWarning }), false];
  } catch (error) {
    // Columns of longitude and latitude ask for a CRS to be given in.
    if (!(error instanceof SightlineError && error.code === 'INVALID_CRS')) throw error;
    return [await readObservers(paths, { crs: WGS84, onWarning }), true];
  }
}

export const describe: Describer = async (paths, _flags, talk) => {
  const warnings: string[] = [];
  const [rows, isLonLat] = await readRows(paths, (message) => warnings.push(message)).catch((error) => {
    // A fault in a row shows that the headings were those of observers.
    if (!(error instanceof SightlineError) || /: Line \d/.test(error.message)) throw error;
    throw new SightlineError('UNSUPPORTED', error.message);
  });
  const settings = [
    ...new Set(
      rows.flatMap(({ options, weight }) => Object.keys(weight === undefined ? options : { ...options, weight })),
    ),
  ];
  // Bare x and y are a profile.
  if (!isLonLat && settings.length === 0 && !rows.some(({ name }) => name)) {
    throw new SightlineError('UNSUPPORTED', `${paths[0]} lists no observers.`);
  }
  for (const message of warnings) talk.warn(message);
  const bounds = boxAround([rows.flatMap(({ observer }) => observer)]);
  const place = await describePlace(isLonLat ? WGS84 : undefined, bounds, talk);
  return {
    rows: [
      ['Kind', 'observers'],
      ['Size', counted(rows.length, 'row')],
      ['Rows set', settings.map((name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)).join(', ')],
      ...(isLonLat
        ? place.rows
        : ([['Bounds', `${bounds.slice(0, 2)} to ${bounds.slice(2)}, in the terrain's CRS`]] as const)),
    ],
    facts: { kind: 'observers', observers: rows.length, ...place.facts },
  };
};
