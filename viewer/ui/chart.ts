// What the charts share.
import { PALETTE } from 'sightline/render';
import type uPlot from 'uplot';
import { fontOf } from './picture.js';

export function axis(options: uPlot.Axis = {}): uPlot.Axis {
  return {
    stroke: PALETTE.muted,
    font: fontOf(11),
    labelFont: fontOf(12, 600),
    labelSize: 22,
    grid: { stroke: PALETTE.rule, width: 1 },
    ticks: { show: false },
    ...options,
  };
}

/** Keeps a chart as large as its box, until the function that it gives is called. */
export function keepFitted(chart: uPlot, box: HTMLElement): () => void {
  const observer = new ResizeObserver(() => {
    if (box.clientWidth > 0) chart.setSize({ width: box.clientWidth, height: box.clientHeight });
  });
  observer.observe(box);
  return () => {
    observer.disconnect();
    chart.destroy();
  };
}

/** A point of the data, in the canvas's pixels. */
export const pixelOf = (chart: uPlot, x: number, y: number): [number, number] => [
  chart.valToPos(x, 'x', true),
  chart.valToPos(y, 'y', true),
];

export function drawDot(
  pen: CanvasRenderingContext2D,
  [x, y]: readonly number[],
  colour: string,
  radius: number,
): void {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.strokeStyle = PALETTE.paper;
  pen.lineWidth = radius / 3;
  pen.setLineDash([]);
  pen.fill();
  pen.stroke();
}

export function drawSegment(
  pen: CanvasRenderingContext2D,
  ends: (readonly number[])[],
  colour: string,
  width: number,
  dashed = false,
): void {
  pen.beginPath();
  for (const [x, y] of ends) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dashed ? [3 * width, 3 * width] : []);
  pen.stroke();
}

/** A sight line: solid as far as its obstruction, which is marked, and dashed beyond. */
export function drawSight(
  pen: CanvasRenderingContext2D,
  { eye, stop, target }: { eye: readonly number[]; stop?: readonly number[]; target: readonly number[] },
  ratio: number,
): void {
  pen.save();
  drawSegment(pen, [eye, target], 'rgb(255 255 255 / 0.7)', 3.5 * ratio);
  drawSegment(pen, [eye, stop ?? target], PALETTE.observer, 1.5 * ratio);
  if (stop) drawSegment(pen, [stop, target], PALETTE.ink, 1.25 * ratio, true);
  drawDot(pen, target, stop ? PALETTE.muted : PALETTE.observer, 3.5 * ratio);
  if (stop) {
    for (const [colour, width] of [[PALETTE.paper, 5] as const, [PALETTE.ink, 2] as const]) {
      for (const lean of [4.5 * ratio, -4.5 * ratio]) {
        const arm = [1, -1].map((way) => [stop[0] + way * lean, stop[1] + way * Math.abs(lean)]);
        drawSegment(pen, arm, colour, width * ratio);
      }
    }
  }
  pen.restore();
}
