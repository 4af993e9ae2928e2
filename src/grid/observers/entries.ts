// The forms that a list of observers may take, and how each becomes plain entries.
import { SightlineError } from '../../core/errors.js';
import { flattenGeoJson, type GeoJson, isGeoJson } from '../../core/geometry/geojson.js';
import { invalidOption, type Pair } from '../../core/options/checks.js';
import { type SightOptions, sightOptionsOf, VIEWPOINT_OPTIONS } from '../options.js';

/** An observer with a name, a weight or settings of its own, which override the job's. */
export interface Observer extends SightOptions {
  /** In the grid's coordinates. The observer stands at the centre of the cell that holds this point. */
  observer: Pair;
  name?: string;
  /** What it adds to each cell that it sees, in a cumulative viewshed. Default 1. */
  weight?: number;
  /** Its settings may also be given here, and these override the others. */
  options?: SightOptions;
  /** Its place for messages, such as `masts.csv: Line 3`. */
  where?: string;
}

/**
 * Points, entries, or GeoJSON points in the grid's coordinates. A feature's properties may give its `name`, its
 * `weight` and any setting, as `observerHeight` or `observer_height`.
 */
export type Observers = readonly (Pair | Observer | GeoJson)[] | GeoJson;

export const isEntry = (entry: unknown): entry is Observer =>
  typeof entry === 'object' && entry !== null && 'observer' in entry;
export const isSetting = (key: string): key is keyof SightOptions => Object.hasOwn(VIEWPOINT_OPTIONS, key);

/** Overrides a job's options with an observer's. Its eye and its target replace the job's, however they are given. */
export function withOwnOptions(shared: SightOptions, own: SightOptions = {}): SightOptions {
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  const setsEye = 'observerHeight' in given || 'observerElevation' in given;
  const setsTarget = 'targetHeight' in given || 'targetElevation' in given;
  return {
    ...shared,
    ...(setsEye && { observerHeight: undefined, observerElevation: undefined }),
    ...(setsTarget && { targetHeight: undefined, targetElevation: undefined }),
    ...given,
  };
}

/** An entry of a list, with all its settings in `options`. */
export function entryOf(entry: Pair | Observer): Observer {
  if (!isEntry(entry)) return { observer: entry };
  if (!Object.keys(entry).some(isSetting)) return entry;
  const rest = Object.fromEntries(Object.entries(entry).filter(([key]) => !isSetting(key)));
  return { ...rest, observer: entry.observer, options: withOwnOptions(sightOptionsOf(entry), entry.options) };
}

function readGeoJson(name: string, item: GeoJson): Observer[] {
  if (item?.type === 'FeatureCollection' && Array.isArray(item.features))
    return item.features.flatMap((feature) => readGeoJson(name, feature));
  const { points, lines, polygons } = flattenGeoJson(name, item);
  if (points.length === 0 || lines.length + polygons.length > 0) {
    const cause = `One of the ${name} is a line, a polygon or empty.`;
    throw new SightlineError('INVALID_INPUT', `${cause} Give each as a Point or a MultiPoint.`);
  }
  const own = Object.entries((item.type === 'Feature' && item.properties) || {})
    .map(([key, value]) => [key.replace(/_([a-z])/g, (_, letter) => letter.toUpperCase()), value])
    .filter(([key, value]) => value !== null && (key === 'name' || key === 'weight' || isSetting(key)));
  return Array.from({ length: points.length / 2 }, (_, i) => ({
    ...Object.fromEntries(own),
    observer: [points[2 * i], points[2 * i + 1]],
  }));
}

/** Checks that a list is not empty, and replaces any GeoJSON in it by an entry for each point. */
export function listObservers(name: string, given: Observers): readonly (Pair | Observer)[] {
  const items = isGeoJson(given) ? [given] : given;
  const isShape = (item: unknown): item is GeoJson => isGeoJson(item) && !isEntry(item);
  const list =
    Array.isArray(items) && items.some(isShape)
      ? items.flatMap((item) => (isShape(item) ? readGeoJson(name, item) : [item]))
      : items;
  if (!Array.isArray(list) || list.length === 0) throw invalidOption(name, 'a list of at least one', list);
  return list;
}
