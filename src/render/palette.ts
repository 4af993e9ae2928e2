// The colours of every picture. They differ in lightness, so they hold in grey and under colour blindness.
import type { Colour } from './surface.js';

/**
 * The colours of every map and chart, as `#rrggbb`.
 * @example
 * PALETTE.visible; // '#ffc233'
 */
export const PALETTE = {
  paper: '#ffffff',
  ink: '#1b2430',
  muted: '#5d6877',
  rule: '#cfd5dd',
  /** Behind a map, where there is no data. */
  blank: '#f4f5f7',
  /** Ground that was not judged. */
  ground: '#d9dbde',
  visible: '#ffc233',
  hidden: '#7489a6',
  /** Hidden ground beside a ramp, whose blues `hidden` is too like. */
  unseen: '#a9abb0',
  observer: '#b3122e',
  /** A chart's curve. */
  series: '#0072b2',
  /** The inside of an obstacle on a plan. */
  solid: '#c3cad4',
} as const;

/** For telling a few things apart: Okabe and Ito, "Color Universal Design". */
export const SERIES: readonly Colour[] = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442'];

/** Evenly spaced stops, from low to high. */
export const RAMPS = {
  /** More is brighter. */
  amount: ['#46327e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725'],
  /** More is deeper in shadow; no stop is near the colour of visible ground. */
  depth: ['#e3f1ee', '#9fd0d3', '#62a5c4', '#4a76ae', '#45498c', '#33245c'],
} as const;

export type Rgba = [red: number, green: number, blue: number, alpha: number];

export function toRgba(colour: Colour): Rgba {
  return [1, 3, 5, 7].map((at) => Number.parseInt(colour.slice(at, at + 2) || 'ff', 16)) as Rgba;
}

/** The colour at `share`, from 0 to 1, of the way along a ramp. */
export function rampColour(stops: readonly Colour[], share: number): Colour {
  const place = Math.min(Math.max(share || 0, 0), 1) * (stops.length - 1);
  const [low, high] = [stops[Math.floor(place)], stops[Math.ceil(place)]].map(toRgba);
  const mixed = [0, 1, 2].map((i) => Math.round(low[i] + (high[i] - low[i]) * (place % 1)));
  return `#${mixed.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}

/** The colours at both ends of a ramp and between, `steps` even steps apart. */
export function rampLevels(stops: readonly Colour[], steps: number): Colour[] {
  return Array.from({ length: steps + 1 }, (_, step) => rampColour(stops, step / steps));
}
