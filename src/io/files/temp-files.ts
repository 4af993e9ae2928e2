// Temporary files and folders, which must not outlive the process however it ends.
import { rmSync } from 'node:fs';

const IS_WINDOWS = process.platform === 'win32';
/** Windows sends SIGHUP when the console is closed, and SIGBREAK for Ctrl-Break. */
const SIGNALS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGHUP', IS_WINDOWS ? 'SIGBREAK' : 'SIGTERM'];
const paths = new Map<string, (() => void) | undefined>();

function removeAll(): void {
  for (const path of paths.keys()) removeTempFile(path);
}

function onSignal(signal: NodeJS.Signals): void {
  // A program with its own handler decides whether to end; if it does, the exit handler cleans up.
  if (process.listenerCount(signal) > 1) return;
  removeAll();
  // Windows can receive those two, but not send them.
  process.kill(process.pid, IS_WINDOWS ? 'SIGTERM' : signal);
}

/**
 * Has `path` removed at exit or on Ctrl-C, unless `removeTempFile` comes first. `close` is called before either, since
 * Windows keeps a folder while any file in it is open.
 */
export function trackTempFile(path: string, close?: () => void): void {
  if (paths.size === 0) {
    process.on('exit', removeAll);
    for (const signal of SIGNALS) process.on(signal, onSignal);
  }
  paths.set(path, close);
}

export function removeTempFile(path: string): void {
  paths.get(path)?.();
  rmSync(path, { recursive: true, force: true, maxRetries: 2 });
  if (!paths.delete(path) || paths.size > 0) return;
  process.off('exit', removeAll);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}
