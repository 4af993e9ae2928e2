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
import { encodeCsv, encodeGeoJson, type SceneFile } from 'sightline/io';
import { format, PALETTE } from 'sightline/render';
import type { Figure, Format, Outcome, Query } from '../shared/messages.js';
import { type Frame, type Plan, toPlan } from '../shared/plan.js';
import { percent } from '../shared/words.js';
import { type Canvas, createPlan, type Dataset, NO_RESULT, type Warn } from './dataset.js';
import { openPlace } from './scene-start.js';

const MEASURES = ['name', 'x', 'y', 'area', 'perimeter', 'longest_sight_line', 'occluding_length'];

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

function save(type: Format, { crs }: SceneFile, views: Isovist[], union: IsovistUnion): Promise<Uint8Array> {
  const measures = views.map(({ observer: [x, y], area, perimeter, longestSightLine, occludingLength }) => {
    return { x, y, area, perimeter, longestSightLine, occludingLength };
  });
  if (type === 'csv') {
    const rows = measures.map((row, index) => [index + 1, ...Object.values(row)]);
    return encodeCsv(MEASURES, rows);
  }
  const { polygons, ...facts } = union;
  const features = views.map(({ ring }, i) => ({
    polygons: [[ring]],
    properties: { kind: 'isovist', ...measures[i] },
  }));
  const all = views.length > 1 ? [{ polygons, properties: { kind: 'union', ...facts } }] : [];
  return encodeGeoJson([...features, ...all], { crs });
}

export async function openSceneDataset(shapes: SceneFile): Promise<Dataset> {
  const { polygons, lines, crs } = shapes;
  let scene: Scene = prepareScene(shapes);
  const unit = crs ? 1 : METRES_PER_UNIT[shapes.xyUnit ?? 'm'];
  let solid = false;
  let gpu: Gpu | undefined;
  let result: { views: Isovist[]; union: IsovistUnion } | undefined;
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

  async function see({ observers, settings }: Query, onWarning: Warn): Promise<Outcome> {
    const { obstacles = false, azimuth, algorithm } = settings;
    const radius = settings.radius && settings.radius / unit;
    if (obstacles !== solid) [scene, solid] = [prepareScene(shapes, { obstacles }), obstacles];
    if (algorithm === 'gpu') gpu ??= await (await import('sightline/gpu')).openGpu();
    const views: Isovist[] = [];
    for (const observer of observers) {
      views.push(await isovist(scene, { observer, radius, azimuth, algorithm, gpu, onWarning }).catch(dropFailedGpu));
    }
    result = { views, union: await isovistUnion(scene, views) };
    const swatches = [
      { colour: PALETTE.visible, label: views.length > 1 ? 'Visible; deeper where views overlap' : 'Visible' },
      { colour: PALETTE.ink, label: 'Wall' },
    ];
    return { figures: listFigures(views, result.union, gpu), legend: { swatches }, formats: ['geojson', 'csv'] };
  }

  function paint(canvas: Canvas, { extent, width, height, ratio }: Frame): void {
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
    forget(): void {
      result = undefined;
    },
    async save(type: Format): Promise<Uint8Array> {
      if (!result) throw new Error(NO_RESULT);
      return save(type, shapes, result.views, result.union);
    },
  };
}
