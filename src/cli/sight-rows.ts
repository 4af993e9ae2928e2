// The summary's words on the settings that were really used: the flags, or a list's own.
import { type Crs, isOnEarth, type SightOptions, type ViewshedSummary } from '../index.js';
import { VIEWPOINT_OPTIONS } from '../options.js';
import { format } from '../render/index.js';
import { describeHeight, type SummaryRow } from './reporter.js';

/** The rows of a list that were used. */
export type Listed = readonly { options?: SightOptions }[];

/** Puts one setting into words, given the least and the greatest of its values. */
type Wording = (low: number, high: number) => string;
type NumberSetting =
  'observerHeight' | 'observerElevation' | 'targetHeight' | 'targetElevation' | 'radius' | 'innerRadius';

const range = (low: string, high: string): string => (low === high ? low : `${low} to ${high}`);
const lengths: Wording = (low, high) => range(format.length(low), format.length(high));
const height: Wording = (low, high) => {
  if (low < high) return `${lengths(low, high)} above the ground`;
  return low === 0 ? 'on the ground' : describeHeight(low);
};
const elevation: Wording = (low, high) => `at ${range(format.number(low, 6), format.number(high, 6))} m`;
const WORDINGS: Record<NumberSetting, Wording> = {
  observerHeight: height,
  observerElevation: elevation,
  targetHeight: height,
  targetElevation: elevation,
  innerRadius: (low, high) => `from ${lengths(low, high)}`,
  radius: (low, high) => (low < high ? `radius ${lengths(low, high)}` : `up to ${format.length(low)}`),
};

function describeValues(
  name: NumberSetting | 'azimuth' | 'pitch',
  all: readonly SightOptions[],
  north = 'grid',
): string | undefined {
  if (all.length === 0) return undefined;
  if (name === 'azimuth' || name === 'pitch') {
    const spans = new Set(all.map((options) => `${options[name]?.join('° to ')}°`));
    const which = spans.size > 1 ? `in ${format.count(spans.size)} different ranges` : [...spans][0];
    return `${name} ${which}${name === 'azimuth' ? ` from ${north} north` : ''}`;
  }
  const values = all.map((options) => options[name] as number);
  return WORDINGS[name](
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  );
}

/** Words one setting of the flags and of a list's rows. `names` are its alternatives; the first that is set counts. */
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
  return `${words} (${format.count(own.length)} of the list)${shared ? `, else ${shared}` : ''}`;
}

export const describeEyes = (flags: SightOptions, rows: Listed = []): string =>
  describeSetting(
    ['observerElevation', 'observerHeight'],
    { ...flags, observerHeight: flags.observerHeight ?? VIEWPOINT_OPTIONS.observerHeight.default },
    rows,
  );

export type Assumed = Pick<ViewshedSummary, 'targetHeight' | 'model' | 'curvature' | 'refraction'>;

/** The summary's Targets, Limits and Model. */
export function sightRows(flags: SightOptions, assumed: Assumed, crs?: Crs, rows: Listed = []): SummaryRow[] {
  const { targetHeight, model, curvature, refraction } = assumed;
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
  const distance = format.length(snapDistance);
  const moved = snapped === undefined ? distance : `${format.count(snapped)} moved, by up to ${distance},`;
  return ['Snapped', `${moved} to the highest cell within reach`];
}
