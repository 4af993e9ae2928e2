// The files that `sightline tin viewshed` writes.

import { basename } from 'node:path';
import { polygonsArea } from '../../core/geometry/union.js';
import { yieldToEventLoop } from '../../core/run.js';
import { runAsync, sortInSteps } from '../../core/steps.js';
import { formatArea } from '../../core/units.js';
import type { ByteWriter } from '../../io/byte-writer.js';
import { createGeoJsonWriter, type GeoJsonWriter } from '../../io/geojson/write.js';
import type { MeshGroup } from '../../io/tin/write.js';
import { PALETTE, toRgba } from '../../render/palette.js';
import { dissolveTinViewsheds, ringInPlan } from '../../tin/dissolve.js';
import type { TinLines, TinViewshed } from '../../tin/options.js';
import { frameOf } from '../../tin/tin.js';
import { carriedProperties } from '../carried-properties.js';
import type { List } from '../lists.js';
import { describeEye, type Reporter } from '../reporter.js';
import type { NamedTin } from './input.js';

export const FORMATS = {
  '.geojson': 'geojson',
  '.json': 'geojson',
  '.ply': 'ply',
  '.obj': 'obj',
  '.png': 'png',
  '.svg': 'svg',
} as const;
type Format = (typeof FORMATS)[keyof typeof FORMATS];

export interface View extends TinViewshed {
  name?: string;
  /** Its index in the list of observers, if it came from there. */
  row?: number;
  radius: number;
  innerRadius: number;
}

const PROPERTIES = ['kind', 'observer', 'name', 'triangle', 'area'];

const pathOf = ({ offsets, vertices }: TinLines, i: number): Float64Array =>
  vertices.subarray(3 * offsets[i], 3 * offsets[i + 1]);

export class Results {
  private dissolved?: Promise<Float64Array[][]>;

  constructor(
    readonly input: NamedTin,
    readonly views: readonly View[],
    private readonly reporter: Reporter,
    readonly list?: List,
  ) {}

  /** What any observer sees. */
  union(): Promise<Float64Array[][]> {
    this.dissolved ??= dissolveTinViewsheds(this.views, { onProgress: this.reporter.progress('Union') });
    return this.dissolved;
  }

  /** Its area in plan, in square metres. */
  async area(): Promise<number> {
    const { views } = this;
    if (views.length === 1) return views[0].visibleArea;
    const scales = await Promise.all(views.map((view) => this.squareUnit(view)));
    return (polygonsArea(await this.union()) * scales.reduce((sum, scale) => sum + scale)) / views.length;
  }

  write(format: Format, writer: ByteWriter, dissolve = false): Promise<void> {
    if (format === 'geojson') return this.writePolygons(writer, dissolve);
    return format === 'png' || format === 'svg' ? this.writeMap(writer, format) : this.writeMesh(writer, format);
  }

  async writeHorizon(writer: ByteWriter): Promise<void> {
    const out = await this.openGeoJson(writer);
    const carried = carriedProperties(this.list, PROPERTIES);
    for (const [index, { horizon, name, row }] of this.views.entries()) {
      await yieldToEventLoop(undefined);
      const properties = { kind: 'horizon', observer: index + 1, name, ...carried(row) };
      for (let i = 0; i + 1 < horizon.offsets.length; i++) out.line(pathOf(horizon, i), properties, 3);
    }
    out.close();
  }

  /** The square metres in a square unit of x and y, at an observer. */
  private async squareUnit({ summary }: View): Promise<number> {
    const { xScale, yScale } = await frameOf(this.input.tin, ...summary.observer);
    return xScale * yScale;
  }

  private openGeoJson(writer: ByteWriter): Promise<GeoJsonWriter> {
    return createGeoJsonWriter({ writer, crs: this.input.tin.crs, onWarning: this.reporter.warn });
  }

