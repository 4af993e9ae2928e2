// What passes through Redis. It is data alone, and it carries a version.
//
// A run is one hash: its `spec`, then a field for each chunk that is done, or a `failure`. Each chunk to do is a BullMQ
// job. A chunk's result is set once and read once, so however often the chunk is done it is counted once.
// The stored names are fixed, as released workers read them: a chunk's number is stored as `share`.
import { type ErrorCode, SightlineError } from '../core/errors.js';
import type { Observer } from '../grid/observers/entries.js';
import type { View } from '../grid/observers/views.js';
import type { SightOptions } from '../grid/options.js';
import type { Size } from '../grid/row-cache/row-cache.js';
import type { Rows } from '../grid/sweep/band-task.js';
import type { TotalRows } from '../grid/total/total-rows.js';
import type { GridRecord } from './terrain-files.js';

/** Raise it with any change to these shapes that the other side cannot ignore, or to the values that a chunk gives. */
export const VERSION = 3;
/** The settings that workers of version 1 know. They would ignore any other. */
const FIRST_SETTINGS =
  'observerHeight observerElevation targetHeight radius innerRadius azimuth pitch curvature refraction model'.split(
    ' ',
  );
export const QUEUE = { prefix: 'sightline', name: 'shares' };

export const fitsVersion1 = (options: SightOptions = {}): boolean =>
  Object.entries(options).every(([name, value]) => value === undefined || FIRST_SETTINGS.includes(name));

export const runKey = (run: string): string => `${QUEUE.prefix}:run:${run}`;

export type Task = { kind: 'cumulative'; largest: Size } | { kind: 'total'; directions?: number };

export interface RunSpec {
  task: Task;
  terrain: GridRecord;
  ground?: GridRecord;
  sight: SightOptions;
}

/** The stored field `survey` asks for `completeRows`. A worker need not answer, and the earliest of version 1 do not. */
export type Work = { observers: Pick<Observer, 'observer' | 'options'>[]; survey?: true } | { rows: Rows };

export interface Chunk {
  version: number;
  run: string;
  share: number;
  work: Work;
}

/** Every version must keep this, so that it can tell another that they differ. */
export interface Failure {
  code: ErrorCode;
  message: string;
}

const VIEW_HEAD = 24;

function damaged(): SightlineError {
  return new SightlineError('INVALID_INPUT', 'A result in Redis is damaged. Run the job again.');
}

function packNumbers(numbers: readonly number[]): Buffer {
  const bytes = Buffer.alloc(8 * numbers.length);
  for (const [i, number] of numbers.entries()) bytes.writeDoubleLE(number, 8 * i);
  return bytes;
}

const readNumbers = (bytes: Buffer, at: number, length: number): number[] =>
  Array.from({ length }, (_, i) => bytes.readDoubleLE(at + 8 * i));

export interface Views {
  views: View[];
  /** If asked for: a byte for each row of the terrain, 1 if it is known to be free of nodata. */
  completeRows?: Uint8Array;
}

/** Each view is its targets, its visible cells and the length of its runs, then those runs. Any `completeRows` follow them. */
export function packViews({ views, completeRows }: Views): Buffer {
  const parts = views.flatMap(({ targets, visible, runs }) => [packNumbers([targets, visible, runs.length]), runs]);
  return Buffer.concat(completeRows ? [...parts, completeRows] : parts);
}

/** `height` is the terrain's, if `completeRows` were asked for. */
export function unpackViews(bytes: Buffer, count: number, height = 0): Views {
  const views: View[] = [];
  let at = 0;
  while (views.length < count && at + VIEW_HEAD <= bytes.length) {
    const [targets, visible, length] = readNumbers(bytes, at, 3);
    if (!Number.isSafeInteger(length) || length < 0) throw damaged();
    at += VIEW_HEAD + length;
    views.push({ targets, visible, runs: bytes.subarray(at - length, at) });
  }
  if (views.length !== count || (at !== bytes.length && at + height !== bytes.length)) throw damaged();
  return { views, completeRows: at < bytes.length ? new Uint8Array(bytes.subarray(at)) : undefined };
}

/** The exact samples, then the cells. */
export function packRows({ exact, data }: TotalRows): Buffer {
  return Buffer.concat([packNumbers(exact), new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

export function unpackRows(bytes: Buffer, samples: number, cells: number): TotalRows {
  if (bytes.length !== 8 * samples + 4 * cells) throw damaged();
  return {
    exact: readNumbers(bytes, 0, samples),
    data: new Float32Array(new Uint8Array(bytes.subarray(8 * samples)).buffer),
  };
}
