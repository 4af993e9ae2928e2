import { SightlineError, withFileName } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import type { PointInput } from '../../core/options/types.js';
import { counted, formatArea, formatCount, formatPoint } from '../../core/units.js';
import { isOnEarth } from '../../crs/ground.js';
import { withOwnOptions } from '../../grid/observers/entries.js';
import { SURFACE_NAMES } from '../../io/tin/format.js';
import { TIN_SIGHT_OPTIONS, type TinViewshedOptions } from '../../tin/options.js';
import { tinViewshed } from '../../tin/viewshed.js';
import { pointReader } from '../coordinates.js';
import type { CoordinateFlags } from '../legacy-flags.js';
import { type ColumnFlags, type List, readList } from '../lists.js';
import { withOutputs } from '../outputs.js';
import { describeEye, describeHeight, Reporter, type SummaryRow } from '../reporter.js';
import { sightRows } from '../sight-rows.js';
import { describeTin, loadTin, type NamedTin, type TinFlags } from './input.js';
import { FORMATS, Results, type View } from './outputs.js';

type Sight = Pick<TinViewshedOptions, (typeof TIN_SIGHT_OPTIONS)[number]>;
type Layout = Pick<TinViewshedOptions, 'partition' | 'schedule' | 'sectors'>;

export interface TinViewshedFlags extends TinFlags, CoordinateFlags, ColumnFlags, Sight, Layout {
  observer?: PointInput[];
  observers?: string;
  dissolve?: boolean;
  horizon?: string;
}

interface Observer {
  observer: Pair;
  sight: Sight;
  name?: string;
  /** Its place for messages. */
  where: string;
  row?: number;
}

const OBSERVERS_LISTED = 12;

const sightOf = (options: Sight): Sight => Object.fromEntries(TIN_SIGHT_OPTIONS.map((name) => [name, options[name]]));

async function observersOf(
  { name: where, tin: { crs, zUnit } }: NamedTin,
  flags: TinViewshedFlags,
  reporter: Reporter,
): Promise<{ observers: Observer[]; list?: List }> {
  const place = await withFileName(where, () => pointReader(flags, crs, reporter, flags.observer ?? []));
  const typed = (flags.observer ?? []).map((point) => ({ observer: place(point), sight: sightOf(flags), where }));
  if (!flags.observers) return { observers: typed };
  const list = await readList(flags.observers, { crs, flags, reporter, settings: TIN_SIGHT_OPTIONS, zUnit });
  const listed = list.rows.map((entry, row) => ({
    ...entry,
    row,
    sight: sightOf(withOwnOptions(sightOf(flags), entry.options)),
  }));
  return { observers: [...typed, ...listed], list };
}

async function compute(input: NamedTin, flags: TinViewshedFlags, reporter: Reporter): Promise<Results> {
  const { partition, schedule, sectors, threads } = flags;
  const { observers, list } = await observersOf(input, flags, reporter);
  const progress = reporter.progress('Viewshed');
  const views: View[] = [];
  for (const { observer, sight, name, where, row } of observers) {
    const onProgress = (done: number): void => progress((views.length + done) / observers.length);
    const options = { ...sight, observer, partition, schedule, sectors, threads, onProgress, onWarning: reporter.warn };
    const view = await withFileName(where, () => tinViewshed(input.tin, options));
    views.push({ ...view, name, row, radius: sight.radius ?? Infinity, innerRadius: sight.innerRadius ?? 0 });
  }
  return new Results(input, views, reporter, list);
}

function factsOf({ name, visibleArea, visibleSurfaceArea, polygons, summary }: View): object {
  return { name, ...summary, visibleArea, visibleSurfaceArea, polygons: polygons.triangles.length };
}

function describeSeen({ visibleArea, visibleSurfaceArea }: View): string {
  return `${formatArea(visibleArea)} in plan, ${formatArea(visibleSurfaceArea)} on the surface`;
}

/** The eye, targets and limits that the observers share, and a note of those that they do not. */
function sharedRows(views: readonly View[]): SummaryRow[] {
  const each = views.map(({ summary, radius, innerRadius }): SummaryRow[] => {
    const limits = { radius: radius < Infinity ? radius : undefined, innerRadius: innerRadius || undefined };
    const [targets, reach] = sightRows(limits, { ...summary, model: 'gridline' });
    const { groundElevation: ground, observerElevation: eye } = summary;
    const height = views.length === 1 || ground === null ? describeEye(summary) : describeHeight(eye - ground);
    return [['Eye', height], targets, reach];
  });
  return each[0].map(([label, value], i) => [
    label,
    each.every((rows) => rows[i][1] === value) ? value : 'not the same for all',
  ]);
}

function rowsOf({ views, list, input }: Results, area: number): SummaryRow[] {
  const [first] = views;
  const { summary } = first;
  const columns: SummaryRow = ['Columns', list?.description];
  const earth: SummaryRow = [
    isOnEarth(input.tin.crs) ? 'Earth' : 'Surface',
    summary.curvature ? `curved, refraction ${summary.refraction}` : 'flat',
  ];
  if (views.length === 1) {
    return [
      ['Observer', formatPoint(summary.observer)],
      columns,
      ...sharedRows(views),
      earth,
      ['Visible', `${describeSeen(first)}, as ${counted(first.polygons.triangles.length, 'polygon')}`],
    ];
  }
  const listed = views.length > OBSERVERS_LISTED ? [] : views;
  return [
    ['Observers', formatCount(views.length)],
    columns,
    ...sharedRows(views),
    earth,
    ...listed.map(
      (view, i): SummaryRow => [
        `Observer ${i + 1}`,
        `${view.name ? `${JSON.stringify(view.name)}: ` : ''}${describeSeen(view)}; eye ${describeEye(view.summary)}`,
      ],
    ),
    ['Visible', `${formatArea(area)} in plan, to at least one`],
  ];
}

export async function runTinViewshed(paths: string[], given: TinViewshedFlags): Promise<void> {
  const { horizon, dissolve } = given;
  if (!given.observer && !given.observers) {
    throw new SightlineError('INVALID_OPTION', 'There is no observer. Add --observer X,Y or --observers FILE.');
  }
  if (horizon !== undefined && !/\.(geo)?json$/i.test(horizon)) {
    throw new SightlineError('INVALID_OPTION', `The horizon is written as GeoJSON, so end ${horizon} in .geojson.`);
  }
  const flags = horizon ? { ...given, output: [...(given.output ?? []), horizon] } : given;
  const reporter = new Reporter(flags);
  const rules = { formats: FORMATS, members: SURFACE_NAMES, inputs: [...paths, flags.breaklines, flags.observers] };
  const results = await withOutputs(flags, rules, async (outputs) => {
    const found = await compute(await loadTin(paths, flags, reporter), flags, reporter);
    for (const [i, { format, file }] of outputs.entries()) {
      await (horizon && i === outputs.length - 1 ? found.writeHorizon(file) : found.write(format, file, dissolve));
    }
    // The summary needs the union, and Ctrl-C while that is found must leave the old files too.
    await found.area();
    return found;
  });
  if (!flags.output && !flags.json)
    reporter.warn('Nothing was saved. Add -o with a .geojson, .ply, .obj, .png or .svg file.');
  const { views } = results;
  const { rows, facts } = describeTin(results.input);
  const visibleArea = await results.area();
  const only = views.length === 1 ? factsOf(views[0]) : {};
  reporter.summary([...rows, ...rowsOf(results, visibleArea)], {
    ...only,
    visibleArea,
    observers: views.map(factsOf),
    columns: results.list?.facts,
    ...facts,
  });
}
