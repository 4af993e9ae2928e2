import { SightlineError, withFileName } from '../core/errors.js';
import type { Pair } from '../core/options/checks.js';
import type { PointInput } from '../core/options/types.js';
import { counted, formatCount, formatLength, formatPoint } from '../core/units.js';
import { groundFrame } from '../crs/ground.js';
import { suggestPointFix } from '../crs/points.js';
import { describeCrs } from '../crs/resolve.js';
import type { Gpu } from '../gpu/index.js';
import { readSceneInDetail, type SceneInDetail } from '../io/features/scene.js';
import { isovist } from '../polygon/isovist.js';
import type { IsovistAlgorithm, XyUnit } from '../polygon/options.js';
import { type FieldOfView, PreparedScene } from '../polygon/scene.js';
import { isovistUnion } from '../polygon/union.js';
import { describeXyUnit, metresPerLength } from '../polygon/units.js';
import { pointReader } from './coordinates.js';
import { describeSeen, FORMATS, factsOf, type NamedIsovist, type Results, writeResults } from './isovist-outputs.js';
import type { CommonFlags, CoordinateFlags } from './legacy-flags.js';
import { type ColumnFlags, type List, readList } from './lists.js';
import { withOutputs } from './outputs.js';
import { nameOfFiles, Reporter, type SummaryRow } from './reporter.js';
import { standardOutput } from './terminal.js';

export interface IsovistFlags extends CommonFlags, CoordinateFlags, ColumnFlags {
  observer?: PointInput[];
  /** `length` is in metres if it was typed with a unit. */
  radius?: { length: number; hasUnit: boolean };
  azimuth?: Pair;
  north?: 'grid' | 'true';
  xyUnit?: XyUnit;
  observers?: string;
  obstacles?: boolean;
  layer?: string[];
  algorithm?: IsovistAlgorithm;
}

interface Observer extends FieldOfView {
  observer: Pair;
  name?: string;
  /** Its place in a table. */
  where?: string;
  row?: number;
}

interface Job extends SceneInDetail {
  name: string;
  list?: List;
  observers: Observer[];
  flags: IsovistFlags;
  reporter: Reporter;
  gpu?: Gpu;
}

/** An observer further from a scene than this many times its size is taken for a mistake. */
const FARTHEST = 100;
/** With more observers than this, their union is not found for the summary alone. */
const MAX_UNITED = 100;
const LAYERS_LISTED = 8;

/** Radii are in the drawing's unit, as `isovist` takes them. */
async function readObservers(
  flags: IsovistFlags,
  { shapes }: SceneInDetail,
  reporter: Reporter,
): Promise<Pick<Job, 'observers' | 'list'>> {
  const { azimuth, observer: points = [] } = flags;
  const [crs, xyUnit] = [shapes.crs, metresPerLength(shapes)];
  const radius = flags.radius && flags.radius.length / (flags.radius.hasUnit ? xyUnit : 1);
  const place = await pointReader(flags, crs, reporter, points);
  const typed = points.map((point) => ({ observer: place(point), radius, azimuth }));
  if (!flags.observers) return { observers: typed };
  const list = await readList(flags.observers, { crs, flags, reporter, settings: ['radius', 'azimuth'], xyUnit });
  const listed = list.rows.map(({ observer, name, where, options: own }, row) => {
    const limits = { radius: own.radius === undefined ? radius : own.radius / xyUnit, azimuth: own.azimuth ?? azimuth };
    return { observer, name, where, row, ...limits };
  });
  return { observers: [...typed, ...listed], list };
}

