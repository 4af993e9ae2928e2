export { withFileName } from '../core/errors.js';
export { formatTime } from '../profile/calendar.js';
export type { ByteWriter } from './byte-writer.js';
export type { FileInput } from './bytes/inputs.js';
export { createLonLatConverter, groundScale, type LonLatConverter } from './coordinates.js';
export {
  type EncodeGeoJsonOptions,
  encodeCsv,
  encodeGeoJson,
  type PolygonFeature,
} from './encode.js';
export type { ReadFeaturesOptions, ReadSceneOptions } from './features/options.js';
export { type Feature, type FeatureSet, readFeatures } from './features/read.js';
export { readScene, type SceneFile } from './features/scene.js';
export { createScratchStorage, type ScratchStorageOptions } from './files/scratch-storage.js';
export { FORMATS, type FormatDescription, fileNamePattern } from './formats/registry.js';
export type { InputInfo } from './info/description.js';
export { info } from './info/info.js';
export type { InfoOptions } from './info/options.js';
export { type InputFiles, openInputFiles } from './input-files.js';
export type { ColumnChoices, ReadObserversOptions } from './lists/options.js';
export {
  type CarriedColumns,
  type ObserverRow,
  type PointList,
  readObservers,
  readPointList,
} from './lists/read.js';
export { type OpenGridOptions, openGrid, readGrid } from './open-grid.js';
export { type InputKind, type OpenedInput, type OpenInputOptions, openInput } from './open-input.js';
export { createOutputFiles, type OutputFile, type OutputFileOptions } from './output-files.js';
export { describeProfile } from './profile/describe.js';
export type { LoadedProfile } from './profile/loaded.js';
export type { ReadProfileOptions, ReadViewpointsOptions } from './profile/options.js';
export { readProfile } from './profile/read.js';
export { type ProfileViewpoints, readViewpoints } from './profile/viewpoints.js';
export { type ReadAreaOptions, readArea } from './read-area.js';
export { type ReadTinOptions, readTin, type TinFile } from './read-tin.js';
export { type ReopenGridOptions, reopenGrid } from './reopen-grid.js';
export type { CsvCell } from './text/csv-writer.js';
export {
  createGeoTiffSink,
  createOutlineSink,
  type EncodeOutlineOptions,
  encodeGeoTiff,
  encodeOutline,
  type OutlineSinkOptions,
  type WriteOptions,
  writeGrid,
} from './write-grid.js';
export { type WriteIsovistsOptions, writeIsovists } from './write-isovists.js';
export { type TableOutput, type TableRow, type TableRows, type WriteTableOptions, writeTable } from './write-table.js';
export { type WriteTerrainOptions, type WrittenTerrain, writeTerrain } from './write-terrain.js';
export { type WriteTinOptions, type WriteTinViewshedsOptions, writeTin, writeTinViewsheds } from './write-tin.js';
