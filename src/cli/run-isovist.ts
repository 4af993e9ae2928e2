import { aboutFile, SightlineError } from '../core/errors.js';
import type { Pair } from '../core/options.js';
import { counted, formatCount, formatLength, formatPoint } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import { slipBehind } from '../crs/points.js';
import { describeCrs } from '../crs/resolve.js';
import type { Gpu } from '../gpu/index.js';
import { readScene } from '../io/vector/scene.js';
import type { IsovistAlgorithm } from '../polygon/algorithms.js';
import { isovistUnion } from '../polygon/coverage.js';
import { isovist } from '../polygon/isovist.js';
import { type FieldOfView, PreparedScene } from '../polygon/scene.js';
import { pointReader } from './coordinates.js';
import type { CommonFlags, CoordinateFlags } from './flags.js';
import { describeSeen, FORMATS, factsOf, type NamedIsovist, type Results, writeResults } from './isovist-outputs.js';
import { withOutputs } from './outputs.js';
import { nameOfFiles, type SummaryRow, Talk } from './talk.js';
import { standardOutput } from './terminal.js';

export interface IsovistFlags extends CommonFlags, CoordinateFlags, FieldOfView {
  observer?: Pair[];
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
}

interface Job extends Pick<Results, 'name' | 'shapes'> {
  observers: Observer[];
  flags: IsovistFlags;
  talk: Talk;
  gpu?: Gpu;
}

/** An observer further from a scene than this many times its size is taken for a mistake. */
const FARTHEST = 100;

async function observersOf(flags: IsovistFlags, crs: Crs | undefined, talk: Talk): Promise<Observer[]> {
  const { radius, azimuth, lonlat } = flags;
  const place = await pointReader(flags, crs, talk, flags.observer ?? []);
  const typed = (flags.observer ?? []).map((point) => ({ observer: place(point), radius, azimuth }));
  if (!flags.observers) return typed;
  const { readObservers } = await import('../io/vector/observers.js');
  const rows = await readObservers(flags.observers, { crs, lonlat, onWarning: talk.warn });
  const listed = rows.map(({ observer, name, where, options }) => {
    return { observer, name, where, radius: options.radius ?? radius, azimuth: options.azimuth ?? azimuth };
  });
  return [...typed, ...listed];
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
    const hint = slipBehind([x, y], scene.bounds, crs) ?? 'Move it nearer.';
    throw new SightlineError(
      'INVALID_OBSERVER',
      `The observer ${formatPoint([x, y])} is far from the scene, which spans ${bounds}. ${hint}`,
    );
  }
  if (radius === undefined)
    job.talk.warn(`An observer is outside the scene's bounds, ${bounds}, so they are stretched to reach it.`);
}

function warnOfInvalidRings(scene: PreparedScene, talk: Talk): void {
  const faults = scene.faults().filter(Boolean);
  if (faults.length === 0) return;
  const which =
    faults.length > 1
      ? `${faults.length} rings are not valid, and are taken as walls. The first`
      : 'A ring is not valid, and is taken as walls';
  talk.warn(`${which}: ${faults[0]}.`);
}

async function compute(job: Job): Promise<Results> {
  const { name, shapes, observers, flags, talk, gpu } = job;
  const { algorithm = 'auto', obstacles, threads } = flags;
  const scene = await aboutFile(name, () => new PreparedScene(shapes, Boolean(obstacles)));
  if (algorithm === 'auto') warnOfInvalidRings(scene, talk);
  const progress = talk.progress('Isovists');
  const isovists: NamedIsovist[] = [];
  for (const given of observers) {
    const { name: label, where = name, ...sight } = given;
    const seen = await aboutFile(where, async () => {
      await checkPlace(given, scene, job);
      return isovist(scene, { ...sight, algorithm, threads, gpu });
    });
    if (seen.ring.length === 0)
      talk.warn(`The observer ${formatPoint(seen.observer)} faces into a wall, and sees nothing.`);
    progress(isovists.push({ ...seen, name: label }) / observers.length);
  }
  return { name, shapes, obstacles, isovists, union: await isovistUnion(scene, isovists) };
}

