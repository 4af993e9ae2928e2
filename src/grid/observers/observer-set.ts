// A list of observers, placed on a grid. It keeps little for each, and names those that cannot stand there.
import { option, SightlineError } from '../../core/errors.js';
import { BURIED_REMEDY, isBuried } from '../../core/eye.js';
import { checkKnown, checkNumber, type Pair } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { formatCount } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { type PointPlacer, pointPlacer } from '../../crs/points.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { type SightOptions, sightOptionsOf, VIEWPOINT_OPTIONS } from '../options.js';
import { describeCircle, ENOUGH_COVER, formatShare, SHORT_REMEDY, shareOnGrid } from '../reach.js';
import type { Size } from '../row-cache/row-cache.js';
import { type Snapped, snapObserver } from '../snap.js';
import { warnOfBentSightLines } from '../terrain-checks.js';
import { type ElevationSampler, resolveViewpoint, type Viewpoint } from '../viewpoint.js';
import {
  entryOf,
  isEntry,
  isSetting,
  listObservers,
  type Observer,
  type Observers,
  withOwnOptions,
} from './entries.js';
import { levelSampler, type ObserverListOptions, progressStage } from './options.js';

/** Only with `snap`. */
export interface SnapFacts {
  /** How many were moved, and the longest move in metres. */
  snapped?: number;
  snapDistance?: number;
}

type Progress = (done: number) => void;

const MAX_NAMED = 20;
const SETTINGS = Object.keys(VIEWPOINT_OPTIONS);
const ENTRY_KEYS = ['observer', 'name', 'weight', 'options', 'where'];
/** What else a chosen site has, which may serve as an observer. */
const SITE_KEYS = ['candidate', 'snapDistance', 'visibleCells', 'gain', 'gainArea', 'coverage'];

/** Keeping a viewpoint grows the heap by some 3 KB, so the rest of a longer list are resolved again in their turn. */
const MAX_KEPT = 1024;
/** Placing a list shows in a job's progress once it is this long. */
const LONG_LIST = 10_000;

export class ObserverSet {
  /** The observers that reach the grid, by the top row of what they may see. */
  order = new Uint32Array(0);
  /** Each one's first row, and the one after its last. */
  readonly tops: Int32Array;
  readonly ends: Int32Array;
  /** Holds any one observer's window. */
  readonly largest: Size = { width: 1, height: 1 };
  /** The cells of all the windows together. */
  cells = 0;
  invalid = 0;
  /** Whether any eye is given as an elevation, and so may be under the ground. */
  hasElevations = false;
  /** Where `snap` put each observer. Empty without it. */
  readonly snapped: Snapped[] = [];
  /** The fraction of a job's progress that placing the list takes. */
  readonly progressUsed: number;
  /** Each one's column and row. */
  private readonly places: Int32Array;
  /** The viewpoints of the first `MAX_KEPT`, on level ground. */
  private readonly kept: Viewpoint[] = [];
  private readonly buried: Uint8Array;
  private readonly complaints: string[] = [];
  /** How many circles the terrain falls short of, and the one that it covers least. */
  private readonly short = { count: 0, fraction: 1, index: 0, circle: '' };
  private readonly shared: SightOptions;

  private constructor(
    private readonly list: readonly (Pair | Observer)[],
    readonly options: ObserverListOptions,
    private readonly noun: string,
    private readonly place: PointPlacer,
  ) {
    this.tops = new Int32Array(list.length);
    this.ends = new Int32Array(list.length);
    this.buried = new Uint8Array(list.length);
    this.places = new Int32Array(2 * list.length);
    this.progressUsed = options.snap !== undefined ? 0.2 : list.length > LONG_LIST ? 0.1 : 0;
    this.shared = sightOptionsOf(options);
  }

  /**
   * Places a list, without reading any height. `noun` is what messages call one of the list. `ground` is what they stand
   * on, which only `snap` needs. `onProgress` gets the job's progress, up to `progressUsed`.
   */
  static async create(
    given: Observers,
    grid: GridHeader & { crs?: Crs },
    options: ObserverListOptions,
    noun: ElevationSampler['role'] = 'observer',
    ground?: Grid | GridSource,
    onProgress?: Progress,
  ): Promise<ObserverSet> {
    const list = listObservers(`${noun}s`, given);
    const entries = list.map((entry) => (isEntry(entry) ? entryOf(entry) : entry));
    const points = entries.map((entry) => (isEntry(entry) ? entry.observer : entry));
    const observerSet = new ObserverSet(entries, options, noun, await pointPlacer(options, grid.crs, points));
    observerSet.warnOfStrayKeys(list);
    const { progressUsed } = observerSet;
    const snapEnd = options.snap === undefined ? 0 : 0.9 * progressUsed;
    if (options.snap !== undefined && ground)
      await observerSet.snap(ground, grid.crs, progressStage({ onProgress }, 0, snapEnd));
    const level = { ...levelSampler(grid, grid.crs), role: noun };
    const widest = await observerSet.findWindows(level, progressStage({ onProgress }, snapEnd, progressUsed));
    if (widest && options.onWarning) warnOfBentSightLines(widest, grid, grid.crs, options.onWarning);
    return observerSet;
  }

