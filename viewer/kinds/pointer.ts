// What is told of the place under the pointer: its coordinates and, on a grid, the sight line to it.

import type { MapStage } from '../map/map-stage.js';
import { SightChart } from '../map/sight-chart.js';
import type { Context } from '../session/session.js';
import { nearestCentre } from '../shared/cells.js';
import type { MapFacts, Query } from '../shared/messages.js';
import { inControlTerms } from '../shared/options.js';
import { type Point, toPlan } from '../shared/plan.js';
import { messageOf, metres } from '../shared/words.js';
import { fill, h } from '../ui/dom.js';
import { LatestTask } from '../ui/latest-task.js';

export interface PointerOptions {
  context: Context;
  facts: MapFacts;
  stage: MapStage;
  /** Has only the chosen observer. */
  query(): Query;
}

const degrees = (value: number, [above, below]: string): string =>
  `${Number(Math.abs(value).toFixed(6))}° ${value < 0 ? below : above}`;

export class Pointer {
  readonly coordinates = h('output.coordinates', { ariaLabel: 'Coordinates', ariaLive: 'off' });
  readonly chart?: SightChart;
  readonly task = new LatestTask(() => this.update());
  private point?: Point;
  /** The last place pointed at that has ground. */
  private target?: Point;

  constructor(private readonly options: PointerOptions) {
    if (options.facts.cells) this.chart = new SightChart();
  }

  moveTo(point: Point): void {
    this.point = point;
    this.task.ask();
  }

  private async update(): Promise<void> {
    const { point } = this;
    if (!point) return;
    const { context, facts } = this.options;
    const height = await context.engine.heightAt(point);
    const parts = [facts.crs?.geographic ? '' : point.join(', '), await this.lonLatOf(point)];
    if (!Number.isNaN(height)) parts.push(metres(height));
    fill(this.coordinates, ...parts.filter(Boolean).map((part) => h('span', {}, part)));
    if (facts.cells && !Number.isNaN(height)) this.target = nearestCentre(facts.cells, point);
    if (this.target) await this.trace(this.target);
  }

  private async lonLatOf(point: Point): Promise<string> {
    try {
      const place = (await this.options.stage.converter)?.toLonLat(point);
      if (place) return `${degrees(place[0], 'EW')}, ${degrees(place[1], 'NS')}`;
    } catch {
      // The pointer is beyond what the projection covers.
    }
    return this.options.facts.crs?.geographic ? point.join(', ') : '';
  }

  private async trace(target: Point): Promise<void> {
    const { context, facts, stage } = this.options;
    const query = this.options.query();
    const place = (point: Point): Point => toPlan(facts.plan, point);
    try {
      const line = await context.engine.trace(query, target);
      const stop = line?.obstruction && place(line.obstruction.position);
      stage.view.pictures.setRay(
        line && stage.view.isPointedAt() ? { eye: place(query.observers[0]), stop, target: place(target) } : undefined,
      );
      this.chart?.show(line);
    } catch (error) {
      stage.view.pictures.setRay(undefined);
      this.chart?.show(undefined, inControlTerms(messageOf(error)));
    }
  }
}
