// Gathers sight lines until their tiles fill the cache, has the threads walk them, and describes each.
import { SightlineError } from '../../core/errors.js';
import type { Pair } from '../../core/options/checks.js';
import { chooseThreads, sharedBuffer, shareOut } from '../../core/parallel/threads.js';
import { throwIfAborted, yieldToEventLoop } from '../../core/run.js';
import { formatCount, MB } from '../../core/units.js';
import { warningOnce } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { isOnEarth } from '../../crs/ground.js';
import type { PointMap } from '../../crs/projector.js';
import type { Grid, GridHeader, GridSource } from '../../raster/grid.js';
import { centreOf, type TerrainOptions } from '../observers/options.js';
import { memoryAllowed, tooLittleMemory } from '../sweep/budget.js';
import { checkTerrain, SEA_REMEDY } from '../terrain-checks.js';
import { type ElevationSampler, TOLERANCE, type Viewpoint } from '../viewpoint.js';
import { squaredDistance } from './crossings.js';
import { type FresnelClearance, searchBeside } from './fresnel.js';
import { Heights, HeightTiles, tileBytes, tilesPerLine } from './height-tiles.js';
import { Field, lineTask, type ZoneResult } from './line-task.js';
import { azimuthOf, DEGREES, isWithinLimits, type PairedSightLine } from './sight-line.js';

/** How high a target is. */
export type Aim = Pick<Viewpoint, 'targetHeight' | 'targetElevation'>;

/** An observer or a target. */
export interface LineEnd {
  /** Its place in its list. */
  index: number;
  cell: Pair;
  groundElevation: number;
  lonLat: Pair;
}

export interface Line {
  sight: Viewpoint;
  from: LineEnd;
  to: LineEnd;
  aim: Aim;
  snapDistance: number | undefined;
}

export interface WalkedLines {
  lines: Line[];
  records: Float64Array;
  zones: FresnelClearance[];
}

const LIGHT_SPEED = 299_792_458;
/** What decoding takes, and the tiles that wait to be collected. */
const READING_BYTES = 96 * MB;
/** A worker, with its copy of a batch of lines. */
const THREAD_BYTES = 48 * MB;
/** Work is counted in steps along lines. A step costs this much more where no chunk can be skipped, and for a radio link. */
const [CELL_MODEL_COST, RADIO_COST] = [4, 128];
/** An item takes under a millisecond, a thread is worth some tens of milliseconds, and a batch gives each a few hundred. */
const [ITEM_WORK, THREAD_WORK, BATCH_WORK] = [2 ** 15, 2 ** 19, 2 ** 25];
const BATCH_LINES = 2 ** 12;

/** Undefined where x and y have no known tie to the globe. */
async function loadLonLatMap(crs: Crs | undefined, { onWarning }: TerrainOptions): Promise<PointMap | undefined> {
  if (!crs?.geographic && !crs?.projection) return undefined;
  try {
    return (await (await import('../../crs/projector.js')).createProjector(crs)).toLonLat;
  } catch (error) {
    // A projection that cannot be computed still has lengths, and so sight lines.
    if (!(error instanceof SightlineError)) throw error;
    return void onWarning?.(`There is no true azimuth. ${error.message}`, 'DOUBTFUL_CRS');
  }
}

export class LineBatch {
  private lines: Line[] = [];
  private work = 0;
  /** Two sets take turns, so that one batch can be described while the next is walked. */
  private readonly records: Float64Array[] = [new Float64Array(0), new Float64Array(0)];
  /** How many lines so far lay over land, over nodata, and over the sea bed. */
  private readonly sea = [0, 0, 0];
  /** In metres; 0 for light. */
  readonly wavelength: number;

  private constructor(
    readonly grid: GridHeader & { crs?: Crs; seaLevel?: number },
    readonly surface: HeightTiles,
    private readonly ground: HeightTiles,
    private readonly threads: number,
    private readonly toLonLat: PointMap | undefined,
    private readonly options: TerrainOptions & { frequency?: number },
  ) {
    this.wavelength = options.frequency ? LIGHT_SPEED / options.frequency : 0;
  }

