import { counted, formatLength, formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import type { LoadedProfile } from '../../io/profile/loaded.js';
import { formatTime } from '../../profile/calendar.js';
import { type VisibilityMap, visibilityMap } from '../../profile/visibility-map.js';
import { Talk } from '../talk.js';
import { describeProfile, loadProfile, nameOf, type ProfileFlags } from './input.js';
import { type Outputs, withProfileOutputs, writeCharts, writeTables } from './output.js';
import { chooseViewpoints, requireViewpoints, type ViewpointFlags } from './viewpoints.js';

export interface MapFlags extends ProfileFlags, ViewpointFlags {
  observerHeight?: number;
}

function writeStretches(
  outputs: Outputs,
  flags: MapFlags,
  { calendar }: LoadedProfile,
  map: VisibilityMap,
): Promise<void> {
  const { from, to, viewpoint } = map;
  const dates = (i: number): string[] => (calendar ? [from[i], to[i]].map((x) => formatTime(calendar, x)) : []);
  const header = ['from', 'to', 'viewpoint', ...(calendar ? ['from_date', 'to_date'] : [])];
  return writeTables(outputs, flags, header, [
    { length: from.length, at: (i) => [from[i], to[i], viewpoint[i], ...dates(i)] },
  ]);
}

export async function runMap(paths: string[], flags: MapFlags): Promise<void> {
  requireViewpoints(flags);
  const talk = new Talk(flags);
  const { observerHeight = 0 } = flags;
  const { rows, facts } = await withProfileOutputs(flags, [...paths, flags.viewpointsFile], async (outputs) => {
    const profile = await loadProfile(paths, flags, talk);
    const { x, zUnit = 'm' } = profile;
    const viewpoints = await chooseViewpoints(profile, flags, talk.warn);
    // The rounding gives back the 30 of 30ft among heights in feet.
    const lift = zUnit === 'm' ? observerHeight : Number((observerHeight / METRES_PER_UNIT[zUnit]).toPrecision(14));
    const map = await visibilityMap(profile, {
      viewpoints,
      observerHeight: lift,
      onProgress: talk.progress('Sweeping'),
    });
    await writeStretches(outputs, flags, profile, map);

    const visibleLength = map.to.reduce((sum, to, i) => sum + (to - map.from[i]), 0);
    const visibleShare = visibleLength / (x[x.length - 1] - x[0]) || 0;
    const eyes = `${counted(viewpoints.length, 'viewpoint')} ${lift > 0 ? `${formatLength(observerHeight)} above` : 'on'} the ground`;
    const seen = `${formatNumber(100 * visibleShare, 3)} % of its length, in ${counted(map.to.length, 'stretch', 'stretches')}`;
    const heading = { title: `Visibility map of ${nameOf(paths)}`, subtitle: `Seen from ${eyes}: ${seen}.` };
    await writeCharts(outputs, ({ chartMap }, format) =>
      chartMap(profile, { ...map, viewpoints, lift }, { format, ...heading }),
    );
    const input = describeProfile(profile, flags);
    return {
      rows: [...input.rows, ['From', eyes] as const, ['Seen', seen] as const],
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
  talk.summary(rows, facts);
}
