// Decides what each column of a list of points holds, from its heading and from the user's choices.

import { option, SightlineError } from '../../core/errors.js';
import { invalidOption } from '../../core/options/checks.js';
import { lengthUnitNamed } from '../../core/units.js';
import { columnKey, columnUnit, findColumn, splitWords } from '../text/columns.js';
import { excerpt } from '../text/decode.js';
import { isMissing } from '../text/numbers.js';
import type { Table } from '../text/table.js';
import { areRivals, choicesOf, FIELDS, type Field, type FieldColumn, snakeCase } from './fields.js';
import type { ColumnChoices } from './options.js';

/** The columns of a table, or the properties of a file's features. */
export interface Columns {
  headings: readonly string[];
  /** In lower case, from the heading or a row of units. */
  unitOf(column: number): string | undefined;
  /** The filled cells of the first rows. */
  sampleOf(column: number): string[];
  /** Of a table that has no header. */
  firstRow?: readonly string[];
}

const POSITIONS = ['x', 'y', 'lon', 'lat', 'point'];
/** A field, `name`, or one of `POSITIONS`. */
export type Setting = string;
/** The column that the user chose for each setting; -1 for none. */
export type Chosen = ReadonlyMap<Setting, number>;

const SETTINGS: readonly Setting[] = ['name', ...POSITIONS, ...FIELDS];
const DBF_NAME_LENGTH = 10;

/** The headings of QGIS's Visibility Analysis plugin and of ArcGIS's Viewshed. */
const OTHER_TOOLS = new Map<string, Omit<FieldColumn, 'column' | 'heading'>>([
  ['observhgt', { tool: 'QGIS', field: 'observerHeight' }],
  ['targethgt', { tool: 'QGIS', field: 'targetHeight' }],
  ['radiusin', { tool: 'QGIS', field: 'innerRadius' }],
  ['azim1', { tool: 'QGIS', field: 'azimuthFrom' }],
  ['azim2', { tool: 'QGIS', field: 'azimuthTo' }],
  ['angledown', { tool: 'QGIS', field: 'pitchLow' }],
  ['angleup', { tool: 'QGIS', field: 'pitchHigh' }],
  ['spot', { tool: 'ArcGIS', field: 'groundElevation' }],
  ['offseta', { tool: 'ArcGIS', field: 'observerHeight' }],
  ['offsetb', { tool: 'ArcGIS', field: 'targetHeight' }],
  ['radius1', { tool: 'ArcGIS', field: 'innerRadius' }],
  ['radius2', { tool: 'ArcGIS', field: 'radius' }],
  ['azimuth1', { tool: 'ArcGIS', field: 'azimuthFrom' }],
  ['azimuth2', { tool: 'ArcGIS', field: 'azimuthTo' }],
  ['vert1', { tool: 'ArcGIS', field: 'pitchHigh' }],
  ['vert2', { tool: 'ArcGIS', field: 'pitchLow' }],
]);

const MASS = /^(?:t|te|kg|g|lbs?|kn|tonnes?|tons?|kilograms?|pounds?)$/;
const THING =
  'turbine|wtg|wea|mast|tower|site|station|antenna|repeater|node|observer|target|viewpoint|vp|receptor|camera|' +
  'sensor|structure|building|house|peak|summit|waypoint|point|place|location|lookout|spot';
/** The surest first. */
const NAMES = [
  new RegExp(`^(?:${THING})name$|^(?:nom|nombre|nome|naam|bezeichnung|callsign)$`),
  new RegExp(`^(?:${THING})(?:id|no|nr|num|number|ref|code|label)?$`),
  /^featureid$/,
];

