// The current job, as each thread is told it. Columns and rows count from the corner of the stored heights.

/** A target this far below its horizon is visible, and a cell this far outside a radius is inside it. In metres. */
export const TOLERANCE: f64 = 1e-6;

export const VISIBLE = 0;
export const HEIGHT = 1;
export const ELEVATION = 2;
export const ANGLE = 3;

/** Heights in metres with NaN for nodata, and the peak of each 8 × 8 block. Both are reached through tables of rows. */
@unmanaged
export class Heights {
  rows!: usize;
  peakRows!: usize;
  /** 2 for Float32, 3 for Float64. */
  shift!: u32;
}

/** What blocks the view, and what targets stand on. They are the same unless there is a separate ground. */
export let surface: Heights = changetype<Heights>(0);
export let ground: Heights = changetype<Heights>(0);

export function setHeights(surfaceAt: usize, groundAt: usize): void {
  surface = changetype<Heights>(surfaceAt);
  ground = changetype<Heights>(groundAt);
}

export let resultRows: usize = 0;
export let mode = VISIBLE;

export function setResult(rows: usize, resultMode: i32): void {
  resultRows = rows;
  mode = resultMode;
}

/** The cells that take part, inclusive. */
export let firstColumn = 0;
export let lastColumn = 0;
export let firstRow = 0;
export let lastRow = 0;

export function setWindow(column: i32, row: i32, width: i32, height: i32): void {
  firstColumn = column;
  lastColumn = column + width - 1;
  firstRow = row;
  lastRow = row + height - 1;
}

export let eyeColumn = 0;
export let eyeRow = 0;
export let eye: f64 = 0;
/** Curvature lowers a height by this times the square of its distance. */
export let drop: f64 = 0;
export let cellModel = false;

export function setViewpoint(column: i32, row: i32, elevation: f64, curve: f64, cells: bool): void {
  eyeColumn = column;
  eyeRow = row;
  eye = elevation;
  drop = curve;
  cellModel = cells;
}

/** Targets stand `targetHeight` above the ground, or all at `targetElevation` unless that is NaN. */
export let targetHeight: f64 = 0;
export let targetElevation: f64 = NaN;

export function setTargets(height: f64, elevation: f64): void {
  targetHeight = height;
  targetElevation = elevation;
}

export function hasTargetElevation(): bool {
  return !isNaN(targetElevation);
}

/** How far a target stands above ground of this height. */
export function targetHeightOver(height: f64): f64 {
  return hasTargetElevation() ? targetElevation - height : targetHeight;
}

/** The metres to the right and up on the map that a step of one column, or of one row, covers. */
export let columnRight: f64 = 0;
export let columnUp: f64 = 0;
export let rowRight: f64 = 0;
export let rowUp: f64 = 0;
/** The factors of dx², dy² and dx · dy in a squared distance. */
export let xx: f64 = 0;
export let yy: f64 = 0;
export let xy: f64 = 0;

export function setMetric(acrossRight: f64, acrossUp: f64, downRight: f64, downUp: f64): void {
  columnRight = acrossRight;
  columnUp = acrossUp;
  rowRight = downRight;
  rowUp = downUp;
  xx = columnRight * columnRight + columnUp * columnUp;
  yy = rowRight * rowRight + rowUp * rowUp;
  xy = 2 * (columnRight * rowRight + columnUp * rowUp);
}

export let outerSquared: f64 = 0;
export let innerSquared: f64 = 0;
/** The azimuths as unit vectors, and the clockwise angle between them in degrees. */
export let fromRight: f64 = 0;
export let fromUp: f64 = 0;
export let toRight: f64 = 0;
export let toUp: f64 = 0;
export let span: f64 = 360;
/** The tangents of the pitch limits. */
export let lowSlope: f64 = 0;
export let highSlope: f64 = 0;

export function setRadii(innerRadius: f64, radius: f64): void {
  const inner = max(innerRadius - TOLERANCE, 0);
  innerSquared = inner * inner;
  outerSquared = (radius + TOLERANCE) * (radius + TOLERANCE);
}

export function setAzimuth(startRight: f64, startUp: f64, endRight: f64, endUp: f64, degrees: f64): void {
  fromRight = startRight;
  fromUp = startUp;
  toRight = endRight;
  toUp = endUp;
  span = degrees;
}

export function setPitch(low: f64, high: f64): void {
  lowSlope = low;
  highSlope = high;
}

/** Whether there is any limit but the outer radius. */
export function hasLimits(): bool {
  return innerSquared > 0 || span < 360 || lowSlope > -Infinity || highSlope < Infinity;
}

export function rowAt(table: usize, row: i32): usize {
  return load<u32>(table + (row << 2));
}

export function heightAt(heights: Heights, column: i32, row: i32): f64 {
  const at = rowAt(heights.rows, row) + (column << heights.shift);
  return heights.shift === 2 ? f64(load<f32>(at)) : load<f64>(at);
}

/** Every route to a result sums a distance in this order, so that all agree to the last bit. */
export function squaredDistance(dx: f64, dy: f64): f64 {
  return xx * (dx * dx) + yy * (dy * dy) + xy * (dx * dy);
}

/** A height as the eye meets it: lowered by curvature, and measured from the eye. */
export function lowered(height: f64, squared: f64): f64 {
  return height - drop * squared - eye;
}
