/** What a warning is about. Codes are stable; messages may be reworded. */
export type WarningCode =
  /** A file states something that is not used, such as a column, a layer or a sidecar. */
  | 'UNUSED_INPUT'
  /** A file can be read in more than one way, and one was chosen. */
  | 'AMBIGUOUS_INPUT'
  /** Faulty data was repaired or left out. */
  | 'REPAIRED_INPUT'
  /** A value looks like nodata, but is not declared so. */
  | 'UNDECLARED_NODATA'
  /** A CRS or a unit is missing, unknown or unlikely. */
  | 'DOUBTFUL_CRS'
  /** An option has no effect, or an unlikely value. */
  | 'DOUBTFUL_OPTION'
  /** An observer is under the ground, or was moved or left out. */
  | 'DOUBTFUL_OBSERVER'
  /** The data does not cover all that was asked for, or much of it is nodata or sea bed. */
  | 'INCOMPLETE_COVERAGE'
  /** The result is less accurate than usual, as on long sight lines over a lon/lat grid. */
  | 'APPROXIMATE'
  /** Many tiles are about to be fetched. */
  | 'LARGE_DOWNLOAD'
  /** A slower or simpler method was used, as the usual one is not available. */
  | 'FALLBACK';

/** Receives a doubt about the input that does not stop the job. */
export type WarningHandler = (message: string, code: WarningCode) => void;

/** For a warning that must not go unseen: without `onWarning`, it goes to the console. */
export const warnAloud = (onWarning: WarningHandler | undefined): WarningHandler =>
  onWarning ?? ((message: string): void => console.warn(`Sightline: ${message}`));

/** Passes each distinct warning on once. */
export function warningOnce(onWarning: WarningHandler | undefined): WarningHandler {
  const said = new Set<string>();
  return (message, code) => {
    if (!said.has(message)) onWarning?.(message, code);
    said.add(message);
  };
}
