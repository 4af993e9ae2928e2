// The part of a batch of sight lines that threads share. Each line is a record of numbers in shared memory.
import type { Item } from '../../core/parallel/job.js';
import { defineTask } from '../../core/parallel/tasks.js';
import type { Crs } from '../../crs/crs.js';
import { SeaTally } from '../sea.js';
import type { Viewpoint } from '../viewpoint.js';
import { type FresnelClearance, judgeRatio, type Link, searchBeside } from './fresnel.js';
import { type CachedTiles, Heights } from './height-tiles.js';
import { Walk } from './walk.js';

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
  // Found, mostly by `Walk`.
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
  /** Given if the lines have true azimuths. */
  ellipsoid?: Crs['ellipsoid'];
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
function sampleSea(surface: Heights, walk: Walk, { column, row, eye }: Viewpoint, dx: number, dy: number): number {
  const steps = Math.max(Math.abs(dx), Math.abs(dy));
  const count = Math.min(SEA_SAMPLES, steps - 1);
  const heights: number[] = [];
  let isSubmerged = false;
  for (let i = 0.5; i < count; i++) {
    const along = (1 + Math.floor((i * (steps - 1)) / count)) / steps;
    const height = surface.at(column + Math.round(along * dx), row + Math.round(along * dy));
    const line = walk.elevationAt(along * walk.rise, along);
    isSubmerged ||= eye > 0 && height < line && line < 0;
    heights.push(height);
  }
  // Count shallow ground, which may be a polder, only if water there would block the line.
  const tally = new SeaTally();
  for (const height of heights) tally.add(height, isSubmerged ? 0 : undefined);
  return tally.isMuch(tally.nodata) ? 1 : tally.isMuch(tally.nodata + tally.seaBed) ? 2 : 0;
}

/** Searches the sides too, if the tiles that it takes are cached. */
function measureZone(surface: Heights, { ratio, ratioAlong, squared, slant }: Walk, link: Link): ZoneResult {
  const distance = Math.sqrt(squared);
  // The walk's clearance is vertical, and the zone is measured square to the line.
  const under =
    ratio < Infinity
      ? judgeRatio((ratio * distance) / slant, ratioAlong * distance, 0)
      : { ratio: null, distance: null, offset: null, clear: true };
  const search = searchBeside(link, under, surface.tiles);
  for (let boxes = 0, step = search.next(); ; step = search.next(surface)) {
    if (step.done) return { fresnel: step.value };
    if (++boxes > MAX_BOXES || !surface.has(step.value)) return { fresnel: under, unsearched: link };
  }
}

async function walkLines(job: LineJob): Promise<Item<ZoneResult[]>> {
  const { viewpoints, records, count, linesPerItem, wavelength, ellipsoid } = job;
  const surface = new Heights(job.surface);
  const walk = new Walk(surface, viewpoints[0], wavelength);
  const library = ellipsoid && (await import('geographiclib-geodesic')).default.Geodesic;
  const geodesic =
    ellipsoid && library && new library.Geodesic(ellipsoid.semiMajor, 1 - ellipsoid.semiMinor / ellipsoid.semiMajor);

  return (item: number): ZoneResult[] => {
    const zones: ZoneResult[] = [];
    for (let line = item * linesPerItem; line < Math.min((item + 1) * linesPerItem, count); line++) {
      const at = line * Field.Count;
      const sight = viewpoints[records[at + Field.Viewpoint]];
      const dx = (records[at + Field.Column] - sight.column) | 0;
      const dy = (records[at + Field.Row] - sight.row) | 0;
      walk.run(sight, dx, dy, records[at + Field.Ground], records[at + Field.TargetHeight]);
      records[at + Field.Rise] = walk.rise;
      records[at + Field.Clearance] = walk.clearance;
      records[at + Field.HeightNeeded] = walk.horizon - walk.foot;
      for (let i = 0; i < 4; i++) records[at + Field.Obstruction + i] = walk.obstruction[i];
      const mayCrossSea = job.surface.mayHoldSea || Number.isNaN(sight.groundElevation);
      records[at + Field.Sea] = mayCrossSea ? sampleSea(surface, walk, sight, dx, dy) : 0;
      const [from, to] = [at + Field.FromLonLat, at + Field.ToLonLat];
      const arc = geodesic?.Inverse(records[from + 1], records[from], records[to + 1], records[to], library?.AZIMUTH);
      records[at + Field.TrueAzimuth] = arc?.a12 ? ((arc.azi1 as number) + 360) % 360 : NaN;
      if (wavelength)
        zones.push(
          measureZone(surface, walk, { sight, cell: [sight.column + dx, sight.row + dy], rise: walk.rise, wavelength }),
        );
    }
    return zones;
  };
}

export const lineTask = defineTask('grid/line-of-sight/line-task', 'lines', walkLines);
