// Checks of callers' options, which plain JavaScript can get wrong in any way.
import { SightlineError } from '../errors.js';

export type Pair = readonly [number, number];

export function invalidOption(name: string, expected: string, value: unknown): SightlineError {
  const shown = typeof value === 'string' ? `"${value}"` : String(value);
  return new SightlineError('INVALID_OPTION', `${name} must be ${expected}, not ${shown}.`);
}

/** A finite number, of at least `least`. */
export function checkNumber(name: string, value: unknown, least = -Infinity): number {
  if (typeof value === 'number' && Number.isFinite(value) && value >= least) return value;
  throw invalidOption(name, least > -Infinity ? `a number of at least ${least}` : 'a finite number', value);
}

/** A whole number, of at least 1. */
export function checkCount(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 1) return value;
  throw invalidOption(name, 'a whole number of at least 1', value);
}

export function checkPair(name: string, value: unknown): Pair {
  const pair = value as ArrayLike<number> | null | undefined;
  if (pair?.length === 2 && Number.isFinite(pair[0]) && Number.isFinite(pair[1])) return [pair[0], pair[1]];
  throw invalidOption(name, 'two finite numbers', value);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalidOption(name, `one of ${choices.join(', ')}`, value);
}

/** Refuses an option that the call does not have, as a misspelt one would otherwise be ignored in silence. */
export function checkKnown(options: object, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw invalidOption('The options', 'an object', options);
  const [unknown] = Object.entries(options).find(([name, value]) => value !== undefined && !known.includes(name)) ?? [];
  if (unknown === undefined) return;
  throw new SightlineError('INVALID_OPTION', `There is no option ${unknown}. The options are ${known.join(', ')}.`);
}
