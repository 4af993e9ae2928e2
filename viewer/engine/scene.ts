// Polygons and lines, and the isovists among them.

import {
  type Isovist,
  type IsovistUnion,
  isovist,
  isovistUnion,
  METRES_PER_UNIT,
  prepareScene,
  type Scene,
  SightlineError,
} from 'sightline';
import type { Gpu } from 'sightline/gpu';
import { type SceneFile, writeIsovists } from 'sightline/io';
import { format, PALETTE } from 'sightline/render';
import type { Figure, Outcome, Query } from '../shared/messages.js';
import { type Frame, type Plan, toPlan } from '../shared/plan.js';
import { percent } from '../shared/words.js';
import { type Canvas, collect, createPlan, type Dataset, type Warn } from './dataset.js';
import { openPlace } from './scene-start.js';

interface Result {
  views: Isovist[];
  union: IsovistUnion;
}

function toPath2D(plan: Plan, lines: readonly ArrayLike<number>[], closed: boolean): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    for (let i = 0; i < line.length; i += 2) path[i > 0 ? 'lineTo' : 'moveTo'](...toPlan(plan, [line[i], line[i + 1]]));
    if (closed && line.length > 0) path.lineTo(...toPlan(plan, [line[0], line[1]]));
  }
  return path;
}

function listFigures(views: Isovist[], union: IsovistUnion, gpu: Gpu | undefined): Figure[] {
  const figures: Figure[] = [['Visible area', format.area(union.area)]];
  if (union.roomArea > 0) figures.push(['Of the open space', percent(union.coverage)]);
  const [{ perimeter, longestSightLine, algorithm }] = views;
  if (views.length === 1)
    figures.push(['Perimeter', format.length(perimeter)], ['Longest line', format.length(longestSightLine)]);
  if (algorithm === 'gpu') figures.push(['WebGPU adapter', gpu?.adapter ?? '']);
  return figures;
}

export async function openSceneDataset(shapes: SceneFile): Promise<Dataset<Result>> {
  const { polygons, lines, crs } = shapes;
  let scene: Scene = prepareScene(shapes);
  const unit = crs ? 1 : METRES_PER_UNIT[shapes.xyUnit ?? 'm'];
  let solid = false;
  let gpu: Gpu | undefined;
  const plan = await createPlan(scene.bounds, crs, unit);
  const floors = polygons.map((rings) => toPath2D(plan, rings, true));
  const walls = [...floors, ...lines.map((line) => toPath2D(plan, [line], false))];
  const size = [
    polygons.length && format.counted(polygons.length, 'polygon'),
    lines.length && format.counted(lines.length, 'line'),
  ];

  /** A device that is lost stays lost, so the next query opens another. */
  function dropFailedGpu(error: unknown): never {
    if (error instanceof SightlineError && error.code === 'UNAVAILABLE') {
      gpu?.close();
      gpu = undefined;
    }
    throw error;
  }

  async function see({ observers, settings }: Query, onWarning: Warn): Promise<Outcome & { result: Result }> {
    const { obstacles = false, algorithm } = settings;
    const radius = settings.radius && settings.radius / unit;
    if (obstacles !== solid) [scene, solid] = [prepareScene(shapes, { obstacles }), obstacles];
    if (algorithm === 'gpu') gpu ??= await (await import('sightline/gpu')).openGpu();
    const views: Isovist[] = [];
    for (const observer of observers) {
      views.push(await isovist(scene, { ...settings, observer, radius, gpu, onWarning }).catch(dropFailedGpu));
    }
    const result = { views, union: await isovistUnion(scene, views) };
    const swatches = [
      { colour: PALETTE.visible, label: views.length > 1 ? 'Visible; deeper where views overlap' : 'Visible' },
      { colour: PALETTE.ink, label: 'Wall' },
    ];
    return {
      result,
      figures: listFigures(views, result.union, gpu),
      legend: { swatches },
      formats: ['geojson', 'csv'],
    };
  }

  function paint(canvas: Canvas, { extent, width, height, ratio }: Frame, result?: Result): void {
    const [across, down] = [width / (extent[2] - extent[0]), height / (extent[3] - extent[1])];
    canvas.setTransform(across, 0, 0, -down, -extent[0] * across, extent[3] * down);
    canvas.lineJoin = 'round';
    canvas.fillStyle = solid ? PALETTE.solid : PALETTE.paper;
    for (const floor of floors) canvas.fill(floor, 'evenodd');
    const regions = result?.views.map(({ ring }) => toPath2D(plan, [ring], true)) ?? [];
    // Several views are translucent, so that the colour deepens where they overlap.
    canvas.fillStyle = PALETTE.visible + (regions.length > 1 ? '90' : '');
    for (const region of regions) canvas.fill(region);
    canvas.strokeStyle = PALETTE.ink;
    canvas.lineWidth = ((walls.length > 300 ? 0.8 : 1.75) * ratio) / across;
    for (const wall of walls) canvas.stroke(wall);
  }

  return {
    facts: {
      kind: 'scene',
      size: size.filter(Boolean).join(', '),
      crs,
      plan,
      start: await openPlace(scene, polygons),
    },
    see,
    paint,
    save: ({ views, union }, type) =>
      collect((writer) => writeIsovists(writer, views, { format: type === 'csv' ? type : 'geojson', crs, union })),
  };
}
