// The options that say how to read a file, which errors and warnings name as remedies.
import type { InputKind } from 'sightline/io';
import type { OptionDeclaration } from 'sightline/options';
import { pickedSource } from '../session/sources.js';
import type { Companion, Reading } from '../shared/messages.js';
import { ALL_READING_OPTIONS, capitalize, inControlTerms, labelOf, READING_OPTIONS } from '../shared/options.js';
import { choice, disclosure, fileField, textField, toggle } from '../ui/controls.js';

export const KINDS = { '': 'Tell from the file', grid: 'Grid', tin: 'TIN', scene: 'Polygons', profile: 'Profile' };

function createField(
  name: string,
  declaration: OptionDeclaration,
  value: unknown,
  set: (value: unknown) => void,
): HTMLElement {
  const { type, repeat } = declaration;
  const label = labelOf(name);
  if (type.file) {
    return fileField(label, (value as Companion | undefined)?.path, (picked) => {
      const source = picked && pickedSource(picked);
      set(source && { path: source.paths[0], files: source.files });
    });
  }
  if (type.choices) {
    const words = Object.fromEntries(Object.keys(type.choices).map((word) => [word, word]));
    return choice(label, { '': 'As in the file', ...words }, String(value ?? ''), (word) => set(word || undefined));
  }
  if (!type.placeholder) return toggle(label, value === true, (isOn) => set(isOn || undefined));
  const parse = (text: string): unknown => type.parse?.(label, text);
  return textField(label, String(declaration.default ?? ''), [value ?? []].flat().join(', '), (text) =>
    set(text === '' ? undefined : repeat ? text.split(/\s*,\s*/).map(parse) : parse(text)),
  );
}

/** `kind` is absent for a file that could not be read, which may be of any. */
export function readingForm(
  reading: Reading,
  kind: InputKind | undefined,
  reopen: (reading: Reading) => void,
): HTMLDetailsElement {
  const fields = Object.entries(kind ? READING_OPTIONS[kind] : ALL_READING_OPTIONS).map(([name, declaration]) => {
    const field = createField(name, declaration, reading[name as keyof Reading], (value) =>
      reopen({ ...reading, [name]: value }),
    );
    return Object.assign(field, { title: capitalize(inControlTerms(declaration.help)) });
  });
  const kinds = choice('Read as', KINDS, reading.kind ?? '', (value) =>
    reopen({ ...reading, kind: value || undefined }),
  );
  return disclosure('How the file is read', kinds, ...fields);
}
