import { group, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { TIN_FROM_GRID_OPTIONS } from '../tin/options.js';
import type { FileInput } from './bytes/inputs.js';
import { AREA_OPTIONS, OPEN_GRID_OPTIONS } from './options.js';

/**
 * The options of `readTin`.
 * @example
 * READ_TIN_OPTIONS.maxError.default; // 1
 */
export const READ_TIN_OPTIONS = {
  ...group('Input', {
    surface: { type: types.text('name'), help: 'the surface to take, from a LandXML file that has several' },
    pointsOnly: { type: types.switch(), help: "drop a mesh's faces, and triangulate the highest point at each x, y" },
    breaklines: {
      type: types.inputFile<FileInput | readonly FileInput[]>(),
      help: 'lines that edges must follow: GeoJSON, a Shapefile, GeoPackage or DXF',
    },
  }),
  ...TIN_FROM_GRID_OPTIONS,
  ...OPEN_GRID_OPTIONS,
  ...AREA_OPTIONS,
} satisfies OptionDeclarations;

export interface ReadTinOptions extends Options<typeof READ_TIN_OPTIONS> {}
