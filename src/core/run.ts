import { SightlineError } from './errors.js';

/** What every job that may use threads takes. */
export interface RunOptions {
  /** The most threads to use, the calling one included. Default: every core. Results never depend on it. */
  threads?: number;
  /** Stops the job, which then rejects with the code `ABORTED`. */
  signal?: AbortSignal;
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?: (done: number) => void;
}

/** Receives a doubt about the input that does not stop the job. */
export type WarningHandler = (message: string) => void;

/** For a warning that must not go unseen: without `onWarning`, it goes to the console. */
export const warnAloud = (onWarning: WarningHandler | undefined): WarningHandler =>
  onWarning ?? ((message: string): void => console.warn(`Sightline: ${message}`));

/** Passes each distinct warning on once. */
export function warningOnce(onWarning: WarningHandler | undefined): WarningHandler {
  const said = new Set<string>();
  return (message: string): void => {
    if (!said.has(message)) onWarning?.(message);
    said.add(message);
  };
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new SightlineError('ABORTED', 'The job was stopped.', { cause: signal.reason });
}

/** Lets the event loop turn once, without the 4 ms that browsers add to timers. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === 'function') {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

const BREATH_MS = 30;
let lastBreath = 0;

/** Awaited often in a long computation, it keeps timers, signals and Ctrl-C alive, and throws once aborted. */
export async function yieldToEventLoop(signal: AbortSignal | undefined): Promise<void> {
  if (Date.now() - lastBreath > BREATH_MS) {
    await nextTurn();
    lastBreath = Date.now();
  }
  throwIfAborted(signal);
}
