import { counted, formatCount, formatNumber } from '../../core/units.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import type { Grazing, IndexAlgorithm } from '../../profile/choices.js';
import { type SidedIndex, visibilityIndex } from '../../profile/visibility-index.js';
import { Reporter } from '../reporter.js';
import { describeProfile, labelOf, loadProfile, nameOf, type ProfileFlags } from './input.js';
import { type Rows, withProfileOutputs, writeCharts, writeTables } from './output.js';

export interface IndexFlags extends ProfileFlags {
  algorithm?: IndexAlgorithm;
  grazing?: Grazing;
  sides?: boolean;
  edges?: boolean;
}

interface IndexFacts {
  minIndex: number;
  meanIndex: number;
  maxIndex: number;
  /** The first vertex that has it. */
  maxVertex: number;
  edges: number;
}

function factsOf(index: Uint32Array): IndexFacts {
  let [minIndex, maxVertex, sum] = [index[0], 0, 0];
  for (let i = 0; i < index.length; i++) {
    sum += index[i];
    if (index[i] < minIndex) minIndex = index[i];
    if (index[i] > index[maxVertex]) maxVertex = i;
  }
  return {
    minIndex,
    meanIndex: sum / index.length,
    maxIndex: index[maxVertex],
    maxVertex,
    edges: (sum - index.length) / 2,
  };
}

async function* edgeRows(
  profile: LoadedProfile,
  grazing: Grazing,
  total: number,
  reporter: Reporter,
): AsyncGenerator<Rows, void> {
  const { visibilityEdges } = await import('../../profile/visibility-edges.js');
  const onProgress = reporter.progress('Listing edges');
  let done = 0;
  for await (const pairs of visibilityEdges(profile, { grazing })) {
    yield { length: pairs.length / 2, at: (row) => [pairs[2 * row], pairs[2 * row + 1]] };
    done += pairs.length / 2;
    onProgress(done / total);
  }
}

function indexRows(
  profile: LoadedProfile,
  { index, left, right }: Pick<SidedIndex, 'index'> & Partial<SidedIndex>,
): Rows {
  const { heights } = profile;
  return {
    length: index.length,
    at: (i) =>
      left && right
        ? [labelOf(profile, i), heights[i], index[i], left[i], right[i]]
        : [labelOf(profile, i), heights[i], index[i]],
  };
}

export async function runIndex(paths: string[], flags: IndexFlags): Promise<void> {
  const reporter = new Reporter(flags);
  const { algorithm = 'auto', grazing = 'blocks', sides, threads } = flags;
  const { profile, facts, range } = await withProfileOutputs(flags, paths, async (outputs) => {
    const profile = await loadProfile(paths, flags, reporter);
    const result = await visibilityIndex(profile, {
      algorithm,
      grazing,
      sides,
      threads,
      onProgress: reporter.progress('Counting'),
    });
    const counts = 'index' in result ? result : { index: result };
    const facts = factsOf(counts.index);
    if (flags.edges)
      await writeTables(outputs, flags, ['source', 'target'], edgeRows(profile, grazing, facts.edges, reporter));
    else
      await writeTables(
        outputs,
        flags,
        ['x', 'height', 'index', ...(sides ? ['left', 'right'] : [])],
        [indexRows(profile, counts)],
      );
    const range = `${formatCount(facts.minIndex)} to ${formatCount(facts.maxIndex)}, mean ${formatNumber(facts.meanIndex)}`;
    const title = `Visibility index of ${nameOf(paths)}`;
    const subtitle = `${counted(counts.index.length, 'vertex', 'vertices')}. Each sees ${range}, itself included.`;
    await writeCharts(outputs, ({ chartIndex }, format) =>
      chartIndex(profile, counts.index, { format, title, subtitle }),
    );
    return { profile, facts, range };
  });
  const input = describeProfile(profile);
  reporter.summary(
    [
      ...input.rows,
      ['Grazing', grazing === 'blocks' ? 'a vertex exactly on a sight line blocks it' : 'visible'],
      ['Index', range],
      ['Sees most', `vertex ${facts.maxVertex}, at x = ${labelOf(profile, facts.maxVertex)}`],
      ['Graph', counted(facts.edges, 'edge')],
    ],
    { ...input.facts, algorithm, grazing, ...facts },
  );
}
