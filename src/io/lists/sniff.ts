// Tells a list of observers from a terrain's points and from a profile, by a table's first rows.
import { findColumn, splitWords } from '../text/columns.js';
import { parseTypedNumber } from '../text/numbers.js';
import { isAngle } from '../text/quantities.js';
import type { Table } from '../text/table.js';
import { findFields, findName, tableColumns } from './columns.js';
import { findPosition } from './position.js';

const STRUCTURE = /^(?:turbine|wtg|hub|tip|ttlh|mast|tower|antenna|eye)$/;
/** Tables of other things have such columns too. */
const COMMON_WORDS = ['weight', 'model', 'curvature', 'north'];

/** `sure` holds even where the table has heights too. `likely` holds only where it has none. */
export function judgeList(table: Table): 'sure' | 'likely' | undefined {
  const { header, sample } = table;
  const columns = tableColumns(table);
  const { used } = findPosition(columns, new Map(), { lonlat: false, latlon: false, hasCrs: false, warn() {} }) ?? {};
  if (!used) return undefined;
  const isFree = (column: number): boolean => !used.some(([taken]) => taken === column);
  const isText = (cell: string): boolean => cell !== '' && Number.isNaN(parseTypedNumber(cell));

  // Look for settings, names of structures, or a label that leads each row.
  const fields = findFields(columns, new Map()).filter(({ column }) => isFree(column));
  const isLabelled = /^\p{L}/u.test(sample[0]?.[0] ?? '') && table.find('x') > 0 && findColumn(header ?? [], 'z') < 0;
  const namesStructure = header?.some((heading) => splitWords(heading).some((word) => STRUCTURE.test(word)));
  if (isLabelled || namesStructure || fields.some(({ field }) => !COMMON_WORDS.includes(field))) return 'sure';

  // Bare x and y are a profile, and so are x and y with notes, if x runs one way.
  const [[xColumn]] = used;
  const isLonLat = used.some(([column, setting]) => /lon|point/.test(setting) || isAngle(sample[0]?.[column] ?? ''));
  const hasNames = header ? findName(columns, isFree) >= 0 : [0, 1, 2].some((i) => isFree(i) && sample[0][i]);
  const hasNotes = sample[0]?.some((cell, column) => isFree(column) && isText(cell));
  const xs = sample.map((cells) => parseTypedNumber(cells[xColumn] ?? ''));
  const isInOrder = [1, -1].some((sign) => xs.every((x, i) => i === 0 || sign * (x - xs[i - 1]) > 0));
  return isLonLat || fields.length > 0 || hasNames || (hasNotes && !isInOrder) ? 'likely' : undefined;
}
