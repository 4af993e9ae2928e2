// The flags that several commands share, and the readers of flags' values.
import type { Command, Option } from 'commander';
import { parseLonLat, plainMinus } from '../core/degrees.js';
import { checkChoice, checkCount, invalidOption, type Pair } from '../core/options/checks.js';
import type { PointInput } from '../core/options/types.js';
import { parseLength, Z_UNITS, type ZUnit } from '../core/units.js';
import { commander } from './commander.js';
import { readCrsFlag } from './crs-file.js';

/** Reads a flag's text; `name` is what an error calls the flag. */
export type FlagReader<T> = (name: string, text: string) => T;

/** An option such as `flag('--radius <length>', 'how far to look', readLength)`. */
export function flag<T>(usage: string, help: string, read?: FlagReader<T>): Option {
  const option = new commander.Option(usage, help);
  return read ? option.argParser((text: string) => read(option.long ?? usage, text)) : option;
}

const repeatable = new WeakSet<Option>();

/** An option that may be repeated, whose values make a list. */
export function listFlag(usage: string, help: string, read: FlagReader<unknown> = (_, text) => text): Option {
  const option = new commander.Option(usage, `${help}; repeat for several`);
  repeatable.add(option);
  return option.argParser((text: string, earlier: unknown[] = []) => [...earlier, read(option.long ?? usage, text)]);
}

/** Commander keeps only the last value of a flag, and says nothing. */
function noteRepeats(command: Command, option: Option): void {
  let count = 0;
  command.on(`option:${option.name()}`, () => {
    if (++count === 2) command.setOptionValue('repeated', [...(command.getOptionValue('repeated') ?? []), option.long]);
  });
}

/** Adds options under one heading of the help. */
export function addFlags(command: Command, heading: string, options: readonly Option[]): Command {
  for (const option of options) {
    command.addOption(option.helpGroup(`${heading}:`));
    if (option.required && !repeatable.has(option)) noteRepeats(command, option);
  }
  return command;
}

export const LENGTHS_HELP = 'Lengths are metres, or have a unit: 10km, 30ft.';

export function addExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((line) => `  ${line}`).join('\n')}`);
}

const toNumber = (text: string): number => (text.trim() === '' ? Number.NaN : Number(plainMinus(text)));

export const readNumber: FlagReader<number> = (name, text) => {
  if (Number.isFinite(toNumber(text))) return toNumber(text);
  throw invalidOption(name, 'a number', text);
};

export const readCount: FlagReader<number> = (name, text) => checkCount(name, readNumber(name, text));

/** A length that cannot be negative. */
export const readDistance: FlagReader<number> = (name, text) => {
  const metres = parseLength(name, text);
  if (metres >= 0) return metres;
  throw invalidOption(name, 'a length of 0 or more', text);
};

/** PowerShell takes 1,2 for an array, and passes it on through npm's launcher as "1 2". */
export function splitList(text: string | undefined): string[] {
  const isSpaced = process.platform === 'win32' && /^[-+.\dE]+( [-+.\dE]+)+$/i.test(text ?? '');
  return text?.split(isSpaced ? ' ' : ',') ?? [];
}

export const readPair: FlagReader<Pair> = (name, text) => {
  const numbers = splitList(text).map(toNumber);
  if (numbers.length === 2 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1]];
  throw invalidOption(name, 'two numbers with a comma between them, such as 120.5,-30', text);
};

/** Two numbers, or a longitude and latitude with hemisphere letters or degree signs, which stays as text. */
export const readPoint: FlagReader<PointInput> = (name, text) => {
  const numbers = splitList(text).map(toNumber);
  if (numbers.length === 2 && numbers.every(Number.isFinite)) return [numbers[0], numbers[1]];
  if (parseLonLat(text)) return text;
  throw invalidOption(name, 'two numbers with a comma between them, such as 120.5,-30 or 43.9N,113.6W', text);
};

export function readChoice<T extends string>(choices: readonly T[]): FlagReader<T> {
  return (name, text) => checkChoice(name, text.toLowerCase(), choices);
}

export interface CoordinateFlags {
  lonlat?: boolean;
  latlon?: boolean;
  /** `none` for plain coordinates. */
  crs?: string;
}

export const lonlatFlag = (): Option => flag('--lonlat', 'the points typed are WGS 84 longitude,latitude');

export const pointFlags = (): Option[] => [
  lonlatFlag(),
  flag('--latlon', 'the points typed are WGS 84 latitude,longitude').conflicts('lonlat'),
];

export const encodingFlag = (): Option =>
  flag('--encoding <name>', "a text file's encoding, such as shift_jis (default: Unicode or Windows-1252)");

export const northFlag = (): Option =>
  flag('--north <grid|true>', 'the north that --azimuth counts from (default: grid)', readChoice(['grid', 'true']));

export const targetElevationFlag = (): Option =>
  flag('--target-elevation <length>', 'the absolute height of each target instead', parseLength).conflicts(
    'targetHeight',
  );

export const crsFlag = (): Option =>
  flag(
    '--crs <crs>',
    "the input's CRS where it lacks one or has it wrong, such as EPSG:32611, a .prj file, or none",
    readCrsFlag,
  );

export const zUnitFlag = (): Option =>
  flag<ZUnit>('--z-unit <unit>', "the unit of the file's heights: m, ft or us-ft", readChoice(Z_UNITS));

export const azimuthFlag = (): Option =>
  flag('--azimuth <from,to>', 'degrees clockwise from north; it may wrap, as in 310,50', readPair);

export const refractionFlag = (): Option =>
  flag('--refraction <k>', 'the share of the curve that the air bends light by (default: 0.13)', readNumber);

/** The eye, the targets and the Earth's curve, as every command on terrain takes them. */
export const sightFlags = (): Option[] => [
  flag('--observer-height <length>', 'the eye above the ground (default: 1.75)', parseLength),
  flag('--observer-elevation <length>', 'the absolute height of the eye instead', parseLength).conflicts(
    'observerHeight',
  ),
  flag('--target-height <length>', 'added to each target, never to obstacles (default: 0)', parseLength),
  flag('--curvature', "allow for the Earth's curve (default: on if there is a CRS)"),
  flag('--no-curvature', 'treat the Earth as flat'),
  refractionFlag(),
];

export interface CommonFlags {
  output?: string[];
  overwrite?: boolean;
  threads?: number;
  quiet?: boolean;
  json?: boolean;
  /** The flags that take one value, and were given several. */
  repeated?: string[];
}

export const threadsFlag = (): Option =>
  flag('--threads <n>', 'the most threads to use (default: every core)', readCount);

export const jsonFlag = (): Option => flag('--json', 'print the summary as one JSON object on standard output');

/** Adds -o, --overwrite, --threads, --quiet and --json. `outputs` says what -o can write. */
export function addCommonFlags(command: Command, outputs: string): Command {
  return addFlags(command, 'Output', [
    listFlag('-o, --output <file>', outputs),
    flag('--overwrite', 'replace existing files'),
    threadsFlag(),
    flag('-q, --quiet', 'print only errors'),
    jsonFlag(),
  ]);
}
