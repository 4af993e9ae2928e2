import { aboutFile, SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options.js';
import { counted, formatArea, formatCount, formatPoint } from '../../core/units.js';
import { withOwnOptions } from '../../grid/many/roster.js';
import { SURFACE_NAMES } from '../../io/tin/format.js';
import { readObservers } from '../../io/vector/observers.js';
import { tinViewshed } from '../../tin/viewshed.js';
import { TIN_SIGHT_OPTIONS, type TinViewshedOptions } from '../../tin/viewshed-options.js';
import { pointReader } from '../coordinates.js';
import type { CoordinateFlags } from '../flags.js';
import { sightRows } from '../grid-run.js';
import { withOutputs } from '../outputs.js';
import { describeEye, type SummaryRow, Talk } from '../talk.js';
import { describeTin, loadTin, type NamedTin, type TinFlags } from './input.js';
import { FORMATS, Results, type View } from './outputs.js';

type Sight = Pick<TinViewshedOptions, (typeof TIN_SIGHT_OPTIONS)[number]>;
type Layout = Pick<TinViewshedOptions, 'partition' | 'schedule' | 'sectors'>;

export interface TinViewshedFlags extends TinFlags, CoordinateFlags, Sight, Layout {
  observer?: Pair[];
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
}

const OBSERVERS_LISTED = 12;

const sightOf = (options: Sight): Sight => Object.fromEntries(TIN_SIGHT_OPTIONS.map((name) => [name, options[name]]));

async function observersOf(
  { name: where, tin: { crs } }: NamedTin,
  flags: TinViewshedFlags,
  talk: Talk,
): Promise<Observer[]> {
  const place = await aboutFile(where, () => pointReader(flags, crs, talk, flags.observer ?? []));
  const typed = (flags.observer ?? []).map((point) => ({ observer: place(point), sight: sightOf(flags), where }));
  if (!flags.observers) return typed;
  const rows = await readObservers(flags.observers, { crs, lonlat: flags.lonlat, onWarning: talk.warn });
  for (const key of new Set(rows.flatMap(({ options }) => Object.keys(options)))) {
    if (!(key in sightOf(flags))) talk.warn(`${flags.observers}: ${key} does not apply to TINs, and is ignored.`);
  }
  return [...typed, ...rows.map((row) => ({ ...row, sight: sightOf(withOwnOptions(sightOf(flags), row.options)) }))];
}

async function compute(input: NamedTin, flags: TinViewshedFlags, talk: Talk): Promise<Results> {
  const { partition, schedule, sectors, threads } = flags;
  const observers = await observersOf(input, flags, talk);
  const progress = talk.progress('Viewshed');
  const views: View[] = [];
  for (const { observer, sight, name, where } of observers) {
    const onProgress = (done: number): void => progress((views.length + done) / observers.length);
    const options = { ...sight, observer, partition, schedule, sectors, threads, onProgress, onWarning: talk.warn };
    const view = await aboutFile(where, () => tinViewshed(input.tin, options));
    views.push({ ...view, name, radius: sight.radius ?? Infinity, innerRadius: sight.innerRadius ?? 0 });
  }
  return new Results(input, views, talk);
}

function factsOf({ name, visibleArea, visibleSurfaceArea, polygons, summary }: View): object {
  return { name, ...summary, visibleArea, visibleSurfaceArea, polygons: polygons.triangles.length };
}

function describeSeen({ visibleArea, visibleSurfaceArea }: View): string {
  return `${formatArea(visibleArea)} in plan, ${formatArea(visibleSurfaceArea)} on the surface`;
}

function rowsOf(views: readonly View[], area: number, flags: TinViewshedFlags): SummaryRow[] {
  const [first] = views;
  const { summary } = first;
  const [targets, limits] = sightRows(flags, { ...summary, model: 'gridline' });
  const earth: SummaryRow = ['Earth', summary.curvature ? `curved, refraction ${summary.refraction}` : 'flat'];
  if (views.length === 1) {
    return [
      ['Observer', formatPoint(summary.observer)],
      ['Eye', describeEye(first.summary)],
      targets,
      limits,
      earth,
      ['Visible', `${describeSeen(first)}, as ${counted(first.polygons.triangles.length, 'polygon')}`],
    ];
  }
  const listed = views.length > OBSERVERS_LISTED ? [] : views;
  return [
    ['Observers', formatCount(views.length)],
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
  const talk = new Talk(flags);
  const rules = { formats: FORMATS, members: SURFACE_NAMES, inputs: [...paths, flags.breaklines, flags.observers] };
  const results = await withOutputs(flags, rules, async (outputs) => {
    const found = await compute(await loadTin(paths, flags, talk), flags, talk);
    for (const [i, { format, file }] of outputs.entries()) {
      await (horizon && i === outputs.length - 1 ? found.writeHorizon(file) : found.write(format, file, dissolve));
    }
    return found;
  });
  if (!flags.output && !flags.json)
    talk.warn('Nothing was saved. Add -o with a .geojson, .ply, .obj, .png or .svg file.');
  const { views } = results;
  const { rows, facts } = describeTin(results.input);
  const visibleArea = await results.area();
  const only = views.length === 1 ? factsOf(views[0]) : {};
  talk.summary([...rows, ...rowsOf(views, visibleArea, flags)], {
    ...only,
    visibleArea,
    observers: views.map(factsOf),
    ...facts,
  });
}
