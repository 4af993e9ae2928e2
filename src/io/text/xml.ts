// XML, streamed. Entities other than XML's own five are refused, so none can expand or reach for another file.
import { SaxesParser } from 'saxes';
import { SightlineError } from '../../core/errors.js';
import { MB } from '../../core/units.js';
import { invalid } from '../bytes/byte-source.js';
import { piecesOf, type TextSource } from './decode.js';

export type Attributes = Readonly<Record<string, string>>;

export interface XmlElement {
  /** In lower case, without its namespace. */
  name: string;
  attributes: Attributes;
  /** Its own text, complete once it closes. */
  text: string;
  line: number;
  parent?: XmlElement;
}

export interface XmlHandlers {
  open?(element: XmlElement): void;
  close(element: XmlElement): void;
}

const MAX_NESTING = 64;
/** The parser holds a tag, a comment or a run of text whole. */
const LONGEST_RUN = 64 * MB;
const MAX_ATTRIBUTES = 1000;

const overLimit = (cause: string): SightlineError =>
  new SightlineError('LIMIT_EXCEEDED', `${cause}. Simplify it, or export it again.`);

class XmlStream {
  private readonly parser = new SaxesParser();
  private current?: XmlElement;
  private depth = 0;
  private attributes = 0;
  /** The characters since the last tag. */
  private run = 0;
  private hasBegun = false;

  constructor(private readonly handlers: XmlHandlers) {
    const { parser } = this;
    parser.on('opentag', ({ name, attributes }) => this.open(name, attributes));
    parser.on('attribute', () => {
      if (++this.attributes > MAX_ATTRIBUTES) throw overLimit('An element has over 1,000 attributes');
    });
    parser.on('text', (text) => this.addText(text));
    parser.on('cdata', (text) => this.addText(text));
    parser.on('closetag', () => this.close());
    parser.on('error', ({ message }) => {
      const cause = message.replace(/^[\d:]+ |\p{Cc}|\.$/gu, '').slice(0, 80);
      throw invalid(`Line ${parser.line}: it is not well-formed XML (${cause}).`, 'Correct it, or export it again.');
    });
  }

  write(text: string): void {
    // XML allows nothing before its declaration, but editors leave empty lines there.
    const rest = this.hasBegun ? text : text.trimStart();
    this.parser.line += text.slice(0, text.length - rest.length).split('\n').length - 1;
    this.hasBegun ||= rest !== '';
    this.run += rest.length;
    if (this.run > LONGEST_RUN) throw overLimit('It has over 64MB between two tags');
    this.parser.write(rest);
  }

  end(): void {
    this.parser.close();
  }

  private open(tag: string, attributes: Attributes): void {
    if (++this.depth > MAX_NESTING) throw overLimit(`Its elements are nested over ${MAX_NESTING} deep`);
    this.run = this.attributes = 0;
    const name = tag.slice(tag.indexOf(':') + 1).toLowerCase();
    this.current = { name, attributes, text: '', line: this.parser.line, parent: this.current };
    this.handlers.open?.(this.current);
  }

  private addText(text: string): void {
    if (this.current) this.current.text += text;
  }

  private close(): void {
    const element = this.current as XmlElement;
    this.current = element.parent;
    this.depth--;
    // The white space between millions of children would pile up.
    if (this.current) this.current.text = '';
    this.handlers.close(element);
  }
}

export async function readXml(source: TextSource, handlers: XmlHandlers): Promise<void> {
  const stream = new XmlStream(handlers);
  for await (const text of piecesOf(source)) stream.write(text);
  stream.end();
}
