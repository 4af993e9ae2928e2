// What a profile is, and the one check of it.
import { SightlineError } from '../core/errors.js';
import { invalidOption } from '../core/options/checks.js';
import { formatCount } from '../core/units.js';
import { type Decimals, shiftPoint } from './decimals.js';
import type { Polyline } from './ground.js';

/** Ground that runs straight from each vertex to the next. */
export interface Profile {
  heights: ArrayLike<number>;
  /** Increasing. Default 0, 1, 2, ... */
  x?: ArrayLike<number>;
  /** The numbers as they were typed, from `readProfile`. Each list is used for as long as it agrees with its doubles. */
  decimals?: { heights?: Decimals; x?: Decimals };
}

/** A profile, or its heights alone. */
export type ProfileInput = Profile | ArrayLike<number>;

export const MAX_VERTICES = 2 ** 28;

/** The numbers to compute on. Scaling either axis changes no sight line. */
export interface Axis {
  values: ArrayLike<number>;
  /** Given if the values are the digits of decimals. */
  places?: number;
}

export interface Axes {
  heights: Axis;
  x?: Axis;
}

const isList = (value: unknown): value is ArrayLike<number> =>
  typeof value === 'object' && value !== null && Number.isInteger((value as ArrayLike<number>).length);

function chooseAxis(values: ArrayLike<number>, decimals: Decimals | undefined): Axis {
  if (decimals?.digits.length !== values.length) return { values };
  const { digits, places } = decimals;
  const agrees = digits === values || digits.every((whole, i) => shiftPoint(whole, -places) === values[i]);
  return agrees ? { values: digits, places } : { values };
}

/** Checks the shape of a profile, and chooses between its decimals and its doubles. */
export function readAxes(input: ProfileInput, options: Pick<Profile, 'x'>): Axes {
  const profile: Profile = isList(input) ? { heights: input } : input;
  if (!isList(profile?.heights)) throw invalidOption('The profile', 'a list of heights, or { heights, x }', input);
  const { heights, decimals } = profile;
  const x = options.x ?? profile.x;
  if (x !== undefined && !(isList(x) && x.length === heights.length)) {
    throw invalidOption('x', `a list as long as the heights, ${heights.length}`, isList(x) ? x.length : x);
  }
  if (heights.length > MAX_VERTICES) {
    throw new SightlineError('LIMIT_EXCEEDED', `A profile may have ${formatCount(MAX_VERTICES)} vertices. Split it.`);
  }
  return { heights: chooseAxis(heights, decimals?.heights), x: x && chooseAxis(x, decimals?.x) };
}

/** Copies and checks numbers. Gives their span if they are all whole, and otherwise infinity. */
function copyNumbers(name: string, from: ArrayLike<number>, to: Float64Array): number {
  const refuse = (i: number): SightlineError =>
    new SightlineError(
      'INVALID_INPUT',
      `${name}[${i}] is ${typeof from[i] === 'string' ? `the text "${from[i]}"` : String(from[i])}, not a finite number. Fill it in, or leave that vertex out.`,
    );
  const { length } = from;
  if (!ArrayBuffer.isView(from) || typeof from[0] !== 'number') {
    for (let i = 0; i < length; i++) if (typeof from[i] !== 'number') throw refuse(i);
  }
  if (length > 0) to.set(from);
  let low = Infinity;
  let high = -Infinity;
  let whole = true;
  for (let i = 0; i < length; i++) {
    const value = to[i];
    if (!Number.isFinite(value)) throw refuse(i);
    if (value < low) low = value;
    if (value > high) high = value;
    if (whole && Math.floor(value) !== value) whole = false;
  }
  return whole ? high - low : Infinity;
}

function copyX(from: ArrayLike<number> | undefined, to: Float64Array, count: number): number {
  if (!from) {
    for (let i = 0; i < count; i++) to[i] = i;
    return count;
  }
  const span = copyNumbers('x', from, to);
  for (let i = 1; i < count; i++) {
    if (to[i] > to[i - 1]) continue;
    throw new SightlineError(
      'INVALID_INPUT',
      `x[${i}] is not above x[${i - 1}]. Sort the vertices by x, and merge those that repeat.`,
    );
  }
  return span;
}

/** A checked copy, with room for one more vertex at the end. */
export function createPolyline(
  axes: Axes,
  allocate = (bytes: number): ArrayBufferLike => new ArrayBuffer(bytes),
): Polyline {
  const count = axes.heights.values.length;
  const [x, heights] = [0, 1].map(() => new Float64Array(allocate(8 * (count + 1))));
  const area = copyNumbers('heights', axes.heights.values, heights) * copyX(axes.x?.values, x, count);
  return { x, heights, count, neverRounds: area < 2 ** 52 };
}
