import { basename } from 'node:path';
import {
  describeCrs,
  type FieldOfView,
  type Isovist,
  type IsovistGpu,
  type IsovistOptions,
  type IsovistUnion,
  isovist,
  isovistUnion,
  prepareScene,
  type Scene,
  SightlineError,
} from '../../index.js';
import {
  type PointList,
  readScene,
  type SceneFile,
  type WriteIsovistsOptions,
  withFileName,
  writeIsovists,
} from '../../io/index.js';
import { ISOVIST_OPTIONS, LIST_OPTIONS, optionTypes, READ_SCENE_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { CRS_FLAG } from '../grids.js';
import { readList, warnIfNoList } from '../lists.js';
import type { Description, SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions, type Run } from '../runner.js';
import { standardOutput } from '../terminal.js';

const FORMATS = {
  '.geojson': 'geojson',
  '.json': 'geojson',
  '.wkt': 'wkt',
  '.svg': 'svg',
  '.png': 'png',
  '.csv': 'csv',
};
const { required: _, ...OBSERVER } = ISOVIST_OPTIONS.observer;

/** A radius that is typed with a unit is in metres, and one without is in the drawing's unit. */
const parseRadius = (name: string, text: string): { length: number; hasUnit: boolean } => ({
  length: optionTypes.distance().parse?.(name, text) as number,
  hasUnit: !/[\d.]\s*$/.test(text),
});

const OPTIONS = {
  ...ISOVIST_OPTIONS,
  observer: { ...OBSERVER, repeat: true },
  observers: {
    type: optionTypes.inputFile(),
    group: 'Observer',
    help: 'a table with x,y or lon,lat and perhaps name, radius and azimuth; or a file of points',
  },
  column: { ...LIST_OPTIONS.column, group: 'Observer' },
  radius: { ...ISOVIST_OPTIONS.radius, type: { placeholder: 'length', parse: parseRadius } },
  ...READ_SCENE_OPTIONS,
  crs: CRS_FLAG,
  ...outputOptions('polygons (.geojson, .wkt), a plan (.svg, .png) or a table of measures (.csv)', FORMATS),
} as const;

/** `row` is the observer's index in the list, if it came from there. */
type View = Isovist & FieldOfView & { name?: string; row?: number };

interface Job extends Run<typeof OPTIONS> {
  shapes: SceneFile;
  scene: Scene;
  list?: PointList;
  gpu?: IsovistGpu;
}

/** With more observers than this, their union is not found for the summary alone. */
const MAX_UNITED = 100;
const MAX_LAYERS = 8;

/** Finds the isovist of each typed observer, and then of each listed one. */
async function computeViews({ name, flags, reporter, options, scene, list, gpu }: Job): Promise<View[]> {
  const radius = flags.radius && flags.radius.length / (flags.radius.hasUnit ? scene.radiusUnit : 1);
  const { lonlat, latlon, ...shared } = { ...options(ISOVIST_OPTIONS), radius, gpu, refuseFar: true };
  const typed = (flags.observer ?? []).map((observer) => ({ where: name, own: { observer, lonlat, latlon } }));
  const listed = (list?.rows ?? []).map(({ observer, name, where, options }, row) => {
    const ownRadius = options.radius === undefined ? radius : options.radius / scene.radiusUnit;
    return { name, row, where, own: { observer, radius: ownRadius, azimuth: options.azimuth ?? flags.azimuth } };
  });
  const observers: { where: string; own: IsovistOptions }[] = [...typed, ...listed];
  const [preparing, progress] = [reporter.progress('Preparing'), reporter.progress('Isovists')];
  const views: View[] = [];
  for (const { where, own, ...labels } of observers) {
    const given = { ...shared, ...own, onProgress: views.length === 0 ? preparing : undefined };
    const seen = await withFileName(where, () => isovist(scene, given));
    progress(views.push({ ...seen, ...labels, radius: given.radius, azimuth: given.azimuth }) / observers.length);
  }
  return views;
}

function describeSeen({ area, roomArea, coverage }: IsovistUnion): string {
  const covered = `, ${format.number(100 * coverage, 3)} % of the room (${format.area(roomArea)})`;
  return format.area(area) + (roomArea > 0 ? covered : '');
}

function describeLimits({ shapes, scene, flags }: Job, views: readonly View[]): string {
  const isShared = (key: keyof FieldOfView): boolean => views.every((view) => `${view[key]}` === `${views[0][key]}`);
  const { radius, azimuth } = views[0];
  const north = flags.north === 'true' ? ' from true north' : shapes.crs ? ' from grid north' : '';
  const limits = [
    isShared('radius') ? radius && `up to ${format.length(radius * scene.radiusUnit)}` : 'a radius for each',
    isShared('azimuth') ? azimuth && `azimuth ${azimuth[0]}° to ${azimuth[1]}°${north}` : `an azimuth for each${north}`,
    views.some(({ open, radius }) => open && radius === undefined) && "the scene's bounds, as it is open",
  ];
  return limits.filter(Boolean).join(', ');
}

function sceneRows({ name, flags, shapes }: Job): SummaryRow[] {
  const { polygons, lines, crs, xyUnit, layers, layersUsed, unused } = shapes;
  const contents = [
    polygons.length > 0 && format.counted(polygons.length, flags.obstacles ? 'solid polygon' : 'polygon'),
    lines.length > 0 && format.counted(lines.length, 'line'),
  ].filter(Boolean);
  const names = layersUsed.slice(0, MAX_LAYERS).join(', ') + (layersUsed.length > MAX_LAYERS ? ', …' : '');
  const unit = `${xyUnit === 'in' ? 'inches' : xyUnit}${flags.xyUnit ? '' : ', as the drawing states'}`;
  return [
    ['Scene', `${name}: ${contents.join(' and ')}${unused.length > 0 ? `; not used: ${unused.join(', ')}` : ''}`],
    ['Layers', layers.length > 1 && `${layersUsed.length} of ${layers.length}: ${names}`],
    ['CRS', crs ? describeCrs(crs) : xyUnit ? `none; x and y are in ${unit}` : 'none, so a unit counts as a metre'],
  ];
}

function viewFacts({ name, observer, area, perimeter, longestSightLine, occludingLength }: View): object {
  return { name, observer, area, perimeter, longestSightLine, occludingLength };
}

function summarize(job: Job, views: readonly View[], union?: IsovistUnion): Description {
  const { list, flags, gpu } = job;
  const { crs, xyUnit = 'm', layersUsed: layers } = job.shapes;
  const only = views.length === 1 ? views[0] : undefined;
  const algorithm = [...new Set(views.map((view) => view.algorithm))].join(' and ');
  const exactTests = gpu && views.reduce((sum, view) => sum + (view.exactTests ?? 0), 0);
  const onGpu = gpu && `gpu, on ${gpu.adapter}; ${format.counted(exactTests ?? 0, 'close test')} settled exactly`;
  const occluding = only && `, of which ${format.length(only.occludingLength)} is occluding`;
  const { area, roomArea, coverage } = union ?? {};
  return {
    rows: [
      ...sceneRows(job),
      only ? ['Observer', format.point(only.observer)] : ['Observers', format.count(views.length)],
      ['Columns', list?.description],
      ['Limits', describeLimits(job, views)],
      ['Algorithm', onGpu ?? algorithm],
      ['Visible', union ? describeSeen(union) : 'see the table; --json or a plan gives what they see together'],
      ['Perimeter', only && format.length(only.perimeter) + occluding],
      ['Longest line', only && format.length(only.longestSightLine)],
    ],
    facts: {
      ...{ area, roomArea, coverage, isovists: views.map(viewFacts), algorithm, adapter: gpu?.adapter, exactTests },
      ...(only && viewFacts(only)),
      crs: crs ? describeCrs(crs) : null,
      ...{ xyUnit: crs ? null : xyUnit, north: flags.north ?? 'grid', layers, columns: list?.columns },
    },
  };
}

export const command = defineCommand({
  description:
    'Find exactly the region that can be seen from a point in a floor plan, among buildings or within any outline. ' +
    "Every polygon edge and every line is a wall. A length has a unit, as in 30ft; without one it is in the drawing's unit, or metres if there is a CRS. Results are in metres.",
  argument: ['<file...>', 'GeoJSON, WKT, a Shapefile, GeoPackage, DXF, KML or GPX, zipped or not; or a URL'],
  options: OPTIONS,
  examples: [
    'sightline isovist examples/gallery.geojson --observer 4,3 -o seen.png',
    'sightline isovist buildings.shp --observer 14.4035,50.1030 --lonlat --radius 200 --azimuth 310,50 -o seen.geojson',
    'sightline isovist plan.dxf --layer Walls --observers cameras.csv -o cameras.svg -o measures.csv',
  ],
  async run(run) {
    const { flags, reporter } = run;
    const { observers, obstacles } = flags;
    if (!flags.observer && !observers) {
      throw new SightlineError('INVALID_OPTION', 'There is no observer. Add --observer X,Y or --observers FILE.');
    }
    warnIfNoList(run);
    const shapes = await readScene(run.paths, run.options(READ_SCENE_OPTIONS, 'Reading'));
    const { crs } = shapes;
    const scene = await withFileName(run.name, () => prepareScene(shapes, { obstacles }));
    const request = { crs, settings: ['radius', 'azimuth'], xyUnit: scene.radiusUnit };
    const list = observers ? await readList(run, observers, request) : undefined;
    const gpu =
      flags.algorithm === 'gpu' ? run.closeLater(await (await import('../../gpu/index.js')).openGpu()) : undefined;
    const job = { ...run, shapes, scene, list, gpu };
    const views = await computeViews(job);

    // The table needs no union, which is slow for many observers.
    const outputs = flags.output || flags.json ? run.outputs() : [{ format: 'csv', file: standardOutput }];
    const isTableOnly = !flags.json && outputs.every(({ format }) => format === 'csv');
    const needsUnion = !isTableOnly || !(flags.quiet || views.length > MAX_UNITED);
    const union = needsUnion ? await isovistUnion(scene, views, { onProgress: reporter.progress('Union') }) : undefined;
    for (const { format, file } of outputs) {
      if (union && (format === 'png' || format === 'svg')) {
        const { drawIsovists } = await import('../../render/index.js');
        const title = `${views.length > 1 ? 'Isovists' : 'Isovist'} in ${basename(run.name)}`;
        const subtitle = `Visible: ${describeSeen(union)}.`;
        file.write(await drawIsovists(shapes, views, { format, title, subtitle, obstacles, union: union.polygons }));
      } else {
        const options = {
          format,
          crs,
          union,
          list,
          onProgress: reporter.progress('Writing'),
          onWarning: reporter.warn,
        };
        await writeIsovists(file, views, options as WriteIsovistsOptions);
      }
    }
    return summarize(job, views, union);
  },
});
