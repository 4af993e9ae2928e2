// What the commands with many observers do alike.

import { basename } from 'node:path';
import { formatNumber } from '../../core/units.js';
import { groundFrame } from '../../crs/ground.js';
import { describeCrs } from '../../crs/resolve.js';
import { type Observer, withOwnOptions } from '../../grid/observers/entries.js';
import { type Assumptions, centreOf, levelSampler, type TerrainOptions } from '../../grid/observers/options.js';
import { sightOptionsOf } from '../../grid/options.js';
import { resolveViewpoint, type Viewpoint } from '../../grid/viewpoint.js';
import type { GridHeader } from '../../raster/grid.js';
import { type GridSink, joinSinks } from '../../raster/sink.js';
import { longitudeShift } from '../../raster/transform.js';
import type { MapOptions } from '../../render/map-sink.js';
import type { MapObserver } from '../../render/map-view.js';
import { type GridFlags, type GridRun, terrainRows } from '../grid-run.js';
import { type List, readList } from '../lists.js';
import type { Output } from '../outputs.js';
import type { SummaryRow } from '../reporter.js';
import { describeEyes, type Listed, sightRows } from '../sight-rows.js';
import type { ListFlags } from './flags.js';

export const percent = (part: number, whole: number): string =>
  `${formatNumber((100 * part) / Math.max(whole, 1), 3)} %`;

/** The library's options, from the flags of the same names. */
export function terrainOptionsOf({ flags, ground, reporter }: GridRun, label: string): TerrainOptions {
  const { memory, threads } = flags;
  return {
    ...sightOptionsOf(flags),
    ground,
    memory,
    threads,
    onProgress: reporter.progress(label),
    onWarning: reporter.warn,
  };
}

/** `settings` are those that a row may set, if not all. */
export function readObserverList(
  path: string,
  { crs, flags, reporter, terrain }: GridRun<GridFlags & ListFlags>,
  settings?: readonly string[],
): Promise<List> {
  return readList(path, { crs, flags, reporter, spacing: flags.spacing, settings, zUnit: terrain.zUnit });
}

/** `about` goes between the terrain and the assumptions. `rows` are the observers, whose own settings are told. */
export function assumptionRows(run: GridRun, assumed: Assumptions, about: SummaryRow[], rows?: Listed): SummaryRow[] {
  return [
    ...terrainRows(run, assumed.cellSize),
    ...about,
    ['Eye', describeEyes(run.flags, rows)],
    ...sightRows(run.flags, assumed, run.crs, rows),
  ];
}

export function gridFacts({ crs, terrain }: GridRun, { width, height, transform }: GridHeader): object {
  return { width, height, transform, crs: crs ? describeCrs(crs) : null, files: terrain.files?.rasters };
}

export interface MapPlan<Result> extends Pick<MapOptions, 'style'> {
  /** Goes before the terrain's name. */
  title: string;
  subtitle(result: Result): string;
  /** Where they stood, which until there is a result is where they were put. Ground that none reaches is not analysed. */
  observers?(result?: Result): readonly Observer[];
}

/** More markers than this would only hide the map. */
const MAX_MARKERS = 5000;

function markersOf({ terrain, crs }: GridRun, observers: readonly Observer[] = []): MapObserver[] {
  return observers.length > MAX_MARKERS
    ? []
    : observers.map(({ observer: [x, y], name }) => ({ x: x + longitudeShift(terrain, crs, x), y, name }));
}

async function* sightsOf({ terrain, crs, flags }: GridRun, observers: readonly Observer[]): AsyncGenerator<Viewpoint> {
  const [sampler, shared] = [levelSampler(terrain, crs), sightOptionsOf(flags)];
  for (const { observer, options } of observers)
    yield resolveViewpoint(sampler, observer, withOwnOptions(shared, options));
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
  let result: Result | undefined;
  for (const { format, file: writer } of outputs) {
    if (format === 'geotiff') sinks.push(new (await import('../../io/geotiff/write.js')).GeoTiffSink(writer));
    if (format !== 'map') continue;
    const { createMapSink } = await import('../../render/map-sink.js');
    const frame = await groundFrame(crs, ...centreOf(terrain, terrain.width >> 1, terrain.height >> 1));
    const title = `${map.title} ${basename(name)}`;
    const { observers, style } = map;
    sinks.push(
      createMapSink({
        ...{ terrain, writer, frame, title, style, onProgress: run.reporter.progress('Map') },
        subtitle: () => map.subtitle(result as Result),
        observers: () => markersOf(run, observers?.(result)),
        sights: observers && (() => sightsOf(run, observers(result))),
      }),
    );
  }
  const sink = joinSinks(sinks);
  // A map quotes the result, so the outputs are closed once that is known.
  result = await compute({ ...sink, close: undefined });
  await sink.close?.();
  return result;
}
