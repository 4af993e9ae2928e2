// A result's figures and its legend.
import type { MapLegend } from 'sightline/render';
import type { Figure, Outcome } from '../shared/messages.js';
import { describeEnds } from '../shared/words.js';
import { fill, h } from './dom.js';

function swatch(background: string, className = 'swatch'): HTMLElement {
  const patch = h('span', { className });
  patch.style.background = background;
  return patch;
}

function createRamp(ramp: NonNullable<MapLegend['ramp']>): HTMLElement {
  const bar = swatch(`linear-gradient(to right, ${ramp.stops.join()})`, 'bar');
  const ends = describeEnds(ramp).map((end) => h('span', {}, end));
  return h('div.ramp', {}, h('span', {}, ramp.label), bar, h('span.ends', {}, ...ends));
}

const rowOf = ([label, value]: Figure): HTMLElement => h('div', {}, h('dt', {}, label), h('dd', {}, value));

export class Readout {
  readonly figures = h('dl.figures');
  readonly legend = h('div.legend', { role: 'group', ariaLabel: 'Legend' });
  outcome?: Outcome;

  show(outcome: Outcome | undefined): void {
    this.outcome = outcome;
    // Without a result the rows stay, so that the controls below do not jump.
    if (outcome) fill(this.figures, ...outcome.figures.map(rowOf));
    else for (const value of this.figures.querySelectorAll('dd')) value.textContent = '–';
    const { swatches = [], ramp } = outcome?.legend ?? {};
    const items = swatches.map(({ colour, label }) => h('span.item', {}, swatch(colour), label));
    fill(this.legend, ramp && createRamp(ramp), ...items);
  }
}
