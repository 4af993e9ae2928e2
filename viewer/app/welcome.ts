// What the page shows until a file is open.

import { SAMPLES, type Sample } from '../session/samples.js';
import { h } from '../ui/dom.js';

function cardFor(sample: Sample, onSample: (sample: Sample) => void): HTMLElement {
  const picture = h('img', { src: `pictures/${sample.picture}.svg`, alt: '' });
  const words = [h('strong', {}, sample.title), h('span', {}, sample.about)];
  return h('button.card', { onclick: () => onSample(sample) }, picture, ...words);
}

export function welcome(onBrowse: () => void, onSample: (sample: Sample) => void): HTMLElement {
  return h(
    'div.welcome',
    {},
    h('h2', {}, 'What can be seen from here?'),
    h('p.lead', {}, 'Open a terrain or a floor plan, drag the observer, and see exactly what it sees.'),
    h(
      'div.drop-zone',
      {},
      h(
        'p',
        {},
        h('strong', {}, 'Drop a file here'),
        ' or ',
        h('button.primary', { onclick: onBrowse }, 'Choose a file'),
      ),
      h(
        'p.hint',
        {},
        'GeoTIFF, ASCII grid, SRTM, OBJ, PLY, LandXML, GeoJSON, Shapefile, GeoPackage, DXF, KML, GPX, CSV and more.',
      ),
      h('p.hint', {}, 'It is read in this browser. Nothing is uploaded.'),
    ),
    h('h3', {}, 'Or try a sample'),
    h('div.cards', {}, ...SAMPLES.map((sample) => cardFor(sample, onSample))),
    h('p.hint', {}, h('a', { href: 'licences.txt' }, 'Licences and credits')),
  );
}
