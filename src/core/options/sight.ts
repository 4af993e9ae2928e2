// The options that place the eye and limit its view, on grids and TINs alike.
import { invalidOption } from './checks.js';
import { group, type OptionDeclarations } from './declarations.js';
import { optionTypes as types } from './types.js';

export const HEIGHT_OPTIONS = group('Heights', {
  observerHeight: { type: types.length(), label: 'Eye height', default: 1.75, help: 'the eye above the ground' },
  observerElevation: {
    type: types.length(),
    label: 'Eye elevation',
    conflicts: 'observerHeight',
    help: 'the absolute height of the eye instead; it may then be over nodata or off the terrain',
  },
  targetHeight: { type: types.length(), default: 0, help: 'added to each target, never to obstacles' },
});

export const RADIUS_OPTIONS = group('Limits', {
  radius: { type: types.distance(), help: 'the farthest target' },
  innerRadius: { type: types.distance(), default: 0, help: 'the nearest target' },
});

export const AZIMUTH_OPTIONS = group('Limits', {
  azimuth: { type: types.angles('from,to'), help: 'degrees clockwise from north; it may wrap, as in 310,50' },
  north: {
    type: types.choice('north', { grid: '', true: '' }),
    default: 'grid',
    help: 'the north that `azimuth` counts from',
  },
});

function checkBoolean(name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw invalidOption(name, 'true or false', value);
}

export const CURVATURE_OPTIONS = {
  curvature: {
    type: { ...types.switch(), check: checkBoolean },
    group: 'Model',
    label: 'Allow for the Earth’s curve',
    help: "allow for the Earth's curvature (default: on if there is a CRS)",
    negated: 'treat the Earth as flat',
  },
  refraction: {
    type: types.number('k'),
    group: 'Model',
    default: 0.13,
    help: 'the refraction coefficient; off the Earth it is 0 unless given',
    // Radio planners quote the factor on the Earth's radius, 4/3, where surveyors quote the coefficient.
    doubt: (k: number) =>
      k > 1 &&
      'A `refraction` above 1 bends sight lines more than the Earth curves. Light has about 0.13; for the 4/3 Earth of radio, give 0.25.',
  },
} satisfies OptionDeclarations;
