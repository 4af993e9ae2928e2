import { SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { counted, formatCount } from '../../core/units.js';
import { type FeatureSet, readFeatures } from '../../io/features/read.js';
import { excerpt } from '../../io/text/decode.js';
import { faultOf } from '../../polygon/simple.js';
import type { Description } from '../reporter.js';
import { type Describer, describePlace } from './description.js';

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

/** A GPX track with heights serves as a profile too. */
async function describeTrack(...args: Parameters<Describer>): Promise<Description | undefined> {
  try {
    return await (await import('./profile.js')).describe(...args);
  } catch (error) {
    if (error instanceof SightlineError) return undefined;
    throw error;
  }
}

export const describe: Describer = async (paths, flags, reporter) => {
  const set = await readFeatures(paths, { crs: flags.crs, onWarning: reporter.warn });
  const { rows, facts } = describeShapes(set);
  if (set.features.length === 0) return { rows, facts };
  const place = await describePlace(set.crs, boxAround(set.features.flatMap((feature) => feature.paths)), reporter);
  const track = set.format === 'GPX' ? await describeTrack(paths, flags, reporter) : undefined;
  if (track) rows[0] = ['Kind', 'profile, or shapes'];
  return {
    rows: [...rows, ...place.rows, ...(track?.rows.slice(1) ?? [])],
    facts: { ...facts, ...place.facts, ...track?.facts },
  };
};
