import { type SidedIndex, visibilityIndex } from '../../index.js';
import type { LoadedProfile, TableRow } from '../../io/index.js';
import { optionTypes, VISIBILITY_INDEX_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import {
  loadProfile,
  makeRows,
  PROFILE_ARGUMENT,
  PROFILE_FLAGS,
  writeCharts,
  writeProfileTables,
} from '../profiles.js';
import { defineCommand, type Run } from '../runner.js';

/** The command's --x names a column. */
const { x, ...INDEX_FLAGS } = VISIBILITY_INDEX_OPTIONS;
const OPTIONS = {
  ...INDEX_FLAGS,
  edges: {
    type: optionTypes.switch(),
    group: 'Output',
    conflicts: 'sides',
    help: "make the table the visibility graph's edges, as pairs of vertex numbers from 0",
  },
  ...PROFILE_FLAGS,
};

/** `maxVertex` is the first vertex with the greatest index. */
function summarise(index: Uint32Array): Record<'minIndex' | 'meanIndex' | 'maxIndex' | 'maxVertex' | 'edges', number> {
  let [minIndex, maxVertex, sum] = [index[0], 0, 0];
  for (let i = 0; i < index.length; i++) {
    sum += index[i];
    if (index[i] < minIndex) minIndex = index[i];
    if (index[i] > index[maxVertex]) maxVertex = i;
  }
  const edges = (sum - index.length) / 2;
  return { minIndex, meanIndex: sum / index.length, maxIndex: index[maxVertex], maxVertex, edges };
}

async function* listEdges(
  run: Run<typeof OPTIONS>,
  profile: LoadedProfile,
  total: number,
): AsyncGenerator<Iterable<TableRow>> {
  const { visibilityEdges } = await import('../../index.js');
  const onProgress = run.reporter.progress('Listing edges');
  let done = 0;
  for await (const pairs of visibilityEdges(profile, { grazing: run.flags.grazing })) {
    yield makeRows(pairs.length / 2, (row) => [pairs[2 * row], pairs[2 * row + 1]]);
    done += pairs.length / 2;
    onProgress(done / total);
  }
}

export const command = defineCommand({
  description:
    'Count the vertices that each vertex sees, itself included. For a time series, that is its degree in the natural visibility graph, plus one.',
  argument: PROFILE_ARGUMENT,
  options: OPTIONS,
  examples: [
    'sightline profile index heights.txt',
    'sightline profile index prices.csv --x date --y close --sides -o index.csv -o index.png',
    'sightline profile index ecg.txt --edges -o graph.csv',
  ],
  async run(run) {
    const { algorithm = 'auto', grazing = 'blocks', edges } = run.flags;
    const { profile, ...input } = await loadProfile(run);
    const result = await visibilityIndex(profile, run.options(INDEX_FLAGS, 'Counting'));
    const { index, left, right } = ('index' in result ? result : { index: result }) as SidedIndex;
    const facts = summarise(index);
    const label = (i: number): string | number => profile.dates?.[i] ?? profile.x[i];
    const rows = makeRows(index.length, (i) =>
      left ? [label(i), profile.heights[i], index[i], left[i], right[i]] : [label(i), profile.heights[i], index[i]],
    );
    if (edges) await writeProfileTables(run, ['source', 'target'], listEdges(run, profile, facts.edges));
    else await writeProfileTables(run, ['x', 'height', 'index', ...(left ? ['left', 'right'] : [])], rows);
    const range = `${format.count(facts.minIndex)} to ${format.count(facts.maxIndex)}, mean ${format.number(facts.meanIndex)}`;
    const subtitle = `${format.counted(index.length, 'vertex', 'vertices')}. Each sees ${range}, itself included.`;
    await writeCharts(run, profile, { index, title: 'Visibility index of', subtitle });
    input.rows.push(
      ['Grazing', grazing === 'blocks' ? 'a vertex exactly on a sight line blocks it' : 'visible'],
      ['Index', range],
      ['Sees most', `vertex ${facts.maxVertex}, at x = ${label(facts.maxVertex)}`],
      ['Graph', format.counted(facts.edges, 'edge')],
    );
    return { rows: input.rows, facts: { ...input.facts, algorithm, grazing, ...facts } };
  },
});
