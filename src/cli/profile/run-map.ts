import { counted, formatLength, formatNumber, lengthUnitNamed } from '../../core/units.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { convertLength } from '../../io/text/quantities.js';
import { formatHeadings } from '../../io/text/statements.js';
import { formatTime } from '../../profile/calendar.js';
import { type VisibilityMap, visibilityMap } from '../../profile/visibility-map.js';
import { Reporter } from '../reporter.js';
import { describeProfile, loadProfile, nameOf, type ProfileFlags } from './input.js';
import { type Outputs, withProfileOutputs, writeCharts, writeTables } from './output.js';
import { chooseViewpoints, requireViewpoints, type ViewpointFlags, type ViewpointList } from './viewpoints.js';

export interface MapFlags extends ProfileFlags, ViewpointFlags {
  observerHeight?: number;
}

function writeStretches(
  outputs: Outputs,
  flags: MapFlags,
  { calendar }: LoadedProfile,
  map: VisibilityMap,
  list: ViewpointList | undefined,
): Promise<void> {
  const { from, to, viewpoint } = map;
  const dates = (i: number): string[] => (calendar ? [from[i], to[i]].map((x) => formatTime(calendar, x)) : []);
  const header = ['from', 'to', 'viewpoint', ...(calendar ? ['from_date', 'to_date'] : [])];
  const blanks = list?.headings.map(() => '') ?? [];
  for (let heading of list?.headings ?? []) {
    while (header.some((taken) => taken.toLowerCase() === heading.toLowerCase())) heading = `input_${heading}`;
    header.push(heading);
  }
  const carried = (i: number): string[] => list?.cells.get(viewpoint[i]) ?? blanks;
  return writeTables(outputs, flags, header, [
    { length: from.length, at: (i) => [from[i], to[i], viewpoint[i], ...dates(i), ...carried(i)] },
  ]);
}

export async function runMap(paths: string[], flags: MapFlags): Promise<void> {
  requireViewpoints(flags);
  const reporter = new Reporter(flags);
  const { observerHeight = 0 } = flags;
  const { rows, facts } = await withProfileOutputs(flags, [...paths, flags.viewpointsFile], async (outputs) => {
    const profile = await loadProfile(paths, flags, reporter);
    const { x, units } = profile;
    const { viewpoints, list } = await chooseViewpoints(profile, flags, reporter.warn);
    const lift = convertLength(observerHeight, 'm', lengthUnitNamed(units?.heights ?? '') ?? 'm');
    const map = await visibilityMap(profile, {
      viewpoints,
      observerHeight: lift,
      onProgress: reporter.progress('Sweeping'),
    });
    await writeStretches(outputs, flags, profile, map, list);

    const visibleLength = map.to.reduce((sum, to, i) => sum + (to - map.from[i]), 0);
    const visibleShare = visibleLength / (x[x.length - 1] - x[0]) || 0;
    const eyes = `${counted(viewpoints.length, 'viewpoint')} ${lift > 0 ? `${formatLength(observerHeight)} above` : 'on'} the ground`;
    const seen = `${formatNumber(100 * visibleShare, 3)} % of its length, in ${counted(map.to.length, 'stretch', 'stretches')}`;
    const heading = { title: `Visibility map of ${nameOf(paths)}`, subtitle: `Seen from ${eyes}: ${seen}.` };
    await writeCharts(outputs, ({ chartMap }, format) =>
      chartMap(profile, { ...map, viewpoints, lift }, { format, ...heading }),
    );
    const input = describeProfile(profile);
    const copied = list?.headings.length ? `; only copied to the table: ${formatHeadings(list.headings)}` : '';
    const columns = list?.placedBy && `viewpoints from ${list.placedBy}${copied}`;
    return {
      rows: [...input.rows, ['From', eyes] as const, ['Columns', columns] as const, ['Seen', seen] as const],
      facts: {
        ...input.facts,
        viewpoints: viewpoints.length,
        observerHeight,
        stretches: map.to.length,
        visibleLength,
        visibleShare,
      },
    };
  });
  reporter.summary(rows, facts);
}
