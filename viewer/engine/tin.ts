// A TIN, and the viewsheds on it.
import {
  METRES_PER_UNIT,
  type Tin,
  type TinViewshed,
  type TinViewshedUnion,
  tinViewshed,
  tinViewshedUnion,
} from 'sightline';
import { writeTinViewsheds } from 'sightline/io';
import { createPainter, format } from 'sightline/render';
import type { Figure, Outcome } from '../shared/messages.js';
import { metres } from '../shared/words.js';
import { collect, createPlan, type Dataset, describeColours, knownCrs, paintTerrain } from './dataset.js';
import { buildSurface, drawEdges, findSummit } from './tin-relief.js';

interface Result {
  views: TinViewshed[];
  /** What any of several observers sees. */
  union?: TinViewshedUnion;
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

export async function openTinDataset(tin: Tin): Promise<Dataset<Result>> {
  const crs = knownCrs(tin.crs);
  const plan = await createPlan(tin.bounds, crs, METRES_PER_UNIT[tin.xyUnit ?? 'm']);
  const painter = await createPainter(tin);
  const size = format.counted(tin.triangles.length / 3, 'triangle');
  /** The edges in the last frame, which stay the same while an observer moves. */
  let edges: { key: string; sheet?: OffscreenCanvas } | undefined;
  /** By observer and settings, so that moving one observer leaves the others' views alone. */
  let known = new Map<string, TinViewshed>();

  return {
    facts: { kind: 'tin', size, crs, plan, start: findSummit(tin, plan) },
    async see(query, onWarning) {
      const seen: [string, TinViewshed][] = [];
      for (const observer of query.observers) {
        const options = { ...query.settings, observer, onWarning };
        const key = JSON.stringify(options);
        seen.push([key, known.get(key) ?? (await tinViewshed(tin, options))]);
      }
      known = new Map(seen);
      const views = seen.map(([, view]) => view);
      const result = { views, union: views.length > 1 ? await tinViewshedUnion(tin, views) : undefined };
      const masts: Outcome['masts'] = views.map(({ summary: { groundElevation, observerElevation: eye } }) => [
        groundElevation ?? eye,
        eye,
      ]);
      const legend = describeColours(painter, views, query);
      return { result, figures: listFigures(result), legend, formats: ['geojson'], masts };
    },
    paint(canvas, frame, result) {
      paintTerrain(canvas, painter, plan, frame, result?.views);
      const key = JSON.stringify(frame);
      if (edges?.key !== key) edges = { key, sheet: drawEdges(tin, plan, frame) };
      if (edges.sheet) canvas.drawImage(edges.sheet, 0, 0);
    },
    save: ({ views, union }) =>
      collect((writer) => writeTinViewsheds(writer, tin, views, { format: 'geojson', union })),
    surface: () => buildSurface(tin, plan),
  };
}