  private async writePolygons(writer: ByteWriter, dissolve: boolean): Promise<void> {
    const { views, reporter } = this;
    const out = await this.openGeoJson(writer);
    const [carried, progress] = [carriedProperties(this.list, PROPERTIES), reporter.progress('Writing')];
    for (const [index, view] of views.entries()) {
      const { polygons, name, visibleArea } = view;
      const [whose, others] = [{ observer: index + 1, name }, carried(view.row)];
      const onProgress = (done: number): void => progress((index + done) / views.length);
      if (dissolve) {
        const region = await (views.length > 1 ? dissolveTinViewsheds([view]) : this.union());
        await runAsync(out.polygonsInSteps(region, { kind: 'region', ...whose, area: visibleArea, ...others }), {
          onProgress,
        });
        continue;
      }
      const { triangles } = polygons;
      const squareUnit = await this.squareUnit(view);
      const order = await runAsync(sortInSteps([...triangles.keys()], (a, b) => triangles[a] - triangles[b]));
      for (const [done, i] of order.entries()) {
        if (done % 256 === 0) await yieldToEventLoop(undefined).then(() => onProgress(done / order.length));
        const area = polygonsArea([[ringInPlan(polygons, i)]]) * squareUnit;
        out.polygon([pathOf(polygons, i)], { kind: 'part', ...whose, triangle: triangles[i], area, ...others }, 3);
      }
    }
    progress(1);
    if (views.length > 1) {
      const steps = out.polygonsInSteps(await this.union(), { kind: 'union', area: await this.area() });
      await runAsync(steps, { onProgress: reporter.progress('Writing the union') });
    }
    out.close();
  }

  private async writeMesh(writer: ByteWriter, format: 'ply' | 'obj'): Promise<void> {
    const { tin } = this.input;
    const { splitByVisibility } = await import('../../tin/split.js');
    const { visible, hidden } = await splitByVisibility(tin, this.views, this.reporter.progress('Cutting'));
    const groups: MeshGroup[] = [];
    const vertices = new Float64Array(visible.vertices.length + hidden.vertices.length);
    const triangles = new Uint32Array(visible.triangles.length + hidden.triangles.length);
    for (const [name, part] of [
      ['visible', visible],
      ['hidden', hidden],
    ] as const) {
      const { vertexEnd = 0, faceEnd = 0 } = groups[0] ?? {};
      vertices.set(part.vertices.view(), 3 * vertexEnd);
      triangles.set(
        part.triangles.view().map((vertex) => vertex + vertexEnd),
        3 * faceEnd,
      );
      const ends = { vertexEnd: vertexEnd + part.vertices.length / 3, faceEnd: faceEnd + part.triangles.length / 3 };
      groups.push({ name, colour: toRgba(PALETTE[name]).slice(0, 3), ...ends });
    }
    const { writeMesh } = await import('../../io/tin/write.js');
    const steps = writeMesh(writer, format, { ...tin, vertices, triangles, groups }, this.reporter.warn);
    await runAsync(steps, { onProgress: this.reporter.progress('Writing') });
  }

  private async writeMap(writer: ByteWriter, format: 'png' | 'svg'): Promise<void> {
    const { views } = this;
    const { tin, name, surface } = this.input;
    const { drawTinMap } = await import('../../render/tin-map.js');
    const observers = views.map(({ summary: { observer }, name, radius, innerRadius }) => {
      return { x: observer[0], y: observer[1], name, radius, innerRadius };
    });
    const title = `Viewshed of ${basename(name)}${surface ? `, ${surface}` : ''}`;
    const who = views.length > 1 ? `${views.length} observers` : `Eye ${describeEye(views[0].summary)}`;
    const subtitle = `${who}. Visible: ${formatArea(await this.area())} in plan.`;
    const frame = await frameOf(tin, ...views[0].summary.observer);
    writer.write(await drawTinMap({ format, title, subtitle, tin, observers, frame, region: await this.union() }));
  }
}
