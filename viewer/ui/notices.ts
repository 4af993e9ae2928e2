// Errors and warnings, which name options as the page's controls.
import { inControlTerms } from '../shared/options.js';
import { fill, h } from './dom.js';

/** A warning's figures change as the observer moves, but it is the same warning. */
const gistOf = (text: string): string => text.replace(/[\d.,]+/g, '');

export class Notices {
  private readonly errors = h('div', { role: 'alert' });
  private readonly warnings = h('div', { role: 'status' });
  readonly element = h('div.notices', {}, this.errors, this.warnings);
  /** Those of the file, which stand for as long as it is open. */
  private standing: string[] = [];
  private readonly dismissed = new Set<string>();
  private shown = '';

  /** Starts afresh for a newly opened file. */
  reset(warnings: string[]): void {
    this.standing = warnings;
    this.dismissed.clear();
    this.tell([]);
  }

  /** Adds warnings that stand for as long as the file is open. */
  keep(warnings: string[]): void {
    this.standing = [...this.standing, ...warnings];
    this.tell([]);
  }

  /** Clears any error, and shows the warnings of the latest result. */
  tell(warnings: string[]): void {
    fill(this.errors);
    const current = [...new Set([...this.standing, ...warnings])].filter((text) => !this.dismissed.has(gistOf(text)));
    if (JSON.stringify(current) === this.shown) return;
    this.shown = JSON.stringify(current);
    fill(this.warnings, ...current.map((text) => this.noticeOf('warning', text)));
  }

  fail(message: string): void {
    fill(this.errors, this.noticeOf('error', message));
  }

  private noticeOf(level: 'error' | 'warning', text: string): HTMLElement {
    const onclick = (): void => {
      this.dismissed.add(gistOf(text));
      this.shown = '';
      notice.remove();
    };
    const label = h('strong', {}, level === 'error' ? 'Error' : 'Warning');
    const notice = h(
      `div.notice.${level}`,
      {},
      label,
      h('p', {}, inControlTerms(text)),
      h('button.quiet', { ariaLabel: 'Dismiss', onclick }, '×'),
    );
    return notice;
  }
}
