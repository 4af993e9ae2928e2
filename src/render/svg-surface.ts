// Draws by writing the elements of an SVG.
import { encode } from 'fast-png';
import { printable, textWidth } from './font.js';
import { toRgba } from './palette.js';
import {
  type Box,
  type Colour,
  HALO_WIDTH,
  type Paint,
  type Points,
  type Raster,
  type Stroke,
  type Surface,
  type TextStyle,
} from './surface.js';

type Attributes = Record<string, string | number | undefined>;

const FONTS = 'Inter, Helvetica, Arial, sans-serif';

const round = (value: number): number => Math.round(value * 100) / 100;
const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function tag(name: string, attributes: Attributes, end = '/>'): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${typeof value === 'number' ? round(value) : escapeXml(value)}"`,
  );
  return `<${name}${written.join('')}${end}`;
}

/** Drawing programs do not all read `#rrggbbaa`. */
function colourAttributes(name: 'fill' | 'stroke', colour: Colour): Attributes {
  return { [name]: colour.slice(0, 7), [`${name}-opacity`]: colour.length > 7 ? toRgba(colour)[3] / 255 : undefined };
}

function paintAttributes({ fill = 'none', stroke, width, dash }: Paint): Attributes {
  if (!stroke) return colourAttributes('fill', fill);
  return {
    ...colourAttributes('fill', fill),
    ...colourAttributes('stroke', stroke),
    'stroke-width': width,
    'stroke-dasharray': dash?.join(' '),
    'stroke-linecap': dash && 'butt',
  };
}

function pathData(points: Points): string {
  return points.length > 0 ? `M${Array.from(points, round).join(' ')}` : '';
}

function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(binary);
}

export class SvgSurface implements Surface {
  private readonly parts: string[];

  constructor(width: number, height: number) {
    const root = {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': FONTS,
      'fill-rule': 'evenodd',
      'stroke-linejoin': 'round',
      'stroke-linecap': 'round',
    };
    this.parts = [tag('svg', root, '>'), tag('rect', { width, height, fill: '#ffffff' })];
  }

  polygon(rings: readonly Points[], paint: Paint): void {
    const d = rings.map((ring) => (ring.length > 0 ? `${pathData(ring)}Z` : '')).join('');
    this.parts.push(tag('path', { d, ...paintAttributes(paint) }));
  }

  line(points: Points, stroke: Stroke): void {
    this.parts.push(tag('path', { d: pathData(points), ...paintAttributes({ ...stroke, fill: undefined }) }));
  }

  circle(cx: number, cy: number, r: number, paint: Paint): void {
    this.parts.push(tag('circle', { cx, cy, r, ...paintAttributes(paint) }));
  }

  image(raster: Raster, { x, y, width, height }: Box): void {
    const link = `data:image/png;base64,${base64(encode({ ...raster, channels: 4 }))}`;
    const stretched = { preserveAspectRatio: 'none', style: 'image-rendering:pixelated' };
    this.parts.push(tag('image', { x, y, width, height, ...stretched, 'xlink:href': link }));
  }

  text(text: string, x: number, y: number, { size, fill, bold, anchor, rotate, halo }: TextStyle): void {
    // A stand-in font may be wider than Inter, so long lines are held to the width that they were given.
    const held = text.length > 16 && !/[\u2e80-\uffff]/.test(text);
    const attributes = {
      x,
      y,
      'font-size': size,
      'font-weight': bold ? 600 : undefined,
      'text-anchor': anchor,
      textLength: held ? textWidth(text, { size, bold }) : undefined,
      lengthAdjust: held ? 'spacingAndGlyphs' : undefined,
      transform: rotate ? `rotate(${round(rotate)} ${round(x)} ${round(y)})` : undefined,
      'paint-order': halo && 'stroke',
      ...paintAttributes({ fill, stroke: halo, width: HALO_WIDTH }),
    };
    this.parts.push(tag('text', attributes, `>${escapeXml(printable(text))}</text>`));
  }

  clipped({ x, y, width, height }: Box, draw: () => void): void {
    const id = `clip${this.parts.length}`;
    this.parts.push(`<clipPath id="${id}">${tag('rect', { x, y, width, height })}</clipPath>`);
    this.parts.push(`<g clip-path="url(#${id})">`);
    draw();
    this.parts.push('</g>');
  }

  encode(): Uint8Array {
    return new TextEncoder().encode(`${this.parts.join('\n')}\n</svg>\n`);
  }
}
