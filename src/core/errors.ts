/** Why a call was refused. Codes are stable; messages may be reworded. */
export type ErrorCode =
  /** An option or argument is missing, malformed or at odds with another. */
  | 'INVALID_OPTION'
  /** The data is damaged, or breaks a rule of its format. */
  | 'INVALID_INPUT'
  /** The data is valid, but uses a format or feature that Sightline does not read. */
  | 'UNSUPPORTED'
  /** The observer is off the data, or on a void. */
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

/** The one error that Sightline throws on purpose. Its message gives the cause and the remedy. */
export class SightlineError extends Error {
  override readonly name = 'SightlineError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Refusals whose file is settled, so that one file's fault is never laid to another that was being worked on. */
const placed = new WeakSet<SightlineError>();

/** Runs `work`, and puts the input's name before any refusal that does not already name a file. */
export async function withFileName<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SightlineError) || placed.has(error)) throw error;
    const { code, message } = error;
    const isNamed = message.includes(name) || code === 'WRITE_FAILED' || code === 'OUTPUT_EXISTS';
    const refusal = isNamed ? error : new SightlineError(code, `${name}: ${message}`, { cause: error });
    placed.add(refusal);
    throw refusal;
  }
}
