// Warns where much of a view lies over nodata or the sea bed, as the sea's own surface then hides nothing. It looks at a
// thousand or so of the heights that the sweep has already loaded, so it reads nothing more.
import type { WarningHandler } from '../core/warnings.js';
import type { Crs } from '../crs/crs.js';
import { isOnEarth } from '../crs/ground.js';
import { formatShare, isInReach } from './reach.js';
import { heightsOf } from './row-cache/row-cache.js';
import { SeaTally } from './sea.js';
import { BandFeed } from './sweep/band-feed.js';
import type { Rows } from './sweep/band-task.js';
import type { Scene } from './sweep/scene.js';
import { SEA_REMEDY } from './terrain-checks.js';

/** Nodata may be sea only if some ground in view is under this many metres. */
const COAST = 100;
const SAMPLES = 1024;
const MAX_VIEWS = 64;

export class SeaCheck {
  private readonly counts = new SeaTally();
  private lowest = Infinity;
  private hasRadius = false;
  private readonly every: number;
  private readonly side: number;

  /** Of many `views`, a few evenly spread are looked at. */
  constructor(
    private readonly grid: { crs?: Crs; seaLevel?: number },
    private readonly views = 1,
  ) {
    this.every = Math.ceil(views / MAX_VIEWS);
    this.side = Math.max(8, Math.ceil(Math.sqrt(SAMPLES / views)));
  }

  /** Looks at the part of a view that lies in some held rows of the terrain. `isLand` vouches for rows that are not held. */
  add(scene: Pick<Scene, 'scratch' | 'stores' | 'viewpoint'>, rows: Rows, turn = 0, isLand?: Uint8Array): void {
    if (turn % this.every !== 0) return;
    const { viewpoint, stores } = scene;
    const { window } = viewpoint;
    const { counts } = this;
    const spread = (first: number, cells: number): number[] => {
      const length = Math.min(cells, this.side);
      return Array.from({ length }, (_, i) => first + Math.floor(((i + 0.5) * cells) / length));
    };
    const columns = spread(window.column, window.width);
    this.hasRadius ||= viewpoint.radius < Infinity;
    if (viewpoint.groundElevation < this.lowest && !isLand?.[viewpoint.row]) this.lowest = viewpoint.groundElevation;
    for (const row of spread(window.row, window.height)) {
      if (row < rows[0] || row >= rows[1]) continue;
      const heights = isLand?.[row] ? undefined : heightsOf(scene, stores[0], row - stores[0].window.row);
      for (const column of columns) {
        if (!isInReach(viewpoint, column - viewpoint.column, row - viewpoint.row)) continue;
        const height = heights?.[column - stores[0].window.column] ?? Infinity;
        counts.add(height);
        if (height < this.lowest) this.lowest = height;
      }
    }
  }

  warn(onWarning: WarningHandler | undefined): void {
    const { crs, seaLevel } = this.grid;
    if (seaLevel !== undefined) return;
    const { all, nodata, seaBed } = this.counts;
    const about = (count: number): string =>
      `About ${formatShare(count / all)} of the ${this.views > 1 ? 'views lie' : 'view lies'} over`;
    const isCoast = crs !== undefined && isOnEarth(crs) && this.lowest < COAST;
    if (isCoast && this.counts.isMuch(nodata + seaBed)) {
      const kinds = [nodata > 0 && 'nodata', seaBed > 0 && 'ground below sea level'].filter(Boolean).join(' or ');
      onWarning?.(
        `${about(nodata + seaBed)} ${kinds}, where no water's surface hides anything. ${SEA_REMEDY}`,
        'INCOMPLETE_COVERAGE',
      );
    } else if (crs && this.hasRadius && this.counts.isMuch(nodata)) {
      onWarning?.(
        `${about(nodata)} nodata, which is not analysed and hides nothing. Is a tile missing?`,
        'INCOMPLETE_COVERAGE',
      );
    }
  }
}

/** A feed that shows each band, while it is held, to a `SeaCheck`. */
export class CheckedFeed extends BandFeed {
  sea?: SeaCheck;
  turn = 0;

  override async run(...args: Parameters<BandFeed['run']>): Promise<number[]> {
    const lists = await super.run(...args);
    const [first, end] = args[0].prepared;
    const { row } = this.scene.stores[0].window;
    this.sea?.add(this.scene, [row + first, row + end], this.turn);
    return lists;
  }
}
