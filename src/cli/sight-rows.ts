// The summary's words on the settings that were really used: the flags, or a list's own.
import { EYE_HEIGHT } from '../core/eye.js';
import { formatCount, formatLength, formatNumber } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { isOnEarth } from '../crs/ground.js';
import type { SightOptions } from '../grid/options.js';
import type { ViewshedSummary } from '../grid/viewshed/options.js';
import { describeHeight, type SummaryRow } from './reporter.js';

/** The rows of a list that were used. */
export type Listed = readonly { options?: SightOptions }[];

/** Puts one setting into words, given the least and the greatest of its values. */
type Wording = (low: number, high: number) => string;
type NumberSetting =
  'observerHeight' | 'observerElevation' | 'targetHeight' | 'targetElevation' | 'radius' | 'innerRadius';

const range = (low: string, high: string): string => (low === high ? low : `${low} to ${high}`);
const lengths: Wording = (low, high) => range(formatLength(low), formatLength(high));
const height: Wording = (low, high) => {
  if (low < high) return `${lengths(low, high)} above the ground`;
  return low === 0 ? 'on the ground' : describeHeight(low);
};
const elevation: Wording = (low, high) => `at ${range(formatNumber(low, 6), formatNumber(high, 6))} m`;
const WORDINGS: Record<NumberSetting, Wording> = {
  observerHeight: height,
  observerElevation: elevation,
  targetHeight: height,
  targetElevation: elevation,
  innerRadius: (low, high) => `from ${lengths(low, high)}`,
  radius: (low, high) => (low < high ? `radius ${lengths(low, high)}` : `up to ${formatLength(low)}`),
};

function describeValues(
  name: NumberSetting | 'azimuth' | 'pitch',
  all: readonly SightOptions[],
  north = 'grid',
): string | undefined {
  if (all.length === 0) return undefined;
  if (name === 'azimuth' || name === 'pitch') {
    const spans = new Set(all.map((options) => `${options[name]?.join('° to ')}°`));
    const which = spans.size > 1 ? `in ${formatCount(spans.size)} different ranges` : [...spans][0];
    return `${name} ${which}${name === 'azimuth' ? ` from ${north} north` : ''}`;
  }
  const values = all.map((options) => options[name] as number);
  return WORDINGS[name](
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  );
}

/** `names` are the ways to give one setting, the flags' value being that of the first that they have. */
function describeSetting(names: Parameters<typeof describeValues>[0][], flags: SightOptions, rows: Listed): string {
  const describe = (all: readonly SightOptions[], name: (typeof names)[number]): string | undefined =>
    describeValues(
      name,
      all.filter((options) => options[name] !== undefined),
      flags.north,
    );
  const shared = names.map((name) => describe([flags], name)).find(Boolean);
  const own = rows.flatMap(({ options }) =>
    options && names.some((name) => options[name] !== undefined) ? options : [],
  );
  if (own.length === 0) return shared ?? '';
  const words = names.flatMap((name) => describe(own, name) ?? []).join(' or ');
  if (own.length === rows.length) return `${words} (from the list)`;
  return `${words} (${formatCount(own.length)} of the list)${shared ? `, else ${shared}` : ''}`;
}

export const describeEyes = (flags: SightOptions, rows: Listed = []): string =>
  describeSetting(
    ['observerElevation', 'observerHeight'],
    { ...flags, observerHeight: flags.observerHeight ?? EYE_HEIGHT },
    rows,
  );

export function sightRows(
  flags: SightOptions,
  {
    targetHeight,
    model,
    curvature,
    refraction,
  }: Pick<ViewshedSummary, 'targetHeight' | 'model' | 'curvature' | 'refraction'>,
  crs?: Crs,
  rows: Listed = [],
): SummaryRow[] {
  const body = isOnEarth(crs) ? 'Earth' : 'surface';
  const limits = (['innerRadius', 'radius', 'azimuth', 'pitch'] as const).map((name) =>
    describeSetting([name], flags, rows),
  );
  return [
    ['Targets', describeSetting(['targetElevation', 'targetHeight'], { ...flags, targetHeight }, rows)],
    ['Limits', limits.filter(Boolean).join(limits.some((words) => words.includes(',')) ? '; ' : ', ')],
    ['Model', `${model}, ${curvature ? `curved ${body}, refraction ${refraction}` : `flat ${body}`}`],
  ];
}

/** `snapped` is how many of a list moved. */
export function snapRow({ snapped, snapDistance }: { snapped?: number; snapDistance?: number }): SummaryRow {
  if (!snapDistance) return ['Snapped', snapDistance === 0 && 'not moved, as no cell within reach is higher'];
  const distance = formatLength(snapDistance);
  const moved = snapped === undefined ? distance : `${formatCount(snapped)} moved, by up to ${distance},`;
  return ['Snapped', `${moved} to the highest cell within reach`];
}
