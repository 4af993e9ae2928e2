// Which colour each value of a result gets, and the legend that says so.
import { type Mode, VIEWSHED_MODES, type ViewshedMode } from '../grid/modes.js';
import { HIDDEN, type LegendItem, type RampKey, VISIBLE } from './legend.js';
import { PALETTE, RAMPS, rampLevels } from './palette.js';
import type { Colour } from './surface.js';

interface RampStyle {
  label: string;
  unit?: string;
  /** What 0 means, if it stands apart: `visible` for a height needed, `hidden` for a count. */
  zero?: 'visible' | 'hidden';
  /** True where a few values lie far below the rest, as the pitch to the ground underfoot does. */
  hasLowTail?: boolean;
  /** What the legend calls ground that has no value. Default: Not analysed. */
  nodataLabel?: string;
}

/** A mask's cells are bytes: 1 visible, 0 hidden, 255 not judged. */
type Style = 'mask' | RampStyle;

export interface Colouring {
  colours: Colour[];
  /** The place in `colours` of a value that is not NaN. */
  indexOf(value: number): number;
  legend: LegendItem[];
  /** What the legend calls ground that has no value, where that means more than not analysed. */
  nodataLabel?: string;
}

const LEVELS = 64;
/** The share of the values that may lie beyond a ramp's open end. */
const TAIL = 0.05;
/** How far toward the visible colour a bin goes for a single visible cell. */
const LEAST_SLIVER = 0.4;
const UNSEEN: LegendItem = { label: 'Hidden', swatch: { fill: PALETTE.unseen } };

/** What a mode's entry leaves unsaid about its map. */
const MODE_STYLES: Partial<Record<ViewshedMode, Partial<RampStyle>>> = {
  height: { zero: 'visible' },
  angle: { hasLowTail: true },
};

/** Chooses a result's style by what its summary says that the cells hold. */
export function chooseStyle(summary: { mode: ViewshedMode } | { weighted: boolean } | object = {}): Style {
  if ('weighted' in summary)
    return { label: summary.weighted ? 'Weight of observers' : 'Observers that see it', zero: 'hidden' };
  if ('mean' in summary) return { label: 'Cells seen' };
  const mode = 'mode' in summary ? summary.mode : 'visible';
  const { label, unit, sampleType, coversHidden }: Mode = VIEWSHED_MODES[mode];
  if (sampleType === 'uint8') return 'mask';
  const nodataLabel = coversHidden ? undefined : 'Hidden or not analysed';
  return { label, unit, nodataLabel, ...MODE_STYLES[mode] };
}

function findRange(
  values: ArrayLike<number>,
  { zero, hasLowTail }: RampStyle,
): Omit<RampKey, 'stops' | 'whole'> | undefined {
  const sample: number[] = [];
  let [low, high] = [Infinity, -Infinity];
  for (let bin = 0, count = 0; bin < values.length; bin++) {
    const value = values[bin];
    if (Number.isNaN(value) || (zero && value === 0)) continue;
    if (count++ % 101 === 0) sample.push(value);
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (sample.length === 0) return undefined;
  if (sample.length < 20 || !(zero === 'visible' || hasLowTail))
    return { low: zero === 'visible' ? Math.min(low, 0) : low, high };
  // Leave one end open, since a few cells underfoot, or behind a wall, would make the rest one colour.
  const sorted = Float32Array.from(sample).sort();
  const usual = sorted[Math.floor((hasLowTail ? TAIL : 1 - TAIL) * sorted.length)];
  return hasLowTail
    ? { low: usual, high, openBelow: usual > low }
    : { low: Math.min(low, 0), high: usual, openAbove: usual < high };
}

function rampColouring(style: RampStyle, values: ArrayLike<number>, whole: boolean): Colouring {
  const { label, unit, zero, nodataLabel } = style;
  const stops = zero === 'visible' ? RAMPS.depth : RAMPS.amount;
  const range = findRange(values, style);
  const { low, high } = range ?? { low: 0, high: 0 };
  const legend: LegendItem[] = zero ? [zero === 'visible' ? VISIBLE : UNSEEN] : [];
  if (range) legend.push({ label: unit ? `${label} (${unit})` : label, ramp: { stops, whole, ...range } });
  const indexOf = (value: number): number => {
    if (zero && value === 0) return LEVELS + 1;
    return value >= high ? LEVELS : Math.round((LEVELS * Math.max(value - low, 0)) / (high - low || 1));
  };
  return {
    colours: [...rampLevels(stops, LEVELS), zero === 'hidden' ? PALETTE.unseen : PALETTE.visible],
    indexOf,
    legend,
    nodataLabel,
  };
}

let maskColouring: Colouring | undefined;

/** `values` set a ramp's range, and `whole` says that they are whole numbers. A mask's values are the share that is visible. */
export function createColouring(style: Style, values: ArrayLike<number>, whole: boolean): Colouring {
  if (style !== 'mask') return rampColouring(style, values, whole);
  maskColouring ??= {
    colours: rampLevels([PALETTE.hidden, PALETTE.visible], LEVELS),
    indexOf: (share) => (share > 0 ? Math.round(LEVELS * Math.max(share, LEAST_SLIVER)) : 0),
    legend: [VISIBLE, HIDDEN],
  };
  return maskColouring;
}
