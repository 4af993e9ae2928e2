// Everything that shows a grid, a TIN or a scene: the map or the 3D view, and what lies over them.

import type TileLayer from 'ol/layer/Tile.js';
import { createLonLatConverter, type LonLatConverter } from 'sightline/io';
import { PALETTE } from 'sightline/render';
import type { Context } from '../session/session.js';
import type { MapFacts, Outcome } from '../shared/messages.js';
import { type Point, toPlan, wholeFrame } from '../shared/plan.js';
import { messageOf } from '../shared/words.js';
import { drawDot, drawSegment } from '../ui/chart.js';
import { amount } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { LatestTask } from '../ui/latest-task.js';
import { type Annotate, fontOf } from '../ui/picture.js';
import { showMarkers } from './markers.js';
import type { Observers } from './observers.js';
import { PlanMap } from './plan-map.js';
import type { TerrainView3d } from './terrain-view-3d.js';

/** The pixels along the picture of the whole plan: behind the map, and draped in 3D. */
const [BACKING_SIDE, DRAPE_SIDE] = [768, 1600];
const OVER_BASE_MAP = 0.62;

function switchButton(label: string, onSwitch: (isOn: boolean) => Promise<void>, context: Context): HTMLElement {
  const button = h('button', { ariaPressed: 'false' }, label);
  button.onclick = async (): Promise<void> => {
    const isOn = button.ariaPressed !== 'true';
    button.disabled = true;
    try {
      await onSwitch(isOn);
      button.ariaPressed = String(isOn);
    } catch (error) {
      context.notices.fail(`${label} cannot be shown. ${messageOf(error)}`);
    }
    button.disabled = false;
    button.focus();
  };
  return button;
}

export class MapStage {
  readonly view: PlanMap;
  readonly element = h('div.views');
  /** Absent where the data has no place on the Earth. */
  readonly converter: Promise<LonLatConverter | undefined>;
  readonly painting = new LatestTask(() => this.paint());
  private readonly credit = h('span.credit');
  private readonly stretch = h('div.stretch');
  private solid?: TerrainView3d;
  private baseMap?: { layer: TileLayer; credit: string };
  private isSolid = false;
  private isWholeStale = true;
  private isViewMoving = false;
  private masts: Outcome['masts'];

  constructor(
    private readonly context: Context,
    private readonly facts: MapFacts,
    private readonly observers: Observers,
    onPoint: (point: Point) => void,
  ) {
    const onViewChange = (): void => {
      this.isViewMoving = true;
      this.painting.ask();
    };
    this.view = new PlanMap(facts.plan, { onPick: (...pick) => observers.pick(...pick), onPoint, onViewChange });
    showMarkers(this.view, observers);
    const fit = h('button.fit', { title: 'Show all of it', onclick: () => this.view.fit() }, 'Fit');
    const solid = facts.kind !== 'scene' && switchButton('3D', (isOn) => this.showSolid(isOn), context);
    const tools = h('div.tools', {}, fit, solid);
    fill(this.element, this.view.element, tools, this.stretch, this.credit);
    this.converter = Promise.resolve(facts.crs && createLonLatConverter(facts.crs)).catch(() => undefined);
    this.converter.then((converter) => {
      if (!converter) return;
      const button = switchButton('Base map', (isOn) => this.showBaseMap(converter, isOn), context);
      tools.prepend(Object.assign(button, { className: 'base', title: 'Fetches map tiles from another host' }));
    });
  }

  /** Paints the engine's new result. */
  async show(outcome: Outcome | undefined): Promise<void> {
    this.masts = outcome?.masts;
    this.isWholeStale = true;
    this.painting.ask();
    await this.painting.settled();
  }

  /** Makes the canvases ready to be copied, and gives what draws the rest. */
  prepareForPicture(): Annotate | undefined {
    if (this.isSolid) return void this.solid?.render();
    this.view.map.renderSync();
    return (pen, boxOf) => {
      pen.font = fontOf(11, 600);
      pen.textAlign = 'center';
      for (const part of this.element.querySelectorAll('.marker, .ol-scale-line-inner, .credit:not(:empty)')) {
        const { left, right, top, bottom } = boxOf(part);
        const middle: Point = [(left + right) / 2, (top + bottom) / 2];
        const isMarker = part.matches('.marker');
        pen.fillStyle = PALETTE.paper;
        if (isMarker) drawDot(pen, middle, PALETTE.observer, 9);
        else pen.fillRect(left - 2, top - 2, right - left + 4, bottom - top + 4);
        const bracket = [
          [left, top],
          [left, bottom],
          [right, bottom],
          [right, top],
        ];
        if (part.matches('.ol-scale-line-inner')) drawSegment(pen, bracket, PALETTE.ink, 1);
        pen.fillStyle = isMarker ? PALETTE.paper : PALETTE.ink;
        pen.fillText(part.textContent ?? '', ...middle, right - left);
      }
    };
  }

  close(): void {
    this.view.map.dispose();
    this.solid?.close();
  }

  private async paint(): Promise<void> {
    const { engine } = this.context;
    const { plan } = this.facts;
    const frame = this.isSolid ? undefined : this.view.frame();
    if (this.isWholeStale && (this.isSolid || this.isViewMoving)) {
      this.isWholeStale = false;
      const whole = wholeFrame(plan, this.isSolid ? DRAPE_SIDE : BACKING_SIDE);
      const image = await engine.paint(whole);
      if (this.isSolid) this.drape(image);
      this.view.pictures.setPicture('whole', { frame: whole, image });
    }
    this.isViewMoving = false;
    if (frame) this.view.pictures.setPicture('detail', { frame, image: await engine.paint(frame) });
  }

  private drape(image: ImageBitmap): void {
    const { points } = this.observers;
    const masts = (this.masts ?? []).slice(0, points.length);
    this.solid?.drape(image);
    this.solid?.setMasts(masts.map(([ground, eye], i) => ({ place: toPlan(this.facts.plan, points[i]), ground, eye })));
  }

  private async showSolid(isOn: boolean): Promise<void> {
    this.solid ??= await this.createSolid();
    [this.isSolid, this.isWholeStale] = [isOn, true];
    this.painting.ask();
    await this.painting.settled();
    this.element.classList.toggle('in-3d', isOn);
  }

  private async createSolid(): Promise<TerrainView3d> {
    const [{ TerrainView3d }, surface] = await Promise.all([
      import('./terrain-view-3d.js'),
      this.context.engine.surface(),
    ]);
    if (!surface) throw new Error('It has no heights.');
    const onPick = (place: Point, isFurther: boolean): void => this.observers.pick(this.view.pointOf(place), isFurther);
    const solid = new TerrainView3d(surface, this.facts.plan.extent, onPick);
    const onChange = (stretch = 1): void => solid.setStretch(stretch);
    const range = { from: 1, to: 13 };
    fill(
      this.stretch,
      amount({ label: 'Stretch heights', unit: '×', value: solid.usualStretch, least: 0.1, range, onChange }),
    );
    this.view.element.after(solid.element);
    return solid;
  }

  private async showBaseMap(converter: LonLatConverter, isOn: boolean): Promise<void> {
    this.baseMap ??= (await import('./base-map.js')).addBaseMap(this.view, converter);
    this.baseMap.layer.setVisible(isOn);
    this.credit.textContent = isOn ? this.baseMap.credit : '';
    this.view.pictures.setOpacity(isOn ? OVER_BASE_MAP : 1);
  }
}
