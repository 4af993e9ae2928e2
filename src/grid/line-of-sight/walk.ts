// Walks one sight line over the ground. The definitions are the viewshed's, so the two agree.
//
// The line is cut into chunks, and a chunk is walked only if its ceiling could change the answer:
//
//     E . . . . . . . . . . . . . . . . . T      ___  a chunk's ceiling
//              ___/^\___                         Here the crest's chunk sets the clearance and the horizon,
//     ___  ___/         \___  ___  ___           and the lower ones can beat neither.
//
// A crossing's height lies between those of two cells of its chunk's box, so it is at most their blocks' peak. Curvature
// lowers it by `drop` times an interpolated squared distance, which by convexity is at least that of the chunk's start.
// The ceiling adds a slack far above any rounding error, so a chunk that ties is walked.
import { TOLERANCE, type Viewpoint } from '../viewpoint.js';
import { type CrossingVisitor, crossGridlines, forEachCrossing, squaredDistance } from './crossings.js';
import { CHUNK, type Heights } from './height-tiles.js';

/** One point of a line's profile, in true elevations. The ground is NaN over nodata. */
export type ProfilePoint = [distance: number, ground: number, sightLine: number, fresnelRadius: number];

const RELATIVE_SLACK = 1e-9;

/** Heights are measured from the eye, after curvature has lowered them. `along` runs from 0 at the eye to 1 at the target. */
export class Walk {
  // Fields that start as fractions are stored unboxed.
  /** The squared and the slant length of the line, and the heights of the target's foot and top. */
  squared = 0.5;
  slant = 0.5;
  foot = 0.5;
  rise = 0.5;
  private targetHeight = 0.5;
  /** The least height of the line above the ground, and the height at the target of the steepest ray to the ground. */
  clearance = 0.5;
  horizon = 0.5;
  /** The least clearance over the Fresnel zone's radius, and where it is. */
  ratio = 0.5;
  ratioAlong = 0.5;
  /** The nearest ground that hides the target: its `along`, which is ∞ if there is none, column, row and elevation. */
  readonly obstruction = new Float64Array(4);
  /** For each chunk, the least clearance and the greatest horizon that it could give. */
  private bounds = new Float64Array(0);

  /** `wavelength` is in metres, and 0 for light. A `profile` is filled with the points between the ends. */
  constructor(
    private readonly surface: Heights,
    private sight: Viewpoint,
    private readonly wavelength: number,
    private readonly profile?: ProfilePoint[],
  ) {}

  /** Walks to a target `targetHeight` above ground of elevation `base`, `dx` columns and `dy` rows away. */
  run(sight: Viewpoint, dx: number, dy: number, base: number, targetHeight: number): void {
    this.sight = sight;
    this.squared = squaredDistance(sight.metric, dx, dy);
    this.foot = base - sight.drop * this.squared - sight.eye;
    this.targetHeight = targetHeight;
    this.rise = this.foot + targetHeight;
    this.slant = this.wavelength && Math.hypot(Math.sqrt(this.squared), this.rise);
    this.clearance = this.ratio = this.obstruction[0] = Infinity;
    this.horizon = -Infinity;
    if (sight.model === 'cell' || sight.drop < 0 || this.wavelength || this.profile)
      forEachCrossing(sight, [dx, dy], this.visit);
    else this.walkChunks(dx, dy);
  }

  /** The true elevation of a height. */
  elevationAt(height: number, along: number): number {
    return height + this.sight.eye + this.sight.drop * this.squared * along * along;
  }

  private walkChunks(dx: number, dy: number): void {
    const { column, row, eye, drop } = this.sight;
    const { surface, squared, foot, rise, targetHeight, obstruction } = this;
    const steps = Math.max(Math.abs(dx), Math.abs(dy));
    const chunks = Math.ceil(steps / CHUNK);
    if (this.bounds.length < 2 * chunks) this.bounds = new Float64Array(4 * chunks);
    const { bounds } = this;
    const scale = 1 + Math.abs(eye) + Math.abs(rise) + drop * squared;
    const right = Math.sign(dx);
    const down = Math.sign(dy);

    // Bound each chunk, and find the one that is likeliest to set the clearance.
    let likeliest = 0;
    for (let chunk = 0, near = 0, x = column, y = row; chunk < chunks; chunk++) {
      const last = Math.min((chunk + 1) * CHUNK, steps);
      const far = last / steps;
      // These round toward the eye, so the box takes one more cell on the shorter axis.
      const farX = column + (((last * dx) / steps) | 0);
      const farY = row + (((last * dy) / steps) | 0);
      const peak = surface.peak(
        x,
        y,
        Math.abs(dx) < steps ? farX + right : farX,
        Math.abs(dy) < steps ? farY + down : farY,
      );
      const slack = peak > -Infinity ? RELATIVE_SLACK * (scale + Math.abs(peak)) : 0;
      const ceiling = peak - drop * squared * near * near - eye + slack;
      bounds[2 * chunk] = (rise > 0 ? near : far) * rise - ceiling;
      bounds[2 * chunk + 1] = ceiling / (ceiling > 0 ? near : far);
      if (bounds[2 * chunk] < bounds[2 * likeliest]) likeliest = chunk;
      near = far;
      x = farX;
      y = farY;
    }

    // Walk that one first, and then each other that could lower the clearance, raise the horizon or obstruct sooner.
    for (let turn = -1; turn < chunks; turn++) {
      const chunk = turn < 0 ? likeliest : turn;
      const horizon = bounds[2 * chunk + 1];
      const mayObstruct = horizon - foot - targetHeight > TOLERANCE && chunk * CHUNK <= obstruction[0] * steps;
      const matters = bounds[2 * chunk] < this.clearance || (horizon > this.horizon && horizon > foot) || mayObstruct;
      if (matters && turn !== likeliest) crossGridlines(dx, dy, this.visit, chunk * CHUNK, (chunk + 1) * CHUNK);
    }
  }

  private heightAt(x: number, y: number): number {
    const { sight } = this;
    return (
      this.surface.at(sight.column + x, sight.row + y) - sight.drop * squaredDistance(sight.metric, x, y) - sight.eye
    );
  }

  private readonly visit: CrossingVisitor = (along, x, y, nextX, nextY, fraction) => {
    const { obstruction } = this;
    let height = this.heightAt(x, y);
    if (fraction !== 0) height = height * (1 - fraction) + this.heightAt(nextX, nextY) * fraction;
    const clearance = along * this.rise - height;
    const horizon = height / along;
    if (horizon > this.horizon) this.horizon = horizon;
    if (clearance < this.clearance) this.clearance = clearance;
    if (along < obstruction[0] && horizon - this.foot - this.targetHeight > TOLERANCE) {
      obstruction[0] = along;
      obstruction[1] = this.sight.column + x + fraction * (nextX - x);
      obstruction[2] = this.sight.row + y + fraction * (nextY - y);
      obstruction[3] = this.elevationAt(height, along);
    }
    if (this.wavelength || this.profile) this.measureZone(along, height, clearance);
  };

  private measureZone(along: number, height: number, clearance: number): void {
    const radius = Math.sqrt(this.wavelength * this.slant * along * Math.max(1 - along, 0));
    if (radius > 0 && clearance / radius < this.ratio) {
      this.ratio = clearance / radius;
      this.ratioAlong = along;
    }
    const distance = along * Math.sqrt(this.squared);
    this.profile?.push([distance, this.elevationAt(height, along), this.elevationAt(along * this.rise, along), radius]);
  }
}
