// The page's frame: it opens one source after another, each in an engine of its own.
import { type Remote, wrap } from 'comlink';
import type { Engine } from '../engine/engine.js';
import { MapSession } from '../kinds/map-session.js';
import { ProfileSession } from '../kinds/profile-session.js';
import { SAMPLES, type Sample } from '../session/samples.js';
import type { Session, Source } from '../session/session.js';
import { pickedSource, sampleSource } from '../session/sources.js';
import type { Facts } from '../shared/messages.js';
import { messageOf } from '../shared/words.js';
import { filePicker, fill, h } from '../ui/dom.js';
import type { LatestTask } from '../ui/latest-task.js';
import { Notices } from '../ui/notices.js';
import { KINDS, readingForm } from './reading-form.js';
import { welcome } from './welcome.js';

function describe(facts: Facts): string {
  const crs = facts.kind !== 'profile' && (facts.crs?.name ?? 'no CRS');
  return [KINDS[facts.kind], facts.size, crs].filter(Boolean).join(' · ');
}

export class App {
  private readonly notices = new Notices();
  private readonly title = h('div.file');
  private readonly stage = h('div.stage');
  private readonly panel = h('aside', { ariaLabel: 'Settings and results' });
  private readonly main = h('main', {}, h('div.stage-box', {}, this.stage, this.notices.element), this.panel);
  private readonly picker = filePicker('File to open', (files) => this.open(pickedSource(files)));
  private worker?: Worker;
  private session?: Session;
  /** Counts the requests to open something, so that a slow one can tell that it has been overtaken. */
  private openings = 0;

  constructor(root: HTMLElement) {
    const { picker } = this;
    const options = SAMPLES.map(({ title }) => h('option', {}, title));
    const samples = h('select', { ariaLabel: 'Samples' }, h('option', { hidden: true }, 'Samples'), ...options);
    samples.onchange = (): void => {
      this.openSample(SAMPLES[samples.selectedIndex - 1]);
      samples.selectedIndex = 0;
    };
    const brand = h('h1', {}, h('img', { src: 'icon.svg', alt: '' }), h('span', {}, 'Sightline'));
    const browse = h('button.primary', { onclick: () => picker.click() }, 'Open…');
    fill(root, h('header', {}, brand, this.title, samples, browse, picker), this.main);
  }

  /** Shows a source, or why it cannot be shown. Without one, it shows the welcome. */
  async open(coming: Source | Promise<Source | undefined>, isFormOpen = false): Promise<void> {
    const opening = ++this.openings;
    const isCurrent = (): boolean => opening === this.openings;
    this.clear();
    let source: Source | undefined;
    let facts: Facts | undefined;
    try {
      source = await coming;
      if (!isCurrent()) return;
      if (source) facts = await this.start(source);
    } catch (error) {
      if (!isCurrent()) return;
      this.notices.fail(messageOf(error));
    }
    if (source) this.addReadingForm(source, facts, isFormOpen || !facts);
    if (facts) return;
    this.main.ariaBusy = 'false';
    fill(
      this.stage,
      welcome(
        () => this.picker.click(),
        (sample) => this.openSample(sample),
      ),
    );
  }

  private openSample(sample: Sample): void {
    this.open(sampleSource(sample));
  }

  private clear(): void {
    this.session?.close();
    // This frees the last file's memory, and stops whatever was being done with it.
    this.worker?.terminate();
    [this.session, this.worker] = [undefined, undefined];
    this.notices.reset([]);
    this.main.ariaBusy = 'true';
    document.title = 'Sightline';
    fill(this.title);
    fill(this.panel);
    fill(this.stage, h('p.waiting', {}, 'Opening…'));
  }

  private async start(source: Source): Promise<Facts> {
    const worker = new Worker('assets/engine.js', { type: 'module' });
    this.worker = worker;
    const engine: Remote<Engine> = wrap(worker);
    const lost = new Promise<never>((_, reject) => {
      worker.onerror = ({ message }): void =>
        reject(new Error(`The viewer's worker failed: ${message ?? 'it did not load'}.`));
    });
    fill(this.title, h('strong', {}, source.title));
    const { warnings, ...facts } = await Promise.race([engine.open(source.files, source.reading), lost]);
    this.notices.reset(warnings);
    document.title = `${source.title} – Sightline`;
    this.title.append(h('span', {}, describe(facts)));
    const context = { source, engine, notices: this.notices, showBusy: (task: LatestTask) => this.showBusy(task) };
    this.session = facts.kind === 'profile' ? new ProfileSession(context, facts) : new MapSession(context, facts);
    fill(this.stage, this.session.stage);
    fill(this.panel, this.session.panel);
    return facts;
  }

  private addReadingForm(source: Source, facts: Facts | undefined, open: boolean): void {
    const form = readingForm(source.reading, facts?.kind, (reading) =>
      this.open({ ...source, reading, observers: undefined }, true),
    );
    this.panel.append(Object.assign(form, { open }));
    if (open) form.querySelector('summary')?.focus();
  }

  private async showBusy(task: LatestTask): Promise<void> {
    this.main.ariaBusy = 'true';
    task.ask();
    await task.settled();
    this.main.ariaBusy = 'false';
  }
}
