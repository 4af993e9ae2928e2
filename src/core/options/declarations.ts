// Each option is declared once. Its TypeScript type, its check, its flag and help, its column in a list of points, its
// control in the viewer and its row in docs/reference.md all come from that declaration.
import { option, SightlineError } from '../errors.js';
import type { WarningHandler } from '../warnings.js';
import { checkKnown } from './checks.js';

/** A kind of value, such as a length. `Parsed` is what its text stands for, where that is not the value itself. */
export interface OptionType<Value = unknown, Parsed = Value> {
  /** What help calls the value, such as `length`. A switch has none. */
  placeholder?: string;
  /** Reads typed text; `name` is what an error calls the option. Without it the option is for the library only. */
  parse?(name: string, text: string): Parsed;
  /** Throws unless a caller's value is valid. */
  check?(name: string, value: unknown): unknown;
  /** Each allowed word, with a few words on its meaning. */
  choices?: Readonly<Record<string, string>>;
  unit?: string;
  /** The text is the path of a file that is read or written. */
  file?: 'input' | 'output';
  /** Never set: it carries the value's type. */
  value?: Value;
}

export interface OptionDeclaration {
  type: OptionType<unknown, unknown>;
  /** A phrase in lower case. Other options are named in backticks. */
  help: string;
  /** The heading that it stands under in help. */
  group?: string;
  /** Its name on a form, where that is not the option's own name in plain words. */
  label?: string;
  /** A default that depends on the input is described in `help` instead. */
  default?: number | string;
  required?: true;
  /** The flag may be given several times, and the value is a list. */
  repeat?: true;
  /** The option that cannot be given with this one. */
  conflicts?: string;
  /** For a switch that is not always off by default: the help of its `--no-` flag. */
  negated?: string;
  /** Gives a warning for a value that is valid but unlikely. */
  doubt?(value: never): string | false;
  /** The flag's one-letter form. */
  short?: string;
  /** Accepted, but left out of help. */
  hidden?: true;
}

export type OptionDeclarations = Readonly<Record<string, OptionDeclaration>>;

type Repeated<Declaration, Value> = Declaration extends { repeat: true } ? readonly Value[] : Value;
type ValueOf<Declaration extends OptionDeclaration> = Repeated<Declaration, Required<Declaration['type']>['value']>;

/** The options object that a set of declarations describes. */
export type Options<D extends OptionDeclarations> = {
  -readonly [Name in keyof D as D[Name] extends { required: true } ? Name : never]: ValueOf<D[Name]>;
} & { -readonly [Name in keyof D as D[Name] extends { required: true } ? never : Name]?: ValueOf<D[Name]> };

/** Refuses an option that is unknown, of the wrong type, missing, or given with one that it excludes. */
export function checkOptions(options: object, declarations: OptionDeclarations): void {
  checkKnown(options, Object.keys(declarations));
  const values = options as Readonly<Record<string, unknown>>;
  for (const name in declarations) {
    const { type, required, repeat, conflicts } = declarations[name];
    const value = values[name];
    if (!required && (value === undefined || value === null)) continue;
    for (const item of repeat ? [value].flat() : [value]) type.check?.(name, item);
    const warning = declarations[name].doubt?.(value as never);
    if (warning) (values.onWarning as WarningHandler | undefined)?.(warning, 'DOUBTFUL_OPTION');
    if (conflicts && values[conflicts] !== undefined) {
      throw new SightlineError('INVALID_OPTION', `Give ${option(conflicts)} or ${option(name)}, not both.`);
    }
  }
}

/**
 * Copies the properties of `values` that `declarations` also has, and that are set.
 * @example
 * pickOptions({ radius: 500, colour: 'red' }, VIEWSHED_OPTIONS); // { radius: 500 }
 */
export function pickOptions<Values extends object, D extends object>(
  values: Values,
  declarations: D,
): Pick<Values, keyof Values & keyof D> {
  const names = Object.keys(declarations).filter((name) => values[name as keyof Values] !== undefined);
  return Object.fromEntries(names.map((name) => [name, values[name as keyof Values]])) as Pick<
    Values,
    keyof Values & keyof D
  >;
}

/** Puts declarations under one heading of the help. */
export function group<const D extends OptionDeclarations>(heading: string, declarations: D): D {
  return Object.fromEntries(Object.entries(declarations).map(([name, own]) => [name, { ...own, group: heading }])) as D;
}
