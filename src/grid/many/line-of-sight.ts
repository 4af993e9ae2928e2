// Whether one point sees another: one line with its profile, or every pair.

import { SightlineError } from '../../core/errors.js';
import { warnIfBuried } from '../../core/eye.js';
import { checkKnown, checkNumber, invalidOption, type Pair } from '../../core/options.js';
import { breathe, throwIfAborted, warningOnce } from '../../core/run.js';
import { chooseThreads, shareOut } from '../../core/threads.js';
import { MB } from '../../core/units.js';
import { pointPlacer } from '../../crs/points.js';
import type { Grid, GridSource } from '../grid.js';
import { type Footing, resolveSight, type Sight } from '../sight.js';
import { memoryAllowed, tooLittleMemory } from '../sweep/budget.js';
import { checkTerrain, warnOfBentSightLines } from '../terrain-checks.js';
import { Heights, HeightTiles, TILE_BYTES, tilesPerLine } from './height-tiles.js';
import type { Hold } from './hold.js';
import { type Line, type LineJob, landscapeOf, lineTask } from './line-task.js';
import { type Assumptions, assumptionsOf, headerOf, TERRAIN_OPTIONS, type TerrainOptions } from './options.js';
import { entryOf, type Observers, ROSTER_OPTIONS, Roster, type RosterOptions } from './roster.js';
import { judgeLine, type ProfilePoint, type SightLine } from './sight-line.js';

interface RadioOptions {
  /** In hertz. Adds the clearance of the first Fresnel zone. */
  frequency?: number;
}

export interface LineOfSightOptions extends TerrainOptions, RadioOptions {
  /** In the grid's coordinates. The line runs between the centres of the cells that hold them. */
  from: Pair;
  to: Pair;
  /** They are WGS 84 longitude and latitude. */
  lonlat?: boolean;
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

export interface LinesOfSightOptions extends RosterOptions, RadioOptions {
  observers: Observers;
  /** Default: the other observers. Of a target's own settings only `targetHeight` counts, before the observer's. */
  targets?: Observers;
}

export interface PairedSightLine extends SightLine {
  /** Places in the two lists. */
  observer: number;
  target: number;
}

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
  grid: Hold['grid'];
  surface: HeightTiles;
  ground: HeightTiles;
  wavelength: number;
  /** The most that there is memory for. */
  threads: number;
}

async function landOf(terrain: Grid | GridSource, options: TerrainOptions & RadioOptions): Promise<Land> {
  const { ground, frequency } = options;
  throwIfAborted(options.signal);
  if (frequency !== undefined && checkNumber('frequency', frequency) <= 0)
    throw invalidOption('frequency', 'above 0', frequency);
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
  return { grid, surface, ground: ground ? new HeightTiles(ground, bytes, warn) : surface, wavelength, threads };
}

/** A target, unlike an observer, cannot stand where the surface alone is a void. */
function footingIn({ grid, surface, ground }: Land, role: 'observer' | 'target'): Footing {
  const elevationAt = async (...cell: [number, number]): Promise<number> => {
    for (const heights of [surface, ground]) await heights.fetchLine(cell, cell);
    const [top, foot] = [surface, ground].map(({ held }) => new Heights(held).at(...cell));
    return role === 'target' && Number.isNaN(top) ? Number.NaN : foot;
  };
  return { grid, crs: grid.crs, elevationAt, role };
}

async function fetchLine(land: Land, { column, row }: Sight, cell: Pair): Promise<void> {
  if (land.ground !== land.surface) await land.ground.fetchLine(cell, cell);
  await land.surface.fetchLine([column, row], cell);
}

function heldOf({ grid: { width, height, transform }, surface, ground, wavelength }: Land): LineJob['land'] {
  return { grid: { width, height, transform }, surface: surface.held, ground: ground.held, wavelength };
}

