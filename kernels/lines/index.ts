// Walks one sight line over the ground. The definitions are the viewshed's, so the two agree.
//
// In the gridline model the line is cut into chunks, and a chunk is walked only if its ceiling could change the answer:
//
//     E . . . . . . . . . . . . . . . . . T      ___  a chunk's ceiling
//              ___/^\___                         Here the crest's chunk sets the clearance and the horizon,
//     ___  ___/         \___  ___  ___           and the lower ones can beat neither.
//
// A crossing's height lies between those of two cells of its chunk's box, so it is at most their blocks' peak. Curvature
// lowers it by `drop` times an interpolated squared distance, which by convexity is at least that of the chunk's start.
// The ceiling adds a slack far above any rounding error, so a chunk that ties is walked.
//
// Such a chunk is first trimmed. The crossings after one step and up to the next lie between the two cells that flank the
// line at each, so they cannot matter if all four are under a floor: the least height that could change the answer.
//
// Heights are measured from the eye, after curvature has lowered them. `along` runs from 0 at the eye to 1 at the target.
import { cellInTile, findCommonTile, heightAt, heightInTile, peakBetween, SIDE } from './tiles';

export { addTile, finishTile, setTiles } from './tiles';

/** As in src/grid/viewpoint.ts. */
const TOLERANCE = 1e-6;
const RELATIVE_SLACK = 1e-9;
/** A chunk's steps along the line's longer axis. Its box is then at most 9 cells wide. */
const CHUNK = 7;
/** The chunks whose bounds are kept at once, in one page with the results. */
const MAX_CHUNKS = 2048;

// The viewpoint.
let eyeColumn = 0;
let eyeRow = 0;
let eye: f64 = 0;
let drop: f64 = 0;
let isCellModel = false;
let columnStep = f64x2.splat(0);
let rowStep = f64x2.splat(0);
// The line: its squared length, the heights of the target's foot and top, and the wavelength times its slant length.
let squared: f64 = 0;
let foot: f64 = 0;
let rise: f64 = 0;
let targetHeight: f64 = 0;
let zone: f64 = 0;
// What is found, as `walk` describes it.
let results: usize = 0;
let clearance: f64 = 0;
let horizon: f64 = 0;
let blocked: f64 = 0;
let ratio: f64 = 0;

/** The last four numbers are the viewpoint's metric. */
export function setViewpoint(
  column: i32,
  row: i32,
  elevation: f64,
  dropPerSquare: f64,
  cellModel: bool,
  a: f64,
  b: f64,
  c: f64,
  d: f64,
): void {
  eyeColumn = column;
  eyeRow = row;
  eye = elevation;
  drop = dropPerSquare;
  isCellModel = cellModel;
  columnStep = f64x2(a, b);
  rowStep = f64x2(c, d);
}

