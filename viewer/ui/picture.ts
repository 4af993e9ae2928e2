// The PNG: what the stage shows, over a caption with the headline and the legend.

import type { MapLegend } from 'sightline/render';
import { PALETTE } from 'sightline/render';
import type { Outcome } from '../shared/messages.js';
import { describeEnds } from '../shared/words.js';

const CAPTION_HEIGHT = 64;
const MARGIN = 16;
const RAMP_WIDTH = 110;
export const fontOf = (size: number, weight = 400): string => `${weight} ${size}px Inter, system-ui, sans-serif`;

type Pen = CanvasRenderingContext2D;

function drawLegend(pen: Pen, { swatches, ramp }: MapLegend, y: number): void {
  let x = MARGIN;
  const write = (text: string, gap: number): void => {
    pen.fillStyle = PALETTE.muted;
    pen.fillText(text, x, y);
    x += pen.measureText(text).width + gap;
  };
  const patch = (style: string | CanvasGradient, width: number): void => {
    pen.fillStyle = style;
    pen.fillRect(x, y - 6, width, 12);
    x += width + 6;
  };
  pen.font = fontOf(12);
  for (const { colour, label } of swatches) {
    patch(colour, 12);
    write(label, 16);
  }
  if (!ramp) return;
  const [low, high] = describeEnds(ramp);
  write(`${ramp.label}: ${low}`, 6);
  const gradient = pen.createLinearGradient(x, 0, x + RAMP_WIDTH, 0);
  for (const [i, stop] of ramp.stops.entries()) gradient.addColorStop(i / (ramp.stops.length - 1), stop);
  patch(gradient, RAMP_WIDTH);
  write(high, 0);
}

/** Draws over the canvases, in the page's pixels. `boxOf` says where one of the stage's elements lies. */
export type Annotate = (pen: Pen, boxOf: (element: Element) => DOMRect) => void;

export function takePicture(stage: HTMLElement, title: string, outcome?: Outcome, annotate?: Annotate): Promise<Blob> {
  const { left, top, width, height } = stage.getBoundingClientRect();
  const boxOf = (element: Element): DOMRect => {
    const box = element.getBoundingClientRect();
    return new DOMRect(box.left - left, box.top - top, box.width, box.height);
  };
  const sheet = document.createElement('canvas');
  [sheet.width, sheet.height] = [width * devicePixelRatio, (height + CAPTION_HEIGHT) * devicePixelRatio];
  const pen = sheet.getContext('2d') as Pen;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.fillStyle = PALETTE.paper;
  pen.fillRect(0, 0, width, height + CAPTION_HEIGHT);
  for (const canvas of stage.querySelectorAll('canvas')) {
    const box = boxOf(canvas);
    if (box.width > 0 && canvas.width > 0) pen.drawImage(canvas, box.x, box.y, box.width, box.height);
  }
  pen.textBaseline = 'middle';
  pen.save();
  annotate?.(pen, boxOf);
  pen.restore();
  pen.fillRect(0, height, width, CAPTION_HEIGHT);
  pen.fillStyle = PALETTE.ink;
  pen.font = fontOf(14, 600);
  const headline = outcome ? `  ·  ${outcome.figures[0].join(': ')}` : '';
  pen.fillText(title + headline, MARGIN, height + 21, width - 2 * MARGIN);
  if (outcome) drawLegend(pen, outcome.legend, height + 44);
  return new Promise((resolve, reject) =>
    sheet.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture could not be made.')))),
  );
}
