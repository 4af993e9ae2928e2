import type { InputKind } from 'sightline/io';
import type { Reading } from './messages.js';

/** The flags that each kind's command reads its file by. */
export const READING_FLAGS: Readonly<Record<InputKind, readonly (keyof Reading)[]>> = {
  grid: ['crs', 'zUnit', 'nodata', 'band', 'ground'],
  tin: ['crs', 'zUnit', 'nodata', 'band', 'surface', 'pointsOnly', 'maxError', 'breaklines'],
  scene: ['crs', 'layer'],
  profile: ['zUnit', 'nodata', 'x', 'y'],
};

/** Their values, as a command line gives them. */
export function readingFor(kind: InputKind, reading: Reading): object {
  const typed = { ...reading, ground: reading.ground?.path, breaklines: reading.breaklines?.path };
  return Object.fromEntries(READING_FLAGS[kind].map((name) => [name, typed[name]]));
}
