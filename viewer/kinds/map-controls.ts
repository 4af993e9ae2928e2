// The settings of grids, TINs and scenes. One that is at the command's default is left undefined.
import type { ViewshedMode, ViewshedModel } from 'sightline';
import { DEFAULTS, type MapFacts, type Settings } from '../shared/messages.js';
import type { Point } from '../shared/plan.js';
import { amount, choice, disclosure, HEIGHT_RANGE, hint, section, toggle } from '../ui/controls.js';
import { h } from '../ui/dom.js';

export type Change = (settings: Settings) => void;

const MODES: Readonly<Record<ViewshedMode, string>> = {
  visible: 'Visible or hidden',
  height: 'Height needed to show',
  elevation: 'Elevation needed to show',
  angle: 'Pitch to the target',
};
const MODELS: Readonly<Record<ViewshedModel, string>> = { gridline: 'Gridline', cell: 'Cell' };

const unless = <T>(value: T, usual: T): T | undefined => (value === usual ? undefined : value);

function numberOf(
  name: keyof typeof DEFAULTS,
  settings: Settings,
  change: Change,
): Pick<Parameters<typeof amount>[0], 'value' | 'onChange'> {
  return {
    value: settings[name] ?? DEFAULTS[name],
    onChange: (value) => change({ [name]: unless<number | undefined>(value, DEFAULTS[name]) }),
  };
}

function sectorControls(change: Change): HTMLElement[] {
  let [facing, spread] = [0, 360];
  const bearing = (degrees: number): number => Number((((degrees % 360) + 360) % 360).toFixed(6));
  const update = (): void => {
    const azimuth: Point = [bearing(facing - spread / 2), bearing(facing + spread / 2)];
    direction.classList.toggle('idle', spread === 360);
    change({ azimuth: spread < 360 ? azimuth : undefined });
  };
  const degrees = { unit: '°', most: 360, range: { from: 0, to: 360 } };
  const onSpread = (value = 360): void => {
    spread = Math.max(value, 0.01);
    update();
  };
  const onFacing = (value = 0): void => {
    facing = value;
    update();
  };
  const direction = amount({ ...degrees, label: 'Facing', value: facing, onChange: onFacing });
  direction.classList.add('idle');
  return [amount({ ...degrees, label: 'Sector', value: spread, least: 0, onChange: onSpread }), direction];
}

function pitchControls(change: Change): HTMLElement[] {
  const ends = [-90, 90];
  return ['Lowest pitch', 'Highest pitch'].map((label, end) => {
    const onChange = (value = 0): void => {
      ends[end] = value;
      change({ pitch: ends[1] - ends[0] < 180 ? [ends[0], ends[1]] : undefined });
    };
    return amount({ label, unit: '°', value: ends[end], least: -90, most: 90, range: { from: -90, to: 90 }, onChange });
  });
}

/** The eye's height above the ground, and the absolute elevation that takes its place while one is given. */
function eyeControls(settings: Settings, change: Change): HTMLElement[] {
  const above = { label: 'Eye height', unit: 'm', least: 0, range: HEIGHT_RANGE };
  const height = h('fieldset', {}, amount({ ...above, ...numberOf('observerHeight', settings, change) }));
  const onChange = (observerElevation?: number): void => {
    height.disabled = observerElevation !== undefined;
    change({ observerElevation });
  };
  return [height, amount({ label: 'Eye elevation', unit: 'm', empty: 'None', onChange })];
}

function radiusControl({ plan }: MapFacts, { radius }: Settings, change: Change): HTMLElement {
  const diagonal = 2 * Math.hypot(plan.extent[2], plan.extent[3]);
  const range = { from: diagonal / 100, to: diagonal, power: 2 };
  const onChange = (value?: number): void => change({ radius: value });
  return amount({ label: 'Radius', unit: 'm', value: radius, least: 0, empty: 'None', range, onChange });
}

function sceneControls(facts: MapFacts, settings: Settings, change: Change): HTMLElement[] {
  const gpuHint = Object.assign(hint('WebGPU takes one polygon without holes, and gives the same region.'), {
    hidden: true,
  });
  const onGpu = (isOn: boolean): void => {
    gpuHint.hidden = !isOn;
    change({ algorithm: isOn ? 'gpu' : undefined });
  };
  const solid = toggle('Polygons are solid', false, (isOn) => change({ obstacles: isOn || undefined }));
  return [
    section(
      'View',
      radiusControl(facts, settings, change),
      ...sectorControls(change),
      solid,
      toggle('Compute with WebGPU', false, onGpu),
      gpuHint,
    ),
  ];
}

function terrainControls(facts: MapFacts, settings: Settings, change: Change): HTMLElement[] {
  const isGrid = facts.kind === 'grid';
  const isCurved = facts.crs !== undefined;
  const mode = choice('Mode', MODES, 'visible', (value) => change({ mode: unless(value, 'visible') }));
  const [height, elevation] = eyeControls(settings, change);
  const view = section(
    'View',
    height,
    amount({ label: 'Target height', unit: 'm', range: HEIGHT_RANGE, ...numberOf('targetHeight', settings, change) }),
    radiusControl(facts, settings, change),
    ...(isGrid ? [...sectorControls(change), h('fieldset.for-one', {}, mode)] : []),
    toggle('Allow for the Earth’s curve', isCurved, (isOn) => change({ curvature: unless(isOn, isCurved) })),
  );
  const more = disclosure(
    'More settings',
    elevation,
    amount({ label: 'Inner radius', unit: 'm', least: 0, ...numberOf('innerRadius', settings, change) }),
    ...(isGrid ? pitchControls(change) : []),
    amount({ label: 'Refraction', ...numberOf('refraction', settings, change) }),
    isGrid && choice('Model', MODELS, 'gridline', (value) => change({ model: unless(value, 'gridline') })),
  );
  return [view, more];
}

export function mapControls(facts: MapFacts, settings: Settings, change: Change): HTMLElement[] {
  return (facts.kind === 'scene' ? sceneControls : terrainControls)(facts, settings, change);
}
