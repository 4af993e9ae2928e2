// A profile over its visibility index, on one axis of x.
import { PALETTE } from 'sightline/render';
import uPlot from 'uplot';
import type { ProfileFacts, ProfileOutcome } from '../shared/messages.js';
import { axis, drawDot, drawSegment, keepFitted, pixelOf } from '../ui/chart.js';
import { h } from '../ui/dom.js';

export interface ChartEvents {
  onToggle(vertex: number): void;
  onPoint(vertex: number): void;
}

const HELP = 'Profile. Arrow keys move along it, Enter adds or removes a viewpoint, and plus and minus zoom.';
const OUTLINE = '#46556b';
const WHEEL_ZOOM = 1.25;
/** A click this many pixels from a viewpoint is meant for it. */
const REACH = 8;
const floorOf = (chart: uPlot): number => chart.scales.y.min ?? 0;

export class ProfileCharts {
  private readonly boxes = [h('div.chart'), h('div.chart')];
  readonly element = h('div.charts', { tabIndex: 0, role: 'application', ariaLabel: HELP }, ...this.boxes);
  private readonly charts: uPlot[];
  private readonly closers: (() => void)[];
  private seen?: ProfileOutcome;
  private viewpoints: readonly number[] = [];
  private lift = 0;
  private vertex = 0;

  constructor(
    private readonly facts: ProfileFacts,
    private readonly events: ChartEvents,
  ) {
    const { x, heights, names } = facts;
    const ground = this.optionsFor(names.heights, { stroke: OUTLINE, fill: PALETTE.hidden, fillTo: floorOf }, false);
    const index = this.optionsFor('Visibility index', { stroke: PALETTE.series, fill: `${PALETTE.series}30` }, true);
    ground.hooks = { ...ground.hooks, draw: [(chart) => this.drawResult(chart)] };
    ground.scales = {
      ...ground.scales,
      y: { range: (_, low, high) => uPlot.rangeNum(low, high + this.lift, 0.1, true) },
    };
    this.charts = [new uPlot(ground, [x, heights], this.boxes[0]), new uPlot(index, [x, []], this.boxes[1])];
    this.closers = this.charts.map((chart, i) => keepFitted(chart, this.boxes[i]));
    for (const chart of this.charts) this.steer(chart);
    this.element.onkeydown = (event): void => this.onKey(event);
  }

  /** `lift` is the eyes' height in the unit of the profile's. */
  show(seen: ProfileOutcome, viewpoints: readonly number[], lift: number): void {
    const isFirst = !this.seen;
    [this.seen, this.viewpoints, this.lift] = [seen, viewpoints, lift];
    this.charts[1].setData([this.facts.x, seen.index], isFirst);
    for (const chart of isFirst ? [this.charts[0]] : this.charts) chart.redraw();
  }

  fit(): void {
    this.zoom(0, Infinity);
  }

  close(): void {
    for (const close of this.closers) close();
  }