  get length(): number {
    return this.list.length;
  }

  /** True once the job is bound to fail, when all that is left to do is to find the other invalid observers. */
  get isDoomed(): boolean {
    return this.invalid > 0 && !this.options.skipInvalid;
  }

  entry(index: number): Observer {
    const entry = this.list[index];
    return isEntry(entry) ? entry : { observer: entry };
  }

  /** Its point on the grid, and its own settings: all that another machine needs to know of it. */
  placed(index: number): Pick<Observer, 'observer' | 'options'> {
    const { observer, options } = this.entry(index);
    return { observer: this.snapped[index]?.point ?? this.place(observer, `The ${this.noun}`), options };
  }

  /** Stands an observer on the ground. It gives nothing for one that is invalid, and notes it. */
  async resolve(index: number, sampler: ElevationSampler): Promise<Viewpoint | undefined> {
    const level = this.kept[index];
    const groundElevation = level ? await this.readGround(index, sampler) : Number.NaN;
    // Without ground it is resolved afresh, which either names the fault or accepts an eye given as an elevation.
    if (Number.isNaN(groundElevation)) return this.resolveAfresh(index, sampler);
    const eye = this.settingsFor(index).observerElevation ?? groundElevation + level.eye;
    this.buried[index] = Number(isBuried(eye, groundElevation));
    return { ...level, groundElevation, eye };
  }

  /** Notes an observer that stands on nodata, at the cost of reading one cell. */
  async checkGround(index: number, sampler: ElevationSampler): Promise<void> {
    if (Number.isNaN(await this.readGround(index, sampler))) await this.resolveAfresh(index, sampler);
  }

  private readGround(index: number, sampler: ElevationSampler): number | Promise<number> {
    const { width, height } = sampler.grid;
    const [column, row] = [this.places[2 * index], this.places[2 * index + 1]];
    return column >= 0 && column < width && row >= 0 && row < height ? sampler.elevationAt(column, row) : Number.NaN;
  }

  private settingsFor(index: number): SightOptions {
    const { options } = this.entry(index);
    return options ? withOwnOptions(this.shared, options) : this.shared;
  }

  private async resolveAfresh(index: number, sampler: ElevationSampler): Promise<Viewpoint | undefined> {
    const { weight } = this.entry(index);
    try {
      const { observer, options } = this.placed(index);
      if (weight !== undefined) checkNumber('weight', weight);
      if (options !== undefined) checkKnown(options, SETTINGS);
      const settings = this.settingsFor(index);
      const viewpoint = await resolveViewpoint(sampler, observer, settings);
      this.hasElevations ||= settings.observerElevation !== undefined;
      this.buried[index] = Number(isBuried(viewpoint.eye, viewpoint.groundElevation));
      return viewpoint;
    } catch (cause) {
      if (!(cause instanceof SightlineError)) throw cause;
      const message = `${this.nameOf(index)}: ${cause.message}`;
      if (cause.code !== 'INVALID_OBSERVER') throw new SightlineError(cause.code, message, { cause });
      if (this.invalid++ < MAX_NAMED) this.complaints.push(message);
      return undefined;
    }
  }

  /** Once every observer has been stood on the ground, refuses the job, or warns of those left out or under it. */
  reportInvalid(): void {
    const { invalid, complaints, length, noun, options } = this;
    if (!this.isDoomed) this.warnOfBuried();
    if (invalid === 0) return;
    const more = invalid > MAX_NAMED ? [`and ${formatCount(invalid - MAX_NAMED)} more`] : [];
    const list = [...complaints, ...more].map((line) => `\n  ${line}`).join('');
    const count = `${formatCount(invalid)} of ${formatCount(length)} ${noun}s ${invalid > 1 ? 'are' : 'is'}`;
    if (this.isDoomed || invalid === length) {
      const remedy = invalid < length ? `\nTo go on without, add ${option('skipInvalid')}.` : '';
      throw new SightlineError('INVALID_OBSERVER', `${count} off the grid or on nodata:${list}${remedy}`);
    }
    options.onWarning?.(`${count} left out:${list}`, 'DOUBTFUL_OBSERVER');
  }

  /** Warns of radii that pass the terrain's edge, for a job whose answer is the ground that each one sees. */
  warnOfShortTerrain(): void {
    const { count, fraction, index, circle } = this.short;
    if (count === 0 || this.isDoomed) return;
    const more = `${formatCount(count - 1)} more of the ${formatCount(this.length)} ${this.noun}s`;
    const others = count > 1 ? `, and falls short for ${more}` : '';
    const covered = `The terrain covers ${formatShare(fraction)} of ${circle}`;
    this.options.onWarning?.(`${this.nameOf(index)}: ${covered}${others}. ${SHORT_REMEDY}`, 'INCOMPLETE_COVERAGE');
  }

