// The observers in the panel, where their coordinates can be typed.
import type { Point } from '../shared/plan.js';
import { h } from '../ui/dom.js';
import { MAX_OBSERVERS, type Observers } from './observers.js';

function rowFor(observers: Observers, index: number, onRemove: () => void): HTMLElement {
  const box = h('input', { type: 'text', ariaLabel: `Position of observer ${index + 1}`, spellcheck: false });
  box.onfocus = (): void => observers.choose(index);
  box.oninput = (): void => box.setCustomValidity('');
  box.onchange = (): void => {
    const numbers = box.value
      .trim()
      .split(/\s*,\s*|\s+/)
      .map((text) => Number(text || Number.NaN));
    if (numbers.length === 2 && numbers.every(Number.isFinite)) observers.move(index, [numbers[0], numbers[1]]);
    else box.setCustomValidity('Give x and y with a comma between them, such as 120.5,-30.');
    box.reportValidity();
  };
  const remove = h('button.quiet', { ariaLabel: `Remove observer ${index + 1}`, onclick: onRemove }, '×');
  return h('li', {}, h('span.badge', {}, String(index + 1)), box, remove);
}

/** `placeForNext` says where the button puts a further observer. */
export function observerList(observers: Observers, placeForNext: () => Point): HTMLElement {
  const list = h('ol.observers');
  const add = h('button.quiet', { onclick: () => observers.pick(placeForNext(), true) }, 'Add an observer');
  const removeAt = (index: number) => (): void => {
    observers.remove(index);
    add.focus();
  };
  const update = (hasMoved: boolean): void => {
    const { points, chosen } = observers;
    while (list.children.length > points.length) list.lastElementChild?.remove();
    for (const [index, point] of points.entries()) {
      const row = list.children[index] ?? list.appendChild(rowFor(observers, index, removeAt(index)));
      row.classList.toggle('chosen', index === chosen);
      const box = row.querySelector('input') as HTMLInputElement;
      if (!hasMoved) continue;
      box.value = point.join(', ');
      box.setCustomValidity('');
    }
    add.disabled = points.length >= MAX_OBSERVERS;
  };
  observers.listen(update);
  update(true);
  return h('div.fields', {}, list, add);
}
