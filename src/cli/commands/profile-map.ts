import { SightlineError, type VisibilityMap, visibilityMap } from '../../index.js';
import { formatTime, type LoadedProfile, type ProfileViewpoints, readViewpoints } from '../../io/index.js';
import { READ_VIEWPOINTS_OPTIONS } from '../../options.js';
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

const OPTIONS = { ...READ_VIEWPOINTS_OPTIONS, ...PROFILE_FLAGS };

function writeStretches(
  run: Run<typeof OPTIONS>,
  { calendar }: LoadedProfile,
  { from, to, viewpoint }: VisibilityMap,
  table: ProfileViewpoints['table'],
): Promise<void> {
  const columns = ['from', 'to', 'viewpoint', ...(calendar ? ['from_date', 'to_date'] : [])];
  for (let heading of table?.headings ?? []) {
    while (columns.some((taken) => taken.toLowerCase() === heading.toLowerCase())) heading = `input_${heading}`;
    columns.push(heading);
  }
  const blanks = table?.headings.map(() => '') ?? [];
  const rows = makeRows(from.length, (i) => {
    const dates = calendar ? [from[i], to[i]].map((x) => formatTime(calendar, x)) : [];
    return [from[i], to[i], viewpoint[i], ...dates, ...(table?.cells.get(viewpoint[i]) ?? blanks)];
  });
  return writeProfileTables(run, columns, rows);
}

export const command = defineCommand({
  description: 'Find the stretches of x that at least one viewpoint sees, each with a viewpoint that sees all of it.',
  argument: PROFILE_ARGUMENT,
  options: OPTIONS,
  examples: [
    'sightline profile map heights.txt --viewpoints 0,120,455',
    'sightline profile map walk.gpx --viewpoints-x 0,2500 --observer-height 1.75 -o seen.csv -o seen.svg',
  ],
  async run(run) {
    const { viewpoints, viewpointsX, viewpointsFile, observerHeight = 0 } = run.flags;
    if ((viewpoints ?? viewpointsX ?? viewpointsFile) === undefined) {
      const ways = '--viewpoints 0,120,455, --viewpoints-x or --viewpoints-file';
      throw new SightlineError('INVALID_OPTION', `Say where the viewpoints are, with ${ways}.`);
    }
    const { profile, ...input } = await loadProfile(run);
    const { table, ...eyes } = await readViewpoints(profile, {
      ...run.options(READ_VIEWPOINTS_OPTIONS),
      viewpointsFile,
    });
    const map = await visibilityMap(profile, { ...eyes, onProgress: run.reporter.progress('Sweeping') });
    await writeStretches(run, profile, map, table);

    const [count, stretches] = [eyes.viewpoints.length, map.to.length];
    const visibleLength = map.to.reduce((sum, to, i) => sum + (to - map.from[i]), 0);
    const visibleShare = visibleLength / (profile.x[profile.x.length - 1] - profile.x[0]) || 0;
    const where = observerHeight > 0 ? `${format.length(observerHeight)} above` : 'on';
    const from = `${format.counted(count, 'viewpoint')} ${where} the ground`;
    const seen = `${format.number(100 * visibleShare, 3)} % of its length, in ${format.counted(stretches, 'stretch', 'stretches')}`;
    await writeCharts(run, profile, {
      map,
      ...eyes,
      title: 'Visibility map of',
      subtitle: `Seen from ${from}: ${seen}.`,
    });
    const copied = table?.headings.length ? `; only copied to the table: ${table.headings.join(', ')}` : '';
    input.rows.push(
      ['From', from],
      ['Columns', table?.placedBy && `viewpoints from ${table.placedBy}${copied}`],
      ['Seen', seen],
    );
    const facts = { viewpoints: count, observerHeight, stretches, visibleLength, visibleShare };
    return { rows: input.rows, facts: { ...input.facts, ...facts } };
  },
});
