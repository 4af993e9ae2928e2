// The ground along the sight line to the pointer.
import { format, PALETTE } from 'sightline/render';
import uPlot from 'uplot';
import type { SightLine } from '../shared/messages.js';
import { axis, drawDot, drawSight, keepFitted, pixelOf } from '../ui/chart.js';
import { h } from '../ui/dom.js';

const INVITATION = 'Point at the map to see the ground along the way.';

export class SightChart {
  private readonly caption = h('span', {}, INVITATION);
  private readonly box = h('div.chart');
  private readonly chart: uPlot;
  private line?: SightLine;
  readonly element = h(
    'figure.sight.blank',
    {},
    h('figcaption', {}, h('strong', {}, 'Sight line'), this.caption),
    this.box,
  );
  readonly close: () => void;

  constructor() {
    const options: uPlot.Options = {
      width: 600,
      height: 120,
      padding: [8, 28, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, y: { range: (_, low, high) => this.span(low, high) } },
      axes: [
        axis({
          size: 24,
          space: 90,
          values: (_, ticks) => ticks.map((tick) => (tick > 0 ? format.length(tick) : '0')),
        }),
        axis({ size: 64, space: 24, values: (_, ticks) => ticks.map((tick) => `${format.number(tick)} m`) }),
      ],
      series: [
        {},
        {
          stroke: PALETTE.muted,
          fill: PALETTE.ground,
          fillTo: (chart) => chart.scales.y.min ?? 0,
          points: { show: false },
        },
      ],
      hooks: { draw: [(chart) => this.drawLine(chart)] },
    };
    this.chart = new uPlot(options, [[], []], this.box);
    this.close = keepFitted(this.chart, this.box);
  }

  /** Shows a line, or says why there is none. */
  show(line: SightLine | undefined, why = INVITATION): void {
    this.line = line;
    this.element.classList.toggle('blank', !line);
    this.caption.textContent = line?.caption ?? why;
    const heights = Array.from(line?.heights ?? [], (height) => (Number.isNaN(height) ? null : height));
    this.chart.setData([Array.from(line?.distances ?? []), heights]);
  }

  private span(lowest: number, highest: number): uPlot.Range.MinMax {
    if (!this.line) return [null, null];
    const { eye, target } = this.line;
    const [low, high] = [Math.min(lowest, eye, target), Math.max(highest, eye, target)];
    const margin = 0.1 * (high - low) || 1;
    return [low - margin, high + margin];
  }

  private drawLine(chart: uPlot): void {
    if (!this.line) return;
    const { distances, obstruction, eye, target } = this.line;
    const end = distances[distances.length - 1];
    const stop =
      obstruction && pixelOf(chart, obstruction.distance, eye + ((target - eye) * obstruction.distance) / end);
    const start = pixelOf(chart, 0, eye);
    drawSight(chart.ctx, { eye: start, stop, target: pixelOf(chart, end, target) }, uPlot.pxRatio);
    // uPlot counts on finding its pen as it left it.
    chart.ctx.save();
    drawDot(chart.ctx, start, PALETTE.observer, 5 * uPlot.pxRatio);
    chart.ctx.restore();
  }
}
