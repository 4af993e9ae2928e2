// A grid, a TIN or a scene, with observers to move about on it.

import { MapStage } from '../map/map-stage.js';
import { observerList } from '../map/observer-list.js';
import { Observers } from '../map/observers.js';
import type { Context, Session } from '../session/session.js';
import { nearestCentre } from '../shared/cells.js';
import type { Format, MapFacts, Outcome, Query, Settings } from '../shared/messages.js';
import type { Point } from '../shared/plan.js';
import { messageOf } from '../shared/words.js';
import { hint, section } from '../ui/controls.js';
import { h } from '../ui/dom.js';
import { type Download, ExportPanel } from '../ui/export-panel.js';
import { LatestTask } from '../ui/latest-task.js';
import { takePicture } from '../ui/picture.js';
import { Readout } from '../ui/readout.js';
import { commandFor, resultName } from './map-command.js';
import { observerLoader } from './observer-loader.js';
import { Pointer } from './pointer.js';
import { resolveConflicts, settingsPanel } from './settings.js';

const LABELS: Readonly<Record<Format, string>> = { tif: 'GeoTIFF', geojson: 'GeoJSON', csv: 'CSV', png: 'PNG' };
/** Pixels from the chosen observer to one that the button adds. */
const BESIDE: Point = [48, 32];

export class MapSession implements Session {
  readonly stage: HTMLElement;
  readonly panel: HTMLElement;
  private readonly settings: Settings;
  private readonly observers: Observers;
  private readonly map: MapStage;
  private readonly pointer: Pointer;
  private readonly readout = new Readout();
  private readonly exportPanel: ExportPanel;
  private readonly seeing = new LatestTask(() => this.see());

  constructor(
    private readonly context: Context,
    private readonly facts: MapFacts,
  ) {
    const { cells, start } = facts;
    const { observers: points = [start], settings } = context.source;
    const observers = new Observers(points, (point) => (cells ? nearestCentre(cells, point) : point));
    [this.settings, this.observers] = [{ ...settings }, observers];
    // This listener comes first, so that the engine is at work while the others update the page.
    observers.listen((hasMoved) => (hasMoved ? this.refresh() : this.pointer.task.ask()));
    this.exportPanel = new ExportPanel((message) => context.notices.fail(message));
    this.map = new MapStage(context, facts, observers, (point) => this.pointer.moveTo(point));
    const query = (): Query => ({ ...this.query(), observers: [observers.points[observers.chosen]] });
    this.pointer = new Pointer({ context, facts, stage: this.map, query });

    const controls = settingsPanel(facts, this.settings, () => this.refresh());
    const list = observerList(observers, () => this.map.view.shifted(observers.points[observers.chosen], BESIDE));
    const help = h('div.help', {}, hint('Click to move, Shift-click to add.'), ...observerLoader(context, observers));
    this.map.element.append(this.readout.legend, this.pointer.coordinates);
    this.stage = h('div.map-stage', {}, this.map.element, this.pointer.chart?.element);
    this.panel = h(
      'div',
      {},
      this.readout.figures,
      section('Observers', list, help),
      ...controls,
      this.exportPanel.element,
    );
    this.refresh();
  }

  close(): void {
    this.map.close();
    this.pointer.chart?.close();
  }

  private refresh(): void {
    this.context.showBusy(this.seeing);
  }

  private query(): Query {
    const { points } = this.observers;
    const settings = resolveConflicts(this.facts, this.settings);
    // Further observers give counts, whatever the mode.
    if (points.length > 1) settings.mode = undefined;
    return { observers: points, settings };
  }

  private async see(): Promise<void> {
    const { engine, notices } = this.context;
    const query = this.query();
    // The two measures of the latest move are there for profilers and the benchmark.
    performance.clearMeasures();
    const start = performance.now();
    let outcome: Outcome | undefined;
    try {
      const seen = await engine.see(query);
      performance.measure('sightline:result', { start });
      notices.tell(seen.warnings);
      outcome = seen;
    } catch (error) {
      notices.fail(messageOf(error));
    }
    this.pointer.task.ask();
    await this.map.show(outcome);
    this.readout.show(outcome);
    this.showDownloads(query, outcome);
    this.panel.querySelector('[name=mode]')?.toggleAttribute('disabled', query.observers.length > 1);
    performance.measure('sightline:drawn', { start });
  }

  private showDownloads(query: Query, outcome: Outcome | undefined): void {
    const { engine, source } = this.context;
    const make = async (format: Format): Promise<Blob | Uint8Array> => {
      await this.seeing.settled();
      if (format !== 'png') return engine.save(format);
      return takePicture(this.map.element, source.title, this.readout.outcome, this.map.prepareForPicture());
    };
    const downloads = [...(outcome?.formats ?? []), 'png' as const].map((format): Download => {
      return {
        label: LABELS[format],
        fileName: resultName(source, this.facts, query, format),
        make: () => make(format),
      };
    });
    const { line, note, table } = commandFor(source, this.facts, query);
    this.exportPanel.show(table ? [...downloads, table] : downloads, line, note);
  }
}
