// A TIN, and the viewsheds on it.

import { dissolveTinViewsheds, METRES_PER_UNIT, type Tin, type TinViewshed, tinViewshed } from 'sightline';
import { encodeGeoJson, groundScale, type PolygonFeature } from 'sightline/io';
import { createPainter, format } from 'sightline/render';
import type { Figure, Outcome, Query } from '../shared/messages.js';
import type { Frame } from '../shared/plan.js';
import { metres } from '../shared/words.js';
import {
  type Canvas,
  createPlan,
  type Dataset,
  describeColours,
  knownCrs,
  NO_RESULT,
  paintTerrain,
  type Warn,
} from './dataset.js';
import { buildSurface, drawEdges, findSummit } from './tin-relief.js';

interface Result {
  views: TinViewshed[];
  /** What any of several observers sees. */
  union?: { polygons: Float64Array[][]; area: number };
  /** The square metres in a square unit of x and y, at each observer. */
  squares: number[];
}

/** In plan, and negative for a hole. */
function measureArea(ring: Float64Array, stride: number): number {
  let twice = 0;
  for (let i = stride; i + stride < ring.length; i += stride) {
    const next = i + stride;
    twice += (ring[i] - ring[0]) * (ring[next + 1] - ring[1]) - (ring[next] - ring[0]) * (ring[i + 1] - ring[1]);
  }
  return twice / 2;
}

async function summarizeViews(tin: Tin, views: TinViewshed[]): Promise<Result> {
  const unit = METRES_PER_UNIT[tin.xyUnit ?? 'm'];
  const scales = await Promise.all(
    views.map(({ summary }) => (tin.crs ? groundScale(tin.crs, summary.observer) : [unit, unit])),
  );
  const result = { views, squares: scales.map(([across, up]) => across * up) };
  if (views.length === 1) return result;
  const polygons = await dissolveTinViewsheds(views);
  const square = result.squares.reduce((sum, each) => sum + each) / views.length;
  return {
    ...result,
    union: { polygons, area: square * polygons.flat().reduce((sum, ring) => sum + measureArea(ring, 2), 0) },
  };
}

function listFigures({ views, union }: Result): Figure[] {
  if (union) {
    const areas = views.map(({ visibleArea }) => visibleArea);
    return [
      ['Visible area', format.area(union.area)],
      ['Most from one', format.area(Math.max(...areas))],
      ['Least from one', format.area(Math.min(...areas))],
    ];
  }
  const [{ visibleArea, visibleSurfaceArea, summary }] = views;
  return [
    ['Visible area', format.area(visibleArea)],
    ['On the slope', format.area(visibleSurfaceArea)],
    ['Eye elevation', metres(summary.observerElevation)],
  ];
}

function* listFeatures({ views, union, squares }: Result): Generator<PolygonFeature> {
  for (const [index, { polygons }] of views.entries()) {
    const { offsets, vertices, triangles } = polygons;
    for (const i of [...triangles.keys()].sort((a, b) => triangles[a] - triangles[b])) {
      const ring = vertices.subarray(3 * offsets[i], 3 * offsets[i + 1]);
      const properties = {
        kind: 'part',
        observer: index + 1,
        triangle: triangles[i],
        area: measureArea(ring, 3) * squares[index],
      };
      yield { polygons: [[ring]], dimensions: 3, properties };
    }
  }
  if (union) yield { polygons: union.polygons, properties: { kind: 'union', area: union.area } };
}

export async function openTinDataset(tin: Tin): Promise<Dataset> {
  const crs = knownCrs(tin.crs);
  const plan = await createPlan(tin.bounds, crs, METRES_PER_UNIT[tin.xyUnit ?? 'm']);
  const painter = await createPainter(tin);
  /** The edges in the last frame, which stay the same while an observer moves. */
  let edges: { frame: string; sheet?: OffscreenCanvas } | undefined;
  let result: Result | undefined;
  /** By observer and settings, so that moving one observer leaves the others' views alone. */
  let known = new Map<string, TinViewshed>();

  async function see(query: Query, onWarning: Warn): Promise<Outcome> {
    const { observers, settings } = query;
    const { algorithm, ...options } = settings;
    const seen: [string, TinViewshed][] = [];
    for (const observer of observers) {
      const name = JSON.stringify([observer, options]);
      seen.push([name, known.get(name) ?? (await tinViewshed(tin, { ...options, observer, onWarning }))]);
    }
    known = new Map(seen);
    const views = seen.map(([, view]) => view);
    result = await summarizeViews(tin, views);
    const masts: Outcome['masts'] = views.map(({ summary }) => [
      summary.groundElevation ?? summary.observerElevation,
      summary.observerElevation,
    ]);
    return {
      figures: listFigures(result),
      legend: describeColours(painter, views, query),
      formats: ['geojson'],
      masts,
    };
  }

  function paint(canvas: Canvas, frame: Frame): void {
    paintTerrain(canvas, painter, plan, frame, result?.views);
    if (edges?.frame !== JSON.stringify(frame))
      edges = { frame: JSON.stringify(frame), sheet: drawEdges(tin, plan, frame) };
    if (edges.sheet) canvas.drawImage(edges.sheet, 0, 0);
  }

  return {
    facts: {
      kind: 'tin',
      size: format.counted(tin.triangles.length / 3, 'triangle'),
      crs,
      plan,
      start: findSummit(tin, plan),
    },
    see,
    paint,
    forget(): void {
      result = undefined;
    },
    async save(): Promise<Uint8Array> {
      if (!result) throw new Error(NO_RESULT);
      return encodeGeoJson(listFeatures(result), { crs });
    },
    surface: () => buildSurface(tin, plan),
  };
}
