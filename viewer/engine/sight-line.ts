// The sight line from the chosen observer to the pointer.

import { type LineOfSight, lineOfSight } from 'sightline';
import { pickOptions, VIEWPOINT_OPTIONS } from 'sightline/options';
import { format } from 'sightline/render';
import type { Query, SightLine } from '../shared/messages.js';
import type { Point } from '../shared/plan.js';
import { metres } from '../shared/words.js';
import type { Grids } from './dataset.js';

function describeLine({ visible, distance, obstruction, clearance, targetHeightNeeded }: LineOfSight): string {
  const away = `${format.length(distance)} away`;
  if (visible)
    return `Visible, ${away}${clearance === null ? '' : `, with ${metres(Math.max(clearance, 0))} of clearance`}.`;
  if (!obstruction) return `Outside the limits, ${away}.`;
  const needed = `It would show at ${metres(targetHeightNeeded)} above the ground.`;
  return `Hidden by the ground at ${format.length(obstruction.distance)} of ${format.length(distance)}. ${needed}`;
}

/** There is none to the observer's own cell. */
export async function traceLine(
  { terrain, ground }: Grids,
  { observers, settings }: Query,
  to: Point,
): Promise<SightLine | undefined> {
  const options = pickOptions(settings, VIEWPOINT_OPTIONS);
  const found = await lineOfSight(terrain, { ...options, ground, from: observers[0], to });
  const { distance, obstruction, profile, observerElevation: eye, targetElevation: target } = found;
  if (distance === 0) return undefined;
  // The chart keeps the line straight, and lets the Earth bulge under it.
  const heights = profile.ground.map((height, i) => {
    return height - profile.sightLine[i] + eye + ((target - eye) * profile.distance[i]) / distance;
  });
  return {
    distances: profile.distance,
    heights,
    eye,
    target,
    obstruction: obstruction ?? undefined,
    caption: describeLine(found),
  };
}
