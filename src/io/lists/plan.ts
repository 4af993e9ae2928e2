// Decides which columns of a list are used, and warns of those that look as if they should be.
import { option } from '../../core/errors.js';
import type { WarningHandler } from '../../core/warnings.js';
import { excerpt } from '../text/decode.js';
import {
  type Chosen,
  type Columns,
  findFields,
  findName,
  formatChoice,
  guessField,
  holdsNumbers,
  type Setting,
} from './columns.js';
import { areRivals, type Field, type FieldColumn, type FieldContext, optionOf, snakeCase } from './fields.js';

export interface ColumnPlan {
  /** The column of names, or -1. */
  name: number;
  fields: FieldColumn[];
  /** Each column in use, with what it sets. */
  used: [column: number, setting: Setting][];
  unused: number[];
  /** Every column but the name and the position. */
  others: number[];
}

export interface PlanOptions extends FieldContext {
  /** The options that a row may set. Default: all. */
  settings?: readonly string[];
  isLonLatTerrain: boolean;
  warn: WarningHandler;
}

export const applies = (field: Field, { settings }: PlanOptions): boolean =>
  settings?.includes(optionOf(field)) ?? true;

/** Says where another tool would read its columns otherwise than we do. */
function warnOfOtherTools(fields: readonly FieldColumn[], { sampleOf }: Columns, options: PlanOptions): void {
  const { warn, zMetres, xyMetres, isLonLatTerrain } = options;
  for (const { field, tool, heading, column, unit } of fields) {
    const [quoted, isRadius] = [excerpt(heading), /radius/i.test(field)];
    if (tool === 'ArcGIS' && isRadius) {
      if (sampleOf(column).some((cell) => Number.parseFloat(cell) > 0)) {
        warn(
          `${quoted} is read as a horizontal distance. In ArcGIS it is a slant range, unless it is negative.`,
          'AMBIGUOUS_INPUT',
        );
      }
      if (isLonLatTerrain && !unit)
        warn(`${quoted} is read as metres, although the terrain is in degrees.`, 'AMBIGUOUS_INPUT');
    }
    const isInMetres = isRadius ? xyMetres === 1 : zMetres === 1 || !field.endsWith('Height');
    if (tool === 'QGIS' && !unit && !isInMetres) {
      warn(
        `${quoted} is read as metres, although the terrain is not in metres. If it is feet, add (ft) to the heading.`,
        'AMBIGUOUS_INPUT',
      );
    }
    if (tool && field === 'groundElevation' && !fields.some((other) => other.tool && other.field !== field)) {
      warn(
        `${quoted} is read as in ArcGIS: the elevation of the ground. If it is not, pass ${option('column', 'ground_elevation=')}`,
        'AMBIGUOUS_INPUT',
      );
    }
  }
}

/** Of several columns of heights, the top of the structure is most often the one meant. */
const isTop = (heading: string): boolean => /tip|total|top|ttlh|overall/i.test(heading);

/** One warning for each setting that unused columns look like, with the choice that would use each. */
function warnOfUnused(plan: ColumnPlan, known: readonly FieldColumn[], columns: Columns, options: PlanOptions): void {
  const meant = new Map<Field, string[]>();
  for (const column of plan.unused) {
    const heading = columns.headings[column];
    const own = known.find((about) => about.column === column)?.field;
    const sample = columns.sampleOf(column);
    const guess = own ?? (holdsNumbers(sample) ? guessField(heading, columns.unitOf(column)) : undefined);
    if (!guess || sample.length === 0) continue;
    // In a list of targets, a height is the target's.
    const field = applies(guess, options) ? guess : guess.replace('observer', 'target');
    if (!applies(field, options)) {
      if (own) options.warn(`${excerpt(heading)} does not apply here, and is not used.`, 'UNUSED_INPUT');
    } else if (!plan.used.some(([, setting]) => areRivals(setting, field))) {
      meant.set(field, [...(meant.get(field) ?? []), heading]);
    }
  }
  for (const [field, found] of meant) {
    // Beside a column of heights, one of elevations is the ground's.
    if (field.endsWith('Elevation') && meant.has(field.replace('Elevation', 'Height'))) continue;
    const headings = found.slice(0, 4).sort((a, b) => Number(isTop(b)) - Number(isTop(a)));
    const subject = `${headings.map(excerpt).join(' and ')} ${headings.length > 1 ? 'are' : 'is'}`;
    const choices = headings.map((heading) => formatChoice(field, heading)).join(' or ');
    const what = field === 'observerElevation' ? "the eye's elevation, not the ground's" : `the ${snakeCase(field)}`;
    options.warn(
      `${subject} not used. If ${headings.length > 1 ? 'one' : 'it'} is ${what}, pass ${choices}`,
      'UNUSED_INPUT',
    );
  }
}

/** `given` are the columns whose meaning the format fixes: the position, and KML's altitudes. */
export function planColumns(
  columns: Columns,
  chosen: Chosen,
  given: ColumnPlan['used'],
  options: PlanOptions,
): ColumnPlan {
  const isGiven = (column: number): boolean => given.some(([other]) => other === column);
  const known = findFields(columns, chosen).filter(({ column, field }) => !isGiven(column) || chosen.has(field));
  const fields = known.filter(({ field }) => applies(field, options));
  const isTaken = (column: number): boolean => isGiven(column) || known.some((about) => about.column === column);
  const givenName = given.find(([, setting]) => setting === 'name')?.[0];
  const name = chosen.get('name') ?? givenName ?? findName(columns, (column) => !isTaken(column));
  const used = [...given, ...fields.map(({ column, field }): [number, Setting] => [column, field])];
  if (name >= 0 && name !== givenName) used.push([name, 'name']);
  used.sort((a, b) => a[0] - b[0]);
  // A column with neither a heading nor a value is only a spreadsheet's margin.
  const all = columns.headings.flatMap((heading, column) => (heading || columns.sampleOf(column)[0] ? [column] : []));
  const isPosition = (column: number): boolean =>
    given.some(([other, setting]) => other === column && !/Height|Elevation/.test(setting));
  const plan = {
    name,
    fields,
    used,
    unused: all.filter((column) => !used.some(([other]) => other === column)),
    others: all.filter((column) => column !== name && !isPosition(column)),
  };
  warnOfOtherTools(fields, columns, options);
  warnOfUnused(plan, known, columns, options);
  return plan;
}
