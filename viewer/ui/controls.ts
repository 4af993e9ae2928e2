// The panel's controls. Each is a native one with a label, so keyboards and screen readers need nothing more.
import { messageOf } from '../shared/words.js';
import { type Child, filePicker, h } from './dom.js';

export function section(title: string, ...children: Child[]): HTMLElement {
  return h('section', {}, h('h2', {}, title), ...children);
}

export function disclosure(title: string, ...children: Child[]): HTMLDetailsElement {
  return h('details', {}, h('summary', {}, title), h('div.fields', {}, ...children));
}

/** Where a slider's ends lie. Numbers that are typed may go past them. */
export interface Range {
  from: number;
  to: number;
  /** Above 1, it gives more of the slider to small values. */
  power?: number;
}

export interface AmountOptions {
  label: string;
  unit?: string;
  value?: number;
  range?: Range;
  least?: number;
  most?: number;
  /** What an empty box means, where it may be empty. The slider's far end then stands for that. */
  empty?: string;
  onChange(value: number | undefined): void;
}

const NOTCHES = 120;

function sliderFor(options: AmountOptions, range: Range, box: HTMLInputElement): HTMLInputElement {
  const { label, unit = '', empty, onChange } = options;
  const { from, to, power = 1 } = range;
  const slider = h('input', { type: 'range', min: '0', max: String(NOTCHES), ariaLabel: `${label} slider` });
  const describe = (): void => {
    slider.ariaValueText = box.value === '' ? (empty ?? '') : `${box.value} ${unit}`;
  };
  const follow = (): void => {
    const share = box.value === '' ? 1 : Math.max((box.valueAsNumber - from) / (to - from), 0) ** (1 / power);
    slider.valueAsNumber = Math.round(NOTCHES * share);
    describe();
  };
  slider.oninput = (): void => {
    const share = slider.valueAsNumber / NOTCHES;
    const exact = from + (to - from) * share ** power;
    const value = empty && share === 1 ? undefined : Number(Number(exact.toPrecision(power > 1 ? 2 : 3)).toFixed(2));
    box.value = String(value ?? '');
    describe();
    onChange(value);
  };
  box.addEventListener('input', follow);
  follow();
  return slider;
}

/** A number to type, and perhaps to slide. */
export function amount(options: AmountOptions): HTMLElement {
  const { label, unit, value, range, least, most, empty, onChange } = options;
  const box = h('input', { type: 'number', step: 'any', value: String(value ?? ''), ariaLabel: label });
  Object.assign(box, { min: least ?? '', max: most ?? '', placeholder: empty ?? '', required: !empty });
  box.oninput = (): void => {
    if (box.validity.valid) onChange(box.value === '' ? undefined : box.valueAsNumber);
  };
  box.onchange = (): void => void box.reportValidity();
  const entry = h('span.entry', {}, box, h('span.unit', {}, unit));
  return h('label.field', {}, h('span', {}, label), range && sliderFor(options, range, box), entry);
}

export function choice<T extends string>(
  label: string,
  choices: Readonly<Record<T, string>>,
  value: T,
  onChange: (value: T) => void,
): HTMLElement {
  const options = Object.entries<string>(choices).map(([name, text]) => h('option', { value: name }, text));
  const select = h('select', { ariaLabel: label, onchange: () => onChange(select.value as T) }, ...options);
  select.value = value;
  return h('label.field', {}, h('span', {}, label), select);
}

export function toggle(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const box = h('input', { type: 'checkbox', checked, onchange: () => onChange(box.checked) });
  return h('label.toggle', {}, box, label);
}

/** What `onChange` throws is shown beside the box. */
export function textField(
  label: string,
  placeholder: string,
  value: string,
  onChange: (text: string) => void,
): HTMLElement {
  const box = h('input', { type: 'text', placeholder, value, ariaLabel: label, spellcheck: false });
  box.oninput = (): void => box.setCustomValidity('');
  box.onchange = (): void => {
    try {
      onChange(box.value.trim());
    } catch (error) {
      box.setCustomValidity(messageOf(error));
      box.reportValidity();
    }
  };
  return h('label.field', {}, h('span', {}, label), box);
}

/** A button to choose files, or, once `name` is chosen, to do without them. */
export function fileField(label: string, name: string | undefined, onChange: (files?: File[]) => void): HTMLElement {
  const picker = filePicker(label, onChange);
  const button = name
    ? h('button', { ariaLabel: `Remove ${name}`, onclick: () => onChange() }, `× ${name}`)
    : h('button', { ariaLabel: `Choose a file for ${label}`, onclick: () => picker.click() }, 'Choose a file…');
  return h('div.field', {}, h('span', {}, label), button, picker);
}

export const hint = (text: string): HTMLElement => h('p.hint', {}, text);
