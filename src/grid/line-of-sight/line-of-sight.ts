// Whether one point sees another: one line with its profile, or every pair.
import { option, SightlineError } from '../../core/errors.js';
import { EYE_HEIGHT, warnIfBuried } from '../../core/eye.js';
import { checkNumber, type Pair } from '../../core/options/checks.js';
import { checkOptions, type OptionDeclarations } from '../../core/options/declarations.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import { warningOnce } from '../../core/warnings.js';
import { pointPlacer } from '../../crs/points.js';
import type { Grid, GridSource } from '../../raster/grid.js';
import { entryOf, listObservers } from '../observers/entries.js';
import { ObserverSet } from '../observers/observer-set.js';
import { type Assumptions, assumptionsOf, resolveMiddle } from '../observers/options.js';
import type { SightOptions } from '../options.js';
import { snapObserver } from '../snap.js';
import { warnOfBentSightLines, warnOfUnplacedPoints, withOwnGround } from '../terrain-checks.js';
import { resolveViewpoint } from '../viewpoint.js';
import { forEachCrossing, squaredDistance } from './crossings.js';
import { Heights } from './height-tiles.js';
import { type Aim, type Line, LineBatch, type LineEnd, type WalkedLines } from './line-batch.js';
import {
  LINE_OF_SIGHT_OPTIONS,
  LINES_OF_SIGHT_OPTIONS,
  type LineOfSightOptions,
  type LinesOfSightOptions,
} from './options.js';
import type { PairedSightLine, SightLine } from './sight-line.js';

/** What to draw, from the observer to the target, in true elevations: on a curved Earth the sight line sags. */
export interface SightProfile {
  distance: Float64Array;
  /** What blocks the view. NaN over nodata. */
  ground: Float64Array;
  sightLine: Float64Array;
  /** Only with a `frequency`. */
  fresnelRadius?: Float64Array;
}

export interface LineOfSight extends SightLine, Assumptions {
  profile: SightProfile;
}

const LINES_PER_PAUSE = 256;
const MAX_HANDOVER_MS = 100;
const ON_THE_GROUND: Aim = { targetHeight: 0, targetElevation: undefined };
const AIMED_AT_GROUND = `The radio link is aimed at the ground at its far end. Add ${option('mastToMast')} to aim at each target's own observer height, or give a ${option('targetHeight')}.`;

function checkLineOptions(options: LineOfSightOptions | LinesOfSightOptions, declarations: OptionDeclarations): void {
  checkOptions(options, declarations);
  if (!options.mastToMast || !readAim(options)) return;
  throw new SightlineError('INVALID_OPTION', `Give ${option('mastToMast')} or a height for the targets, not both.`);
}

/** How high some settings put a target, if they do. */
function readAim({ targetHeight, targetElevation }: SightOptions = {}): Aim | undefined {
  if (targetElevation === undefined)
    return targetHeight === undefined
      ? undefined
      : { targetHeight: checkNumber('targetHeight', targetHeight), targetElevation };
  if (targetHeight === undefined)
    return { targetHeight: 0, targetElevation: checkNumber('targetElevation', targetElevation) };
  throw new SightlineError('INVALID_OPTION', 'Give a target a height or an elevation, not both.');
}

/** Puts a target as high as an eye: that of its `own` settings, or else of the job's. */
function readMast(options: SightOptions, own: SightOptions = {}): Aim {
  const { observerHeight, observerElevation } =
    (own.observerHeight ?? own.observerElevation) === undefined ? options : own;
  const aim = readAim({ targetHeight: observerHeight, targetElevation: observerElevation });
  return aim ?? { ...ON_THE_GROUND, targetHeight: EYE_HEIGHT };
}

/** The line's tiles must be cached. */
function traceProfile({ surface, wavelength }: LineBatch, { sight, from, to, aim }: Line): SightProfile {
  const { column, row, eye, drop, metric } = sight;
  const heights = new Heights(surface.cached);
  const end: Pair = [to.cell[0] - column, to.cell[1] - row];
  const squared = squaredDistance(metric, ...end);
  const length = Math.sqrt(squared);
  const top = aim.targetElevation ?? to.groundElevation + aim.targetHeight;
  const targetHeight = aim.targetElevation === undefined ? aim.targetHeight : top - to.groundElevation;
  // Measure heights from the eye after curvature has lowered them, as the kernel does, and then restore them.
  const rise = to.groundElevation - drop * squared - eye + targetHeight;
  const lower = (x: number, y: number): number =>
    heights.at(column + x, row + y) - drop * squaredDistance(metric, x, y) - eye;
  const restore = (height: number, along: number): number => height + eye + drop * squared * along * along;
  const points = [[0, heights.at(...from.cell), eye, 0]];
  forEachCrossing(sight, end, (along, x, y, nextX, nextY, fraction) => {
    const height = fraction === 0 ? lower(x, y) : lower(x, y) * (1 - fraction) + lower(nextX, nextY) * fraction;
    const radius = Math.sqrt(wavelength * Math.hypot(length, rise) * along * Math.max(1 - along, 0));
    points.push([along * length, restore(height, along), restore(along * rise, along), radius]);
  });
  points.push([length, heights.at(...to.cell), top, 0]);
  points.sort((a, b) => a[0] - b[0]);
  const [distance, ground, sightLine, radii] = [0, 1, 2, 3].map(
    (i) => new Float64Array(points.map((point) => point[i])),
  );
  return { distance, ground, sightLine, ...(wavelength > 0 && { fresnelRadius: radii }) };
}