/** `columnKey`, also without a unit that ends the heading, as in `radius_mi`. */
function keyOf(heading: string): string {
  const words = splitWords(heading);
  const hasUnit = words.length > 1 && columnUnit(heading) && lengthUnitNamed(words[words.length - 1]);
  return hasUnit && !/[([]/.test(heading) ? words.slice(0, -1).join('') : columnKey(heading);
}

export const listHeadings = (headings: readonly string[]): string =>
  headings.slice(0, 20).map(excerpt).join(', ') + (headings.length > 20 ? ', …' : '');

/** The user's choices, checked. An empty heading leaves that setting to the flags. */
export function parseChoices(choices: ColumnChoices = []): Map<Setting, string> {
  const isText = typeof choices === 'string' || Array.isArray(choices);
  const texts = isText ? [choices].flat() : Object.entries(choices ?? {}).map((pair) => pair.join('='));
  const parsed = new Map<Setting, string>();
  for (const text of texts) {
    const [, name, heading] = /^([^=]*)=(.*)$/s.exec(String(text)) ?? [];
    if (name === undefined) throw invalidOption('column', 'a setting and a heading, as in observer_height=Tip', text);
    const setting = SETTINGS.find((known) => known.toLowerCase() === columnKey(name));
    if (!setting)
      throw invalidOption(`The setting of ${option('column')}`, `one of ${SETTINGS.map(snakeCase).join(', ')}`, name);
    if (parsed.has(setting)) {
      throw new SightlineError(
        'INVALID_OPTION',
        `${option('column')} names two columns for ${snakeCase(setting)}. Keep one.`,
      );
    }
    parsed.set(setting, heading.trim());
  }
  return parsed;
}

/** The column with this heading, or -1. Case, spacing and the unit may differ where that leaves no doubt. */
export function findHeading(headings: readonly string[], wanted: string): number {
  for (const simplify of [(text: string) => text, (text: string) => splitWords(text).join(''), columnKey]) {
    const found = headings.flatMap((heading, column) => (simplify(heading) === simplify(wanted) ? [column] : []));
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const both = listHeadings(found.map((column) => headings[column]));
    throw new SightlineError('INVALID_OPTION', `${excerpt(wanted)} could be any of the columns ${both}. Rename one.`);
  }
  return -1;
}

/** The field that one of our own headings names. A Shapefile cuts headings short, so `observer_h` counts too. */
function findOwnField(heading: string): Field | undefined {
  const key = keyOf(heading);
  const isCut = heading.length === DBF_NAME_LENGTH && key.length >= DBF_NAME_LENGTH - 1;
  // Surveys often list the ground's elevation, which should not override the terrain's unless the user asks.
  const fields = FIELDS.filter((field) => field !== 'groundElevation');
  return (
    fields.find((field) => field.toLowerCase() === key) ??
    fields.find((field) => isCut && field.toLowerCase().startsWith(key))
  );
}

export const holdsNumbers = (sample: readonly string[]): boolean => sample.some((cell) => /^[-+−.,]?\d/.test(cell));

/** The columns that set fields. The user's choices override our headings, and those override other tools'. */
export function findFields(columns: Columns, chosen: Chosen): FieldColumn[] {
  const { headings, unitOf, sampleOf } = columns;
  const describe = (column: number): Pick<FieldColumn, 'column' | 'heading' | 'unit'> => {
    const heading = headings[column] ?? '';
    return { column, heading, unit: unitOf(column) };
  };
  const taken = new Set(chosen.values());
  const free = headings.flatMap((_, column) => (taken.has(column) ? [] : [describe(column)]));
  const picked = FIELDS.flatMap((field) => {
    const column = chosen.get(field);
    if (column === undefined) return [];
    const known = OTHER_TOOLS.get(columnKey(headings[column] ?? ''));
    return [{ ...describe(column), field, tool: known?.tool }];
  });
  const own = free.flatMap((about) => {
    const field = findOwnField(about.heading);
    if (field === 'weight' && MASS.test(about.unit ?? '')) return [];
    // A column named model may as well hold the make of a camera or a turbine.
    const choices = field && choicesOf(field);
    if (choices && !sampleOf(about.column).some((cell) => Object.hasOwn(choices, cell.toLowerCase()))) return [];
    return field ? [{ ...about, field }] : [];
  });
  const foreign = free.flatMap(({ column, heading }) => {
    const known = OTHER_TOOLS.get(keyOf(heading));
    const sample = sampleOf(column);
    if (!known || (sample.length > 0 && !holdsNumbers(sample))) return [];
    return [{ ...describe(column), ...known }];
  });
  const fields: FieldColumn[] = [];
  for (const group of [picked, own, foreign]) {
    fields.push(...group.filter((later) => !fields.some(({ field }) => areRivals(field, later.field))));
  }
  return fields.filter(({ column }) => column >= 0);
}

/** The column of names among those that are still `free`, or -1. */
export function findName({ headings, sampleOf }: Columns, free: (column: number) => boolean): number {
  const names = headings.map((heading, column) => (free(column) ? heading : ''));
  const keys = names.map((heading) => splitWords(heading).join(''));
  const kin = NAMES.flatMap((pattern) => keys.flatMap((key, column) => (pattern.test(key) ? [column] : [])));
  const found = [findColumn(names, 'name'), ...kin].filter((column) => column >= 0);
  // A Site column that is the same in every row names the wind farm, not its turbines.
  const namesAll = (column: number): boolean =>
    /^site/i.test(headings[column]) && sampleOf(column).length > 1 && new Set(sampleOf(column)).size === 1;
  return found.find((column) => !namesAll(column)) ?? found[0] ?? -1;
}

/** The fewest letters to add, drop or change to turn one word into the other. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

const HEIGHT =
  /height|heigth|hight|hgt|h(?:oe?|ö)he|hauteur|altura|altezza|hoogte|\b(?:agl|ht|h|hh|ttlh|eye|tip|hub|offset)\b/;
const ABSOLUTE = /elev|altitud|\b(?:alt|z|a?msl|asl|aod)\b/;
const REACH = /radius|\b(?:range|reach)\b|\b(?:max|min|view)\w* ?dist/;

/** The field that an unused heading seems meant for. */
export function guessField(heading: string, unit = ''): Field | undefined {
  const key = keyOf(heading);
  if (MASS.test(unit)) return undefined;
  const isMisspelt = (field: string): boolean =>
    key.length < 30 && editDistance(key, field.toLowerCase()) <= (field.length > 8 ? 2 : 1);
  const words = splitWords(`${heading} ${unit}`).join(' ');
  const has = (pattern: RegExp): boolean => pattern.test(words);
  if (has(/\b(?:ground|base|terrain|rotor|blade)\b/) && !has(/above|\b(?:agl|tip)\b/)) return undefined;
  const isAbsolute = has(ABSOLUTE) && !has(/\bagl\b|above ground/);
  if (isAbsolute || has(HEIGHT)) {
    if (has(/targ|\b(?:tgt|rx|receiver|viewer)\b/)) return isAbsolute ? 'targetElevation' : 'targetHeight';
    return isAbsolute ? 'observerElevation' : 'observerHeight';
  }
  const isLow = has(/\b(?:in|inner|min\w*|from|start|low\w*|down|left)\b/);
  const isHigh = has(/\b(?:max\w*|to|end|high|up\w*|right)\b/);
  if (has(REACH)) return isLow ? 'innerRadius' : 'radius';
  if (has(/\b(?:az|azim\w*|bearing)\b/) && isLow !== isHigh) return isLow ? 'azimuthFrom' : 'azimuthTo';
  if (has(/\b(?:pitch|tilt|vert\w*)\b/) && isLow !== isHigh) return isLow ? 'pitchLow' : 'pitchHigh';
  if (key === 'raduis') return 'radius';
  return FIELDS.find((field) => !choicesOf(field) && isMisspelt(field));
}

/** The value of `column` that would use a column, quoted for a shell where it must be. */
export function formatChoice(setting: Setting, heading: string): string {
  const choice = `${snakeCase(setting)}=${heading.replace(/[\s`]+/g, ' ')}`;
  if (/^[\w=.-]+$/.test(choice)) return option('column', choice);
  return option('column', /["$!\\]/.test(choice) ? `'${choice.replaceAll("'", "'\\''")}'` : `"${choice}"`);
}

export function tableColumns({ header, sample, width, unitOf }: Table): Columns {
  const sampleOf = (column: number): string[] => filledCells(sample.map((cells) => cells[column]));
  const nameColumn = (column: number): string =>
    header?.[column] || (sampleOf(column)[0] ? `column ${column + 1}` : '');
  const headings = Array.from({ length: width }, (_, column) => nameColumn(column));
  return { headings, unitOf, sampleOf, firstRow: header ? undefined : (sample[0] ?? []) };
}

export const filledCells = (cells: readonly (string | undefined)[]): string[] =>
  cells.flatMap((cell = '') => (isMissing(cell) ? [] : [cell]));
