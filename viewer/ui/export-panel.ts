// The downloads, and the command line to copy.
import { messageOf } from '../shared/words.js';
import { hint, section } from './controls.js';
import { download, fill, h } from './dom.js';

export interface Download {
  label: string;
  fileName: string;
  make(): Promise<Blob | Uint8Array>;
}

const CONFIRMATION_MS = 1500;

export class ExportPanel {
  private readonly buttons = h('div.buttons');
  private readonly line = h('code', { tabIndex: 0 });
  private readonly note = hint('');
  private readonly copy = h('button.quiet', { ariaLabel: 'Copy the command', onclick: () => this.copyLine() }, 'Copy');
  private downloads: Download[] = [];
  readonly element = h(
    'div.export-panel',
    {},
    section('Download', this.buttons),
    section('Same result from a shell', this.copy, this.line, this.note),
  );

  constructor(private readonly onError: (message: string) => void) {}

  show(downloads: Download[], command: string, note = ''): void {
    // A flag stays whole and with its value, as one broken at a hyphen reads as two.
    const parts = command.split(/(\n| (?=--[a-z]|-o ))/);
    fill(this.line, ...parts.map((part) => (/^\s$/.test(part) ? part : h('span', {}, part))));
    this.note.textContent = note;
    const labels = (list: Download[]): string => list.map(({ label }) => label).join();
    const isSame = labels(downloads) === labels(this.downloads);
    this.downloads = downloads;
    // Buttons that stay keep the keyboard's focus.
    if (!isSame)
      fill(this.buttons, ...downloads.map(({ label }, i) => h('button', { onclick: () => this.save(i) }, label)));
  }

  private async save(index: number): Promise<void> {
    const { fileName, make } = this.downloads[index];
    try {
      download(fileName, await make());
    } catch (error) {
      this.onError(messageOf(error));
    }
  }

  private async copyLine(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.line.textContent ?? '');
      this.copy.textContent = 'Copied';
    } catch {
      // A page that is not served securely has no clipboard.
      getSelection()?.selectAllChildren(this.line);
      this.copy.textContent = 'Press Ctrl-C';
    }
    setTimeout(() => fill(this.copy, 'Copy'), CONFIRMATION_MS);
  }
}
