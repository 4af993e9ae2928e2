// The panel's settings, made from the options' declarations. One that is at its default is left undefined.
import { isOnEarth } from 'sightline';
import { type OptionDeclaration, VIEWSHED_MODES } from 'sightline/options';
import type { Facts, Settings } from '../shared/messages.js';
import { capitalize, inControlTerms, labelOf, SETTING_OPTIONS } from '../shared/options.js';
import type { Point } from '../shared/plan.js';
import { amount, choice, disclosure, type Range, section, toggle } from '../ui/controls.js';
import { h } from '../ui/dom.js';

type SetValue = (value: unknown) => void;

/** These are always in view. Any other option goes under "More settings". */
const FEATURED = ['observerHeight', 'targetHeight', 'radius', 'azimuth', 'mode', 'curvature', 'obstacles', 'grazing'];
const HEIGHT_RANGE: Range = { from: 0, to: 300, power: 2.5 };
const MODE_LABELS = Object.fromEntries(Object.entries(VIEWSHED_MODES).map(([mode, { label }]) => [mode, label]));

/** An azimuth is easier to steer as a width and a direction than by its two ends. */
function sectorControls(set: SetValue): HTMLElement[] {
  let [facing, spread] = [0, 360];
  const bearing = (degrees: number): number => Number((((degrees % 360) + 360) % 360).toFixed(6));
  const update = (newFacing = 0, newSpread = 360): void => {
    [facing, spread] = [newFacing, Math.max(newSpread, 0.01)];
    direction.classList.toggle('idle', spread === 360);
    set(spread < 360 ? [bearing(facing - spread / 2), bearing(facing + spread / 2)] : undefined);
  };
  const degrees = { unit: '°', most: 360, range: { from: 0, to: 360 } };
  const direction = amount({ ...degrees, label: 'Facing', value: facing, onChange: (value) => update(value, spread) });
  direction.classList.add('idle');
  return [
    amount({ ...degrees, label: 'Sector', value: spread, least: 0, onChange: (value) => update(facing, value) }),
    direction,
  ];
}

/** A control for each end of a range of angles above the horizontal. */
function angleControls(label: string, set: SetValue): HTMLElement[] {
  const ends = [-90, 90];
  return ['Lowest', 'Highest'].map((word, end) => {
    const onChange = (value = 0): void => {
      ends[end] = value;
      set(ends[1] - ends[0] < 180 ? ([ends[0], ends[1]] satisfies Point) : undefined);
    };
    const limits = { least: -90, most: 90, range: { from: -90, to: 90 } };
    return amount({ ...limits, label: `${word} ${label.toLowerCase()}`, unit: '°', value: ends[end], onChange });
  });
}

/** The declared default, but for the two that depend on the input. */
function findDefault(name: string, declaration: OptionDeclaration, facts: Facts): unknown {
  const crs = facts.kind === 'profile' ? undefined : facts.crs;
  if (name === 'curvature') return crs !== undefined;
  if (name === 'refraction' && !isOnEarth(crs)) return 0;
  return declaration.type.placeholder ? declaration.default : false;
}

function findRange(name: string, facts: Facts): Range | undefined {
  if (name.endsWith('Height')) return HEIGHT_RANGE;
  if (name !== 'radius' || facts.kind === 'profile') return undefined;
  const diagonal = 2 * Math.hypot(facts.plan.extent[2], facts.plan.extent[3]);
  return { from: diagonal / 100, to: diagonal, power: 2 };
}

function createControls(name: string, facts: Facts, given: unknown, change: SetValue): HTMLElement[] {
  const declaration = SETTING_OPTIONS[facts.kind][name];
  const { choices, placeholder = '', unit } = declaration.type;
  const [label, usual] = [labelOf(name), findDefault(name, declaration, facts)];
  const value = given ?? usual;
  const set: SetValue = (next) => change(next === usual ? undefined : next);
  if (name === 'azimuth') return sectorControls(set);
  if (choices) {
    const words = Object.fromEntries(Object.keys(choices).map((word) => [word, word]));
    return [choice(label, name === 'mode' ? MODE_LABELS : words, String(value), set)];
  }
  if (!placeholder) return [toggle(label, value === true, set)];
  if (placeholder.includes(',')) return angleControls(label, set);
  const box = { unit, empty: usual === undefined ? 'None' : undefined };
  return [amount({ ...box, label, value: value as number | undefined, range: findRange(name, facts), onChange: set })];
}

/** The settings in force: one that is given displaces any that it conflicts with. */
export function resolveConflicts({ kind }: Facts, settings: Settings): Settings {
  const displaced = Object.entries(settings).map(
    ([name, value]) => value !== undefined && SETTING_OPTIONS[kind][name]?.conflicts,
  );
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !displaced.includes(name)));
}

/** The controls write to `settings`, then call `onChange`. Each option's are in a fieldset of its name. */
export function settingsPanel(facts: Facts, settings: Settings, onChange: () => void): HTMLElement[] {
  const declarations = SETTING_OPTIONS[facts.kind];
  const fieldsets = Object.entries(declarations).map(([name, { conflicts, help }]): HTMLFieldSetElement => {
    const set: SetValue = (value) => {
      fieldsets.find((other) => other.name === conflicts)?.toggleAttribute('disabled', value !== undefined);
      Object.assign(settings, { [name]: value });
      onChange();
    };
    return h(
      'fieldset.fields',
      { name, title: capitalize(inControlTerms(help)) },
      ...createControls(name, facts, settings[name as keyof Settings], set),
    );
  });
  const featured = FEATURED.flatMap((name) => fieldsets.filter((fieldset) => fieldset.name === name));
  const more = fieldsets.filter((fieldset) => !featured.includes(fieldset));
  const view = section('View', ...featured);
  return more.length > 0 ? [view, disclosure('More settings', ...more)] : [view];
}
