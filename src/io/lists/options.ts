// The options of the reader of point lists.
import { COORDINATE_OPTIONS, SIGNAL_OPTIONS, WARNING_OPTIONS } from '../../core/options/common.js';
import type { OptionDeclarations, Options } from '../../core/options/declarations.js';
import { HEIGHT_OPTIONS } from '../../core/options/sight.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { CrsInput } from '../../crs/crs.js';
import { OPEN_GRID_OPTIONS } from '../options.js';

/** `setting=heading` for each column, or an object that maps settings to headings. */
export type ColumnChoices = string | readonly string[] | Readonly<Record<string, string>>;

/**
 * What `readPointList` and `readObservers` take.
 * @example
 * LIST_OPTIONS.spacing.type.parse('spacing', '1km'); // 1000
 */
export const LIST_OPTIONS = {
  column: {
    type: types.text('setting=heading'),
    group: 'Observer',
    repeat: true,
    help: 'the column that holds a setting, as in "observer_height=Tip height (m)"',
  },
  spacing: {
    type: types.distance(),
    group: 'Observer',
    help: 'also place observers this far apart along the lines of the file',
  },
  lonlat: COORDINATE_OPTIONS.lonlat,
  latlon: { type: types.switch(), help: 'as `lonlat`, but the latitude comes first where no heading gives the order' },
  encoding: OPEN_GRID_OPTIONS.encoding,
  crs: { type: types.object<CrsInput>(), help: 'the CRS to give the points in: that of the terrain or the scene' },
  zUnit: {
    ...OPEN_GRID_OPTIONS.zUnit,
    help: "the unit of the terrain's heights, which ArcGIS's columns are in (default: that of `crs`)",
  },
  xyUnit: {
    type: types.object<number>(),
    help: 'the metres in a unit of a drawing with no CRS; x, y and lengths with no unit are in it',
  },
  observerHeight: { ...HEIGHT_OPTIONS.observerHeight, help: "the eye above a row's own ground, if it has no height" },
  settings: {
    type: types.object<readonly string[]>(),
    help: 'the options that a row may set, such as radius and weight (default: all)',
  },
  asTargets: {
    type: types.object<boolean>(),
    help: 'false if the points only look, so that an absolute altitude in KML sets no `targetElevation`',
  },
  requiredColumns: {
    type: types.object<readonly string[]>(),
    help: 'the headings of `column` that the list must have, where two lists share it (default: all)',
  },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface ReadObserversOptions extends Omit<Options<typeof LIST_OPTIONS>, 'column'> {
  /** The columns that hold settings, as `{ observerHeight: 'Tip height (m)' }` or `['observer_height=Tip height (m)']`. */
  column?: ColumnChoices;
}
