// Lines of words with spaces between, as OBJ and PLY have them.

import type { SightlineError } from '../../core/errors.js';
import { invalid } from '../bytes/byte-source.js';
import { CellScanner } from '../text/cells.js';
import { excerpt, type TextSource, textBlocks } from '../text/decode.js';
import { parseNumber, parseTypedNumber } from '../text/numbers.js';

/** The line being read. */
export class Words extends CellScanner {
  line = 0;
  /** The block with its quotation marks, which mean nothing here but within a comment. */
  original = '';

  constructor() {
    super(' ');
  }

  number(word: number): number {
    const plain = word < this.count ? parseNumber(this.text, this.starts[word], this.ends[word]) : Number.NaN;
    const value = Number.isNaN(plain) ? parseTypedNumber(this.cell(word)) : plain;
    if (!Number.isNaN(value)) return value;
    throw this.error(word < this.count ? `${excerpt(this.cell(word))} is not a number.` : 'A number is missing.');
  }

  /** The line from a word on. */
  rest(word: number): string {
    return word < this.count ? this.original.slice(this.starts[word], this.ends[this.count - 1]) : '';
  }

  error(cause: string): SightlineError {
    return invalid(`Line ${this.line}: ${cause}`, 'Correct it, or export the file again.');
  }
}

/** Calls `onLine` for each line that is not empty. A backslash at its end joins a line to the next. */
export async function forEachWords(source: TextSource, onLine: (words: Words) => void): Promise<void> {
  const words = new Words();
  let open = '';
  for await (const block of textBlocks(source)) {
    // A comment may end in a Windows path.
    const text = block.includes('\\\n') ? open + block.replace(/(?<=[\d \t])\\\n/g, ' ') : open + block;
    const end = text.lastIndexOf('\n') + 1;
    open = text.slice(end);
    if (open.length > 1 << 20) throw words.error('The next line never ends.');
    words.original = text;
    words.text = text.replaceAll('"', "'");
    for (let start = 0; start < end; ) {
      start = words.scan(start);
      words.line++;
      if (words.count > 0) onLine(words);
    }
  }
  if (open !== '') throw words.error('The file ends in the middle of the next line.');
}
