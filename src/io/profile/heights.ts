import { option, SightlineError } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { DecimalList } from '../../profile/decimals.js';
import { MAX_VERTICES } from '../../profile/profile.js';
import { COMMON_NODATA } from '../../raster/common-nodata.js';
import { invalid } from '../bytes/byte-source.js';
import { parseNumber } from '../text/numbers.js';

/** The first test spares most heights the search. */
const isUsualNodata = (value: number): boolean => (value <= -999 || value >= 9999) && COMMON_NODATA.includes(value);

/** Gathers a profile's heights, and refuses gaps among them. */
export class Heights {
  readonly list = new DecimalList();
  private likelyNodata?: string;

  /** `place` is what a message calls the number that comes with each height. */
  constructor(
    private readonly nodata: number | undefined,
    private readonly place = 'Line',
  ) {}

  /** `text` is a plain decimal. */
  push(text: string, line: number): void {
    if (this.nodata !== undefined && Number(text) === this.nodata) {
      throw invalid(
        `${this.place} ${line}: ${text} marks a gap, and a profile cannot have one.`,
        'Fill it in, or remove it.',
      );
    }
    if (!this.likelyNodata && isUsualNodata(parseNumber(text))) this.likelyNodata = `${this.place} ${line}: ${text}`;
    if (this.list.length === MAX_VERTICES) {
      throw new SightlineError('LIMIT_EXCEEDED', `A profile may have ${formatCount(MAX_VERTICES)} vertices. Split it.`);
    }
    this.list.push(text);
  }

  warnOfNodata(warn: WarningHandler): void {
    if (this.likelyNodata)
      warn(
        `${this.likelyNodata} is taken for a height. If it marks gaps, ${option('nodata')} finds them.`,
        'UNDECLARED_NODATA',
      );
  }
}
