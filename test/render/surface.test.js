import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode } from 'fast-png';
import { fitText, textWidth } from '../../dist/render/font.js';
import { createSurface } from '../../dist/render/page.js';
import { boxRing, DENSITY } from '../../dist/render/surface.js';
import { formatTick, ticksBetween } from '../../dist/render/ticks.js';

const BLACK = '#000000';

/** The area, in square units, that a drawing blackens. */
async function inkOf(draw) {
  const surface = await createSurface('png', 100, 100);
  draw(surface);
  return decode(surface.encode()).data.reduce((sum, byte) => sum + 255 - byte, 0) / (3 * 255 * DENSITY ** 2);
}

const square = (x, size) => boxRing({ x, y: x, width: size, height: size });
const SHAPES = {
  'a polygon with a hole': [2400, (s) => s.polygon([square(10.3, 50), square(20.1, 10)], { fill: BLACK })],
  'a triangle': [1200, (s) => s.polygon([[10, 10, 70, 10, 33, 50]], { fill: BLACK })],
  'a polygon larger than the picture': [10000, (s) => s.polygon([square(-1e9, 3e9)], { fill: BLACK })],
  'a translucent fill': [500, (s) => s.polygon([square(0, 50)], { fill: '#00000033' })],
  'a circle': [Math.PI * 900, (s) => s.circle(50, 50, 30, { fill: BLACK })],
  'a line that doubles back': [200 + 4 * Math.PI, (s) => s.line([10, 10, 40, 50, 25, 30], { stroke: BLACK, width: 4 })],
  'a long dashed line': [120, (s) => s.line([-1e10, 50, 1e10, 50], { stroke: BLACK, width: 2, dash: [6, 4] })],
  'a clipped fill': [
    200,
    (s) => s.clipped({ x: 5, y: 5, width: 10, height: 20 }, () => s.polygon([square(0, 90)], { fill: BLACK })),
  ],
};
for (const [shape, [area, draw]] of Object.entries(SHAPES)) {
  test(`${shape} covers its area`, async () => {
    const ink = await inkOf(draw);
    assert.ok(Math.abs(ink - area) < 0.005 * area, `${ink} is not ${area}`);
  });
}

test('Latin-1 and the signs of measure have glyphs of their own', async () => {
  const inkOfText = (text) => inkOf((s) => s.text(text, 10, 70, { size: 60, fill: BLACK }));
  const missing = await inkOfText('山');
  for (const character of 'AéßÅÿ²°×−·ŁЖ') {
    const ink = await inkOfText(character);
    assert.ok(ink > 10 && ink !== missing, character);
  }
});

test('text is kerned, and cut to fit', () => {
  const font = { size: 10 };
  assert.ok(textWidth('AV', font) < textWidth('A', font) + textWidth('V', font));
  const cut = fitText('a very long file name indeed.tif', font, 80);
  assert.match(cut, /^a very long.*…$/);
  assert.ok(textWidth(cut, font) <= 80);
});

test('text stays text in SVG', async () => {
  const surface = await createSurface('svg', 100, 100);
  surface.text('</text><b a="1">&\0\ud800', 0, 0, { size: 10, fill: BLACK });
  assert.match(new TextDecoder().decode(surface.encode()), />&#60;\/text&#62;&#60;b a=&#34;1&#34;&#62;&#38;<\/text>/);
});

test('ticks are round', () => {
  assert.deepEqual(ticksBetween(-0.25, 0.31, 6).map(formatTick), ['−0.2', '−0.1', '0', '0.1', '0.2', '0.3']);
  assert.deepEqual(ticksBetween(1, 3, 6, 1), [1, 2, 3]);
});
