// The kinds of value that several options share.
import { parseLonLat, plainMinus } from '../degrees.js';
import { parseLength, parseSize } from '../units.js';
import { checkChoice, checkCount, checkNumber, checkPair, invalidOption, type Pair } from './checks.js';
import type { OptionType } from './declarations.js';

/** Two numbers, text such as `43.9N,113.6W` or `42°35'10"N 1°34'14"E`, which is always WGS 84, or a GeoJSON point. */
export type PointInput = Pair | string | GeoJsonPoint | { type: 'Feature'; geometry: GeoJsonPoint };
type GeoJsonPoint = { type: 'Point'; coordinates: readonly number[] };

const toNumber = (text: string): number => (text.trim() === '' ? Number.NaN : Number(plainMinus(text)));

function parseNumber(name: string, text: string): number {
  if (Number.isFinite(toNumber(text))) return toNumber(text);
  throw invalidOption(name, 'a number', text);
}

/** PowerShell takes 1,2 for an array, and passes it on through npm's launcher as "1 2". */
function splitList(text: string): string[] {
  const isSpaced = globalThis.process?.platform === 'win32' && /^[-+.\dE]+( [-+.\dE]+)+$/i.test(text);
  return text.split(isSpaced ? ' ' : ',');
}

function parsePair(name: string, text: string, example = '120.5,-30'): Pair {
  const numbers = splitList(text).map(toNumber);
  if (numbers.length === 2 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1]];
  throw invalidOption(name, `two numbers with a comma between them, such as ${example}`, text);
}

type FileType<Value, Use> = OptionType<Value, string> & { file: Use };
const asTyped = (_: string, text: string): string => text;

/**
 * Each makes an `OptionType`, and most take the word that help shows for the value.
 * @example
 * optionTypes.length().parse('height', '100ft'); // 30.48
 */
export const optionTypes = {
  switch: (): OptionType<boolean> => ({ parse: (_, text) => !/^(false|no|off|0)$/i.test(text) }),

  text: (placeholder: string): OptionType<string> => ({ placeholder, parse: asTyped }),

  /** Words with commas between them. */
  list: (placeholder: string): OptionType<string[]> => ({ placeholder, parse: (_, text) => splitList(text) }),

  number: (placeholder: string): OptionType<number> => ({ placeholder, parse: parseNumber, check: checkNumber }),

  /** A whole number, of at least 1. */
  count: (): OptionType<number> => ({
    placeholder: 'n',
    parse: (name, text) => checkCount(name, parseNumber(name, text)),
    check: checkCount,
  }),

  /** Metres, which may be negative. */
  length: (): OptionType<number> => ({ placeholder: 'length', unit: 'm', parse: parseLength, check: checkNumber }),

  /** Metres, from 0 to Infinity. */
  distance: (): OptionType<number> => ({
    placeholder: 'length',
    unit: 'm',
    parse(name: string, text: string): number {
      const metres = parseLength(name, text);
      if (metres >= 0) return metres;
      throw invalidOption(name, 'a length of 0 or more', text);
    },
    check: (name, value) => value === Infinity || checkNumber(name, value, 0),
  }),

  /** Two angles in degrees. */
  angles: (placeholder: string): OptionType<Pair> => ({ placeholder, unit: '°', parse: parsePair, check: checkPair }),

  /** It is checked when it is placed on the input. */
  point: (): OptionType<PointInput> => ({
    placeholder: 'x,y',
    parse: (name, text) => (parseLonLat(text) ? text : parsePair(name, text, '120.5,-30 or 43.9N,113.6W')),
  }),

  /** Bytes, or text such as `256MB`. */
  size: (): OptionType<number | string, number> => ({ placeholder: 'size', parse: parseSize }),

  /** `choices` gives each word's meaning, which may be empty. */
  choice: <Word extends string>(placeholder: string, choices: Readonly<Record<Word, string>>): OptionType<Word> => ({
    placeholder,
    choices,
    parse: (name, text) => checkChoice(name, text.toLowerCase(), Object.keys(choices) as Word[]),
    check: (name, value) => checkChoice(name, value, Object.keys(choices)),
  }),

  /** The command takes a path, and the library the `Value` that is read from it. */
  inputFile: <Value = string>(placeholder = 'file'): FileType<Value, 'input'> => ({
    placeholder,
    parse: asTyped,
    file: 'input',
  }),

  /** The path of a file that the command writes. `formats` gives the format of each extension. */
  outputFile: (
    formats: Readonly<Record<string, string>>,
  ): FileType<string, 'output'> & { formats: typeof formats } => ({
    placeholder: 'file',
    parse: asTyped,
    file: 'output',
    formats,
  }),

  /** Something that cannot be typed, such as a function. It has no flag. */
  object: <Value>(): OptionType<Value, never> => ({}),
};
