// The likely mistakes in a scene or in where its observer stands.
import { SightlineError } from '../core/errors.js';
import { warnIfLonLat } from '../core/geometry/geojson.js';
import type { Pair } from '../core/options/checks.js';
import { formatPoint } from '../core/units.js';
import type { Crs } from '../crs/crs.js';
import { groundFrame } from '../crs/ground.js';
import { suggestPointFix } from '../crs/points.js';
import type { IsovistOptions } from './options.js';
import type { PreparedScene } from './scene.js';

/** An observer further from a scene than this many times its size is taken for a mistake. */
const MAX_DISTANCE = 100;

/** Testing every ring is slow, so it is done only for a caller who listens. */
export function warnOfScene(scene: PreparedScene, { algorithm = 'auto', onWarning }: IsovistOptions): void {
  if (scene.hasUnstatedUnit) warnIfLonLat(scene.bounds, onWarning);
  scene.hasUnstatedUnit = false;
  const faults = onWarning && algorithm === 'auto' ? scene.faults().filter(Boolean) : [];
  const which =
    faults.length > 1
      ? `${faults.length} rings are not valid, and are taken as walls. The first`
      : 'A ring is not valid, and is taken as walls';
  if (faults.length > 0) onWarning?.(`${which}: ${faults[0]}.`, 'REPAIRED_INPUT');
}

/** Warns of an observer outside the scene's bounds, or refuses one that is far from them. */
export async function checkDistance(
  scene: PreparedScene,
  crs: Crs | undefined,
  [x, y]: Pair,
  options: IsovistOptions,
): Promise<void> {
  const { radius, refuseFar, onWarning } = options;
  const [west, south, east, north] = scene.bounds;
  const [dx, dy] = [Math.max(west - x, x - east, 0), Math.max(south - y, y - north, 0)];
  if (Math.max(dx, dy) <= scene.walls.rounding || !(onWarning || refuseFar)) return;
  const bounds = `${formatPoint([west, south])} to ${formatPoint([east, north])}`;
  const { xScale, yScale } = await groundFrame(crs, (west + east) / 2, (south + north) / 2);
  const isFar = Math.hypot(dx, dy) > MAX_DISTANCE * Math.hypot(east - west, north - south);
  if (isFar && Math.hypot(dx * xScale, dy * yScale) > (radius ?? 0)) {
    const hint = suggestPointFix([x, y], scene.bounds, crs) ?? 'Move it nearer.';
    const message = `The observer ${formatPoint([x, y])} is far from the scene, which spans ${bounds}. ${hint}`;
    if (refuseFar) throw new SightlineError('INVALID_OBSERVER', message);
    onWarning?.(message, 'DOUBTFUL_OBSERVER');
  } else if (radius === undefined) {
    onWarning?.(
      `An observer is outside the scene's bounds, ${bounds}, so they are stretched to reach it.`,
      'DOUBTFUL_OBSERVER',
    );
  }
}
