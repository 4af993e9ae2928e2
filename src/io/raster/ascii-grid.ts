// Esri's ASCII grid: a few lines of header, then the heights from the top left, in lines of any length.
import { type SightlineError, withFileName } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import type { Transform } from '../../raster/grid.js';
import { type ByteSource, findSidecar, invalid } from '../bytes/byte-source.js';
import { decodeText, excerpt, LONGEST_GRID_ROW, textBlocks } from '../text/decode.js';
import { decimalMark } from '../text/layout.js';
import { isMissing, mayBeThousands, parseNumber, parseTypedNumber } from '../text/numbers.js';
import { unitNamed } from '../units.js';
import { KeptRows, putOffRows } from './kept-rows.js';
import { checkSize, type Raster, type RasterContext, readTextChunks } from './raster.js';

const KEYS = 'ncols|nrows|[xy]ll(?:corner|cent(?:er|re))|cellsize|d[xy]|[xy]dim|nodata(?:_value)?';
const HEADER_LINE = new RegExp(`^[ \\t"]*(${KEYS})\\b"?,?[ \\t"=:;]*([^\\s";]*).*\\n`, 'gim');
const HEAD_LENGTH = 4096;
const [LINE_END, SPACE, HASH, COMMA, SEMICOLON] = [10, 32, 35, 44, 59];

/** NaN for the words that mean nodata, and undefined for any other that is not a number. */
function readWord(word: string): number | undefined {
  const value = parseTypedNumber(word);
  return !Number.isNaN(value) || isMissing(word) || /^([-+]?(inf|infinity|1\.#\w+)|\*)$/i.test(word)
    ? value
    : undefined;
}

interface Header {
  width: number;
  height: number;
  transform: Transform;
  nodata?: number;
  /** Where the heights start in the text. */
  end: number;
}

function readHeader(text: string): Header {
  const values = new Map<string, number>();
  let end = 0;
  for (const match of text.slice(0, HEAD_LENGTH).matchAll(HEADER_LINE)) {
    const key = match[1].toLowerCase().replace('centre', 'center');
    const value = readWord(match[2].replace(/,+$/, ''));
    if (value === undefined || match[2] === '')
      throw invalid(`${key} is ${excerpt(match[2])}, not a number.`, 'Correct it.');
    values.set(key, value);
    end = match.index + match[0].length;
  }
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => values.get(key)).find(Number.isFinite);
    if (value === undefined) throw invalid(`The header has no ${keys[0]}.`, 'Add that line.');
    return value;
  };
  const [width, height] = [need('ncols'), need('nrows')];
  checkSize(width, height);
  const [across, down] = [need('cellsize', 'dx', 'xdim'), need('cellsize', 'dy', 'ydim')];
  if (across <= 0 || down <= 0) throw invalid('The cell size must be above 0.', 'Correct the header.');
  const left = need('xllcorner', 'xllcenter') - (values.has('xllcorner') ? 0 : across / 2);
  const bottom = need('yllcorner', 'yllcenter') - (values.has('yllcorner') ? 0 : down / 2);
  const nodata = values.get('nodata_value') ?? values.get('nodata');
  return { width, height, transform: [left, across, 0, bottom + height * down, 0, -down], nodata, end };
}

/** Reads the numbers in blocks of whole lines. */
class NumberScanner {
  text = '';
  at = 0;
  line = 1;
  /** What separates the numbers, besides white space. */
  separator: number = SEMICOLON;

  /** Fills `values` from index `first` until it is full or the text ends, and returns the index reached. */
  scan(values: Float64Array, first: number): number {
    const { text, separator } = this;
    let count = first;
    let i = this.at;
    while (i < text.length && count < values.length) {
      let code = text.charCodeAt(i);
      if (code <= SPACE || code === separator) {
        if (code === LINE_END) this.line++;
        i++;
        continue;
      }
      if (code === HASH && text.charCodeAt(i + 1) <= SPACE) {
        i = text.indexOf('\n', i);
        continue;
      }
      const start = i;
      while (code > SPACE && code !== separator) code = text.charCodeAt(++i);
      const value = parseNumber(text, start, i);
      values[count++] = Number.isNaN(value) ? this.respell(text.slice(start, i)) : value;
    }
    this.at = i;
    return count;
  }

  private respell(word: string): number {
    const value = readWord(word);
    if (value !== undefined) return value;
    throw invalid(
      `Line ${this.line}: ${excerpt(word)} is not a number.`,
      'Correct it, with spaces between the heights.',
    );
  }
}

/** Tells the separator from the first rows, and refuses numbers whose mark is in doubt. */
function detectSeparator(header: string, rows: string): number {
  // A spreadsheet that saves the grid as CSV puts commas in its header too.
  if (/ncols"?,/i.test(header) || /^[ \t]*[-\d.]+(,[-\d.]+){2}/m.test(rows)) {
    return COMMA;
  }
  const words = rows.split(/[\s;]+/).slice(0, -1);
  const mark = decimalMark([words], ' ');
  const unclear = mark && words.find((word) => mayBeThousands(word) && !word.includes(mark));
  if (!unclear) return SEMICOLON;
  throw invalid(`${excerpt(unclear)} could have decimals or thousands.`, 'Save the grid with no thousands separators.');
}

