// The options of the readers of vector files.
import { invalidOption } from '../../core/options/checks.js';
import { SIGNAL_OPTIONS, WARNING_OPTIONS } from '../../core/options/common.js';
import type { OptionDeclarations, Options } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import { XY_UNITS, type XyUnit } from '../../polygon/options.js';
import { FILE_OPTIONS } from '../options.js';

function checkLayer(name: string, value: unknown): void {
  if (typeof value !== 'string') throw invalidOption(name, 'a name, or a list of names', value);
}

export const READ_FEATURES_OPTIONS = {
  layer: {
    type: { ...types.text('name'), check: checkLayer },
    group: 'Input',
    repeat: true,
    help: 'use only this layer of a DXF or GeoPackage, folder of a KML, or Shapefile in a zip',
  },
  ...FILE_OPTIONS,
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface ReadFeaturesOptions extends Omit<Options<typeof READ_FEATURES_OPTIONS>, 'layer'> {
  /** Keeps only these layers: those of a DXF or a GeoPackage, the folders of a KML, or the Shapefiles in a zip. */
  layer?: string | readonly string[];
}

/**
 * What `readScene` takes.
 * @example
 * Object.keys(READ_SCENE_OPTIONS.xyUnit.type.choices); // ['m', ...]
 */
export const READ_SCENE_OPTIONS = {
  ...READ_FEATURES_OPTIONS,
  xyUnit: {
    type: types.choice('unit', Object.fromEntries(XY_UNITS.map((unit) => [unit, ''])) as Record<XyUnit, string>),
    group: 'Input',
    label: 'Unit of x and y',
    help: "the unit of a drawing that has no CRS (default: a DXF's own, or else metres)",
  },
} satisfies OptionDeclarations;

export interface ReadSceneOptions extends ReadFeaturesOptions, Options<Pick<typeof READ_SCENE_OPTIONS, 'xyUnit'>> {}
