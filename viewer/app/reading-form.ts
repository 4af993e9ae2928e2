// The flags that say how to read a file, which errors and warnings name as remedies.
import type { InputKind } from 'sightline/io';
import type { Reading } from '../shared/messages.js';
import { READING_FLAGS } from '../shared/reading.js';
import { choice, disclosure, fileField, textField, toggle } from '../ui/controls.js';
import { pickedSource } from './sources.js';

export const KINDS = { '': 'Tell from the file', grid: 'Grid', tin: 'TIN', scene: 'Polygons', profile: 'Profile' };
const UNITS = {
  '': 'As in the file',
  m: 'Metres',
  ft: 'Feet',
  'us-ft': 'US survey feet',
  dm: 'Decimetres',
  cm: 'Centimetres',
  mm: 'Millimetres',
};

/** `kind` is absent for a file that could not be read, which may be of any. */
export function readingForm(
  reading: Reading,
  kind: InputKind | undefined,
  reopen: (reading: Reading) => void,
): HTMLDetailsElement {
  const set = (changed: Reading): void => reopen({ ...reading, ...changed });
  const text = (name: 'crs' | 'surface' | 'x' | 'y', label: string, example: string): HTMLElement =>
    textField(label, example, reading[name] ?? '', (value) => set({ [name]: value || undefined }));
  const number = (name: 'nodata' | 'band' | 'maxError', label: string, example: string): HTMLElement =>
    textField(label, example, String(reading[name] ?? ''), (value) =>
      set({ [name]: value ? Number(value) : undefined }),
    );
  const companion = (name: 'ground' | 'breaklines'): HTMLElement =>
    fileField(`--${name}`, reading[name]?.path, (picked) => {
      const source = picked && pickedSource(picked);
      set({ [name]: source && { path: source.paths[0], files: source.files } });
    });
  const onLayers = (value: string): void => set({ layer: value ? value.split(/\s*,\s*/) : undefined });
  const fields: Record<Exclude<keyof Reading, 'kind'>, HTMLElement> = {
    crs: text('crs', '--crs', 'EPSG:32611, or none'),
    zUnit: choice('--z-unit', UNITS, reading.zUnit ?? '', (unit) => set({ zUnit: unit || undefined })),
    nodata: number('nodata', '--nodata', '-9999'),
    band: number('band', '--band', '1'),
    layer: textField('--layer', 'Walls, Doors', reading.layer?.join(', ') ?? '', onLayers),
    surface: text('surface', '--surface', 'Its name in the LandXML'),
    maxError: number('maxError', '--max-error', 'For a DEM: 1'),
    ground: companion('ground'),
    breaklines: companion('breaklines'),
    x: text('x', '--x', 'A heading or number'),
    y: text('y', '--y', 'A heading or number'),
    pointsOnly: toggle('--points-only', reading.pointsOnly ?? false, (isOn) => set({ pointsOnly: isOn || undefined })),
  };
  const shown = Object.entries(fields).filter(([name]) => !kind || READING_FLAGS[kind].includes(name as keyof Reading));
  const kinds = choice('Read as', KINDS, reading.kind ?? '', (value) => set({ kind: value || undefined }));
  return disclosure('How the file is read', kinds, ...shown.map(([, field]) => field));
}