async function readHeights(
  texts: AsyncIterable<string>,
  scanner: NumberScanner,
  rows: KeptRows,
  cells: number,
): Promise<void> {
  const buffer = new Float64Array(rows.blockCells);
  let [kept, count] = [0, 0];
  const drain = async (): Promise<void> => {
    while (scanner.at < scanner.text.length) {
      const values = buffer.subarray(0, Math.min(buffer.length, cells - kept) || 1);
      count = scanner.scan(values, count);
      if (count < values.length) return;
      if (kept === cells) {
        throw invalid(`Line ${scanner.line}: there are more heights than ncols × nrows.`, 'Correct the header.');
      }
      await rows.add(values);
      [kept, count] = [kept + count, 0];
    }
  };
  await drain();
  for await (const text of texts) {
    [scanner.text, scanner.at] = [text, 0];
    await drain();
  }
  if (kept < cells) throw cutShort(cells, `it holds ${formatCount(kept + count)}`);
}

function cutShort(cells: number, fact: string): SightlineError {
  return invalid(`The header promises ${formatCount(cells)} heights, but ${fact}.`, 'Download or export it again.');
}

/** The CRS and units that other lines of the header state. A .prj overrides that CRS. */
async function readStatements(
  header: string,
  [x, , , y]: Transform,
  source: ByteSource,
  { crsGiven, warn }: RasterContext,
): Promise<Pick<Raster, 'crs' | 'xyUnit' | 'zUnit'>> {
  if (!/unit|epsg|\b(?:feet|ft)\b/i.test(header)) return {};
  const { parsePreamble, warnOfFeet } = await import('../text/statements.js');
  const { resolveStatedCrs } = await import('../text/stated-crs.js');
  const { crs: code, xyUnit, zUnit: stated } = parsePreamble(header);
  const zUnit = unitNamed(stated);
  if (!stated) warnOfFeet(header, warn);
  else if (!zUnit)
    warn(`Its header gives the heights in ${stated}, which is ignored. Convert them to metres.`, 'UNUSED_INPUT');
  const isOverridden = crsGiven || (await findSidecar(source, '*.prj', '+.prj'));
  return { xyUnit, zUnit, crs: isOverridden ? undefined : await resolveStatedCrs(code, [x, y], warn) };
}

/** Reads only the header. The heights are parsed when `parse` is called, or else when one is first wanted. */
async function openHeader(source: ByteSource, context: RasterContext): Promise<Raster> {
  const text = `${decodeText(await source.read(0, 4 * HEAD_LENGTH))}\n`;
  const { end, ...header } = readHeader(text);
  const stated = await readStatements(text.slice(0, end), header.transform, source, context);
  let parsed: Promise<Raster> | undefined;
  const parse = (onProgress?: (done: number) => void): Promise<Raster> => {
    const own = { ...context, isTile: false, onProgress, warn: (): void => {} };
    parsed ??= withFileName(source.name, async () => openAsciiGrid((await source.whole?.()) ?? source, own));
    return parsed;
  };
  return {
    name: source.name,
    format: 'Esri ASCII grid',
    ...header,
    ...stated,
    sampleType: 'float64',
    parse: async (onProgress) => (await parse(onProgress)).sampleType,
    storage: putOffRows(header, async () => (await parse()).storage),
  };
}

export async function openAsciiGrid(source: ByteSource, context: RasterContext): Promise<Raster> {
  if (context.isTile) return openHeader(source, context);
  const { inputs } = context;
  const texts = textBlocks(readTextChunks(source, context), LONGEST_GRID_ROW);
  const scanner = new NumberScanner();
  while (scanner.text.length < HEAD_LENGTH) {
    const { done, value } = await texts.next();
    if (done) break;
    scanner.text += value;
  }
  const { end, ...header } = readHeader(scanner.text);
  const cells = header.width * header.height;
  if (2 * cells > source.size) throw cutShort(cells, 'the file is too short for them');
  scanner.at = end;
  scanner.separator = detectSeparator(scanner.text.slice(0, end), scanner.text.slice(end, end + HEAD_LENGTH));
  scanner.line = scanner.text.slice(0, end).split('\n').length;
  const stated = await readStatements(scanner.text.slice(0, end), header.transform, source, context);
  const storage = new KeptRows({ name: source.name, ...header }, inputs);
  await readHeights(texts, scanner, storage, cells);
  return {
    name: source.name,
    format: 'Esri ASCII grid',
    ...header,
    ...stated,
    sampleType: storage.sampleType,
    storage,
  };
}