function describeLimits(observers: Observer[], { isovists }: Results): string {
  const same = (key: keyof FieldOfView): boolean =>
    observers.every((each) => String(each[key]) === String(observers[0][key]));
  const { radius, azimuth } = observers[0];
  const limits = [
    same('radius') ? radius !== undefined && `up to ${formatLength(radius)}` : 'a radius for each',
    same('azimuth') ? azimuth && `azimuth ${azimuth[0]}° to ${azimuth[1]}°` : 'an azimuth for each',
    isovists.some(({ open }, index) => open && observers[index].radius === undefined) &&
      "the scene's bounds, as it is open",
  ];
  return limits.filter(Boolean).join(', ');
}

function summarize({ observers, gpu, talk }: Job, results: Results): void {
  const { name, shapes, obstacles, isovists, union } = results;
  const { polygons, lines, crs } = shapes;
  const only = isovists.length === 1 ? isovists[0] : undefined;
  const algorithm = [...new Set(isovists.map((seen) => seen.algorithm))].join(' and ');
  const exactTests = gpu && isovists.reduce((sum, seen) => sum + (seen.exactTests ?? 0), 0);
  const contents = [
    polygons.length > 0 && counted(polygons.length, obstacles ? 'solid polygon' : 'polygon'),
    lines.length > 0 && counted(lines.length, 'line'),
  ];
  const rows: SummaryRow[] = [
    ['Scene', `${name}: ${contents.filter(Boolean).join(' and ')}`],
    ['CRS', crs ? describeCrs(crs) : 'none, so a unit counts as a metre'],
    only ? ['Observer', formatPoint(only.observer)] : ['Observers', formatCount(isovists.length)],
    ['Limits', describeLimits(observers, results)],
    [
      'Algorithm',
      gpu ? `gpu, on ${gpu.adapter}; ${counted(exactTests ?? 0, 'close test')} settled exactly` : algorithm,
    ],
    ['Visible', describeSeen(union)],
    [
      'Perimeter',
      only && `${formatLength(only.perimeter)}, of which ${formatLength(only.occludingLength)} is occluding`,
    ],
    ['Longest line', only && formatLength(only.longestSightLine)],
  ];
  const { area, roomArea, coverage } = union;
  talk.summary(rows, {
    ...{ area, roomArea, coverage, isovists: isovists.map(factsOf), algorithm, adapter: gpu?.adapter, exactTests },
    ...(only && factsOf(only)),
    crs: crs ? describeCrs(crs) : null,
  });
}

export async function runIsovist(paths: string[], flags: IsovistFlags): Promise<void> {
  if (!flags.observer && !flags.observers) {
    throw new SightlineError('INVALID_OPTION', 'There is no observer. Add --observer X,Y or --observers FILE.');
  }
  const talk = new Talk(flags);
  const name = nameOfFiles(paths);
  const report = await withOutputs(
    flags,
    { formats: FORMATS, inputs: [...paths, flags.observers] },
    async (outputs) => {
      const shapes = await readScene(paths, { crs: flags.crs, layer: flags.layer, onWarning: talk.warn });
      const observers = await observersOf(flags, shapes.crs, talk);
      const gpu = flags.algorithm === 'gpu' ? await (await import('../gpu/index.js')).openGpu() : undefined;
      const job = { name, shapes, observers, flags, talk, gpu };
      const results = await compute(job).finally(() => gpu?.close());
      for (const { format, file } of outputs) await writeResults(format, file, results, talk);
      if (outputs.length === 0 && !flags.json) {
        await writeResults('csv', standardOutput, results, talk);
      }
      return { job, results };
    },
  );
  summarize(report.job, report.results);
}
