/** Why a call was refused. Codes are stable; messages may be reworded. */
export type ErrorCode =
  /** An option or argument is missing, malformed or at odds with another. */
  | 'INVALID_OPTION'
  /** The data is damaged, or breaks a rule of its format. */
  | 'INVALID_INPUT'
  /** The data is valid, but uses a format or feature that Sightline does not read. */
  | 'UNSUPPORTED'
  /** The observer is off the data, or on a nodata cell. */
  | 'INVALID_OBSERVER'
  /** A coordinate system is unknown, or needed and absent. */
  | 'INVALID_CRS'
  /** A file or URL cannot be read. */
  | 'READ_FAILED'
  /** A file cannot be written, as on a full disk. */
  | 'WRITE_FAILED'
  /** The output exists, and overwriting was not asked for. */
  | 'OUTPUT_EXISTS'
  /** The job is past a stated limit, or does not fit the memory allowed. */
  | 'LIMIT_EXCEEDED'
  /** Something that the job needs is not there, such as an optional package. */
  | 'UNAVAILABLE'
  /** The caller's signal stopped the job. */
  | 'ABORTED';

/** Names an option in a message, perhaps with a value, in the form that `rewordOptions` finds. */
export const option = (name: string, value?: string | number | boolean): string =>
  value === undefined ? `\`${name}\`` : `\`${name}: ${value}\``;

const OPTION_IN_MESSAGE = /`([a-z]\w*)(?:: ([^`]+))?`|(?<=^|: )([a-z]\w*)(?= must be )/g;

/**
 * Replaces the options that an error or a warning names, for a program that calls them something else. `reword` gets an
 * option's name and any value that goes with it, and gives the new words, or nothing to keep the old.
 * @example
 * rewordOptions('Give a smaller `radius`.', (name) => `--${name}`); // 'Give a smaller --radius.'
 */
export function rewordOptions(message: string, reword: (name: string, value?: string) => string | undefined): string {
  return message.replace(OPTION_IN_MESSAGE, (text, name, value, subject) => reword(name ?? subject, value) ?? text);
}

/**
 * The one error that Sightline throws on purpose. Its message gives the cause and the remedy.
 * @example
 * const error = await readGrid('missing.tif').catch((error) => error);
 * error instanceof SightlineError && error.code; // 'READ_FAILED'
 */
export class SightlineError extends Error {
  override readonly name = 'SightlineError';
  readonly code: ErrorCode;
  /** The options that the message names. */
  readonly options: readonly string[];

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.options = [...new Set(Array.from(message.matchAll(OPTION_IN_MESSAGE), (match) => match[1] ?? match[3]))];
  }
}

/** Errors that already name their file, so that an outer call does not blame another file. */
const withName = new WeakSet<SightlineError>();

/**
 * Runs `work`, and puts a file's name before the message of any `SightlineError` that does not name one yet.
 * @example
 * const terrain = await readGrid('examples/jacksboro.tif');
 * await withFileName('jacksboro.tif', () => viewshed(terrain, { observer: [-84.2308, 36.1983] }));
 */
export async function withFileName<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SightlineError) || withName.has(error)) throw error;
    const { code, message } = error;
    const isNamed = message.includes(name) || code === 'WRITE_FAILED' || code === 'OUTPUT_EXISTS';
    const refusal = isNamed ? error : new SightlineError(code, `${name}: ${message}`, { cause: error });
    withName.add(refusal);
    throw refusal;
  }
}