async function checkPlace({ observer: [x, y], radius }: Observer, scene: PreparedScene, job: Job): Promise<void> {
  const { crs } = job.shapes;
  const [west, south, east, north] = scene.bounds;
  const [dx, dy] = [Math.max(west - x, x - east, 0), Math.max(south - y, y - north, 0)];
  if (Math.max(dx, dy) <= scene.walls.rounding) return;
  const bounds = `${formatPoint([west, south])} to ${formatPoint([east, north])}`;
  const { xScale, yScale } = await groundFrame(crs, (west + east) / 2, (south + north) / 2);
  const isFar = Math.hypot(dx, dy) > FARTHEST * Math.hypot(east - west, north - south);
  if (isFar && Math.hypot(dx * xScale, dy * yScale) > (radius ?? 0)) {
    const hint = suggestPointFix([x, y], scene.bounds, crs) ?? 'Move it nearer.';
    throw new SightlineError(
      'INVALID_OBSERVER',
      `The observer ${formatPoint([x, y])} is far from the scene, which spans ${bounds}. ${hint}`,
    );
  }
  if (radius === undefined)
    job.reporter.warn(`An observer is outside the scene's bounds, ${bounds}, so they are stretched to reach it.`);
}

function warnOfInvalidRings(scene: PreparedScene, reporter: Reporter): void {
  const faults = scene.faults().filter(Boolean);
  if (faults.length === 0) return;
  const which =
    faults.length > 1
      ? `${faults.length} rings are not valid, and are taken as walls. The first`
      : 'A ring is not valid, and is taken as walls';
  reporter.warn(`${which}: ${faults[0]}.`);
}

async function compute(job: Job, isTableOnly: boolean): Promise<Results> {
  const { name, shapes, observers, list, flags, reporter, gpu } = job;
  const { algorithm = 'auto', obstacles, north, threads } = flags;
  const scene = await withFileName(name, () => new PreparedScene(shapes, Boolean(obstacles)));
  if (algorithm === 'auto') warnOfInvalidRings(scene, reporter);
  const [preparing, progress] = [reporter.progress('Preparing'), reporter.progress('Isovists')];
  const isovists: NamedIsovist[] = [];
  for (const given of observers) {
    const { name: label, where = name, row, ...sight } = given;
    const seen = await withFileName(where, async () => {
      await checkPlace(given, scene, job);
      return isovist(scene, {
        ...sight,
        north,
        algorithm,
        threads,
        gpu,
        onProgress: isovists.length === 0 ? preparing : undefined,
      });
    });
    if (seen.ring.length === 0)
      reporter.warn(`The observer ${formatPoint(seen.observer)} faces into a wall, and sees nothing.`);
    progress(isovists.push({ ...seen, name: label, row }) / observers.length);
  }
  const skipsUnion = isTableOnly && (flags.quiet || isovists.length > MAX_UNITED);
  const union = skipsUnion
    ? undefined
    : await isovistUnion(scene, isovists, { onProgress: reporter.progress('Union') });
  return { name, shapes, obstacles, isovists, list, union };
}

function describeLimits({ observers, shapes, flags }: Job, { isovists }: Results): string {
  const same = (key: keyof FieldOfView): boolean =>
    observers.every((each) => String(each[key]) === String(observers[0][key]));
  const { radius, azimuth } = observers[0];
  const north = flags.north === 'true' ? ' from true north' : shapes.crs ? ' from grid north' : '';
  const limits = [
    same('radius')
      ? radius !== undefined && `up to ${formatLength(radius * metresPerLength(shapes))}`
      : 'a radius for each',
    same('azimuth') ? azimuth && `azimuth ${azimuth[0]}° to ${azimuth[1]}°${north}` : `an azimuth for each${north}`,
    isovists.some(({ open }, index) => open && observers[index].radius === undefined) &&
      "the scene's bounds, as it is open",
  ];
  return limits.filter(Boolean).join(', ');
}

function describeUnit({ shapes: { xyUnit }, flags }: Job): string {
  if (!xyUnit) return 'none, so a unit counts as a metre';
  return `none; x and y are in ${describeXyUnit(xyUnit)}${flags.xyUnit ? '' : ', as the drawing states'}`;
}

