// The options of the steps that change a terrain's heights.
import type { GeoJson } from '../../core/geometry/geojson.js';
import { group, type Options } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { FileInput } from '../bytes/inputs.js';

export const SEA_OPTIONS = group('Terrain', {
  seaLevel: { type: types.length(), help: 'nodata, missing tiles and ground below this elevation become sea at it' },
});

/**
 * The options of `openGrid` for screens.
 * @example
 * SCREEN_OPTIONS.screenHeight.type.parse('screenHeight', '50ft'); // 15.24
 */
export const SCREEN_OPTIONS = group('Terrain', {
  screens: {
    type: types.inputFile<FileInput | GeoJson>(),
    repeat: true,
    help: 'woods, buildings and walls: polygons and lines that block up to their `height` property above the ground',
  },
  screenHeight: {
    type: types.distance(),
    repeat: true,
    help: 'the height of screens that state none: one for all, or one for each of `screens` in turn',
  },
});

export interface HeightStepOptions extends Options<typeof SEA_OPTIONS> {
  /** Woods, buildings and walls: vector files or GeoJSON, whose polygons and lines block up to their `height`. */
  screens?: FileInput | GeoJson | readonly (FileInput | GeoJson)[];
  /** The height of screens that state none: one for all, or one for each of `screens`. */
  screenHeight?: number | readonly number[];
}
