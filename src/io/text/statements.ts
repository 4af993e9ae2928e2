// What a text file states about its numbers: their units, their CRS, and which columns hold them.

import { option } from '../../core/errors.js';
import { lengthUnitNamed } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { parseUnit } from './columns.js';
import { excerpt } from './decode.js';
import { type LengthUnit, splitLength } from './quantities.js';
import type { Table } from './table.js';

const MAX_LISTED = 12;
const UNIT_LINE = /^[#/%\s"]*(z|xy|vertical|horizontal|elevation|height|file)?[ _]?units?\b[\s:=,;"]+(.+)/gim;

export interface Preamble {
  crs?: string;
  xyUnit?: LengthUnit;
  zUnit?: LengthUnit;
}

/** Takes one EPSG code, and lines such as `# units: feet` or `zunits FEET`, from the text above the data. */
export function parsePreamble(text: string): Preamble {
  const codes = new Set([...text.matchAll(/\bEPSG[:_ ]{0,2}(\d{4,5}(?:\+\d{4,5})?)\b/gi)].map(([, code]) => code));
  const stated: Preamble = codes.size === 1 ? { crs: `EPSG:${[...codes][0]}` } : {};
  for (const [, axes = 'file', note] of text.matchAll(UNIT_LINE)) {
    // A row of units, as in `Units,deg,deg,ft`, speaks of each column alone, and so does `xy m z ft`.
    const unit = /[,;\t|]\s*\w|\b(?:x|y|xy|z|and)\b/i.test(note) ? undefined : lengthUnitNamed(parseUnit(note) ?? '');
    if (/^(?:xy|horizontal|file)$/i.test(axes)) stated.xyUnit = unit ?? stated.xyUnit;
    if (!/^(?:xy|horizontal)$/i.test(axes)) stated.zUnit = unit ?? stated.zUnit;
  }
  return stated;
}

/** Warns where a title speaks of feet, for heights that have no stated unit. */
export function warnOfFeet(preamble: string, warn: WarningHandler): void {
  const line = preamble.split('\n').find((text) => /(?:\bin|units?\b.*) (?:US survey )?(?:feet|ft)\b/i.test(text));
  if (line)
    warn(
      `${excerpt(line.trim())} speaks of feet. If the heights are in feet, pass ${option('zUnit', 'ft')}.`,
      'DOUBTFUL_CRS',
    );
}

export const nameColumn = ({ header }: Table, column: number): string =>
  header?.[column] ? excerpt(header[column]) : `column ${column + 1}`;

/** The unit of length that a column's heading, the row of units or else its first cells state. */
export function findLengthUnit(table: Table, column: number, warn: WarningHandler): LengthUnit | undefined {
  const stated = lengthUnitNamed(table.unitOf(column) ?? '');
  if (stated) return stated;
  const cells = table.sample.map((row) => row[column] ?? '').filter((cell) => /\d/.test(cell));
  const units = cells.flatMap((cell) => splitLength(cell)?.unit ?? []);
  if (units.length === cells.length || units.length === 0) return units[0];
  if (units.some((unit) => unit !== 'm')) {
    const remedy = 'If they are not, state their unit in the heading, as in "height (ft)".';
    warn(
      `Only some cells of ${nameColumn(table, column)} have a unit. The others are taken as metres. ${remedy}`,
      'AMBIGUOUS_INPUT',
    );
  }
  return 'm';
}

/** The columns besides `used`, by heading or number. */
export function listUnused(table: Table, used: readonly number[]): string[] {
  const columns = Array.from({ length: table.width }, (_, column) => column).filter((column) => !used.includes(column));
  return columns.map((column) => table.header?.[column] || `column ${column + 1}`);
}

/** A list of headings for a summary. */
export function formatHeadings(headings: readonly string[]): string {
  const more = headings.length > MAX_LISTED ? ` and ${headings.length - MAX_LISTED} more` : '';
  return headings.slice(0, MAX_LISTED).join(', ') + more;
}