  private optionsFor(label: string, series: uPlot.Series, isLower: boolean): uPlot.Options {
    const { x, dates, names } = this.facts;
    const vertexAt = (chart: uPlot, value: number): number => chart.valToIdx(value);
    // Dates are shown as they were typed, so their ticks go to vertices.
    const dated: uPlot.Axis = {
      space: 130,
      splits: (chart, _, low, high, step) => {
        const ticks = Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, i) => low + i * step);
        return [...new Set(ticks.map((tick) => x[vertexAt(chart, tick)]))];
      },
      values: (chart, ticks) => ticks.map((tick) => dates?.[vertexAt(chart, tick)] ?? ''),
    };
    const along = isLower ? { label: names.x, size: 26 } : { size: 6, values: (): string[] => [] };
    return {
      width: 600,
      height: 200,
      padding: [12, 32, 0, 8],
      legend: { show: false },
      cursor: { y: false, sync: { key: 'profile' }, drag: { x: true, dist: 6 }, bind: { dblclick: () => null } },
      scales: { x: { time: false } },
      axes: [axis({ space: 80, ...(dates && dated), ...along }), axis({ label, size: 56 })],
      series: [{}, { width: 1, points: { size: 5, fill: series.stroke }, ...series }],
      hooks: { setCursor: [({ cursor }) => typeof cursor.idx === 'number' && this.point(cursor.idx)] },
    };
  }

  private point(vertex: number): void {
    this.vertex = vertex;
    this.events.onPoint(vertex);
  }

  private steer(chart: uPlot): void {
    let pressedAt = 0;
    chart.over.addEventListener('pointerdown', ({ clientX }) => {
      pressedAt = clientX;
    });
    chart.over.addEventListener('pointerup', ({ clientX, button }) => {
      if (button !== 0 || Math.abs(clientX - pressedAt) >= 6) return;
      const left = clientX - chart.over.getBoundingClientRect().left;
      const nearest = chart.posToIdx(left);
      const gap = (vertex: number): number => Math.abs(chart.valToPos(this.facts.x[vertex], 'x') - left);
      const [near] = this.viewpoints.filter((vertex) => gap(vertex) < REACH).sort((a, b) => gap(a) - gap(b));
      this.events.onToggle(near ?? nearest);
    });
    chart.over.onwheel = (event): void => {
      event.preventDefault();
      this.zoom(chart.posToVal(event.offsetX, 'x'), WHEEL_ZOOM ** Math.sign(event.deltaY));
    };
  }

  private zoom(about: number, factor: number): void {
    const { x } = this.facts;
    const { min = 0, max = 0 } = this.charts[0].scales.x;
    const [first, last] = [x[0], x[x.length - 1]];
    const width = Math.min((max - min) * factor, last - first);
    const from = Math.min(Math.max(about - (about - min) * factor || first, first), last - width);
    for (const chart of this.charts) chart.setScale('x', { min: from, max: from + width });
  }

  private onKey(event: KeyboardEvent): void {
    const { x } = this.facts;
    const stride = event.shiftKey ? Math.ceil(x.length / 50) : 1;
    const steps: Record<string, number> = { ArrowLeft: -stride, ArrowRight: stride, Home: -x.length, End: x.length };
    const factors: Record<string, number> = { '+': 0.5, '=': 0.5, '-': 2 };
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === 'Enter' || event.key === ' ') this.events.onToggle(this.vertex);
    else if (event.key in factors) this.zoom(x[this.vertex], factors[event.key]);
    else if (event.key in steps) this.goTo(Math.min(Math.max(this.vertex + steps[event.key], 0), x.length - 1));
    else return;
    event.preventDefault();
  }

  private goTo(vertex: number): void {
    const at = this.facts.x[vertex];
    for (const chart of this.charts) {
      const { min = 0, max = 0 } = chart.scales.x;
      const shift = Math.min(at - min, 0) + Math.max(at - max, 0);
      if (shift !== 0) chart.batch(() => chart.setScale('x', { min: min + shift, max: max + shift }));
      chart.setCursor({ left: chart.valToPos(at, 'x'), top: 0 }, false);
    }
    this.point(vertex);
  }

  /** Fills the ground again within the stretches that are seen, then stands the viewpoints on it. */
  private drawResult(chart: uPlot): void {
    const { ctx: pen, bbox } = chart;
    const { x, heights } = this.facts;
    const { from = [], to = [] } = this.seen ?? {};
    const { fill, stroke } = (chart.series[1] as { _paths?: { fill?: Path2D; stroke?: Path2D } })._paths ?? {};
    const ratio = uPlot.pxRatio;
    const within = (value: number): number =>
      Math.min(Math.max(chart.valToPos(value, 'x', true), bbox.left), bbox.left + bbox.width);
    pen.save();
    pen.beginPath();
    for (const [i, start] of from.entries())
      pen.rect(within(start), bbox.top, within(to[i]) - within(start), bbox.height);
    pen.clip();
    pen.fillStyle = PALETTE.visible;
    pen.strokeStyle = OUTLINE;
    pen.lineWidth = ratio;
    if (fill) pen.fill(fill);
    if (stroke) pen.stroke(stroke);
    pen.restore();
    pen.save();
    for (const vertex of this.viewpoints) {
      const [foot, eye] = [0, this.lift].map((lift) => pixelOf(chart, x[vertex], heights[vertex] + lift));
      if (Math.abs(within(x[vertex]) - foot[0]) > 1) continue;
      drawSegment(pen, [foot, eye], PALETTE.observer, 2 * ratio);
      drawDot(pen, eye, PALETTE.observer, 6.5 * ratio);
    }
    pen.restore();
  }
}
