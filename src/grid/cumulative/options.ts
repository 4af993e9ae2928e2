import type { OptionDeclarations } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { Observers } from '../observers/entries.js';
import { OBSERVER_LIST_OPTIONS } from '../observers/options.js';
import { SCRATCH_OPTIONS, SINK_OPTIONS } from '../options.js';

/**
 * @example
 * CUMULATIVE_OPTIONS.observers.required; // true
 */
export const CUMULATIVE_OPTIONS = {
  observers: {
    type: types.inputFile<Observers>(),
    group: 'Observer',
    required: true,
    help: 'the observers, each of which may have a name, a weight, and its own eye height, radius and so on',
  },
  ...OBSERVER_LIST_OPTIONS,
  ...SCRATCH_OPTIONS,
  ...SINK_OPTIONS,
} satisfies OptionDeclarations;
