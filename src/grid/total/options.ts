import type { OptionDeclarations } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import { GRID_ANALYSIS_OPTIONS, SINK_OPTIONS } from '../options.js';

const { targetElevation: _, ...SHARED } = GRID_ANALYSIS_OPTIONS;

/**
 * @example
 * TOTAL_OPTIONS.radius.required; // true
 */
export const TOTAL_OPTIONS = {
  ...SHARED,
  radius: { ...SHARED.radius, required: true },
  directions: {
    type: types.count(),
    group: 'Model',
    help: 'estimate from this many directions, such as 64, and report the error (default: exact)',
  },
  ...SINK_OPTIONS,
} satisfies OptionDeclarations;
