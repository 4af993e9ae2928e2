import type { GeoJson } from '../../core/geometry/geojson.js';
import { checkNumber, invalidOption } from '../../core/options/checks.js';
import { group, type OptionDeclarations, type OptionType } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { Observers } from '../observers/entries.js';
import { OBSERVER_LIST_OPTIONS } from '../observers/options.js';
import { SINK_OPTIONS } from '../options.js';

/** GeoJSON polygons, or a list of polygons that are each an outer ring, then its holes, as x0, y0, x1, y1, ... */
export type Area = readonly (readonly ArrayLike<number>[])[] | GeoJson;

/** Typed, 90%, 90 and 0.9 are all the same. */
const fraction: OptionType<number> = {
  placeholder: 'fraction',
  parse(name: string, text: string): number {
    const amount = Number(text.replace(/%\s*$/, ''));
    const value = text.includes('%') || amount > 1 ? amount / 100 : amount;
    if (value > 0 && value <= 1) return value;
    throw invalidOption(name, 'a fraction above 0 and up to 100%, such as 90%', text);
  },
  check(name: string, value: unknown): void {
    if (checkNumber(name, value) <= 0 || (value as number) > 1)
      throw invalidOption(name, 'above 0 and at most 1', value);
  },
};

/**
 * @example
 * SITING_OPTIONS.coverage.type.parse('coverage', '90%'); // 0.9
 */
export const SITING_OPTIONS = {
  ...group('Goal', {
    count: { type: types.count(), help: 'how many observers to place' },
    coverage: {
      type: fraction,
      conflicts: 'count',
      help: 'or the fraction of the area that they must see, such as 0.9',
    },
    area: { type: types.inputFile<Area>(), help: 'the polygons to be seen (default: the whole grid)' },
  }),
  candidates: {
    type: types.inputFile<Observers>(),
    group: 'Observer',
    help: 'where observers may stand (default: places in the area that see much of it)',
  },
  ...OBSERVER_LIST_OPTIONS,
  ...SINK_OPTIONS,
} satisfies OptionDeclarations;
