// The places where slices from an observer meet the ground, and how many cells each stands for. Every cell within the
// limits is given to the nearest station of the nearest direction, so an open plain is counted exactly.
import type { Pair } from '../../core/options/checks.js';
import { TOLERANCE, type Viewpoint } from '../viewpoint.js';
import { forEachCrossing, squaredDistance } from './crossings.js';
import { azimuthOf, isInSector, turnInSector } from './sight-line.js';

export interface Station {
  /** Columns and rows from the observer to the two centres that it lies between. */
  near: Pair;
  far: Pair;
  share: number;
  distance: number;
  weight: number;
}

/** A slice is aimed at a centre at least this many cells away, which sets its direction closely enough. */
const AIM = 1024;

function sliceToward(sight: Viewpoint, degrees: number, reach: Pair): Station[] {
  const { metric, radius } = sight;
  const [right, up] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  const area = metric[0] * metric[3] - metric[1] * metric[2];
  const step = [(metric[3] * right - metric[2] * up) / area, (metric[0] * up - metric[1] * right) / area];
  const scale = Math.max(AIM, reach[0] + 2, reach[1] + 2) / Math.max(Math.abs(step[0]), Math.abs(step[1]));
  const end: Pair = [Math.round(step[0] * scale), Math.round(step[1] * scale)];
  const length = Math.sqrt(squaredDistance(metric, ...end));
  const stations: Station[] = [];
  forEachCrossing(sight, end, (along, dx, dy, nextDx, nextDy, share) => {
    const isInReach = Math.abs(nextDx) <= reach[0] + 1 && Math.abs(nextDy) <= reach[1] + 1;
    if (!isInReach || (along * length > radius && stations.length > 0)) return;
    stations.push({ near: [dx, dy], far: [nextDx, nextDy], share, distance: along * length, weight: 0 });
  });
  return stations.sort((a, b) => a.distance - b.distance);
}

function nearestTo(stations: Station[], distance: number): Station {
  let [low, high] = [0, stations.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (stations[middle].distance + stations[middle + 1].distance < 2 * distance) low = middle + 1;
    else high = middle;
  }
  return stations[low];
}

/** The stations of each direction, nearest first. They lie within one cell more than `reach` columns and rows. */
export function stationsOf(sight: Viewpoint, directions: number, reach: Pair): Station[][] {
  const { metric, radius, innerRadius } = sight;
  const [start, span] = sight.azimuth;
  const slices = Array.from({ length: directions }, (_, i) =>
    sliceToward(sight, start + (span * (i + 0.5)) / directions, reach),
  );
  for (let dy = -reach[1]; dy <= reach[1]; dy++) {
    for (let dx = -reach[0]; dx <= reach[0]; dx++) {
      const distance = Math.sqrt(squaredDistance(metric, dx, dy));
      const azimuth = azimuthOf(metric, dx, dy);
      if (distance === 0 || distance > radius + TOLERANCE || distance < innerRadius - TOLERANCE) continue;
      if (!isInSector(sight, azimuth)) continue;
      const direction = Math.min(Math.floor((directions * turnInSector(sight, azimuth)) / (span || 1)), directions - 1);
      nearestTo(slices[direction], distance).weight++;
    }
  }
  return slices.map((stations) => stations.slice(0, stations.findLastIndex(({ weight }) => weight > 0) + 1));
}
