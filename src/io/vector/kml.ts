// The placemarks of KML, which are always lon/lat.

import { SightlineError } from '../../core/errors.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { parseNumber } from '../text/numbers.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { readXml, type XmlElement } from '../text/xml.js';
import {
  type About,
  buildFeature,
  describeEmptyRecords,
  type Feature,
  type Parsed,
  type Position,
  SizeGuard,
} from './features.js';

/** Only the elements of the placemark in hand are kept. */
interface Element extends XmlElement {
  children?: Element[];
  /** The name of a folder. */
  layer?: string;
}

const MAX_ELEMENTS = 1_000_000;
const SKIPPED = new Map([
  ['networklink', 'link'],
  ['model', '3D model'],
]);

const childText = (parent: Element, name: string): string | undefined =>
  parent.children?.find((child) => child.name === name)?.text.trim();

/** The outermost elements with one of these names. */
function find(parent: Element, ...names: string[]): Element[] {
  return (parent.children ?? []).flatMap((child) => (names.includes(child.name) ? [child] : find(child, ...names)));
}

function parsePosition(texts: readonly (string | undefined)[], { record }: About): Position {
  const position = texts.filter((text, i) => i < 3 || text).map((text) => parseNumber(text?.trim() ?? ''));
  if (position.length <= 3 && Math.abs(position[0]) <= 360 && Math.abs(position[1]) <= 90) return position;
  const remedy = 'Write each as lon,lat or lon,lat,height, with decimal points, and a space before the next.';
  throw invalid(`Record ${record}: ${excerpt(texts.join())} is not a longitude and a latitude.`, remedy);
}

function readPositions(geometry: Element, about: About): Position[] {
  const tuples =
    geometry.name === 'track'
      ? find(geometry, 'coord').map(({ text }) => text.trim().split(/\s+/))
      : (childText(geometry, 'coordinates')?.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').split(' ') ?? []).map((text) =>
          text.split(',', 5),
        );
  return tuples.filter(([first]) => first !== '').map((tuple) => parsePosition(tuple, about));
}

/** Heights above the ground are no elevations, and writers put zeros where the line is draped. */
function keepElevations(path: Position[], mode: string | undefined): Position[] {
  const isElevation = mode === 'absolute' || (!mode?.startsWith('relative') && path.some((at) => at[2]));
  return isElevation ? path : path.map((at) => at.slice(0, 2));
}

function readGeometry(geometry: Element, about: About): Feature[] {
  const mode = childText(geometry, 'altitudemode');
  if (geometry.name !== 'polygon') {
    const path = readPositions(geometry, about);
    const features = buildFeature(geometry.name === 'point' ? 'point' : 'line', [keepElevations(path, mode)], about);
    const above = mode === 'absolute' ? 'sea' : mode?.startsWith('relative') ? 'ground' : undefined;
    if (above && path.some((at) => at[2])) {
      features[0].altitudes = { above, values: Float64Array.from(path, (at) => at[2] ?? 0) };
    }
    return features;
  }
  const borders = [...find(geometry, 'outerboundaryis'), ...find(geometry, 'innerboundaryis')];
  const rings = borders
    .flatMap((border) => find(border, 'linearring'))
    .map((ring) => keepElevations(readPositions(ring, about), mode));
  return buildFeature('polygon', rings, about);
}

function readPlacemark(placemark: Element, record: number): Feature[] {
  const name = childText(placemark, 'name');
  const data = find(placemark, 'data', 'simpledata').map((field) => [
    field.attributes.name,
    childText(field, 'value') ?? field.text.trim(),
  ]);
  const description = childText(placemark, 'description');
  const own = Object.entries({ name, description }).filter(([, text]) => text);
  const properties = Object.fromEntries([...own, ...data]);
  const geometries = find(placemark, 'point', 'linestring', 'linearring', 'polygon', 'track');
  return geometries.flatMap((geometry) => readGeometry(geometry, { properties, record }));
}

function findLayer(element: Element | undefined): string | undefined {
  return element && (element.layer ?? findLayer(element.parent));
}

/** The tuples in a list of coordinates, which may have spaces round its commas. */
function countTuples(text: string): number {
  let count = 1;
  for (const gap = /[^\s,]\s+(?=[^\s,])/g; gap.test(text); ) count++;
  return count;
}

export async function readKml(source: ByteSource, context: ReadContext): Promise<Parsed> {
  // A folder's name may come after its placemarks.
  const placemarks: { parent?: Element; features: Feature[] }[] = [];
  const skipped = new Set<string>();
  const guard = new SizeGuard();
  let [record, held] = [0, 0];
  await readXml(streamText(source, context), {
    open(element: Element) {
      const siblings = (element.parent as Element | undefined)?.children;
      if (siblings || element.name === 'placemark') element.children = [];
      siblings?.push(element);
      held = siblings ? held + 1 : 0;
      if (held > MAX_ELEMENTS) {
        throw new SightlineError('LIMIT_EXCEEDED', 'A placemark has over a million elements. Split it.');
      }
    },
    close(element: Element) {
      const { name, text } = element;
      const parent: Element | undefined = element.parent;
      if (name === 'name' && parent?.name === 'folder') parent.layer = text.trim();
      else if (name === 'coordinates') guard.add(countTuples(text), 1);
      else if (name === 'track') guard.add(0, 1);
      else if (name === 'coord') guard.add(1, 0);
      else if (SKIPPED.has(name)) skipped.add(SKIPPED.get(name) as string);
      else if (name === 'placemark' && !parent?.children) {
        const features = readPlacemark(element, ++record);
        if (features.length > 0) placemarks.push({ parent, features });
      }
    },
  });
  const features = placemarks.flatMap(({ parent, features }) =>
    features.map((feature) => ({ ...feature, layer: findLayer(parent) })),
  );
  const doubt = skipped.size > 0 ? undefined : describeEmptyRecords(features, record);
  return { features, doubt, crs: 'EPSG:4326', skipped: [...skipped].map((what) => ({ what })) };
}