/**
 * Whether one point can be seen from another, with the profile between them. It always agrees with `viewshed`.
 *
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const line = await lineOfSight(terrain, { from: '36.1983N,84.2308W', to: '36.33N,84.184W', observerHeight: 40 });
 * console.log(line.visible, line.clearance, line.obstruction?.distance);
 */
export async function lineOfSight(terrain: Grid | GridSource, options: LineOfSightOptions): Promise<LineOfSight> {
  checkLineOptions(options, LINE_OF_SIGHT_OPTIONS);
  options = withOwnGround(terrain, options);
  const { snap, signal, onWarning } = options;
  const batch = await LineBatch.create(terrain, options);
  const { grid } = batch;
  const place = await pointPlacer(options, grid.crs, [options.from, options.to]);
  const from = place(options.from, 'from');
  if (terrain.inputCrs) await warnOfUnplacedPoints(terrain, [options.from, options.to], options);
  const snapped =
    snap === undefined ? undefined : await snapObserver(options.ground ?? terrain, grid.crs, from, snap, signal);
  const sight = await resolveViewpoint(batch.createSampler('observer'), snapped?.point ?? from, options);
  if (options.mastToMast) Object.assign(sight, readMast(options));
  else if (options.frequency && !readAim(options)) onWarning?.(AIMED_AT_GROUND, 'DOUBTFUL_OPTION');
  const foot = await resolveViewpoint(batch.createSampler('target'), place(options.to, 'to'), { radius: 0 });
  if (options.observerElevation !== undefined) warnIfBuried(sight.eye, sight.groundElevation, onWarning);

  const ends = {
    sight,
    from: batch.createEnd(sight),
    to: batch.createEnd(foot),
    aim: sight,
    snapDistance: snapped?.distance,
  };
  await batch.add(ends);
  const profile = traceProfile(batch, ends);
  const { observer, target, ...line } = batch.describe(await batch.run(), 0);
  batch.close();
  if (onWarning) warnOfBentSightLines({ ...sight, window: foot.window, radius: Infinity }, grid, grid.crs, onWarning);
  return { ...line, ...assumptionsOf(sight), profile };
}

/** Stands each point of a list on the ground. One that is left out leaves a hole. */
async function placeEnds(
  batch: LineBatch,
  points: ObserverSet,
  role: 'observer' | 'target',
): Promise<(LineEnd | undefined)[]> {
  const sampler = batch.createSampler(role);
  const ends = new Array<LineEnd | undefined>(points.length);
  for (const index of points.order) {
    const sight = await points.resolve(index, sampler);
    ends[index] = sight && batch.createEnd(sight, index);
  }
  points.reportInvalid();
  return ends;
}

/** Places the targets, and finds the heights that they have of their own. */
async function placeTargets(
  batch: LineBatch,
  observers: ObserverSet,
  options: LinesOfSightOptions,
): Promise<{ targets: (LineEnd | undefined)[]; aims: (Aim | undefined)[] }> {
  const { lonlat, latlon, mastToMast, skipInvalid, signal, onWarning } = options;
  const entries = listObservers('targets', options.targets ?? options.observers).map(entryOf);
  // Observers that serve as targets have had their other fields checked, and stand where they were snapped to.
  const snapped = options.targets ? [] : observers.snapped;
  const bare = entries.map(({ observer, name, where, ...rest }, index) => ({
    ...(options.targets && rest),
    observer: snapped[index]?.point ?? observer,
    name,
    where,
    options: undefined,
  }));
  const placing = { ...(snapped.length === 0 && { lonlat, latlon }), skipInvalid, signal, onWarning, radius: 0 };
  const targets = await placeEnds(batch, await ObserverSet.create(bare, batch.grid, placing, 'target'), 'target');
  return { targets, aims: entries.map(({ options: own }) => (mastToMast ? readMast(options, own) : readAim(own))) };
}