/** Whether one point can be seen from another, with the profile between them. It always agrees with `viewshed`. */
export async function lineOfSight(terrain: Grid | GridSource, options: LineOfSightOptions): Promise<LineOfSight> {
  checkKnown(options, ['from', 'to', 'lonlat', 'frequency', ...TERRAIN_OPTIONS]);
  const land = await landOf(terrain, options);
  const { grid } = land;
  const place = await pointPlacer(options, grid.crs, [options.from, options.to]);
  const sight = await resolveSight(footingIn(land, 'observer'), place(options.from, 'from'), options);
  const { column, row } = await resolveSight(footingIn(land, 'target'), place(options.to, 'to'), {
    radius: 0,
  });
  if (options.observerElevation !== undefined) warnIfBuried(sight.eye, sight.groundElevation, options.onWarning);
  const points: ProfilePoint[] = [];
  await fetchLine(land, sight, [column, row]);
  const landscape = landscapeOf(heldOf(land));
  const { surface } = landscape;
  const line = judgeLine(landscape, sight, [column, row], points);
  const window = { column, row, width: 1, height: 1 };
  if (options.onWarning)
    warnOfBentSightLines({ ...sight, window, radius: Infinity }, grid, grid.crs, options.onWarning);

  points.unshift([0, surface.at(sight.column, sight.row), sight.eye, 0]);
  points.push([line.distance, surface.at(column, row), line.targetElevation, 0]);
  points.sort((a, b) => a[0] - b[0]);
  const [distance, ground, sightLine, radii] = [0, 1, 2, 3].map((i) => Float64Array.from(points, (point) => point[i]));
  const profile = { distance, ground, sightLine, ...(line.fresnel && { fresnelRadius: radii }) };
  return { ...line, ...assumptionsOf(sight), profile };
}

/** Each one's cell, or nothing for one that is left out. */
async function cellsOf(roster: Roster, footing: Footing): Promise<(Pair | undefined)[]> {
  const cells = new Array<Pair | undefined>(roster.length);
  for (const index of roster.order) {
    const sight = await roster.sightOf(index, footing);
    cells[index] = sight && [sight.column, sight.row];
  }
  roster.settle();
  return cells;
}

/** Lines whose heights are all held at once, for the threads to share. */
class Batch {
  private lines: (Line & Pick<PairedSightLine, 'observer' | 'target'>)[] = [];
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
    for (const tiles of [land.surface, land.ground]) tiles.release();
    for (const [i, { observer, target }] of lines.entries()) {
      await breathe(signal);
      yield { observer, target, ...judged[i] };
    }
  }
}

/** The sight line from each observer to each target, observer by observer. They are made a batch at a time, as they are asked for. */
export async function* linesOfSight(
  terrain: Grid | GridSource,
  options: LinesOfSightOptions,
): AsyncGenerator<PairedSightLine, void> {
  checkKnown(options, ['observers', 'targets', 'frequency', ...TERRAIN_OPTIONS, ...ROSTER_OPTIONS]);
  const { lonlat, skipInvalid, signal, onWarning, onProgress } = options;
  const land = await landOf(terrain, options);
  const footing = footingIn(land, 'observer');
  const observers = await Roster.create(options.observers, land.grid, options);
  if (!options.targets && observers.length < 2) {
    throw new SightlineError('INVALID_OPTION', 'One observer makes no pair. List another, or give --targets.');
  }
  const standing = await cellsOf(observers, footing);
  const list = options.targets ?? options.observers;
  if (!Array.isArray(list)) throw invalidOption('targets', 'a list', list);
  const entries = list.map(entryOf);
  // Observers that serve as targets have had their other fields checked.
  const bare = entries.map(({ observer, name, where, ...rest }) => ({
    ...(options.targets && rest),
    observer,
    name,
    where,
    options: undefined,
  }));
  const targets = await Roster.create(bare, land.grid, { lonlat, skipInvalid, signal, onWarning, radius: 0 }, 'target');
  const cells = await cellsOf(targets, footingIn(land, 'target'));
  const heights = entries.map(({ options: own }) =>
    own?.targetHeight === undefined ? undefined : checkNumber('targetHeight', own.targetHeight),
  );

  const batch = new Batch(land);
  for (let observer = 0; observer < observers.length; observer++) {
    const sight = standing[observer] && (await observers.sightOf(observer, footing));
    for (let target = 0; sight && target < cells.length; target++) {
      const cell = cells[target];
      if (!cell || (!options.targets && target === observer)) continue;
      await batch.add({ observer, target, sight, cell, targetHeight: heights[target] });
      if (!batch.isFull) continue;
      yield* batch.drain(signal);
      onProgress?.((observer + target / cells.length) / observers.length);
    }
  }
  yield* batch.drain(signal);
  onProgress?.(1);
}
