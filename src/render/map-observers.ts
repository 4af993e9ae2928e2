// The observers of a grid's map: where to mark them, and which ground none of them reaches.
import type { Pair } from '../core/options/checks.js';
import { pickOptions } from '../core/options/declarations.js';
import { yieldToEventLoop } from '../core/run.js';
import type { Crs } from '../crs/crs.js';
import { pointPlacer } from '../crs/points.js';
import type { CumulativeOptions, StreamedCumulative } from '../grid/cumulative/cumulative.js';
import { entryOf, listObservers, type Observer, withOwnOptions } from '../grid/observers/entries.js';
import { levelSampler } from '../grid/observers/options.js';
import { type SightOptions, VIEWPOINT_OPTIONS } from '../grid/options.js';
import { markReach } from '../grid/reach.js';
import type { SitingOptions, StreamedSiting } from '../grid/siting/site.js';
import type { StreamedTotal } from '../grid/total/total.js';
import { cellAt, resolveViewpoint, type Viewpoint } from '../grid/viewpoint.js';
import type { ViewshedOptions } from '../grid/viewshed/options.js';
import type { StreamedViewshed } from '../grid/viewshed/viewshed.js';
import type { Grid, GridSource } from '../raster/grid.js';
import { longitudeShift, toMap } from '../raster/transform.js';
import { middles } from './hillshade.js';
import type { MapObserver } from './map-view.js';
import type { Size } from './reduce.js';

/** What an analysis of a grid returns. */
export type MapResult = StreamedViewshed | StreamedCumulative | StreamedTotal | StreamedSiting;

/** The options of an analysis of a grid. The map ignores those that it has no use for. */
export interface MapAnalysis
  extends SightOptions,
    Partial<Pick<ViewshedOptions, 'observer' | 'mode' | 'lonlat' | 'latlon'>>,
    Partial<Pick<CumulativeOptions, 'observers'>>,
    Pick<SitingOptions, 'candidates'> {}

interface PlacedObservers {
  /** Where the map's scale is true: at a lone observer, or else in the middle of the terrain. */
  centre: Pair;
  /** Where the observers stood. Without a result, where they were put. */
  markers(result?: MapResult): MapObserver[];
  /** The observers' limits, for a result whose 0 also stands for ground that none of them reaches. */
  viewpoints(result: MapResult): AsyncIterable<Viewpoint>;
}

/** More markers than this would only hide the map. */
const MAX_MARKERS = 5000;

/** Those of `given` that took part in a result, where they really stood. */
function findStanding(given: Observer[], result: MapResult): Observer[] {
  if ('sites' in result) {
    return result.sites.map(({ observer, name, candidate = -1 }, i) => ({
      observer,
      options: given[candidate]?.options,
      name: name ? `${i + 1}. ${name}` : `${i + 1}`,
    }));
  }
  if (!('views' in result)) return 'observer' in result.summary ? [{ observer: result.summary.observer }] : [];
  const { targetCells, snaps } = result.views;
  return given.flatMap((row, i) =>
    Number.isNaN(targetCells[i]) ? [] : { ...row, observer: snaps?.[i]?.point ?? row.observer },
  );
}

export async function placeObservers(
  grid: Grid | GridSource,
  crs: Crs | undefined,
  analysis: MapAnalysis,
): Promise<PlacedObservers> {
  const { observer, observers, candidates, lonlat, latlon } = analysis;
  const listed = observers ?? candidates;
  const entries = listed ? listObservers('observers', listed).map(entryOf) : [];
  const place = await pointPlacer({ lonlat, latlon }, crs, [observer, ...entries.map((entry) => entry.observer)]);
  const [column, row] = observer ? cellAt({ grid, crs }, place(observer)) : [grid.width >> 1, grid.height >> 1];
  const centre = toMap(grid.transform, column + 0.5, row + 0.5);
  const given = observer
    ? [{ observer: centre }]
    : entries.map((entry) => ({ ...entry, observer: place(entry.observer) }));
  return {
    centre,
    markers(result) {
      const standing = result ? findStanding(given, result) : (given as Observer[]);
      if (standing.length > MAX_MARKERS) return [];
      return standing.map(({ observer: [x, y], name }) => ({ x: x + longitudeShift(grid, crs, x), y, name }));
    },
    async *viewpoints(result) {
      if (!('sites' in result || 'views' in result)) return;
      const [sampler, shared] = [levelSampler(grid, crs), pickOptions(analysis, VIEWPOINT_OPTIONS)];
      for (const { observer, options } of findStanding(given, result))
        yield resolveViewpoint(sampler, observer, withOwnOptions(shared, options));
    },
  };
}

/** Sets to NaN each bin that nobody sees, and whose middle cell is beyond the limits of every viewpoint. */
export async function clearUnreached(
  values: Float32Array,
  result: Size,
  bins: Size,
  viewpoints: AsyncIterable<Viewpoint>,
  signal?: AbortSignal,
): Promise<void> {
  const [columns, rows] = [middles(0, result.width, bins.width), middles(0, result.height, bins.height)];
  let reached: Uint8Array | undefined;
  for await (const viewpoint of viewpoints) {
    if (viewpoint.radius === Infinity && viewpoint.innerRadius === 0 && viewpoint.azimuth[1] >= 360) return;
    reached ??= new Uint8Array(values.length);
    markReach(viewpoint, columns, rows, reached);
    await yieldToEventLoop(signal);
  }
  for (let bin = 0; reached && bin < values.length; bin++)
    if (values[bin] === 0 && !reached[bin]) values[bin] = Number.NaN;
}