  /** How many were moved by `snap`, and the longest move. Nothing without that option. */
  get snapFacts(): SnapFacts {
    if (this.options.snap === undefined) return {};
    const snapDistance = this.snapped.reduce((most, { distance }) => Math.max(most, distance), 0);
    return { snapped: this.snapped.filter(({ distance }) => distance > 0).length, snapDistance };
  }

  private async snap(ground: Grid | GridSource, crs: Crs | undefined, onProgress: Progress): Promise<void> {
    const distance = checkNumber('snap', this.options.snap, 0);
    const points = new Map<number, Pair>();
    for (let index = 0; index < this.length; index++) {
      if (index % 256 === 0) await yieldToEventLoop(this.options.signal);
      try {
        points.set(index, this.placed(index).observer);
      } catch (error) {
        // `findWindows` meets it again, and names the observer.
        if (!(error instanceof SightlineError)) throw error;
      }
    }
    // Neighbours follow one another, so that a file's blocks are seldom decoded twice.
    for (const [turn, [index, point]] of [...points].sort(([, a], [, b]) => b[1] - a[1]).entries()) {
      onProgress(turn / points.size);
      this.snapped[index] = await snapObserver(ground, crs, point, distance, this.options.signal);
    }
  }

  private nameOf(index: number): string {
    const { name, where = `${this.noun} ${index + 1}` } = this.entry(index);
    return name ? `${where} (${JSON.stringify(name)})` : where;
  }

  /** A misspelt setting would change the result unseen, so this warns even without `onWarning`. */
  private warnOfStrayKeys(given: readonly (Pair | Observer)[]): void {
    const told = new Set<string>();
    for (const [index, entry] of given.entries()) {
      if (!isEntry(entry) || Object.keys(entry).every((key) => ENTRY_KEYS.includes(key))) continue;
      const { options } = this.entry(index);
      for (const [key, value] of Object.entries(entry)) {
        if (value === undefined || told.has(key) || ENTRY_KEYS.includes(key) || SITE_KEYS.includes(key)) continue;
        if (isSetting(key) && String(options?.[key]) === String(value)) continue;
        told.add(key);
        const why = isSetting(key)
          ? ', as its options take its place'
          : `. An entry may have ${[...ENTRY_KEYS, ...SETTINGS].join(', ')}`;
        warnAloud(this.options.onWarning)(`${this.nameOf(index)}: Its ${key} is ignored${why}.`, 'UNUSED_INPUT');
        if (told.size >= MAX_NAMED) return;
      }
    }
  }

  private warnOfBuried(): void {
    const first = this.buried.indexOf(1);
    if (first < 0) return;
    const others = this.buried.reduce((sum, flag) => sum + flag) - 1;
    const more = others > 0 ? `, as ${others > 1 ? 'are those' : 'is that'} of ${formatCount(others)} more` : '';
    const isOwn = this.entry(first).options?.observerElevation !== undefined;
    const remedy = isOwn ? 'For a height above the ground, name the column observer_height.' : BURIED_REMEDY;
    const cause = `${this.nameOf(first)}: The eye is under the ground${more}.`;
    this.options.onWarning?.(`${cause} ${remedy}`, 'DOUBTFUL_OBSERVER');
  }

  /** Finds each observer's window, and gives the viewpoint with the largest. */
  private async findWindows(sampler: ElevationSampler, onProgress: Progress): Promise<Viewpoint | undefined> {
    const { tops, ends, largest } = this;
    let [widest, most]: [Viewpoint | undefined, number] = [undefined, 0];
    for (let index = 0; index < this.length; index++) {
      if (index % 256 === 255) {
        onProgress(index / this.length);
        await yieldToEventLoop(this.options.signal);
      }
      const viewpoint = await this.resolveAfresh(index, sampler);
      if (!viewpoint) continue;
      if (index < MAX_KEPT) this.kept[index] = viewpoint;
      this.places.set([viewpoint.column, viewpoint.row], 2 * index);
      const { row, width, height } = viewpoint.window;
      [tops[index], ends[index]] = [row, row + height];
      [largest.width, largest.height] = [Math.max(largest.width, width), Math.max(largest.height, height)];
      this.cells += width * height;
      const fraction = shareOnGrid(viewpoint, sampler.grid, this.length > 1000 ? 24 : 360);
      if (fraction < ENOUGH_COVER) this.short.count++;
      if (fraction < this.short.fraction)
        Object.assign(this.short, { fraction, index, circle: describeCircle(viewpoint) });
      if (width * height > most) [widest, most] = [viewpoint, width * height];
    }
    // Level ground tells nothing of which eyes are buried.
    this.buried.fill(0);
    const reaching = Uint32Array.from(tops.keys()).filter((index) => ends[index] > 0);
    this.order = reaching.sort((a, b) => tops[a] - tops[b] || a - b);
    return widest;
  }
}
