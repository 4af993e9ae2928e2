import { SightlineError } from './errors.js';
import type { RUN_OPTIONS } from './options/common.js';
import type { Options } from './options/declarations.js';

/** What every job that may use threads takes. */
export interface RunOptions extends Options<typeof RUN_OPTIONS> {}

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

const YIELD_INTERVAL_MS = 30;
let lastYield = 0;

/** Awaited often in a long computation, it keeps timers, signals and Ctrl-C alive, and throws once aborted. */
export async function yieldToEventLoop(signal: AbortSignal | undefined): Promise<void> {
  if (Date.now() - lastYield > YIELD_INTERVAL_MS) {
    await nextTurn();
    lastYield = Date.now();
  }
  throwIfAborted(signal);
}