  static async create(terrain: Grid | GridSource, options: LineBatch['options']): Promise<LineBatch> {
    const { ground } = options;
    const { width, height, transform } = terrain ?? {};
    throwIfAborted(options.signal);
    const crs = await checkTerrain(terrain, ground);
    const { ceiling, used } = await memoryAllowed(options.memory);
    const layers = ground ? 2 : 1;
    const least = used + READING_BYTES + tilesPerLine(terrain) * layers * tileBytes();
    if (least > ceiling) throw tooLittleMemory(ceiling, least);
    // Give up to half of the spare memory to threads, and the rest to tiles.
    const threads = await chooseThreads(options.threads, 1 + (ceiling - least) / 2 / THREAD_BYTES);
    const bytes = (ceiling - used - READING_BYTES - (threads - 1) * THREAD_BYTES) / layers;
    const warn = warningOnce(options.onWarning);
    const surface = new HeightTiles(terrain, bytes, warn, threads);
    const bare = ground ? new HeightTiles(ground, bytes, warn) : surface;
    return new LineBatch(
      { width, height, transform, crs, seaLevel: terrain.seaLevel },
      surface,
      bare,
      threads,
      await loadLonLatMap(crs, options),
      options,
    );
  }

  /** A target, unlike an observer, cannot stand where the surface alone is nodata. */
  createSampler(role: 'observer' | 'target'): ElevationSampler {
    const { grid, surface, ground } = this;
    const elevationAt = async (column: number, row: number): Promise<number> => {
      const top = await surface.readHeight(column, row);
      const foot = ground === surface ? top : await ground.readHeight(column, row);
      return role === 'target' && Number.isNaN(top) ? NaN : foot;
    };
    return { grid, crs: grid.crs, elevationAt, role };
  }

  createEnd({ column, row, groundElevation }: Viewpoint, index = 0): LineEnd {
    const lonLat = this.toLonLat?.(...centreOf(this.grid, column, row)) ?? [0, 0];
    return { index, cell: [column, row], groundElevation, lonLat };
  }

  get isFull(): boolean {
    return !this.surface.hasRoom || this.lines.length >= BATCH_LINES || this.work >= this.threads * BATCH_WORK;
  }