function squaredDistance(x: i32, y: i32): f64 {
  const step = f64x2.add(f64x2.mul(columnStep, f64x2.splat(x)), f64x2.mul(rowStep, f64x2.splat(y)));
  const squares = f64x2.mul(step, step);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

function loweredHeight(x: i32, y: i32): f64 {
  return inline.always(heightAt(eyeColumn + x, eyeRow + y)) - drop * inline.always(squaredDistance(x, y)) - eye;
}

/** Takes the ground that is `fraction` of the way from the centre at (x, y) to the one a step of (stepX, stepY) on. */
function visit(along: f64, x: i32, y: i32, stepX: i32, stepY: i32, fraction: f64): void {
  let height = inline.always(loweredHeight(x, y));
  if (fraction !== 0) height = height * (1 - fraction) + inline.always(loweredHeight(x + stepX, y + stepY)) * fraction;
  const gap = along * rise - height;
  const reach = height / along;
  if (reach > horizon) horizon = reach;
  if (gap < clearance) clearance = gap;
  if (along < blocked && reach - foot - targetHeight > TOLERANCE) {
    blocked = along;
    store<f64>(results, <f64>(eyeColumn + x) + fraction * stepX, 24);
    store<f64>(results, <f64>(eyeRow + y) + fraction * stepY, 32);
    store<f64>(results, height + eye + drop * squared * along * along, 40);
  }
  if (zone > 0 && along < 1) {
    const relative = gap / sqrt(zone * along * (1 - along));
    if (relative < ratio) {
      ratio = relative;
      store<f64>(results, along, 56);
    }
  }
}

/** Visits the columns and rows of centres that the line crosses after step `first` and up to step `last`, nearest first. */
function crossGridlines(dx: i32, dy: i32, first: i32, last: i32): void {
  const columns = abs(dx);
  const rows = abs(dy);
  const right = dx < 0 ? -1 : 1;
  const down = dy < 0 ? -1 : 1;
  const steps = <f64>max(max(columns, rows), 1);
  const lastColumn = min(<i32>((<f64>last * columns) / steps), columns - 1);
  const lastRow = min(<i32>((<f64>last * rows) / steps), rows - 1);
  let column = <i32>((<f64>first * columns) / steps) + 1;
  let row = <i32>((<f64>first * rows) / steps) + 1;
  // `lead` is negative if the next column comes before the next row. Its products may wrap, but their difference is small.
  for (let lead = column * rows - row * columns; column <= lastColumn || row <= lastRow; ) {
    const isColumn = <i32>(lead <= 0);
    const isRow = <i32>(lead >= 0);
    const count = <f64>select(columns, rows, isColumn);
    const past = select(select(0, lead + columns, isRow), rows - lead, isColumn);
    const along = <f64>select(column, row, isColumn) / count;
    const x = right * (column - 1 + isColumn);
    const y = down * (row - 1 + isRow);
    inline.always(visit(along, x, y, right * isRow, down * isColumn, <f64>past / count));
    column += isColumn;
    row += isRow;
    lead += isColumn * rows - isRow * columns;
  }
}

/** Visits every cell whose interior the line crosses, but its first and last. Each stands at the distance of its centre. */
function crossCells(dx: i32, dy: i32): void {
  const length = sqrt(squared);
  for (let x = 0, y = 0, lead = abs(dy) - abs(dx); length > 0; ) {
    const step = lead;
    if (step <= 0) x += dx < 0 ? -1 : 1;
    if (step >= 0) y += dy < 0 ? -1 : 1;
    lead += (step <= 0 ? 2 * abs(dy) : 0) - (step >= 0 ? 2 * abs(dx) : 0);
    if (x === dx && y === dy) return;
    visit(sqrt(squaredDistance(x, y)) / length, x, y, 0, 0, 0);
  }
}

/** The least height that could lower the clearance, raise the horizon or obstruct sooner. It is concave in `along`. */
function findFloor(along: f64, mayObstruct: bool): f64 {
  return min(along * rise - (mayObstruct ? max(clearance, 0) : clearance), along * max(horizon, foot));
}

/** Walks the part of a chunk that is not under the floor. */
function crossChunk(dx: i32, dy: i32, steps: i32, start: i32, scale: f64): void {
  const count = min(CHUNK, steps - start);
  const right = dx < 0 ? -1 : 1;
  const down = dy < 0 ? -1 : 1;
  const isWide = abs(dx) === steps;
  const sideways = min(abs(dx), abs(dy));
  const side = <i32>((<f64>start * sideways) / steps);
  const across = <i32>((<f64>(start + count) * sideways) / steps) - side + 1;
  const x = eyeColumn + right * (isWide ? start : side);
  const y = eyeRow + down * (isWide ? side : start);
  const tile = inline.always(
    findCommonTile(x, y, x + right * (isWide ? count : across), y + down * (isWide ? across : count)),
  );
  // Set a bit for each step with a cell that may be over the floor's chord, there or a step to either side.
  let isOver = -1;
  if (tile && clearance < Infinity) {
    const near = <f64>start / steps;
    const mayObstruct = <f64>start <= blocked * steps;
    let floor = inline.always(findFloor(near, mayObstruct));
    const slope = (inline.always(findFloor(<f64>(start + count) / steps, mayObstruct)) - floor) / count;
    floor += eye + drop * squared * near * near - abs(slope) - RELATIVE_SLACK * (scale + abs(floor) + abs(slope));
    const ahead = isWide ? right : down * SIDE;
    const beside = isWide ? down * SIDE : right;
    let cell = inline.always(cellInTile(x, y));
    isOver = 0;
    for (let step = 0, past = start * sideways - side * steps; step <= count; step++, floor += slope) {
      const first = inline.always(heightInTile(tile, cell));
      const second = inline.always(heightInTile(tile, cell + beside));
      isOver |= (<i32>(first >= floor) | <i32>(second >= floor)) << step;
      past += sideways;
      const turn = -(<i32>(past >= steps));
      past -= steps & turn;
      cell += ahead + (beside & turn);
    }
  }
  if (isOver) crossGridlines(dx, dy, start + max(ctz(isOver) - 1, 0), start + min(32 - clz(isOver), count));
}

/** Walks those chunks from step `first` on that matter. */
function crossChunks(dx: i32, dy: i32, steps: i32, first: i32): void {
  const chunks = min((steps - first + CHUNK - 1) / CHUNK, MAX_CHUNKS);
  const bounds = results + 64;
  const scale = 1 + abs(eye) + abs(rise) + drop * squared;
  // The ends of a chunk are rounded toward the eye, so its box takes one more cell on the shorter axis.
  const padX = abs(dx) < steps ? (dx < 0 ? -1 : 1) : 0;
  const padY = abs(dy) < steps ? (dy < 0 ? -1 : 1) : 0;
  // An offset is a whole number over `steps`, so half of one more keeps a product from being rounded below a whole cell.
  const perStep = 1 / <f64>steps;
  const line = f64x2(dx, dy);
  const half = f64x2(dx < 0 ? -0.5 : 0.5, dy < 0 ? -0.5 : 0.5);
  let near = first * perStep;
  let x = eyeColumn + <i32>((<f64>first * dx) / steps);
  let y = eyeRow + <i32>((<f64>first * dy) / steps);

  // Find the least clearance and the greatest horizon that each chunk could give.
  let likeliest = 0;
  let least = Infinity;
  for (let chunk = 0; chunk < chunks; chunk++) {
    const last = <f64>min(first + (chunk + 1) * CHUNK, steps);
    const far = last * perStep;
    const offset = i32x4.trunc_sat_f64x2_s_zero(
      f64x2.mul(f64x2.add(f64x2.mul(line, f64x2.splat(last)), half), f64x2.splat(perStep)),
    );
    const farX = eyeColumn + i32x4.extract_lane(offset, 0);
    const farY = eyeRow + i32x4.extract_lane(offset, 1);
    const peak = inline.always(peakBetween(x, y, farX + padX, farY + padY));
    const slack = peak > -Infinity ? RELATIVE_SLACK * (scale + abs(peak)) : 0;
    const ceiling = peak - drop * squared * near * near - eye + slack;
    const gap = (rise > 0 ? near : far) * rise - ceiling;
    store<f64>(bounds + 16 * chunk, gap);
    store<f64>(bounds + 16 * chunk, ceiling / (ceiling > 0 ? near : far), 8);
    if (gap < least) {
      least = gap;
      likeliest = chunk;
    }
    near = far;
    x = farX;
    y = farY;
  }

  // Walk the likeliest first, and then each other that could lower the clearance, raise the horizon or obstruct sooner.
  for (let turn = -1; turn < chunks; turn++) {
    const chunk = turn < 0 ? likeliest : turn;
    const start = first + chunk * CHUNK;
    const reach = load<f64>(bounds + 16 * chunk, 8);
    const mayObstruct = reach - foot - targetHeight > TOLERANCE && <f64>start <= blocked * steps;
    const matters = load<f64>(bounds + 16 * chunk) < clearance || (reach > horizon && reach > foot) || mayObstruct;
    if (matters && turn !== likeliest) crossChunk(dx, dy, steps, start, scale);
  }
}

/**
 * Walks to a target `dx` columns and `dy` rows away, and writes eight numbers at the start of the page `scratch`: the least
 * clearance; the height at the target of the steepest ray to the ground, if that is above its foot; the nearest
 * obstruction's `along` (or ∞), column, row and elevation; and the least clearance over the Fresnel radius, with its `along`.
 */
export function walk(
  scratch: usize,
  dx: i32,
  dy: i32,
  footHeight: f64,
  aboveFoot: f64,
  wavelengthTimesSlant: f64,
): void {
  results = scratch;
  squared = squaredDistance(dx, dy);
  foot = footHeight;
  targetHeight = aboveFoot;
  rise = foot + targetHeight;
  zone = wavelengthTimesSlant;
  clearance = blocked = ratio = Infinity;
  horizon = -Infinity;
  const steps = max(abs(dx), abs(dy));
  if (isCellModel) crossCells(dx, dy);
  else if (drop < 0 || zone > 0) crossGridlines(dx, dy, 0, steps);
  else for (let first = 0; first < steps; first += CHUNK * MAX_CHUNKS) crossChunks(dx, dy, steps, first);
  store<f64>(results, clearance);
  store<f64>(results, horizon, 8);
  store<f64>(results, blocked, 16);
  store<f64>(results, ratio, 48);
}
