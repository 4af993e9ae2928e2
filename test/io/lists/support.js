import { readPointList } from '../../../dist/io/lists/read.js';

export const UTM = 'EPSG:32631';

/** Reads a list from text or bytes, giving its rows, its account of the columns and the warnings. */
export async function readText(content, options = {}, name = 'list.csv') {
  const warnings = [];
  const file = { name, data: Buffer.from(content) };
  const list = await readPointList(file, { onWarning: (message) => warnings.push(message), ...options });
  return { ...list, ...list.columns, warnings, said: warnings.join('\n'), first: list.rows[0] };
}

/** Rounds every number in a value, so that results compare whatever the order of the arithmetic. */
export const rounded = (value, digits = 6) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number(item.toFixed(digits)) : item)));

export const kml = (...placemarks) =>
  `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${placemarks.map((inner) => `<Placemark>${inner}</Placemark>`).join('')}</Document></kml>`;

export const kmlPoint = (mode, coordinates, shape = 'Point') =>
  `<${shape}>${mode ? `<altitudeMode>${mode}</altitudeMode>` : ''}<coordinates>${coordinates}</coordinates></${shape}>`;

export const geoJson = (...points) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: points.map(([coordinates, properties]) => ({
      type: 'Feature',
      properties,
      geometry: { type: 'Point', coordinates },
    })),
  });
