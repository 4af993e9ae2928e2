// Sorts the values of a grid's result into the classes that are painted.
import type { Grid, ViewshedMode } from 'sightline';
import { BRIGHTENING, COLOURS, DEEPENING, stepsAlong } from '../shared/colours.js';
import type { Legend } from '../shared/messages.js';
import { rough } from '../shared/words.js';
import { countKey, FIRST_STEP, HIDDEN, type Key, MAX_STEPS, UNJUDGED } from './shading.js';

export interface Classes {
  key: Key;
  classOf(value: number): number;
}

const RAMPS = {
  height: { title: 'Height needed to show', unit: ' m', stops: DEEPENING },
  elevation: { title: 'Elevation needed to show', unit: ' m', stops: BRIGHTENING },
  angle: { title: 'Pitch to the target', unit: '°', stops: BRIGHTENING },
};
const SAMPLE_SIZE = 20_000;
/** The share of the values that lie beyond each end of a ramp, so that a few cannot flatten it. */
const TAIL = 0.02;

export function countClasses({ nodata }: Grid, observers: number): Classes {
  return { key: countKey(observers), classOf: (count) => (count === nodata ? UNJUDGED : HIDDEN + count) };
}

function rangeOf({ data }: Grid, least: number): number[] {
  const sample: number[] = [];
  for (let i = 0; i < data.length; i += 1 + 2 * Math.floor(data.length / SAMPLE_SIZE / 2)) {
    if (data[i] > least && data[i] < Infinity) sample.push(data[i]);
  }
  const sorted = Float64Array.from(sample).sort();
  return [TAIL, 1 - TAIL].map((share) => Number((sorted[Math.floor(share * sorted.length)] ?? 0).toPrecision(3)));
}

export function modeClasses(result: Grid, mode: ViewshedMode): Classes {
  if (mode === 'visible') return countClasses(result, 1);
  const { title, unit, stops } = RAMPS[mode];
  const isHeight = mode === 'height';
  const [least, high] = rangeOf(result, isHeight ? 0 : -Infinity);
  const low = isHeight ? 0 : least;
  const perUnit = (MAX_STEPS - 1) / (high - low || 1);
  const swatches: Legend['swatches'] = isHeight ? [[COLOURS.visible, 'The ground shows']] : [];
  if (mode === 'angle') swatches.push([COLOURS.unjudged, 'Hidden, or outside the limits']);
  const ramp = { title, stops, low: `${isHeight ? '' : '≤ '}${rough(low)}${unit}`, high: `≥ ${rough(high)}${unit}` };
  const colours = [COLOURS.unjudged, COLOURS.hidden, ...stepsAlong(stops, MAX_STEPS), COLOURS.visible];
  return {
    key: { colours, legend: { swatches, ramp } },
    classOf(value: number): number {
      if (Number.isNaN(value)) return UNJUDGED;
      if (isHeight && value <= 0) return FIRST_STEP + MAX_STEPS;
      return FIRST_STEP + Math.min(Math.max((value - low) * perUnit, 0), MAX_STEPS - 1);
    },
  };
}
