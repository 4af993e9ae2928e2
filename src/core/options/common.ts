// The options that analyses and readers of every kind share.
import type { WarningHandler } from '../warnings.js';
import { group, type OptionDeclarations } from './declarations.js';
import { optionTypes as types } from './types.js';

export const SIGNAL_OPTIONS = {
  signal: { type: types.object<AbortSignal>(), help: 'stops the job, which then rejects with the code ABORTED' },
  onProgress: {
    type: types.object<(done: number) => void>(),
    help: 'called now and then with the fraction of the work that is done, from 0 to 1',
  },
} satisfies OptionDeclarations;

/**
 * What every job that may use threads takes.
 * @example
 * Object.keys(RUN_OPTIONS); // ['threads', 'signal', 'onProgress']
 */
export const RUN_OPTIONS = {
  threads: {
    type: types.count(),
    group: 'Resources',
    help: 'the most threads to use; results never depend on it (default: every core)',
  },
  ...SIGNAL_OPTIONS,
} satisfies OptionDeclarations;

export const WARNING_OPTIONS = {
  onWarning: { type: types.object<WarningHandler>(), help: 'called with each warning and its code' },
} satisfies OptionDeclarations;

export const MEMORY_OPTIONS = group('Resources', {
  memory: {
    type: types.size(),
    help: "a limit on the whole process's memory, such as 256MB (default: half the machine's)",
  },
  tempDir: {
    type: types.text('folder'),
    help: "where scratch files go (default: the system's temporary folder)",
  },
});

export const COORDINATE_OPTIONS = group('Observer', {
  lonlat: { type: types.switch(), help: 'points given as two numbers are WGS 84 longitude,latitude' },
  latlon: { type: types.switch(), conflicts: 'lonlat', help: 'as `lonlat`, with the latitude first' },
});
