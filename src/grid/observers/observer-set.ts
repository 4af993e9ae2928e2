// A list of observers, placed on a grid. It keeps a few numbers for each, and names those that cannot stand there.
import { SightlineError } from '../../core/errors.js';
import { BURIED_REMEDY, isBuried } from '../../core/eye.js';
import { checkKnown, checkNumber, invalidOption, type Pair } from '../../core/options/checks.js';
import { yieldToEventLoop } from '../../core/run.js';
import { formatCount } from '../../core/units.js';
import { warnAloud } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { POINT_OPTIONS, type PointPlacer, pointPlacer } from '../../crs/points.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { SIGHT_OPTIONS, type SightOptions, sightOptionsOf } from '../options.js';
import { describeCircle, ENOUGH_COVER, formatShare, SHORT_REMEDY, shareOnGrid } from '../reach.js';
import { type Snapped, snapObserver } from '../snap.js';
import { warnOfBentSightLines } from '../terrain-checks.js';
import { type ElevationSampler, resolveViewpoint, type Viewpoint } from '../viewpoint.js';
import { levelSampler, type ObserverListOptions } from './options.js';

/** Its own settings take the place of the job's. */
export interface Observer extends SightOptions {
  /** In the grid's coordinates. The observer stands at the centre of the cell that holds this point. */
  observer: Pair;
  name?: string;
  /** What it adds to each cell that it sees, in a cumulative viewshed. Default 1. */
  weight?: number;
  /** Its settings may also be given here, and these come first. */
  options?: SightOptions;
  /** Its place for messages, such as `masts.csv: Line 3`. */
  where?: string;
}

export type Observers = readonly (Pair | Observer)[];

export type ObserverSetOptions = ObserverListOptions;

export const OBSERVER_SET_OPTIONS = [...POINT_OPTIONS, 'skipInvalid', 'snap'] as const;

/** Only with `snap`. */
export interface SnapFacts {
  /** How many were moved, and the longest move in metres. */
  snapped?: number;
  snapDistance?: number;
}

export interface Size {
  width: number;
  height: number;
}

const MAX_NAMED = 20;
const ENTRY_KEYS = ['observer', 'name', 'weight', 'options', 'where'];
/** What else a chosen site has, which may serve as an observer. */
const SITE_KEYS = ['candidate', 'snapDistance', 'visibleCells', 'gain', 'gainArea', 'coverage'];

/** A job's options with an observer's in their place. Its eye and its target replace the job's, however they are given. */
export function withOwnOptions(shared: SightOptions, own: SightOptions = {}): SightOptions {
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  const setsEye = 'observerHeight' in given || 'observerElevation' in given;
  const setsTarget = 'targetHeight' in given || 'targetElevation' in given;
  return {
    ...shared,
    ...(setsEye && { observerHeight: undefined, observerElevation: undefined }),
    ...(setsTarget && { targetHeight: undefined, targetElevation: undefined }),
    ...given,
  };
}

const isEntry = (entry: Observers[number]): entry is Observer =>
  typeof entry === 'object' && entry !== null && 'observer' in entry;
const SETTINGS: ReadonlySet<string> = new Set(SIGHT_OPTIONS);
const isSetting = (key: string): key is keyof SightOptions => SETTINGS.has(key);

