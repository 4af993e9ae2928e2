// Describes a vector file, and what it would give as a profile or as a list.

import { rewordOptions, SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { counted, formatCount } from '../../core/units.js';
import { type WarningHandler, warningOnce } from '../../core/warnings.js';
import { faultOf } from '../../polygon/simple.js';
import { type FeatureSet, readFeatures } from '../features/read.js';
import { excerpt } from '../text/decode.js';
import { type Describer, type Description, describePlace, joinDescriptions } from './description.js';

const LAYERS_SHOWN = 40;

function describeShapes({ format, features, layers }: FeatureSet): Description {
  const [points, lines, polygons] = ['point', 'line', 'polygon'].map((type) =>
    features.filter((each) => each.type === type),
  );
  const counts = { points: points.length, lines: lines.length, polygons: polygons.length };
  const vertices = features.flatMap(({ paths }) => paths).reduce((sum, path) => sum + path.length / 2, 0);
  const faults = polygons.flatMap(({ paths }) => paths.flatMap((ring) => faultOf(ring) ?? []));
  const contents = Object.entries(counts).flatMap(([noun, count]) =>
    count > 0 ? [counted(count, noun.slice(0, -1))] : [],
  );
  return {
    rows: [
      ['Kind', 'shapes'],
      ['Format', format],
      ['Size', contents.length > 0 ? `${contents.join(', ')}; ${counted(vertices, 'vertex', 'vertices')}` : 'empty'],
      ['Layers', layers.slice(0, LAYERS_SHOWN).map(excerpt).join(', ') + (layers.length > LAYERS_SHOWN ? ', …' : '')],
      ['Invalid rings', faults.length > 0 && `${formatCount(faults.length)}; the first: ${faults[0]}`],
    ],
    facts: { kind: 'shapes', format, ...counts, vertices, layers, invalidRings: faults.length },
  };
}

/** Describes one more use of the file, or says what stands in its way. */
async function describeUse(label: string, use: string, describe: () => Promise<Description>): Promise<Description> {
  try {
    return await describe();
  } catch (error) {
    if (!(error instanceof SightlineError) || error.code === 'INVALID_OPTION' || error.code === 'ABORTED') throw error;
    return { rows: [[label, `not usable as ${use}: ${error.message}`]], facts: {} };
  }
}

export const describeFeatures: Describer = async (input, options) => {
  const { column, crs, encoding, signal, onProgress, onWarning } = options;
  const set = await readFeatures(input, { crs, encoding, signal, onProgress, onWarning });
  const { features } = set;
  const parts = [describeShapes(set)];
  if (features.length === 0) return parts[0];
  parts.push(await describePlace(set.crs, boxAround(features.flatMap(({ paths }) => paths)), onWarning));

  // A GPX track with heights serves as a profile too.
  if (set.format === 'GPX' && features.some(({ type, heights }) => type === 'line' && heights)) {
    const asProfile = async (): Promise<Description> => {
      const { rows, facts } = await (await import('./tables.js')).describeProfileFile(input, options);
      parts[0].rows[0] = ['Kind', 'profile, or shapes'];
      return { rows: rows.slice(1), facts };
    };
    parts.push(await describeUse('Profile', 'a profile', asProfile));
  }

  // Points serve as a list too. Of its warnings, only those on the choice of columns are news.
  const warnOnce = warningOnce(onWarning);
  const warnOfColumns: WarningHandler = (message, code) => {
    rewordOptions(message, (name) => void (name === 'column' && warnOnce(message, code)));
  };
  const asList = async (): Promise<Description> => {
    const { readListAsGiven } = await import('../lists/read.js');
    const [list] = await readListAsGiven(input, { column, encoding, signal, onWarning: warnOfColumns });
    return { rows: [['Columns', list.description]], facts: { columns: list.columns } };
  };
  if (features.some(({ type }) => type === 'point')) parts.push(await describeUse('Columns', 'a list', asList));
  return joinDescriptions(parts);
};
