// A profile, with viewpoints to turn on and off.

import { METRES_PER_UNIT } from 'sightline';
import { format } from 'sightline/render';
import { type Context, type Session, stemOf } from '../session/session.js';
import type { ProfileFacts, ProfileOutcome, Settings } from '../shared/messages.js';
import { readingFor } from '../shared/options.js';
import { messageOf } from '../shared/words.js';
import { commandLine, toFlags } from '../ui/command-line.js';
import { hint, section } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { type Download, ExportPanel } from '../ui/export-panel.js';
import { LatestTask } from '../ui/latest-task.js';
import { takePicture } from '../ui/picture.js';
import { Readout } from '../ui/readout.js';
import { ProfileCharts } from './profile-charts.js';
import { settingsPanel } from './settings.js';

export class ProfileSession implements Session {
  readonly stage: HTMLElement;
  readonly panel: HTMLElement;
  private readonly settings: Settings;
  private readonly charts: ProfileCharts;
  private readonly readout = new Readout();
  private readonly exportPanel: ExportPanel;
  private readonly chips = h('div.buttons.chips');
  private readonly coordinates = h('output.coordinates', { ariaLabel: 'Coordinates' });
  private readonly seeing = new LatestTask(() => this.see());
  private viewpoints: number[];
  private seen?: ProfileOutcome;

  constructor(
    private readonly context: Context,
    private readonly facts: ProfileFacts,
  ) {
    const { heights } = facts;
    this.settings = { ...context.source.settings };
    this.viewpoints = [heights.reduce((top, height, i) => (height > heights[top] ? i : top), 0)];
    this.exportPanel = new ExportPanel((message) => context.notices.fail(message));
    this.charts = new ProfileCharts(facts, { onToggle: (i) => this.toggle(i), onPoint: (i) => this.describe(i) });
    const controls = settingsPanel(facts, this.settings, () => context.showBusy(this.seeing));
    const help = hint('Click the chart to add or remove one. Drag across it, or scroll, to zoom.');
    const fit = h('button', { title: 'Show all of it', onclick: () => this.charts.fit() }, 'Fit');
    const bar = h('div.chart-bar', {}, this.readout.legend, this.coordinates, fit);
    this.stage = h('div.profile-stage', {}, bar, this.charts.element);
    this.panel = h(
      'div',
      {},
      this.readout.figures,
      section('Viewpoints', this.chips, help),
      ...controls,
      this.exportPanel.element,
    );
    context.showBusy(this.seeing);
  }

  close(): void {
    this.charts.close();
  }

  private toggle(vertex: number): void {
    const others = this.viewpoints.filter((other) => other !== vertex);
    this.viewpoints = others.length < this.viewpoints.length ? others : [...others, vertex].sort((a, b) => a - b);
    this.context.showBusy(this.seeing);
  }

  private describe(vertex: number): void {
    const { x, heights, dates } = this.facts;
    const short = (value: number): number => Number(value.toPrecision(7));
    const parts = [`Vertex ${vertex}`, dates?.[vertex] ?? `x ${short(x[vertex])}`, `height ${short(heights[vertex])}`];
    if (this.seen) parts.push(`sees ${format.count(this.seen.index[vertex])}`);
    fill(this.coordinates, ...parts.map((part) => h('span', {}, part)));
  }

  private chipFor(vertex: number): HTMLElement {
    const onclick = (): void => {
      this.toggle(vertex);
      this.charts.element.focus();
    };
    return h('button', { ariaLabel: `Remove viewpoint ${vertex}`, onclick }, `${vertex}  ×`);
  }

  private async see(): Promise<void> {
    const { engine, notices } = this.context;
    const [viewpoints, settings] = [this.viewpoints, { ...this.settings }];
    try {
      this.seen = await engine.seeProfile(viewpoints, settings);
      notices.tell([]);
      this.charts.show(
        this.seen,
        viewpoints,
        (settings.observerHeight ?? 0) / METRES_PER_UNIT[this.facts.zUnit ?? 'm'],
      );
      this.readout.show(this.seen);
    } catch (error) {
      notices.fail(messageOf(error));
      this.readout.show(undefined);
    }
    fill(this.chips, ...viewpoints.map((vertex) => this.chipFor(vertex)));
    this.showDownloads(viewpoints, settings);
  }

  private showDownloads(viewpoints: number[], { observerHeight, grazing }: Settings): void {
    const { engine, source } = this.context;
    const reading = readingFor('profile', source.reading);
    const tables = viewpoints.length > 0 ? (['index', 'map'] as const) : (['index'] as const);
    const fileName = (table: string): string => `${stemOf(source)}-${table}.csv`;
    const downloads = tables.map((table): Download => {
      const make = (): Promise<Uint8Array> => this.seeing.settled().then(() => engine.saveProfile(table));
      return { label: table === 'index' ? 'Index CSV' : 'Stretches CSV', fileName: fileName(table), make };
    });
    const picture = (): Promise<Blob> => takePicture(this.charts.element, source.title, this.readout.outcome);
    const lines = tables.map((table) => {
      const flags = toFlags({ ...reading, ...(table === 'index' ? { grazing } : { viewpoints, observerHeight }) });
      return commandLine(`profile ${table}`, source.paths, [...flags, '-o', fileName(table)]);
    });
    this.exportPanel.show(
      [...downloads, { label: 'PNG', fileName: `${stemOf(source)}.png`, make: picture }],
      lines.join('\n\n'),
    );
  }
}
