// Terrain is painted from two bytes for each pixel: how well it is lit, and its class in the result.
import { COLOURS, channelsOf, stepsAlong, WARMING } from '../shared/colours.js';
import type { Legend } from '../shared/messages.js';
import type { Frame } from '../shared/plan.js';
import { whole } from '../shared/words.js';
import type { Canvas } from './world.js';

/** The light of level ground. That of a void is 0. */
const LEVEL = 170;
const TYPICAL_SLOPE = 0.45;

/** Classes 0 and 1 are the same in every result; a ramp takes the rest. */
export const UNJUDGED = 0;
export const HIDDEN = 1;
export const FIRST_STEP = 2;
export const MAX_STEPS = 250;

export interface Key {
  /** By class. */
  colours: string[];
  legend: Legend;
}

export const NO_KEY: Key = { colours: [COLOURS.unjudged], legend: { swatches: [] } };

/** The light on ground that rises so much for each metre east and north, with the sun high in the north-west. */
export function lightOn(east: number, north: number): number {
  const lambert = (1 + 0.7 * (east - north)) / Math.sqrt(1 + east * east + north * north);
  return Math.min(Math.max(LEVEL * lambert, 1), 255);
}

/** How much to steepen gentle ground, given a sample of its slopes, for its form to show. */
export function steepening(slopes: number[]): number {
  const sorted = Float64Array.from(slopes.filter((slope) => slope > 0)).sort();
  return Math.min(Math.max(TYPICAL_SLOPE / (sorted[Math.floor(0.85 * sorted.length)] ?? 1), 0.5), 10);
}

/** The key of a result that counts, from `HIDDEN` up, how many of so many observers see each place. */
export function countKey(observers: number): Key {
  if (observers === 1) {
    const swatches: Legend['swatches'] = [
      [COLOURS.visible, 'Visible'],
      [COLOURS.hidden, 'Hidden'],
    ];
    return { colours: [COLOURS.unjudged, COLOURS.hidden, COLOURS.visible], legend: { swatches } };
  }
  const stops = WARMING.slice(0, observers > 3 ? undefined : 3);
  const steps = stepsAlong(stops, observers);
  const colours = [COLOURS.unjudged, COLOURS.hidden, ...steps];
  const swatches: Legend['swatches'] = [[COLOURS.hidden, 'Seen by none']];
  if (observers > 5) {
    return { colours, legend: { swatches, ramp: { title: 'Seen by', stops, low: '1', high: whole(observers) } } };
  }
  for (const [step, colour] of steps.entries()) swatches.push([colour, `by ${step + 1}`]);
  return { colours, legend: { swatches } };
}

const pixelTables = new WeakMap<Key, Uint32Array>();

/** The pixel for each class under each light. */
function pixelsOf(key: Key): Uint32Array {
  const known = pixelTables.get(key);
  if (known) return known;
  const bytes = new Uint8ClampedArray(4 * 256 * key.colours.length);
  for (const [index, colour] of key.colours.entries()) {
    const channels = channelsOf(colour);
    for (let light = 1, at = 4 * (256 * index + 1); light < 256; light++, at += 4) {
      const excess = light / LEVEL - 1;
      for (let i = 0; i < 3; i++)
        bytes[at + i] = channels[i] + excess * (excess < 0 ? 0.62 * channels[i] : 0.9 * (255 - channels[i]) + 20);
      bytes[at + 3] = 255;
    }
  }
  const table = new Uint32Array(bytes.buffer);
  pixelTables.set(key, table);
  return table;
}

let image: ImageData | undefined;

export function shade(canvas: Canvas, lights: Uint8Array, classes: Uint8Array, key: Key): void {
  const { width, height } = canvas.canvas;
  if (image?.width !== width || image.height !== height) image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const table = pixelsOf(key);
  for (let i = 0; i < pixels.length; i++) pixels[i] = table[(classes[i] << 8) | lights[i]];
  canvas.putImageData(image, 0, 0);
}

/** Keeps what `make` gave for the last two frames, the map's and the whole plan's, while the observer moves. */
export function byFrame<T>(make: (frame: Frame) => T): (frame: Frame) => T {
  let kept: [name: string, value: T][] = [];
  return (frame) => {
    const name = JSON.stringify(frame);
    const entry = kept.find(([other]) => other === name) ?? [name, make(frame)];
    kept = [entry, ...kept.filter((other) => other !== entry)].slice(0, 2);
    return entry[1];
  };
}