  /** Gives a promise only if it has tiles to read. */
  add(line: Line): Promise<void> | undefined {
    const from = line.from.cell;
    const to = line.to.cell;
    const cost = this.wavelength ? RADIO_COST : line.sight.model === 'cell' ? CELL_MODEL_COST : 1;
    this.lines.push(line);
    this.work += cost * Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]), 64);
    return this.surface.fetchLine(from, to);
  }

  /**
   * Walks its lines, and is then empty. The result is valid until the call after the next. The calling thread joins the
   * workers only after `meanwhile`.
   */
  async run(meanwhile?: () => Promise<void>): Promise<WalkedLines> {
    const { lines, work, wavelength, surface } = this;
    const count = lines.length;
    [this.lines, this.work] = [[], 0];
    if (this.records.reverse()[0].length < count * Field.Count)
      this.records[0] = new Float64Array(sharedBuffer(8 * count * Field.Count));
    const [records] = this.records;
    const linesPerItem = Math.ceil((count * ITEM_WORK) / work);
    const ellipsoid = this.toLonLat && this.grid.crs?.ellipsoid;
    const viewpoints = this.writeRecords(lines, records);
    const job = {
      viewpoints,
      records,
      count,
      linesPerItem,
      surface: surface.index(),
      wavelength,
      flattening: ellipsoid && 1 - ellipsoid.semiMinor / ellipsoid.semiMajor,
    };
    const threads = await chooseThreads(this.threads, work / THREAD_WORK);
    const items = Math.ceil(count / linesPerItem) || 0;
    const zones: FresnelClearance[] = [];
    for (const zone of (
      await shareOut(lineTask, job, items, { threads, signal: this.options.signal, meanwhile })
    ).flat())
      zones.push(await this.finishZone(zone));
    surface.release();
    return { lines, records, zones };
  }

  /** Ends the job. */
  close(): void {
    this.warnOfSea();
    for (const tiles of new Set([this.surface, this.ground])) tiles.close();
  }

  /** Warns of the lines so far that may cross the sea, whose surface would block them. */
  private warnOfSea(): void {
    const { crs, seaLevel } = this.grid;
    const [lines, overNodata] = [this.sea[0] + this.sea[1] + this.sea[2], this.sea[1]];
    const overSeaBed = crs && isOnEarth(crs) ? this.sea[2] : 0;
    if (overNodata + overSeaBed === 0 || seaLevel !== undefined) return;
    const which = lines > 1 ? `${formatCount(overNodata + overSeaBed)} of the ${formatCount(lines)} lines` : 'the line';
    const under = [overNodata && 'nodata, which blocks nothing', overSeaBed && 'ground below sea level'].filter(
      Boolean,
    );
    const remedy = isOnEarth(crs) ? ` ${SEA_REMEDY}` : '';
    this.options.onWarning?.(`Much of ${which} lies over ${under.join(', or ')}.${remedy}`, 'INCOMPLETE_COVERAGE');
  }

  /** Gives the viewpoints that the records refer to. */
  private writeRecords(lines: readonly Line[], records: Float64Array): Viewpoint[] {
    const viewpoints: Viewpoint[] = [];
    let at = 0;
    for (const { sight, from, to, aim } of lines) {
      if (viewpoints[viewpoints.length - 1] !== sight) viewpoints.push(sight);
      records[at + Field.Viewpoint] = viewpoints.length - 1;
      records[at + Field.Ground] = to.groundElevation;
      records[at + Field.TargetHeight] =
        aim.targetElevation === undefined ? aim.targetHeight : aim.targetElevation - to.groundElevation;
      for (let axis = 0; axis < 2; axis++) {
        records[at + Field.Column + axis] = to.cell[axis];
        records[at + Field.FromLonLat + axis] = from.lonLat[axis];
        records[at + Field.ToLonLat + axis] = to.lonLat[axis];
      }
      at += Field.Count;
    }
    return viewpoints;
  }

  /** Searches the sides that a thread could not, reading their tiles. */
  private async finishZone({ fresnel, unsearched }: ZoneResult): Promise<FresnelClearance> {
    if (!unsearched) return fresnel;
    const search = searchBeside(unsearched, fresnel, this.grid);
    for (let step = search.next(); ; step = search.next(new Heights(this.surface.cached))) {
      if (step.done) return step.value;
      await yieldToEventLoop(this.options.signal);
      await this.surface.fetchBox(step.value);
    }
  }

  describe({ lines, records, zones }: WalkedLines, index: number): PairedSightLine {
    const { sight, from, to, aim, snapDistance } = lines[index];
    const at = index * Field.Count;
    const { grid } = this;
    const dx = to.cell[0] - sight.column;
    const dy = to.cell[1] - sight.row;
    const distance = Math.sqrt(squaredDistance(sight.metric, dx, dy));
    const azimuth = azimuthOf(sight.metric, dx, dy);
    const pitch = Math.atan2(records[at + Field.Rise], distance) * DEGREES;
    const withinLimits = isWithinLimits(sight, distance, azimuth, pitch);
    const blocker = at + Field.Obstruction;
    const obstruction =
      records[blocker] < Infinity
        ? {
            position: centreOf(grid, records[blocker + 1], records[blocker + 2]),
            distance: records[blocker] * distance,
            elevation: records[blocker + 3],
          }
        : null;
    this.sea[withinLimits ? records[at + Field.Sea] : 0]++;
    const line: PairedSightLine = {
      observer: from.index,
      target: to.index,
      visible: withinLimits && obstruction === null,
      withinLimits,
      from: centreOf(grid, sight.column, sight.row),
      to: centreOf(grid, to.cell[0], to.cell[1]),
      distance,
      azimuth,
      pitch,
      trueAzimuth: records[at + Field.TrueAzimuth] >= 0 ? records[at + Field.TrueAzimuth] : null,
      observerElevation: sight.eye,
      targetElevation: aim.targetElevation ?? to.groundElevation + aim.targetHeight,
      clearance: records[at + Field.Clearance] < Infinity ? records[at + Field.Clearance] : null,
      obstruction,
      targetHeightNeeded: records[at + Field.HeightNeeded] > TOLERANCE ? records[at + Field.HeightNeeded] : 0,
    };
    if (this.wavelength) line.fresnel = zones[index];
    if (snapDistance !== undefined) line.snapDistance = snapDistance;
    return line;
  }
}
