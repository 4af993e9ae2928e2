// A profile, its index, and what its viewpoints see.

import { type Grazing, METRES_PER_UNIT, type VisibilityMap, visibilityIndex, visibilityMap } from 'sightline';
import { encodeCsv, formatTime, type LoadedProfile } from 'sightline/io';
import { format, PALETTE } from 'sightline/render';
import type { Figure, ProfileFacts, ProfileOutcome, Settings } from '../shared/messages.js';
import { percent } from '../shared/words.js';

const NOTHING: VisibilityMap = { from: new Float64Array(), to: new Float64Array(), viewpoint: new Uint32Array() };
const SWATCHES = [
  { colour: PALETTE.visible, label: 'Visible' },
  { colour: PALETTE.hidden, label: 'Hidden' },
  { colour: PALETTE.series, label: 'Index' },
];

export class ProfileDataset {
  readonly facts: ProfileFacts;
  private readonly indexes = new Map<Grazing, Uint32Array>();
  private index: Uint32Array = new Uint32Array();
  /** Absent while there are no viewpoints. */
  private map?: VisibilityMap;

  constructor(private readonly profile: LoadedProfile) {
    const { x, heights, names, dates, zUnit } = profile;
    this.facts = {
      kind: 'profile',
      size: format.counted(x.length, 'vertex', 'vertices'),
      x,
      heights,
      names,
      dates,
      zUnit,
    };
  }

  async see(viewpoints: number[], { grazing = 'blocks', observerHeight = 0 }: Settings): Promise<ProfileOutcome> {
    const { profile } = this;
    const index = this.indexes.get(grazing) ?? (await visibilityIndex(profile, { grazing }));
    this.indexes.set(grazing, index);
    const lift = Number((observerHeight / METRES_PER_UNIT[profile.zUnit ?? 'm']).toPrecision(14));
    this.map = viewpoints.length > 0 ? await visibilityMap(profile, { viewpoints, observerHeight: lift }) : undefined;
    this.index = index;
    const { from, to } = this.map ?? NOTHING;
    return { figures: this.figures(), legend: { swatches: SWATCHES }, formats: ['csv'], index, from, to };
  }

  save(table: 'index' | 'map'): Promise<Uint8Array> {
    const { x, heights, dates, calendar } = this.profile;
    const { from, to, viewpoint } = this.map ?? NOTHING;
    if (table === 'map') {
      const datesOf = (...ends: number[]): string[] => (calendar ? ends.map((end) => formatTime(calendar, end)) : []);
      const stretches = Array.from(from, (start, i) => [start, to[i], viewpoint[i], ...datesOf(start, to[i])]);
      return encodeCsv(['from', 'to', 'viewpoint', ...(calendar ? ['from_date', 'to_date'] : [])], stretches);
    }
    const vertices = Array.from(this.index, (count, i) => [dates?.[i] ?? x[i], heights[i], count]);
    return encodeCsv(['x', 'height', 'index'], vertices);
  }

  private figures(): Figure[] {
    const { index, map } = this;
    const { x } = this.profile;
    const best = index.reduce((most, count, i) => (count > index[most] ? i : most), 0);
    const ofIndex: Figure[] = [
      ['Mean index', format.number(index.reduce((sum, count) => sum + count, 0) / index.length)],
      ['Highest index', `${format.count(index[best])}, at vertex ${best}`],
    ];
    if (!map) return ofIndex;
    const seen = map.to.reduce((sum, to, i) => sum + to - map.from[i], 0);
    return [
      ['Visible length', percent(seen / (x[x.length - 1] - x[0]))],
      ['Stretches', format.count(map.to.length)],
      ...ofIndex,
    ];
  }
}