/** An entry of a list, with all its settings in `options`. */
export function entryOf(entry: Observers[number]): Observer {
  if (!isEntry(entry)) return { observer: entry };
  if (!Object.keys(entry).some(isSetting)) return entry;
  const rest = Object.fromEntries(Object.entries(entry).filter(([key]) => !isSetting(key)));
  return { ...rest, observer: entry.observer, options: withOwnOptions(sightOptionsOf(entry), entry.options) };
}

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
  private readonly buried: Uint8Array;
  private readonly complaints: string[] = [];
  /** How many circles the terrain falls short of, and the one that it covers least. */
  private readonly short: { count: number; share: number; index: number; sight?: Viewpoint } = {
    count: 0,
    share: 1,
    index: 0,
  };
  private readonly shared: SightOptions;

  private constructor(
    private readonly list: Observers,
    private readonly options: ObserverSetOptions,
    private readonly noun: string,
    private readonly place: PointPlacer,
  ) {
    this.tops = new Int32Array(list.length);
    this.ends = new Int32Array(list.length);
    this.buried = new Uint8Array(list.length);
    this.shared = sightOptionsOf(options);
  }

  /** `noun` is what messages call one of the list. `ground` is what they stand on, which only `snap` needs. */
  static async create(
    list: Observers,
    grid: GridHeader & { crs?: Crs },
    options: ObserverSetOptions,
    noun: ElevationSampler['role'] = 'observer',
    ground?: Grid | GridSource,
    onSnapProgress?: (done: number) => void,
  ): Promise<ObserverSet> {
    if (!Array.isArray(list) || list.length === 0) throw invalidOption(`${noun}s`, 'a list of at least one', list);
    const entries = list.map((entry) => (isEntry(entry) ? entryOf(entry) : entry));
    const points = entries.map((entry) => (isEntry(entry) ? entry.observer : entry));
    const observerSet = new ObserverSet(entries, options, noun, await pointPlacer(options, grid.crs, points));
    observerSet.warnOfStrayKeys(list);
    if (options.snap !== undefined && ground) await observerSet.snap(ground, grid.crs, options.snap, onSnapProgress);
    const widest = await observerSet.survey({ ...levelSampler(grid, grid.crs), role: noun });
    if (widest && options.onWarning) warnOfBentSightLines(widest, grid, grid.crs, options.onWarning);
    return observerSet;
  }

  get length(): number {
    return this.list.length;
  }

  get skipsInvalid(): boolean {
    return Boolean(this.options.skipInvalid);
  }

  /** True once the job is bound to fail, when all that is left to do is to find the other invalid observers. */
  get isDoomed(): boolean {
    return this.invalid > 0 && !this.skipsInvalid;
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

  /** Gives nothing for an observer that is invalid, and notes it. */
  async sightOf(index: number, sampler: ElevationSampler): Promise<Viewpoint | undefined> {
    const { weight } = this.entry(index);
    try {
      const { observer, options } = this.placed(index);
      if (weight !== undefined) checkNumber('weight', weight);
      if (options !== undefined) checkKnown(options, SIGHT_OPTIONS);
      const settings = options ? withOwnOptions(this.shared, options) : this.shared;
      const sight = await resolveViewpoint(sampler, observer, settings);
      this.hasElevations ||= settings.observerElevation !== undefined;
      this.buried[index] = Number(isBuried(sight.eye, sight.groundElevation));
      return sight;
    } catch (cause) {
      if (!(cause instanceof SightlineError)) throw cause;
      const message = `${this.nameOf(index)}: ${cause.message}`;
      if (cause.code !== 'INVALID_OBSERVER') throw new SightlineError(cause.code, message, { cause });
      if (this.invalid++ < MAX_NAMED) this.complaints.push(message);
      return undefined;
    }
  }

  /** Once every observer has been stood on the ground, refuses the job, or warns of those left out or under it. */
  settle(): void {
    const { invalid, complaints, length, noun, options } = this;
    if (!this.isDoomed) this.warnOfBuried();
    if (invalid === 0) return;
    const more = invalid > MAX_NAMED ? [`and ${formatCount(invalid - MAX_NAMED)} more`] : [];
    const list = [...complaints, ...more].map((line) => `\n  ${line}`).join('');
    const count = `${formatCount(invalid)} of ${formatCount(length)} ${noun}s ${invalid > 1 ? 'are' : 'is'}`;
    if (this.isDoomed || invalid === length) {
      const remedy = invalid < length ? '\nTo go on without, add --skip-invalid.' : '';
      throw new SightlineError('INVALID_OBSERVER', `${count} off the grid or on a void:${list}${remedy}`);
    }
    options.onWarning?.(`${count} left out:${list}`);
  }

  /** For a job whose answer is the ground that each one sees. */
  warnOfShortTerrain(): void {
    const { count, share, index, sight } = this.short;
    if (!sight || count === 0 || this.isDoomed) return;
    const others =
      count > 1
        ? `, and falls short for ${formatCount(count - 1)} more of the ${formatCount(this.length)} ${this.noun}s`
        : '';
    const covered = `The terrain covers ${formatShare(share)} of ${describeCircle(sight)}`;
    this.options.onWarning?.(`${this.nameOf(index)}: ${covered}${others}. ${SHORT_REMEDY}`);
  }

  /** How many were moved by `snap`, and the longest move. Nothing without that option. */
  get snapFacts(): SnapFacts {
    if (this.options.snap === undefined) return {};
    const snapDistance = this.snapped.reduce((most, { distance }) => Math.max(most, distance), 0);
    return { snapped: this.snapped.filter(({ distance }) => distance > 0).length, snapDistance };
  }

  private async snap(
    ground: Grid | GridSource,
    crs: Crs | undefined,
    distance: number,
    onProgress?: (done: number) => void,
  ): Promise<void> {
    checkNumber('snap', distance, 0);
    const points = new Map<number, Pair>();
    for (let index = 0; index < this.length; index++) {
      if (index % 256 === 0) await yieldToEventLoop(this.options.signal);
      try {
        points.set(index, this.placed(index).observer);
      } catch (error) {
        // The survey meets it again, and names the observer.
        if (!(error instanceof SightlineError)) throw error;
      }
    }
    // Neighbours follow one another, so that a file's blocks are seldom decoded twice.
    for (const [turn, [index, point]] of [...points].sort(([, a], [, b]) => b[1] - a[1]).entries()) {
      onProgress?.(turn / points.size);
      this.snapped[index] = await snapObserver(ground, crs, point, distance, this.options.signal);
    }
  }

  private nameOf(index: number): string {
    const { name, where = `${this.noun} ${index + 1}` } = this.entry(index);
    return name ? `${where} (${JSON.stringify(name)})` : where;
  }

  /** A misspelt setting would change the result unseen, so this warns even without `onWarning`. */
  private warnOfStrayKeys(given: Observers): void {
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
          : `. An entry may have ${[...ENTRY_KEYS, ...SIGHT_OPTIONS].join(', ')}`;
        warnAloud(this.options.onWarning)(`${this.nameOf(index)}: Its ${key} is ignored${why}.`);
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
    this.options.onWarning?.(`${this.nameOf(first)}: The eye is under the ground${more}. ${remedy}`);
  }

  /** Finds each observer's window, and gives the sight with the largest. */
  private async survey(sampler: ElevationSampler): Promise<Viewpoint | undefined> {
    const { tops, ends, largest } = this;
    let [widest, most]: [Viewpoint | undefined, number] = [undefined, 0];
    for (let index = 0; index < this.length; index++) {
      if (index % 256 === 0) await yieldToEventLoop(this.options.signal);
      const sight = await this.sightOf(index, sampler);
      if (!sight) continue;
      const { row, width, height } = sight.window;
      [tops[index], ends[index]] = [row, row + height];
      [largest.width, largest.height] = [Math.max(largest.width, width), Math.max(largest.height, height)];
      this.cells += width * height;
      const share = shareOnGrid(sight, sampler.grid, this.length > 1000 ? 24 : 360);
      if (share < ENOUGH_COVER) this.short.count++;
      if (share < this.short.share) Object.assign(this.short, { share, index, sight });
      if (width * height > most) [widest, most] = [sight, width * height];
    }
    // This footing has no heights.
    this.buried.fill(0);
    const reaching = Uint32Array.from(tops.keys()).filter((index) => ends[index] > 0);
    this.order = reaching.sort((a, b) => tops[a] - tops[b] || a - b);
    return widest;
  }
}
