// What the functions on profiles take.
import { COORDINATE_OPTIONS, RUN_OPTIONS, SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { group, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { CURVATURE_OPTIONS } from '../core/options/sight.js';
import { optionTypes as types } from '../core/options/types.js';

const x = {
  type: types.object<ArrayLike<number>>(),
  help: "each vertex's position, increasing (default: the profile's own, or 0, 1, 2, ...)",
};
const trueOrFalse = CURVATURE_OPTIONS.curvature.type;

export const VISIBILITY_EDGES_OPTIONS = {
  x,
  grazing: {
    type: types.choice('rule', { blocks: 'it blocks the line', visible: 'it leaves the line clear' }),
    group: 'Model',
    label: 'Index: grazing',
    default: 'blocks',
    help: 'what a vertex exactly on a sight line does',
  },
  signal: SIGNAL_OPTIONS.signal,
} satisfies OptionDeclarations;

/**
 * @example
 * Object.keys(VISIBILITY_INDEX_OPTIONS.algorithm.type.choices); // ['auto', 'naive', 'redblue', 'sweep', 'parallel']
 */
export const VISIBILITY_INDEX_OPTIONS = {
  ...VISIBILITY_EDGES_OPTIONS,
  sides: { type: trueOrFalse, group: 'Output', help: 'also count what each vertex sees to its left and to its right' },
  algorithm: {
    type: types.choice('name', { auto: 'the fastest', naive: '', redblue: '', sweep: '', parallel: '' }),
    group: 'Resources',
    default: 'auto',
    help: 'the method, which never changes the result',
  },
  ...RUN_OPTIONS,
} satisfies OptionDeclarations;

/**
 * @example
 * VISIBILITY_MAP_OPTIONS.observerHeight.default; // 0
 */
export const VISIBILITY_MAP_OPTIONS = {
  x,
  viewpoints: { type: types.object<ArrayLike<number>>(), required: true, help: 'vertex numbers, from 0, in any order' },
  observerHeight: {
    type: types.number('height'),
    label: 'Eye height',
    default: 0,
    help: 'raises every eye, in the unit of the heights; each viewpoint then costs a pass over the profile',
  },
  ...SIGNAL_OPTIONS,
} satisfies OptionDeclarations;

/** A line across a grid, whose ends are optional where the input may be a table instead. */
export const LINE_OPTIONS = group('A line across a grid', {
  from: { type: types.point(), help: 'where the line starts: at the centre of the cell that holds this point' },
  to: { type: types.point(), help: 'where it ends, likewise' },
  ...COORDINATE_OPTIONS,
  curvature: {
    ...CURVATURE_OPTIONS.curvature,
    help: "lower the heights by the Earth's curve from the start",
    negated: 'keep the heights as they are (default)',
  },
  refraction: CURVATURE_OPTIONS.refraction,
});

export const EXTRACT_PROFILE_OPTIONS = {
  ...LINE_OPTIONS,
  from: { ...LINE_OPTIONS.from, required: true },
  to: { ...LINE_OPTIONS.to, required: true },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface VisibilityEdgesOptions extends Options<typeof VISIBILITY_EDGES_OPTIONS> {}
export interface VisibilityIndexOptions extends Options<typeof VISIBILITY_INDEX_OPTIONS> {}
export interface VisibilityMapOptions extends Options<typeof VISIBILITY_MAP_OPTIONS> {}
export interface ExtractProfileOptions extends Options<typeof EXTRACT_PROFILE_OPTIONS> {}
export type Grazing = NonNullable<VisibilityIndexOptions['grazing']>;
export type IndexAlgorithm = NonNullable<VisibilityIndexOptions['algorithm']>;
