import { basename } from 'node:path';
import {
  isOnEarth,
  type PointInput,
  SightlineError,
  type TinViewshed,
  type TinViewshedOptions,
  tinViewshed,
  tinViewshedUnion,
} from '../../index.js';
import { type PointList, type TinFile, type WriteTinViewshedsOptions, withFileName } from '../../io/index.js';
import { LIST_OPTIONS, optionTypes, pickOptions, TIN_VIEWSHED_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { createPlacer, followPoints } from '../grids.js';
import { readList, warnIfNoList } from '../lists.js';
import { describeEye, describeHeight, type SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions, type Run } from '../runner.js';
import { sightRows } from '../sight-rows.js';
import { describeTin, loadTin, TIN_FLAGS, TIN_INPUT } from '../tins.js';

const FORMATS = {
  '.geojson': 'geojson',
  '.json': 'geojson',
  '.ply': 'ply',
  '.obj': 'obj',
  '.png': 'png',
  '.svg': 'svg',
};
const { required: _, ...OBSERVER } = TIN_VIEWSHED_OPTIONS.observer;

const OPTIONS = {
  ...TIN_VIEWSHED_OPTIONS,
  observer: { ...OBSERVER, repeat: true },
  observers: {
    type: optionTypes.inputFile(),
    group: 'Observer',
    help: 'a table with x,y or lon,lat and perhaps name, observer_height and radius; or a file of points',
  },
  column: { ...LIST_OPTIONS.column, group: 'Observer' },
  ...TIN_FLAGS,
  ...outputOptions('polygons (.geojson), a coloured mesh (.ply, .obj) or a map (.png, .svg)', FORMATS),
  dissolve: {
    type: optionTypes.switch(),
    group: 'Output',
    help: "join each observer's polygons in the GeoJSON, without the triangles' edges",
  },
  horizon: {
    type: optionTypes.outputFile({ '.geojson': 'horizon', '.json': 'horizon' }),
    group: 'Output',
    help: 'also write the horizon line, as GeoJSON',
  },
} as const;

/** `row` is the observer's index in the list, if it came from there. */
type View = TinViewshed & { name?: string; row?: number; radius?: number; innerRadius?: number };

const MAX_LISTED = 12;

/** Finds the view of each typed observer, and then of each listed one. */
async function computeViews(run: Run<typeof OPTIONS>, tin: TinFile, list?: PointList): Promise<View[]> {
  const shared = run.options(TIN_VIEWSHED_OPTIONS);
  const place = async (observer: PointInput) =>
    tin.inputCrs
      ? { observer: await createPlacer(run, tin).point(observer), lonlat: undefined, latlon: undefined }
      : { observer };
  const points = await Promise.all((run.flags.observer ?? []).map(place));
  const typed = points.map((point) => ({ where: run.name, options: { ...shared, ...point } }));
  const listed = (list?.rows ?? []).map(({ observer, name, where, options: own }, row) => {
    // The list is in the TIN's coordinates already, and a row's eye overrides both forms of the flags' eye.
    const { lonlat, latlon, observerHeight, observerElevation, ...rest } = shared;
    const eye = (own.observerHeight ?? own.observerElevation) === undefined && { observerHeight, observerElevation };
    return { name, row, where, options: { ...rest, ...eye, ...pickOptions(own, TIN_VIEWSHED_OPTIONS), observer } };
  });
  const observers: { where: string; options: TinViewshedOptions }[] = [...typed, ...listed];
  const progress = run.reporter.progress('Viewshed');
  const views: View[] = [];
  for (const { where, options, ...labels } of observers) {
    const onProgress = (done: number): void => progress((views.length + done) / observers.length);
    const view = await withFileName(where, () => tinViewshed(tin, { ...options, onProgress }));
    views.push({ ...view, ...labels, radius: options.radius, innerRadius: options.innerRadius });
  }
  return views;
}

function viewFacts({ name, visibleArea, visibleSurfaceArea, polygons, summary }: View): object {
  return { name, ...summary, visibleArea, visibleSurfaceArea, polygons: polygons.triangles.length };
}

function describeSeen({ visibleArea, visibleSurfaceArea }: View): string {
  return `${format.area(visibleArea)} in plan, ${format.area(visibleSurfaceArea)} on the surface`;
}

/** The eye, targets and limits that the observers share, and a note of those that they do not. */
function sharedRows(views: readonly View[]): SummaryRow[] {
  const each = views.map(({ summary, radius, innerRadius }): SummaryRow[] => {
    const [targets, limits] = sightRows(
      { radius, innerRadius: innerRadius || undefined },
      { ...summary, model: 'gridline' },
    );
    const { groundElevation: ground, observerElevation: eye } = summary;
    const height = views.length === 1 || ground === null ? describeEye(summary) : describeHeight(eye - ground);
    return [['Eye', height], targets, limits];
  });
  const isShared = (i: number): boolean => each.every((rows) => rows[i][1] === each[0][i][1]);
  return each[0].map(([label, value], i) => [label, isShared(i) ? value : 'not the same for all']);
}

function summaryRows(tin: TinFile, views: readonly View[], area: number, list?: PointList): SummaryRow[] {
  const [{ summary, polygons }] = views;
  const isOne = views.length === 1;
  const listed = (isOne || views.length > MAX_LISTED ? [] : views).map((view, i): SummaryRow => {
    const name = view.name ? `${JSON.stringify(view.name)}: ` : '';
    return [`Observer ${i + 1}`, `${name}${describeSeen(view)}; eye ${describeEye(view.summary)}`];
  });
  const parts = format.counted(polygons.triangles.length, 'polygon');
  return [
    isOne ? ['Observer', format.point(summary.observer)] : ['Observers', format.count(views.length)],
    ['Columns', list?.description],
    ...sharedRows(views),
    [isOnEarth(tin.crs) ? 'Earth' : 'Surface', summary.curvature ? `curved, refraction ${summary.refraction}` : 'flat'],
    ...listed,
    ['Visible', isOne ? `${describeSeen(views[0])}, as ${parts}` : `${format.area(area)} in plan, to at least one`],
  ];
}

export const command = defineCommand({
  description: 'Find exactly the part of each triangle that can be seen from a point.',
  ...TIN_INPUT,
  options: OPTIONS,
  examples: [
    'sightline tin viewshed site.xml --surface EG --observer 1520,1830 -o seen.geojson -o seen.png',
    'sightline tin viewshed points.csv --observers masts.csv --radius 2km --dissolve -o coverage.geojson',
    'sightline tin viewshed ground.ply --observer 512300,4725100 --observer-height 10 -o seen.ply --horizon sky.geojson',
  ],
  async run(run) {
    const { flags, reporter } = run;
    const { observers, dissolve } = flags;
    if (!flags.observer && !observers) {
      throw new SightlineError('INVALID_OPTION', 'There is no observer. Add --observer X,Y or --observers FILE.');
    }
    warnIfNoList(run);
    const settings = Object.keys(TIN_VIEWSHED_OPTIONS);
    const { around, getLists } = followPoints(run, [flags.observer ?? []], async (input) =>
      observers ? [await readList(run, observers, { ...input, settings })] : [],
    );
    const tin = await loadTin(run, { around });
    const [list] = await getLists({ crs: tin.inputCrs ?? tin.crs, zUnit: tin.zUnit });
    await createPlacer(run, tin).list(list);
    const views = await computeViews(run, tin, list);

    // A lone view is dissolved only for the outputs that show it so.
    const outputs = [...run.outputs(), ...run.outputs('horizon')];
    const needsUnion =
      views.length > 1 || outputs.some(({ format }) => /png|svg/.test(format) || (dissolve && format === 'geojson'));
    const union = needsUnion
      ? await tinViewshedUnion(tin, views, { onProgress: reporter.progress('Union') })
      : undefined;
    const visibleArea = union?.area ?? views[0].visibleArea;
    for (const { format: kind, file } of outputs) {
      if (kind === 'png' || kind === 'svg') {
        const { drawTinViewsheds } = await import('../../render/index.js');
        const title = `Viewshed of ${basename(run.name)}${tin.surface ? `, ${tin.surface}` : ''}`;
        const who = views.length > 1 ? `${views.length} observers` : `Eye ${describeEye(views[0].summary)}`;
        const subtitle = `${who}. Visible: ${format.area(visibleArea)} in plan.`;
        file.write(await drawTinViewsheds(tin, views, { format: kind, title, subtitle, union: union?.polygons }));
      } else {
        const { writeTinViewsheds } = await import('../../io/index.js');
        const options = {
          format: kind,
          dissolve,
          union,
          list,
          onProgress: reporter.progress('Writing'),
          onWarning: reporter.warn,
        };
        await writeTinViewsheds(file, tin, views, options as WriteTinViewshedsOptions);
      }
    }
    if (outputs.length === 0 && !flags.json)
      reporter.warn('Nothing was saved. Add -o with a .geojson, .ply, .obj, .png or .svg file.');
    const { rows, facts } = describeTin(run.name, tin);
    const only = views.length === 1 && viewFacts(views[0]);
    return {
      rows: [...rows, ...summaryRows(tin, views, visibleArea, list)],
      facts: { ...only, visibleArea, observers: views.map(viewFacts), columns: list?.columns, ...facts },
    };
  },
});