/** Adds each pair to the batch, and yields the fraction that is done whenever the batch is due to run. */
async function* fillBatches(
  batch: LineBatch,
  observers: ObserverSet,
  options: LinesOfSightOptions,
): AsyncGenerator<number, void> {
  if (!options.targets && observers.length < 2)
    throw new SightlineError(
      'INVALID_OPTION',
      `One observer makes no pair. List another, or give ${option('targets')}.`,
    );
  const starts = await placeEnds(batch, observers, 'observer');
  const { targets, aims } = await placeTargets(batch, observers, options);
  const sampler = batch.createSampler('observer');
  const warnOnce = warningOnce(options.onWarning);
  for (const [observer, from] of starts.entries()) {
    const sight = from && (await observers.resolve(observer, sampler));
    const own = observers.entry(observer).options ?? {};
    // An aircraft's altitude is its own, and not that of whatever it looks at.
    const isAltitude =
      own.targetElevation !== undefined && (!options.targets || own.targetElevation === own.observerElevation);
    const otherwise = (isAltitude ? undefined : readAim(own)) ?? readAim(options);
    const snapDistance = observers.snapped[observer]?.distance;
    // The lines are added in a plain function, as a hot asynchronous one is slow to compile.
    let target = 0;
    const addLines = (): Promise<void> | undefined => {
      while (sight && target < targets.length) {
        const to = targets[target];
        const aim = aims[target++] ?? otherwise;
        if (!to || (!options.targets && to.index === observer)) continue;
        if (!aim && options.frequency) warnOnce(AIMED_AT_GROUND, 'DOUBTFUL_OPTION');
        const reading = batch.add({ sight, from, to, aim: aim ?? ON_THE_GROUND, snapDistance });
        if (reading || batch.isFull) return reading;
      }
      return undefined;
    };
    while (sight && target < targets.length) {
      await addLines();
      if (batch.isFull) yield (observer + target / targets.length) / starts.length;
    }
  }
  yield 1;
}

/** Yields each batch while the workers walk the next. */
async function* walkBatches(
  batch: LineBatch,
  observers: ObserverSet,
  options: LinesOfSightOptions,
): AsyncGenerator<WalkedLines, void> {
  let walked: WalkedLines | undefined;
  let progress = 0;
  for await (const done of fillBatches(batch, observers, options)) {
    let join = (): void => {};
    const joined = new Promise<void>((resolve) => (join = resolve));
    // A caller that dawdles, or never comes back, must not keep the job open.
    const timer = setTimeout(join, MAX_HANDOVER_MS);
    const next = batch.run(() => joined);
    next.catch(() => {});
    try {
      if (walked) yield walked;
    } finally {
      clearTimeout(timer);
      join();
      await Promise.allSettled([next]);
    }
    if (walked) options.onProgress?.(progress);
    [walked, progress] = [await next, done];
  }
  if (walked) yield walked;
  options.onProgress?.(1);
}

/**
 * The sight line from each observer to each target, observer by observer. They are made a batch at a time, as they are asked for.
 *
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * const observers = await readObservers('examples/towers.csv', { crs: terrain.crs });
 * for await (const line of linesOfSight(terrain, { observers, mastToMast: true, frequency: 915e6 }))
 *   console.log(line.observer, line.target, line.visible, line.fresnel.clear);
 */
export async function* linesOfSight(
  terrain: Grid | GridSource,
  options: LinesOfSightOptions,
): AsyncGenerator<PairedSightLine, void> {
  checkLineOptions(options, LINES_OF_SIGHT_OPTIONS);
  options = withOwnGround(terrain, options);
  const batch = await LineBatch.create(terrain, options);
  const observers = await ObserverSet.create(
    options.observers,
    batch.grid,
    options,
    'observer',
    options.ground ?? terrain,
  );
  let [pairs, visiblePairs, clearPairs] = [0, 0, 0];
  const describeSome = (walked: WalkedLines, first: number): PairedSightLine[] => {
    const lines: PairedSightLine[] = [];
    for (let index = first; index < Math.min(first + LINES_PER_PAUSE, walked.lines.length); index++, pairs++) {
      const line = batch.describe(walked, index);
      if (line.visible) visiblePairs++;
      if (line.visible && line.fresnel?.clear) clearPairs++;
      lines.push(line);
    }
    return lines;
  };
  for await (const walked of walkBatches(batch, observers, options)) {
    for (let first = 0; first < walked.lines.length; first += LINES_PER_PAUSE) {
      await yieldToEventLoop(options.signal);
      for (const line of describeSome(walked, first)) {
        throwIfAborted(options.signal);
        yield line;
      }
    }
  }
  batch.close();
  if (!options.onSummary) return;
  const assumed = assumptionsOf(await resolveMiddle(batch.grid, batch.grid.crs, options));
  options.onSummary({
    pairs,
    visiblePairs,
    ...(options.frequency && { clearPairs }),
    ...assumed,
    ...observers.snapFacts,
  });
}
