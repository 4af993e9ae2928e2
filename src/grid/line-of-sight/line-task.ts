// The part of a batch of sight lines that threads share. Each line is a record of numbers in shared memory.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import { PAGE_BYTES } from '../../core/wasm.js';
import { SeaTally } from '../sea.js';
import type { Viewpoint } from '../viewpoint.js';
import { squaredDistance } from './crossings.js';
import { type FresnelClearance, judgeRatio, type Link, searchBeside } from './fresnel.js';
import { type CachedTiles, Heights, loadKernel } from './height-tiles.js';
import { loadAzimuthSolver, solveShortAzimuth } from './true-azimuth.js';

/** The places in a line's record. */
export enum Field {
  // Given: the viewpoint's number, the target's cell, ground and height, and the longitude and latitude of both ends.
  Viewpoint,
  Column,
  Row,
  Ground,
  TargetHeight,
  FromLonLat,
  ToLonLat = FromLonLat + 2,
  // Found: the target's height above the eye after curvature, and then as the kernel's `walk` describes them.
  Rise = ToLonLat + 2,
  Clearance,
  HeightNeeded,
  Obstruction,
  /** NaN if there is none. */
  TrueAzimuth = Obstruction + 4,
  /** From `sampleSea`. */
  Sea,
  Count,
}

export interface LineJob {
  viewpoints: Viewpoint[];
  records: Float64Array;
  count: number;
  linesPerItem: number;
  surface: CachedTiles;
  /** In metres; 0 for light. */
  wavelength: number;
  /** The ellipsoid's, if the lines have true azimuths. */
  flattening?: number;
}

/** A radio link's clearance. With `unsearched`, that is only of the ground under it, and the sides are still to search. */
export interface ZoneResult {
  fresnel: FresnelClearance;
  unsearched?: Link;
}

const SEA_SAMPLES = 32;
/** A longer search of a link's sides is left to the calling thread, which can pause. */
const MAX_BOXES = 512;

/** Gives 1 if much of a line is over nodata, 2 if it is over that or the sea bed, and otherwise 0. */
function sampleSea(surface: Heights, sight: Viewpoint, dx: number, dy: number, rise: number): number {
  const { column, row, eye } = sight;
  const sag = sight.drop * squaredDistance(sight.metric, dx, dy);
  const steps = Math.max(Math.abs(dx), Math.abs(dy));
  const count = Math.min(SEA_SAMPLES, steps - 1);
  const heights: number[] = [];
  let isSubmerged = false;
  for (let i = 0.5; i < count; i++) {
    const along = (1 + Math.floor((i * (steps - 1)) / count)) / steps;
    const height = surface.at(column + Math.round(along * dx), row + Math.round(along * dy));
    const line = eye + along * (rise + sag * along);
    isSubmerged ||= eye > 0 && height < line && line < 0;
    heights.push(height);
  }
  // Count shallow ground, which may be a polder, only if water there would block the line.
  const tally = new SeaTally();
  for (const height of heights) tally.add(height, isSubmerged ? 0 : undefined);
  return tally.isMuch(tally.nodata) ? 1 : tally.isMuch(tally.nodata + tally.seaBed) ? 2 : 0;
}

/** Searches the sides too, if the tiles that it takes are cached. */
function measureZone(surface: Heights, link: Link, distance: number, ratio: number, along: number): ZoneResult {
  // The walk's clearance is vertical, and the zone is measured square to the line.
  const under =
    ratio < Infinity
      ? judgeRatio((ratio * distance) / Math.hypot(distance, link.rise), along * distance, 0)
      : { ratio: null, distance: null, offset: null, clear: true };
  const search = searchBeside(link, under, surface.tiles);
  for (let boxes = 0, step = search.next(); ; step = search.next(surface)) {
    if (step.done) return { fresnel: step.value };
    if (++boxes > MAX_BOXES || !surface.has(step.value)) return { fresnel: under, unsearched: link };
  }
}

function walkLines(job: LineJob, thread: number): Item<ZoneResult[]> {
  const { viewpoints, records, count, linesPerItem, wavelength, flattening } = job;
  const surface = new Heights(job.surface);
  const { setViewpoint, walk } = loadKernel(job.surface);
  const scratch = (1 + thread) * PAGE_BYTES;
  const found = new Float64Array(job.surface.memory.buffer, scratch, 8);
  let current: Viewpoint | undefined;
  let solver: ReturnType<typeof loadAzimuthSolver> | undefined;

  return (item) => {
    const zones: ZoneResult[] = [];
    const unsolved: number[] = [];
    for (let line = item * linesPerItem; line < Math.min((item + 1) * linesPerItem, count); line++) {
      const at = line * Field.Count;
      const sight = viewpoints[records[at + Field.Viewpoint]];
      const { column, row, eye, drop, metric } = sight;
      if (sight !== current) setViewpoint(column, row, eye, drop, Number(sight.model === 'cell'), ...metric);
      current = sight;
      const dx = (records[at + Field.Column] - column) | 0;
      const dy = (records[at + Field.Row] - row) | 0;
      const squared = squaredDistance(metric, dx, dy);
      const foot = records[at + Field.Ground] - drop * squared - eye;
      const rise = foot + records[at + Field.TargetHeight];
      walk(
        scratch,
        dx,
        dy,
        foot,
        records[at + Field.TargetHeight],
        wavelength && wavelength * Math.hypot(Math.sqrt(squared), rise),
      );
      records[at + Field.Rise] = rise;
      records[at + Field.Clearance] = found[0];
      records[at + Field.HeightNeeded] = found[1] - foot;
      for (let i = 0; i < 4; i++) records[at + Field.Obstruction + i] = found[2 + i];
      const mayCrossSea = job.surface.mayHoldSea || Number.isNaN(sight.groundElevation);
      records[at + Field.Sea] = mayCrossSea ? sampleSea(surface, sight, dx, dy, rise) : 0;
      const azimuth = flattening === undefined ? NaN : solveShortAzimuth(flattening, records, at + Field.FromLonLat);
      records[at + Field.TrueAzimuth] = azimuth;
      if (flattening !== undefined && Number.isNaN(azimuth) && squared > 0) unsolved.push(at);
      if (!wavelength) continue;
      const link: Link = { sight, cell: [column + dx, row + dy], rise, wavelength };
      zones.push(measureZone(surface, link, Math.sqrt(squared), found[6], found[7]));
    }
    if (unsolved.length === 0) return zones;
    solver ??= loadAzimuthSolver(flattening as number);
    return solver.then((solve) => {
      for (const at of unsolved) records[at + Field.TrueAzimuth] = solve(records, at + Field.FromLonLat);
      return zones;
    });
  };
}

export const lineTask = defineTask('grid/line-of-sight/line-task', 'lines', walkLines);
