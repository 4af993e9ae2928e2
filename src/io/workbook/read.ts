// An Excel workbook (ECMA-376), as the CSV of one sheet, so that it is read as any other table is.
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, breathingChunksOf, damaged, fileNameOf, invalid } from '../bytes/byte-source.js';
import type { Inputs } from '../bytes/inputs.js';
import { excerpt } from '../text/decode.js';
import { findPart, howToChoose, listNames } from '../text/parts.js';
import { warnAbout } from '../text/read-text.js';
import { readXml, type XmlElement, type XmlHandlers } from '../text/xml.js';
import { createNumberWriter, findBuiltInCode } from './number-formats.js';
import { readWords, type Shared, Sheet } from './sheet.js';

/** Reads one of the XML files in the workbook. */
type ReadPart = (path: string, handlers: XmlHandlers) => Promise<void>;

interface Workbook extends Shared {
  sheets: { name: string; path: string; isHidden: boolean }[];
  /** True if the saved results of its formulas may not be the true ones. */
  isStale: boolean;
}

const isTrue = (text: string | undefined): boolean => text === '1' || text === 'true';

async function readWorkbook(readPart: ReadPart): Promise<Workbook> {
  const book: Workbook = { sheets: [], strings: [], writers: [], isStale: false };
  const readEach = (path: string, close: (element: XmlElement) => unknown): Promise<void> => readPart(path, { close });

  // Find the files that the workbook refers to.
  const links = new Map<string, { kind: string; path: string }>();
  await readEach('xl/_rels/workbook.xml.rels', ({ attributes: { Id, Type = '', Target = '' } }) =>
    links.set(Id, { kind: fileNameOf(Type), path: Target[0] === '/' ? Target.slice(1) : `xl/${Target}` }),
  );
  const [strings, styles] = ['sharedStrings', 'styles'].map((is) =>
    [...links.values()].find(({ kind }) => kind === is),
  );

  // List the sheets, less those that are charts.
  let from1904 = false;
  await readEach('xl/workbook.xml', ({ name, attributes }) => {
    if (name === 'workbookpr') from1904 ||= isTrue(attributes.date1904);
    if (name === 'calcpr') book.isStale = isTrue(attributes.fullCalcOnLoad) || attributes.calcMode === 'manual';
    if (name !== 'sheet') return;
    const link = links.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
    if (!link?.kind || !attributes.name) throw damaged('one of its sheets is missing');
    const isHidden = /hidden/i.test(attributes.state ?? '');
    if (link.kind === 'worksheet') book.sheets.push({ name: attributes.name, path: link.path, isHidden });
  });

  // Read the texts and the number formats, which cells give by index.
  let words = '';
  if (strings) {
    await readEach(strings.path, (element) => {
      words += readWords(element);
      if (element.name !== 'si') return;
      book.strings.push(words);
      words = '';
    });
  }
  const codes = new Map<string, string>();
  if (styles) {
    await readEach(styles.path, ({ name, parent, attributes: { numFmtId, formatCode } }) => {
      if (name === 'numfmt' && parent?.name === 'numfmts') codes.set(numFmtId, formatCode);
      if (name === 'xf' && parent?.name === 'cellxfs')
        book.writers.push(createNumberWriter(codes.get(numFmtId) ?? findBuiltInCode(Number(numFmtId)), from1904));
    });
  }
  return book;
}

/** The sheet that was named; or else the only visible one with figures, or with anything. */
async function chooseSheet(
  source: ByteSource,
  book: Workbook,
  readPart: ReadPart,
  warn: WarningHandler,
): Promise<Sheet> {
  const filled: { name: string; hasFigures: boolean }[] = [];
  const named = source.part === undefined ? undefined : findPart(book.sheets, source.part, 'sheet');
  let chosen: { name: string; sheet: Sheet } | undefined;
  for (const { name, path } of named ? [named] : book.sheets.filter(({ isHidden }) => !isHidden)) {
    const sheet = new Sheet(book);
    await readPart(path, sheet);
    if (sheet.rows.length === 0) continue;
    const hasFigures = sheet.hasFigures();
    if (!chosen || hasFigures) chosen = { name, sheet };
    filled.push({ name, hasFigures });
  }
  if (!chosen)
    throw invalid('Its sheet is empty.', `Its sheets are ${listNames(book.sheets.map(({ name }) => name))}.`);
  const withFigures = filled.filter(({ hasFigures }) => hasFigures);
  const rivals = (withFigures.length > 0 ? withFigures : filled).map(({ name }) => name);
  if (rivals.length > 1)
    throw invalid(
      `It has ${rivals.length} sheets that could be meant: ${listNames(rivals)}.`,
      howToChoose(source, rivals),
    );
  const others = [...filled, ...book.sheets.filter(({ isHidden }) => isHidden)].filter(
    ({ name }) => name !== rivals[0],
  );
  if (!named && others.length > 0) {
    const choice = `the sheet ${excerpt(chosen.name)} is read, and not ${listNames(others.map(({ name }) => name))}.`;
    warn(`${choice} ${howToChoose(source, [others[0].name])}`, 'UNUSED_INPUT');
  }
  return chosen.sheet;
}

function warnOfCells({ found }: Sheet, { isStale }: Workbook, warn: WarningHandler): void {
  const recalculate = 'Recalculate the workbook in a spreadsheet, and save it.';
  const doubts: [string[], string, string][] = [
    [found.hiddenRows, 'hidden or filtered rows are read too', 'To leave them out, delete them.'],
    [found.errors, 'these cells hold an error, such as #N/A, in place of a value', 'Correct those that are used.'],
    [found.unsaved, 'these formulas have no saved result', recalculate],
    [isStale ? found.formulas : [], 'the saved results of these formulas may be out of date', recalculate],
  ];
  for (const [places, what, remedy] of doubts) {
    const more = places.length > 8 ? ` and ${places.length - 8} more` : '';
    if (places.length > 0) warn(`${what}: ${places.slice(0, 8).join(', ')}${more}. ${remedy}`, 'AMBIGUOUS_INPUT');
  }
}

/** `members` are the files in the workbook, which is a zip. The table keeps the workbook's name and sidecars. */
export async function openWorkbook(
  source: ByteSource,
  members: readonly ByteSource[],
  { signal, onWarning }: Inputs,
): Promise<ByteSource> {
  const warn = warnAbout(source.name, onWarning);
  const readPart: ReadPart = async (path, handlers) => {
    const member = members.find(({ name }) => name.toLowerCase() === `${source.name}/${path}`.toLowerCase());
    if (!member) throw damaged(`it lacks ${excerpt(path)}`);
    await readXml(breathingChunksOf(member, signal), handlers);
  };
  const book = await readWorkbook(readPart);
  const sheet = await chooseSheet(source, book, readPart, warn);
  warnOfCells(sheet, book, warn);
  // The byte-order mark overrides an encoding that was given for other files.
  const bytes = new TextEncoder().encode(`\ufeff${sheet.toCsv()}`);
  return {
    name: source.name,
    size: bytes.length,
    sibling: (fileName) => source.sibling(fileName),
    read: async (offset, length) => bytes.subarray(offset, offset + length),
  };
}
