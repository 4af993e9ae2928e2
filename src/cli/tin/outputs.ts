// The files that `sightline tin viewshed` writes.

import { basename } from 'node:path';
import { polygonsArea } from '../../core/union.js';
import { formatArea } from '../../core/units.js';
import type { ByteWriter } from '../../io/byte-writer.js';
import { createGeoJsonWriter, type GeoJsonWriter } from '../../io/geojson/write.js';
import type { MeshGroup } from '../../io/tin/write.js';
import { PALETTE, toRgba } from '../../render/palette.js';
import { dissolveTinViewsheds, ringInPlan } from '../../tin/dissolve.js';
import { frameOf } from '../../tin/tin.js';
import type { TinLines, TinViewshed } from '../../tin/viewshed-options.js';
import { describeEye, type Talk } from '../talk.js';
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
  radius: number;
  innerRadius: number;
}

const pathOf = ({ offsets, vertices }: TinLines, i: number): Float64Array =>
  vertices.subarray(3 * offsets[i], 3 * offsets[i + 1]);

export class Results {
  private dissolved?: Promise<Float64Array[][]>;

  constructor(
    readonly input: NamedTin,
    readonly views: readonly View[],
    private readonly talk: Talk,
  ) {}

  /** What any observer sees. */
  union(): Promise<Float64Array[][]> {
    this.dissolved ??= dissolveTinViewsheds(this.views);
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
    for (const [index, { horizon, name }] of this.views.entries()) {
      const properties = { kind: 'horizon', observer: index + 1, name };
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
    return createGeoJsonWriter({ writer, crs: this.input.tin.crs, onWarning: this.talk.warn });
  }

  private async writePolygons(writer: ByteWriter, dissolve: boolean): Promise<void> {
    const { views } = this;
    const out = await this.openGeoJson(writer);
    for (const [index, view] of views.entries()) {
      const { polygons, name, visibleArea } = view;
      const whose = { observer: index + 1, name };
      if (dissolve) {
        const region = await (views.length > 1 ? dissolveTinViewsheds([view]) : this.union());
        out.polygons(region, { kind: 'region', ...whose, area: visibleArea });
        continue;
      }
      const { triangles } = polygons;
      const squareUnit = await this.squareUnit(view);
      for (const i of Uint32Array.from(triangles.keys()).sort((a, b) => triangles[a] - triangles[b] || a - b)) {
        const area = polygonsArea([[ringInPlan(polygons, i)]]) * squareUnit;
        out.polygon([pathOf(polygons, i)], { kind: 'part', ...whose, triangle: triangles[i], area }, 3);
      }
    }
    if (views.length > 1) out.polygons(await this.union(), { kind: 'union', area: await this.area() });
    out.close();
  }

  private async writeMesh(writer: ByteWriter, format: 'ply' | 'obj'): Promise<void> {
    const { tin } = this.input;
    const { visible, hidden } = (await import('../../tin/split.js')).splitByVisibility(tin, this.views);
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
    writeMesh(writer, format, { ...tin, vertices, triangles, groups }, this.talk.warn);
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
