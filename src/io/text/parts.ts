// Choosing one layer of a GeoPackage or one sheet of a workbook, by `FILE#NAME`.
import { SightlineError } from '../../core/errors.js';
import { type ByteSource, foldName } from '../bytes/byte-source.js';
import { excerpt } from './decode.js';

const NAMES_SHOWN = 20;

export const listNames = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).map(excerpt).join(', ') + (names.length > NAMES_SHOWN ? ', …' : '');

export const howToChoose = ({ name, packed }: ByteSource, names: readonly string[]): string =>
  `To choose one, ${packed ? 'unpack the file and ' : ''}put # and its name after the file's, as in "${packed ? name.replace(/.*\//, '') : name}#${names[0].replace(/\p{Cc}/gu, ' ')}".`;

export function findPart<Part extends { name: string }>(parts: Part[], wanted: string, noun: string): Part {
  const found = parts.find(({ name }) => foldName(name).trim() === foldName(wanted).trim());
  if (found) return found;
  const remedy = parts.length > 0 ? `Its ${noun}s are ${listNames(parts.map(({ name }) => name))}.` : 'It is empty.';
  throw new SightlineError('INVALID_OPTION', `There is nothing on a ${noun} named ${excerpt(wanted)}. ${remedy}`);
}
