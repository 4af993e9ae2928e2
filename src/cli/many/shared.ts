// What the commands with many observers do alike.

import { basename } from 'node:path';
import { EYE_HEIGHT } from '../../core/eye.js';
import { formatNumber } from '../../core/units.js';
import { groundFrame } from '../../crs/ground.js';
import { describeCrs } from '../../crs/resolve.js';
import type { GridHeader } from '../../grid/grid.js';
import { type Assumptions, centreOf, type TerrainOptions } from '../../grid/many/options.js';
import type { Observer } from '../../grid/many/roster.js';
import { type GridSink, joinSinks } from '../../grid/sink.js';
import { sightOptionsOf } from '../../grid/viewshed-options.js';
import type { MapOptions } from '../../render/map-sink.js';
import { type GridFlags, type GridRun, sightRows, terrainRows } from '../grid-run.js';
import type { Output } from '../outputs.js';
import { describeHeight, type SummaryRow } from '../talk.js';
import type { ListFlags } from './flags.js';

export const percent = (part: number, whole: number): string =>
  `${formatNumber((100 * part) / Math.max(whole, 1), 3)} %`;

/** The library's options, from the flags of the same names. */
export function terrainOptionsOf({ flags, ground, talk }: GridRun, label: string): TerrainOptions {
  const { memory, threads } = flags;
  return { ...sightOptionsOf(flags), ground, memory, threads, onProgress: talk.progress(label), onWarning: talk.warn };
}

export async function readPoints(
  path: string,
  { crs, flags, talk }: GridRun<GridFlags & ListFlags>,
  spacing?: number,
): Promise<Observer[]> {
  const { readObservers } = await import('../../io/vector/observers.js');
  return readObservers(path, { crs, lonlat: flags.lonlat, spacing, onWarning: talk.warn });
}

export function describeEye({ observerElevation, observerHeight = EYE_HEIGHT }: GridFlags): string {
  if (observerElevation !== undefined) return `at ${formatNumber(observerElevation, 6)} m`;
  return describeHeight(observerHeight);
}

/** `about` goes between the terrain and the assumptions. */
export function assumptionRows(run: GridRun, assumed: Assumptions, about: SummaryRow[]): SummaryRow[] {
  return [
    ...terrainRows(run, assumed.cellSize),
    ...about,
    ['Eye', describeEye(run.flags)],
    ...sightRows(run.flags, assumed, run.crs),
  ];
}

export function gridFacts({ crs }: GridRun, { width, height, transform }: GridHeader): object {
  return { width, height, transform, crs: crs ? describeCrs(crs) : null };
}

export interface MapPlan<Result> extends Pick<MapOptions, 'style' | 'observers'> {
  /** Goes before the terrain's name. */
  title: string;
  subtitle(result: Result): string;
}

/** Has `compute` write a grid to the GeoTIFFs and maps among the outputs. */
export async function withGridOutputs<Result>(
  run: GridRun,
  outputs: readonly Output<string>[],
  map: MapPlan<Result>,
  compute: (sink: GridSink) => Promise<Result>,
): Promise<Result> {
  const { terrain, crs, name } = run;
  const sinks: GridSink[] = [];
  for (const { format, file: writer } of outputs) {
    if (format === 'geotiff') sinks.push(new (await import('../../io/geotiff/write.js')).GeoTiffSink(writer));
    if (format !== 'map') continue;
    const { createMapSink } = await import('../../render/map-sink.js');
    const frame = await groundFrame(crs, ...centreOf(terrain, terrain.width >> 1, terrain.height >> 1));
    const title = `${map.title} ${basename(name)}`;
    sinks.push(createMapSink({ ...map, terrain, writer, frame, title, subtitle: () => map.subtitle(result) }));
  }
  const sink = joinSinks(sinks);
  // A map quotes the result, so the outputs are closed once that is known.
  const result: Result = await compute({ ...sink, close: undefined });
  await sink.close?.();
  return result;
}
