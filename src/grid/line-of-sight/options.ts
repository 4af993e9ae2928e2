// What `lineOfSight` and `linesOfSight` take.
import { checkNumber, invalidOption } from '../../core/options/checks.js';
import { COORDINATE_OPTIONS } from '../../core/options/common.js';
import { group, type OptionDeclarations, type Options, type OptionType } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { Observers } from '../observers/entries.js';
import type { SnapFacts } from '../observers/observer-set.js';
import { type Assumptions, OBSERVER_LIST_OPTIONS } from '../observers/options.js';
import { GRID_ANALYSIS_OPTIONS, SNAP_OPTIONS } from '../options.js';

/** What `linesOfSight` assumed and found. */
export interface LinesSummary extends Assumptions, SnapFacts {
  pairs: number;
  visiblePairs: number;
  /** Only with a `frequency`: the visible pairs whose Fresnel zone is clear. */
  clearPairs?: number;
}

const HERTZ: Readonly<Record<string, number>> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

const frequency: OptionType<number> = {
  placeholder: 'hertz',
  unit: 'Hz',
  /** A small number without a unit could be megahertz or gigahertz, so it is refused. */
  parse(name: string, text: string): number {
    const [, amount, unit] = /^(.*?)([kmg]?hz)?$/.exec(text.trim().toLowerCase()) ?? [];
    const hertz = Number(amount) * HERTZ[unit ?? 'hz'];
    if (Number.isFinite(hertz) && hertz >= (unit ? 1 : 1e6)) return hertz;
    throw invalidOption(name, 'a frequency with its unit, such as 868MHz or 5.8GHz', text);
  },
  check(name: string, value: unknown): void {
    if (checkNumber(name, value) <= 0) throw invalidOption(name, 'above 0', value);
  },
};

const RADIO_OPTIONS = group('Radio links', {
  frequency: { type: frequency, help: 'also give the clearance of the first Fresnel zone at this frequency' },
  mastToMast: { type: types.switch(), help: 'each target stands as high as it would as an observer' },
});

/**
 * @example
 * LINE_OF_SIGHT_OPTIONS.frequency.type.parse('frequency', '5.8GHz'); // 5800000000
 */
export const LINE_OF_SIGHT_OPTIONS = {
  ...group('Observer', {
    from: {
      type: types.point(),
      required: true,
      help: 'the observer, at the centre of the cell that holds this point',
    },
    to: { type: types.point(), required: true, help: 'the target, likewise' },
  }),
  ...COORDINATE_OPTIONS,
  ...SNAP_OPTIONS,
  ...RADIO_OPTIONS,
  ...GRID_ANALYSIS_OPTIONS,
} satisfies OptionDeclarations;

/**
 * @example
 * LINES_OF_SIGHT_OPTIONS.observers.required; // true
 */
export const LINES_OF_SIGHT_OPTIONS = {
  ...group('Observer', {
    observers: { type: types.inputFile<Observers>(), required: true, help: 'the points that look' },
    targets: {
      type: types.inputFile<Observers>(),
      help: "the points that they look at, whose own target heights override the observers' (default: each other)",
    },
  }),
  ...RADIO_OPTIONS,
  ...OBSERVER_LIST_OPTIONS,
  onSummary: { type: types.object<(summary: LinesSummary) => void>(), help: 'called after the last line' },
} satisfies OptionDeclarations;

export interface LineOfSightOptions extends Options<typeof LINE_OF_SIGHT_OPTIONS> {}
export interface LinesOfSightOptions extends Options<typeof LINES_OF_SIGHT_OPTIONS> {}