function describeLayers({ shapes: { layers }, layersUsed }: Job): string | false {
  const names = layersUsed.slice(0, LAYERS_LISTED).join(', ') + (layersUsed.length > LAYERS_LISTED ? ', …' : '');
  return layers.length > 1 && `${layersUsed.length} of ${layers.length}: ${names}`;
}

function summarize(job: Job, results: Results): void {
  const { list, layersUsed, unused, flags, gpu, reporter } = job;
  const { name, shapes, obstacles, isovists, union } = results;
  const { polygons, lines, crs, xyUnit } = shapes;
  const only = isovists.length === 1 ? isovists[0] : undefined;
  const algorithm = [...new Set(isovists.map((seen) => seen.algorithm))].join(' and ');
  const exactTests = gpu && isovists.reduce((sum, seen) => sum + (seen.exactTests ?? 0), 0);
  const contents = [
    polygons.length > 0 && counted(polygons.length, obstacles ? 'solid polygon' : 'polygon'),
    lines.length > 0 && counted(lines.length, 'line'),
  ];
  const rows: SummaryRow[] = [
    [
      'Scene',
      `${name}: ${contents.filter(Boolean).join(' and ')}${unused.length > 0 ? `; not used: ${unused.join(', ')}` : ''}`,
    ],
    ['Layers', describeLayers(job)],
    ['CRS', crs ? describeCrs(crs) : describeUnit(job)],
    only ? ['Observer', formatPoint(only.observer)] : ['Observers', formatCount(isovists.length)],
    ['Columns', list?.description],
    ['Limits', describeLimits(job, results)],
    [
      'Algorithm',
      gpu ? `gpu, on ${gpu.adapter}; ${counted(exactTests ?? 0, 'close test')} settled exactly` : algorithm,
    ],
    ['Visible', union ? describeSeen(union) : 'see the table; --json or a plan gives what they see together'],
    [
      'Perimeter',
      only && `${formatLength(only.perimeter)}, of which ${formatLength(only.occludingLength)} is occluding`,
    ],
    ['Longest line', only && formatLength(only.longestSightLine)],
  ];
  const { area, roomArea, coverage } = union ?? {};
  reporter.summary(rows, {
    ...{ area, roomArea, coverage, isovists: isovists.map(factsOf), algorithm, adapter: gpu?.adapter, exactTests },
    ...(only && factsOf(only)),
    crs: crs ? describeCrs(crs) : null,
    ...{ xyUnit: crs ? null : (xyUnit ?? 'm'), north: flags.north ?? 'grid', layers: layersUsed, columns: list?.facts },
  });
}

export async function runIsovist(paths: string[], flags: IsovistFlags): Promise<void> {
  if (!flags.observer && !flags.observers) {
    throw new SightlineError('INVALID_OPTION', 'There is no observer. Add --observer X,Y or --observers FILE.');
  }
  const reporter = new Reporter(flags);
  const name = nameOfFiles(paths);
  const report = await withOutputs(
    flags,
    { formats: FORMATS, inputs: [...paths, flags.observers] },
    async (outputs) => {
      const { crs, layer, xyUnit, encoding } = flags;
      const file = await readSceneInDetail(paths, { crs, layer, xyUnit, encoding, onWarning: reporter.warn });
      const observers = await readObservers(flags, file, reporter);
      const gpu = flags.algorithm === 'gpu' ? await (await import('../gpu/index.js')).openGpu() : undefined;
      const job = { name, ...file, ...observers, flags, reporter, gpu };
      const isTableOnly = !flags.json && outputs.every(({ format }) => format === 'csv');
      const results = await compute(job, isTableOnly).finally(() => gpu?.close());
      for (const { format, file } of outputs) await writeResults(format, file, results, reporter);
      if (outputs.length === 0 && !flags.json) {
        await writeResults('csv', standardOutput, results, reporter);
      }
      return { job, results };
    },
  );
  summarize(report.job, report.results);
}
