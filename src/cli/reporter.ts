import type { OptionDeclarations } from '../options.js';
import { format } from '../render/index.js';
import { inFlagTerms } from './flags.js';
import { isTerminal, printable, standardError, standardOutput } from './terminal.js';

/** A line of a summary; a row without a value is left out. */
export type SummaryRow = readonly [label: string, value: string | undefined | false];

/** What a command tells of something. */
export interface Description {
  /** For people. */
  rows: SummaryRow[];
  /** For --json. */
  facts: object;
}

const BAR_WIDTH = 28;
/** Jobs shorter than this show no progress. */
const FIRST_REPORT_MS = 600;
const BAR_INTERVAL_MS = 120;
/** Where there is no terminal, progress is a line in a log, and comes seldom. */
const LOG_INTERVAL_MS = 5000;

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Lines up a summary's labels and values. */
export function formatRows(rows: readonly SummaryRow[]): string {
  const shown = rows.filter(([, value]) => value);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${printable(`${label.padEnd(width)}  ${value}`)}\n`).join('');
}

export const describeHeight = (metres: number): string =>
  `${format.length(Math.abs(metres))} ${metres < 0 ? 'below' : 'above'} the ground`;

export function describeEye({
  groundElevation,
  observerElevation,
}: {
  groundElevation: number | null;
  observerElevation: number;
}): string {
  const elevation = `${format.number(observerElevation, 6)} m`;
  if (groundElevation === null) return `at ${elevation}`;
  return `${describeHeight(observerElevation - groundElevation)}, at ${elevation}`;
}

/** Everything that a command says: warnings, progress and its summary. */
export class Reporter {
  private readonly warnings = new Set<string>();
  private barShown = false;

  constructor(
    private readonly flags: { quiet?: boolean; json?: boolean; output: readonly string[] },
    private readonly declarations: OptionDeclarations,
  ) {}

  readonly warn = (text: string): void => {
    const message = inFlagTerms(text, this.declarations);
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.say(`warning: ${printable(message)}\n`);
  };

  /** An `onProgress` for one stage of the work, which shows the time left. */
  progress(label: string): (done: number) => void {
    const start = Date.now();
    let due = start + FIRST_REPORT_MS;
    return (done: number): void => {
      const now = Date.now();
      if (done >= 1) this.clearBar();
      if (this.flags.quiet || now < due || done <= 0 || done >= 1) return;
      const left = formatDuration((((now - start) / 1000) * (1 - done)) / done);
      const status = `${Math.floor(100 * done)} %, ${left} left`;
      if (isTerminal(2)) {
        const bar = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
        // The cursor goes back to the start, so that an error message covers the bar.
        standardError.write(`\x1b[K${printable(label)} ${bar} ${status}\r`);
        this.barShown = true;
      } else this.say(`${printable(label)}: ${status}\n`);
      due = now + (isTerminal(2) ? BAR_INTERVAL_MS : Math.max(LOG_INTERVAL_MS, (now - start) / 4));
    };
  }

  /** Ends a command: `rows` for people, or `facts` with --json. The outputs, time and warnings are added to both. */
  summary(rows: readonly SummaryRow[], facts: object): void {
    const { json, output: outputs } = this.flags;
    const seconds = Number(process.uptime().toFixed(3));
    if (json) {
      this.clearBar();
      standardOutput.write(`${JSON.stringify({ ...facts, outputs, seconds, warnings: [...this.warnings] })}\n`);
    } else this.say(formatRows([...rows, ['Wrote', outputs.join(', ')], ['Took', `${seconds.toFixed(2)} s`]]));
  }

  private say(text: string): void {
    this.clearBar();
    if (!this.flags.quiet) standardError.write(text);
  }

  private clearBar(): void {
    if (this.barShown) standardError.write('\x1b[K');
    this.barShown = false;
  }
}
