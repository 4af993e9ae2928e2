// Whether one point sees another: one line with its profile, or every pair.

import { SightlineError } from '../../core/errors.js';
import { EYE_HEIGHT, warnIfBuried } from '../../core/eye.js';
import { checkKnown, checkNumber, invalidOption, type Pair } from '../../core/options/checks.js';
import type { PointInput } from '../../core/options/types.js';
import { chooseThreads, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import { MB } from '../../core/units.js';
import { warningOnce } from '../../core/warnings.js';
import { type Compass, createCompass } from '../../crs/ground.js';
import { POINT_OPTIONS, type PointOptions, pointPlacer } from '../../crs/points.js';
import type { Grid, GridSource } from '../../raster/grid.js';
import {
  entryOf,
  OBSERVER_SET_OPTIONS,
  ObserverSet,
  type ObserverSetOptions,
  type Observers,
} from '../observers/observer-set.js';
import {
  type Assumptions,
  assumptionsOf,
  headerOf,
  TERRAIN_OPTIONS,
  type TerrainOptions,
} from '../observers/options.js';
import type { SightOptions } from '../options.js';
import type { RowCache } from '../row-cache/row-cache.js';
import { snapObserver } from '../snap.js';
import { memoryAllowed, tooLittleMemory } from '../sweep/budget.js';
import { checkTerrain, warnOfBentSightLines } from '../terrain-checks.js';
import { type ElevationSampler, resolveViewpoint, type Viewpoint } from '../viewpoint.js';
import { searchBeside } from './fresnel.js';
import { Heights, HeightTiles, TILE_BYTES, tilesPerLine } from './height-tiles.js';
import { type Aim, type Line, type LineJob, landscapeOf, lineTask } from './line-task.js';
import { type JudgedLine, judgeLine, type ProfilePoint, type SightLine } from './sight-line.js';
import { GROUND_ANTENNA_WARNING, SeaCrossings } from './warnings.js';

interface RadioOptions {
  /** In hertz. Adds the clearance of the first Fresnel zone. */
  frequency?: number;
  /** Each target stands as high as it would as an observer: at its own `observerHeight` or `observerElevation`, or the job's. */
  mastToMast?: boolean;
}

export interface LineOfSightOptions extends TerrainOptions, PointOptions, RadioOptions {
  /** In the grid's coordinates. The line runs between the centres of the cells that hold them. */
  from: PointInput;
  to: PointInput;
  /** Moves the observer to the highest cell within this distance, the nearest of equals. */
  snap?: number;
}

/** What to draw, from the observer to the target, in true elevations: on a curved Earth the sight line sags. */
export interface SightProfile {
  distance: Float64Array;
  /** What blocks the view. NaN over a void. */
  ground: Float64Array;
  sightLine: Float64Array;
  /** Only with a `frequency`. */
  fresnelRadius?: Float64Array;
}

export interface LineOfSight extends SightLine, Assumptions {
  profile: SightProfile;
}

export interface LinesOfSightOptions extends ObserverSetOptions, PointOptions, RadioOptions {
  observers: Observers;
  /** Default: the other observers. A target's own `targetHeight` or `targetElevation` overrides the observer's. */
  targets?: Observers;
}

export interface PairedSightLine extends SightLine {
  /** Places in the two lists. */
  observer: number;
  target: number;
}

const LINE_OPTIONS = ['frequency', 'mastToMast', 'snap', ...POINT_OPTIONS, ...TERRAIN_OPTIONS];
const LIGHT_SPEED = 299_792_458;
/** What decoding takes, and the tiles that wait to be collected. */
const READING_BYTES = 96 * MB;
/** A worker, with its copy of a batch of lines. */
const THREAD_BYTES = 48 * MB;
/** A thread is worth having for this many columns and rows crossed, which take some tens of milliseconds. */
const CROSSINGS_PER_THREAD = 2 ** 18;
/** A batch ends at this many lines, or at this many crossings for each thread. */
const [BATCH_LINES, BATCH_CROSSINGS] = [4096, 2 ** 21];

interface Land {
  grid: RowCache['grid'];
  surface: HeightTiles;
  ground: HeightTiles;
  wavelength: number;
  compass: Compass | undefined;
  sea: SeaCrossings;
  /** The most that there is memory for. */
  threads: number;
}

async function landOf(terrain: Grid | GridSource, options: TerrainOptions & RadioOptions): Promise<Land> {
  const { ground, frequency } = options;
  throwIfAborted(options.signal);
  if (frequency !== undefined && checkNumber('frequency', frequency) <= 0)
    throw invalidOption('frequency', 'above 0', frequency);
  if (options.mastToMast && (options.targetHeight ?? options.targetElevation) !== undefined)
    throw new SightlineError('INVALID_OPTION', 'Give mastToMast or a height for the targets, not both.');
  const grid = headerOf(terrain, await checkTerrain(terrain, ground));
  const { ceiling, used } = await memoryAllowed(options.memory);
  const tileBytes = (ground ? 2 : 1) * TILE_BYTES;
  const least = used + READING_BYTES + tilesPerLine(terrain) * tileBytes;
  if (least > ceiling) throw tooLittleMemory(ceiling, least);
  const warn = warningOnce(options.onWarning);
  // Half of what is to spare may go to threads, and the rest to tiles.
  const threads = await chooseThreads(options.threads, 1 + (ceiling - least) / 2 / THREAD_BYTES);
  const bytes = (ceiling - used - READING_BYTES - (threads - 1) * THREAD_BYTES) / (ground ? 2 : 1);
  const surface = new HeightTiles(terrain, bytes, warn);
  const wavelength = frequency ? LIGHT_SPEED / frequency : 0;
  // A projection that is not known still has lengths, and so sight lines.
  const compass = await createCompass(grid.crs).catch((error: unknown) => {
    if (!(error instanceof SightlineError)) throw error;
    return void warn(`There is no true azimuth. ${error.message}`);
  });
  const bare = ground ? new HeightTiles(ground, bytes, warn) : surface;
  return { grid, surface, ground: bare, wavelength, compass, sea: new SeaCrossings(grid.crs), threads };
}

/** How high some settings put a target, if they do. */
function readAim({ targetHeight, targetElevation }: SightOptions = {}): Aim | undefined {
  if (targetElevation === undefined)
    return targetHeight === undefined
      ? undefined
      : { targetHeight: checkNumber('targetHeight', targetHeight), targetElevation };
  if (targetHeight !== undefined)
    throw new SightlineError('INVALID_OPTION', 'Give a target a height or an elevation, not both.');
  return { targetHeight: 0, targetElevation: checkNumber('targetElevation', targetElevation) };
}

/** The same for a target at the height of the eye. */
const readMast = ({ observerHeight, observerElevation }: SightOptions = {}): Aim | undefined =>
  readAim({ targetHeight: observerHeight, targetElevation: observerElevation });

const DEFAULT_MAST: Aim = { targetHeight: EYE_HEIGHT, targetElevation: undefined };
const ON_THE_GROUND: Aim = { targetHeight: 0, targetElevation: undefined };

/** Adds what the threads leave out. It may read other tiles in place of the line's. */
async function completeLine(
  land: Land,
  { sight, cell }: Line,
  judged: JudgedLine,
  signal?: AbortSignal,
): Promise<SightLine> {
  const { line, rise } = judged;
  land.sea.add(judged);
  line.trueAzimuth = land.compass?.azimuth(line.from, line.to) ?? null;
  line.fresnel &&= await searchBeside(
    { sight, cell, rise, wavelength: land.wavelength },
    line.fresnel,
    land.surface,
    signal,
  );
  return line;
}

/** A target, unlike an observer, cannot stand where the surface alone is a void. */
function samplerFor({ grid, surface, ground }: Land, role: 'observer' | 'target'): ElevationSampler {
  const elevationAt = async (...cell: [number, number]): Promise<number> => {
    for (const heights of [surface, ground]) await heights.fetchLine(cell, cell);
    const [top, foot] = [surface, ground].map(({ held }) => new Heights(held).at(...cell));
    return role === 'target' && Number.isNaN(top) ? Number.NaN : foot;
  };
  return { grid, crs: grid.crs, elevationAt, role };
}

async function fetchLine(land: Land, { column, row }: Viewpoint, cell: Pair): Promise<void> {
  if (land.ground !== land.surface) await land.ground.fetchLine(cell, cell);
  await land.surface.fetchLine([column, row], cell);
}

function heldOf({ grid: { width, height, transform }, surface, ground, wavelength }: Land): LineJob['land'] {
  return { grid: { width, height, transform }, surface: surface.held, ground: ground.held, wavelength };
}

/** Whether one point can be seen from another, with the profile between them. It always agrees with `viewshed`. */
export async function lineOfSight(terrain: Grid | GridSource, options: LineOfSightOptions): Promise<LineOfSight> {
  checkKnown(options, ['from', 'to', ...LINE_OPTIONS]);
  const { snap, mastToMast, signal, onWarning } = options;
  const land = await landOf(terrain, options);
  const { grid } = land;
  const place = await pointPlacer(options, grid.crs, [options.from, options.to]);
  const from = place(options.from, 'from');
  const snapped =
    snap === undefined ? undefined : await snapObserver(options.ground ?? terrain, grid.crs, from, snap, signal);
  const sight = await resolveViewpoint(samplerFor(land, 'observer'), snapped?.point ?? from, options);
  if (mastToMast) Object.assign(sight, readMast(options) ?? DEFAULT_MAST);
  else if (options.frequency && !readAim(options)) onWarning?.(GROUND_ANTENNA_WARNING);
  const { column, row } = await resolveViewpoint(samplerFor(land, 'target'), place(options.to, 'to'), {
    radius: 0,
  });
  if (options.observerElevation !== undefined) warnIfBuried(sight.eye, sight.groundElevation, options.onWarning);
  const points: ProfilePoint[] = [];
  await fetchLine(land, sight, [column, row]);
  const landscape = landscapeOf(heldOf(land));
  const { surface } = landscape;
  const judged = judgeLine(landscape, sight, [column, row], points);
  points.unshift([0, surface.at(sight.column, sight.row), sight.eye, 0]);
  points.push([judged.line.distance, surface.at(column, row), judged.line.targetElevation, 0]);
  const line = await completeLine(land, { sight, cell: [column, row] }, judged, signal);
  if (snapped) line.snapDistance = snapped.distance;
  land.sea.warn(onWarning);
  const window = { column, row, width: 1, height: 1 };
  if (options.onWarning)
    warnOfBentSightLines({ ...sight, window, radius: Infinity }, grid, grid.crs, options.onWarning);

  points.sort((a, b) => a[0] - b[0]);
  const [distance, ground, sightLine, radii] = [0, 1, 2, 3].map((i) => Float64Array.from(points, (point) => point[i]));
  const profile = { distance, ground, sightLine, ...(line.fresnel && { fresnelRadius: radii }) };
  return { ...line, ...assumptionsOf(sight), profile };
}

/** Each one's cell, or nothing for one that is left out. */
async function cellsOf(observerSet: ObserverSet, sampler: ElevationSampler): Promise<(Pair | undefined)[]> {
  const cells = new Array<Pair | undefined>(observerSet.length);
  for (const index of observerSet.order) {
    const sight = await observerSet.sightOf(index, sampler);
    cells[index] = sight && [sight.column, sight.row];
  }
  observerSet.settle();
  return cells;
}

/** Lines whose heights are all held at once, for the threads to share. */
class Batch {
  private lines: (Line & Pick<PairedSightLine, 'observer' | 'target' | 'snapDistance'>)[] = [];
  private crossings = 0;

  constructor(private readonly land: Land) {}

  get isFull(): boolean {
    const { surface, ground, threads } = this.land;
    const hasRoom = surface.hasRoom && ground.hasRoom;
    return !hasRoom || this.lines.length >= BATCH_LINES || this.crossings >= threads * BATCH_CROSSINGS;
  }

  async add(line: Batch['lines'][number]): Promise<void> {
    const { sight, cell } = line;
    await fetchLine(this.land, sight, cell);
    this.lines.push(line);
    this.crossings += Math.abs(cell[0] - sight.column) + Math.abs(cell[1] - sight.row);
  }

  /** Judges its lines, and is then empty. */
  async *drain(signal: AbortSignal | undefined): AsyncGenerator<PairedSightLine, void> {
    const { land, lines } = this;
    const threads = await chooseThreads(land.threads, this.crossings / CROSSINGS_PER_THREAD);
    const judged = await shareOut(lineTask, { land: heldOf(land), lines }, lines.length, { threads, signal });
    [this.lines, this.crossings] = [[], 0];
    for (const [i, line] of lines.entries()) {
      const { observer, target, snapDistance } = line;
      await yieldToEventLoop(signal);
      const completed = await completeLine(land, line, judged[i], signal);
      yield { observer, target, ...completed, ...(snapDistance !== undefined && { snapDistance }) };
    }
    for (const tiles of [land.surface, land.ground]) tiles.release();
  }
}

/** The sight line from each observer to each target, observer by observer. They are made a batch at a time, as they are asked for. */
export async function* linesOfSight(
  terrain: Grid | GridSource,
  options: LinesOfSightOptions,
): AsyncGenerator<PairedSightLine, void> {
  checkKnown(options, ['observers', 'targets', ...LINE_OPTIONS, ...OBSERVER_SET_OPTIONS]);
  const { lonlat, latlon, mastToMast, skipInvalid, signal, onWarning, onProgress } = options;
  const land = await landOf(terrain, options);
  const sampler = samplerFor(land, 'observer');
  const observers = await ObserverSet.create(
    options.observers,
    land.grid,
    options,
    'observer',
    options.ground ?? terrain,
  );
  if (!options.targets && observers.length < 2) {
    throw new SightlineError('INVALID_OPTION', 'One observer makes no pair. List another, or give --targets.');
  }
  const standing = await cellsOf(observers, sampler);
  const list = options.targets ?? options.observers;
  if (!Array.isArray(list)) throw invalidOption('targets', 'a list', list);
  const entries = list.map(entryOf);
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
  const cells = await cellsOf(await ObserverSet.create(bare, land.grid, placing, 'target'), samplerFor(land, 'target'));
  const aims = entries.map(({ options: own }) =>
    mastToMast ? (readMast(own) ?? readMast(options) ?? DEFAULT_MAST) : readAim(own),
  );
  const warnOnce = warningOnce(onWarning);

  const batch = new Batch(land);
  for (let observer = 0; observer < observers.length; observer++) {
    const sight = standing[observer] && (await observers.sightOf(observer, sampler));
    const own = observers.entry(observer).options ?? {};
    // An aircraft's altitude is its own, and not that of whatever it looks at.
    const isAltitude =
      own.targetElevation !== undefined && (!options.targets || own.targetElevation === own.observerElevation);
    const otherwise = (isAltitude ? undefined : readAim(own)) ?? readAim(options);
    const snapDistance = observers.snapped[observer]?.distance;
    for (let target = 0; sight && target < cells.length; target++) {
      const [cell, aim = otherwise] = [cells[target], aims[target]];
      if (!cell || (!options.targets && target === observer)) continue;
      if (!aim && options.frequency) warnOnce(GROUND_ANTENNA_WARNING);
      await batch.add({ observer, target, sight, cell, aim: aim ?? ON_THE_GROUND, snapDistance });
      if (!batch.isFull) continue;
      yield* batch.drain(signal);
      onProgress?.((observer + target / cells.length) / observers.length);
    }
  }
  yield* batch.drain(signal);
  land.sea.warn(onWarning);
  onProgress?.(1);
}
