// sightline/options: the declarations behind each call's options, for building commands, forms and plugins.

export { CLUSTER_OPTIONS, WORKER_OPTIONS } from './cluster/options.js';
export { rewordOptions } from './core/errors.js';
export { RUN_OPTIONS } from './core/options/common.js';
export {
  type OptionDeclaration,
  type OptionDeclarations,
  type Options,
  type OptionType,
  pickOptions,
} from './core/options/declarations.js';
export { optionTypes } from './core/options/types.js';
export { CUMULATIVE_OPTIONS } from './grid/cumulative/options.js';
export { LINE_OF_SIGHT_OPTIONS, LINES_OF_SIGHT_OPTIONS } from './grid/line-of-sight/options.js';
export { VIEWSHED_MODES } from './grid/modes.js';
export { VIEWPOINT_OPTIONS } from './grid/options.js';
export { SITING_OPTIONS } from './grid/siting/options.js';
export { TOTAL_OPTIONS } from './grid/total/options.js';
export { VIEWSHED_OPTIONS } from './grid/viewshed/options.js';
export { READ_SCENE_OPTIONS } from './io/features/options.js';
export { INFO_OPTIONS } from './io/info/options.js';
export { LIST_OPTIONS } from './io/lists/options.js';
export { AREA_OPTIONS, OPEN_GRID_OPTIONS, WRITE_TERRAIN_OPTIONS } from './io/options.js';
export { READ_PROFILE_OPTIONS, READ_VIEWPOINTS_OPTIONS } from './io/profile/options.js';
export { READ_TIN_OPTIONS } from './io/read-tin-options.js';
export { SCREEN_OPTIONS } from './io/steps/options.js';
export { ISOVIST_OPTIONS } from './polygon/options.js';
export { VISIBILITY_INDEX_OPTIONS, VISIBILITY_MAP_OPTIONS } from './profile/options.js';
export { TIN_VIEWSHED_OPTIONS } from './tin/options.js';
