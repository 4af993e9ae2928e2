// Which of the library's options the page offers for each kind of input, and what it calls them.
import type { InputKind } from 'sightline/io';
import {
  ISOVIST_OPTIONS,
  OPEN_GRID_OPTIONS,
  type OptionDeclaration,
  type OptionDeclarations,
  READ_PROFILE_OPTIONS,
  READ_SCENE_OPTIONS,
  READ_TIN_OPTIONS,
  READ_VIEWPOINTS_OPTIONS,
  rewordOptions,
  TIN_VIEWSHED_OPTIONS,
  VIEWSHED_OPTIONS,
  VISIBILITY_INDEX_OPTIONS,
} from 'sightline/options';
import type { Reading } from './messages.js';

/** Keeps the options that can be typed, and that stand under one of these headings or have one of these names. */
function select(declarations: OptionDeclarations, ...wanted: string[]): OptionDeclarations {
  const isWanted = ([name, { type, hidden, group = '' }]: [string, OptionDeclaration]): unknown =>
    type.parse && !hidden && (wanted.includes(group) || wanted.includes(name));
  return Object.fromEntries(Object.entries(declarations).filter(isWanted));
}

/** The options under these headings change the answer. Those under others place the observer or spend resources. */
const SIGHT_GROUPS = ['Heights', 'Limits', 'Model'];

export const SETTING_OPTIONS: Readonly<Record<InputKind, OptionDeclarations>> = {
  grid: select(VIEWSHED_OPTIONS, ...SIGHT_GROUPS, 'mode'),
  tin: select(TIN_VIEWSHED_OPTIONS, ...SIGHT_GROUPS),
  // The page's radius is in metres, whatever a drawing's own unit is.
  scene: select({ ...ISOVIST_OPTIONS, radius: VIEWSHED_OPTIONS.radius }, ...SIGHT_GROUPS),
  profile: select({ ...READ_VIEWPOINTS_OPTIONS, ...VISIBILITY_INDEX_OPTIONS }, 'observerHeight', 'grazing'),
};

/** A band and a CRS serve only a line across a grid, which the page does not offer. */
const { band, crs, ...tableOptions } = READ_PROFILE_OPTIONS;

export const READING_OPTIONS: Readonly<Record<InputKind, OptionDeclarations>> = {
  grid: select({ ...OPEN_GRID_OPTIONS, ...VIEWSHED_OPTIONS }, 'Input'),
  tin: select(READ_TIN_OPTIONS, 'Input'),
  scene: select(READ_SCENE_OPTIONS, 'Input'),
  profile: select(tableOptions, 'Input'),
};

/** Those for a file that could not be read, which may be of any kind. */
export const ALL_READING_OPTIONS: OptionDeclarations = Object.assign({}, ...Object.values(READING_OPTIONS).reverse());

const KNOWN: OptionDeclarations = Object.assign(
  {},
  ...Object.values(SETTING_OPTIONS),
  ALL_READING_OPTIONS,
  VIEWSHED_OPTIONS,
);

export const capitalize = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** An option's name on the page: its declared label, or else its own name in plain words. */
export const labelOf = (name: string): string =>
  KNOWN[name]?.label ?? capitalize(name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));

/** Names the options in a library's message as the page's controls. */
export const inControlTerms = (message: string): string =>
  rewordOptions(message, (name, value) => {
    if (!Object.hasOwn(KNOWN, name)) return undefined;
    const shown = value === 'false' ? 'off' : value;
    return `“${labelOf(name)}${shown === undefined || shown === 'true' ? '' : `: ${shown}`}”`;
  });

/** The reading options of one kind, as a command line gives them. */
export function readingFor(kind: InputKind, reading: Reading): object {
  const typed: Record<string, unknown> = {
    ...reading,
    ground: reading.ground?.path,
    breaklines: reading.breaklines?.path,
  };
  return Object.fromEntries(Object.keys(READING_OPTIONS[kind]).map((name) => [name, typed[name]]));
}
