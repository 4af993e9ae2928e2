// Whether one point sees another: one line with its profile, or every pair.
import { SightlineError } from '../../core/errors.js';
import { checkKnown, checkNumber, checkPair, invalidOption, type Pair } from '../../core/options.js';
import { breathe, throwIfAborted, warningOnce } from '../../core/run.js';
import { MB } from '../../core/units.js';
import { pointPlacer } from '../../crs/points.js';
import type { Grid, GridSource } from '../grid.js';
import { type Footing, resolveSight, type Sight } from '../sight.js';
import { memoryAllowed, tooLittleMemory } from '../sweep/budget.js';
import { checkTerrain, warnOfBentSightLines } from '../terrain-checks.js';
import { HeightTiles, TILE_BYTES, tilesPerLine } from './height-tiles.js';
import type { Hold } from './hold.js';
import { type Assumptions, assumptionsOf, headerOf, TERRAIN_OPTIONS, type TerrainOptions } from './options.js';
import { entryOf, type Observers, ROSTER_OPTIONS, Roster, type RosterOptions } from './roster.js';
import { judgeLine, type Landscape, type ProfilePoint, type SightLine } from './sight-line.js';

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

async function landscapeOf(
  terrain: Grid | GridSource,
  options: TerrainOptions & RadioOptions,
): Promise<Landscape & Pick<Hold, 'grid'>> {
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
  const mostTiles = Math.floor((ceiling - used - READING_BYTES) / tileBytes);
  const surface = new HeightTiles(terrain, mostTiles, warn);
  const wavelength = frequency ? LIGHT_SPEED / frequency : 0;
  return { grid, surface, ground: ground ? new HeightTiles(ground, mostTiles, warn) : surface, wavelength };
}

/** A target, unlike an observer, cannot stand where the surface alone is a void. */
function footingIn({ grid, surface, ground }: Landscape & Pick<Hold, 'grid'>, role: 'observer' | 'target'): Footing {
  const elevationAt = async (...cell: [number, number]): Promise<number> => {
    for (const heights of [surface, ground]) await heights.fetchLine(cell, cell);
    return role === 'target' && Number.isNaN(surface.at(...cell)) ? Number.NaN : ground.at(...cell);
  };
  return { grid, crs: grid.crs, elevationAt, role };
}

async function follow(land: Landscape, sight: Sight, target: Pair, profile?: ProfilePoint[]): Promise<SightLine> {
  if (land.ground !== land.surface) await land.ground.fetchLine(target, target);
  await land.surface.fetchLine([sight.column, sight.row], target);
  return judgeLine(land, sight, target, profile);
}

/** Whether one point can be seen from another, with the profile between them. It always agrees with `viewshed`. */
export async function lineOfSight(terrain: Grid | GridSource, options: LineOfSightOptions): Promise<LineOfSight> {
  checkKnown(options, ['from', 'to', 'lonlat', 'frequency', ...TERRAIN_OPTIONS]);
  const land = await landscapeOf(terrain, options);
  const { grid, surface } = land;
  const place = await pointPlacer(options, grid.crs);
  const sight = await resolveSight(footingIn(land, 'observer'), place(checkPair('from', options.from)), options);
  const { column, row } = await resolveSight(footingIn(land, 'target'), place(checkPair('to', options.to)), {
    radius: 0,
  });
  const points: ProfilePoint[] = [];
  const line = await follow(land, sight, [column, row], points);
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

/** The sight line from each observer to each target, observer by observer. Lines are made as they are asked for. */
export async function* linesOfSight(
  terrain: Grid | GridSource,
  options: LinesOfSightOptions,
): AsyncGenerator<PairedSightLine, void> {
  checkKnown(options, ['observers', 'targets', 'frequency', ...TERRAIN_OPTIONS, ...ROSTER_OPTIONS]);
  const { lonlat, skipInvalid, signal, onWarning, onProgress } = options;
  const land = await landscapeOf(terrain, options);
  const footing = footingIn(land, 'observer');
  const observers = await Roster.create(options.observers, land.grid, options);
  if (!options.targets && observers.length < 2) {
    throw new SightlineError('INVALID_OPTION', 'One observer makes no pair. List another, or give --targets.');
  }
  const standing = await cellsOf(observers, footing);
  const list = options.targets ?? options.observers;
  if (!Array.isArray(list)) throw invalidOption('targets', 'a list', list);
  const entries = list.map(entryOf);
  const bare = entries.map((entry) => ({ ...entry, options: undefined }));
  const targets = await Roster.create(bare, land.grid, { lonlat, skipInvalid, signal, onWarning, radius: 0 }, 'target');
  const cells = await cellsOf(targets, footingIn(land, 'target'));
  const heights = entries.map(({ options: own }) =>
    own?.targetHeight === undefined ? undefined : checkNumber('targetHeight', own.targetHeight),
  );

  for (let observer = 0; observer < observers.length; observer++) {
    const sight = standing[observer] && (await observers.sightOf(observer, footing));
    for (let target = 0; sight && target < cells.length; target++) {
      const cell = cells[target];
      if (!cell || (!options.targets && target === observer)) continue;
      const targetHeight = heights[target] ?? sight.targetHeight;
      const line = await follow(land, targetHeight === sight.targetHeight ? sight : { ...sight, targetHeight }, cell);
      onProgress?.((observer + target / cells.length) / observers.length);
      await breathe(signal);
      yield { observer, target, ...line };
    }
  }
  onProgress?.(1);
}
