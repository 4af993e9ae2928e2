export { type ErrorCode, SightlineError } from './core/errors.js';
export type { GeoJson } from './core/geometry/geojson.js';
export type { Pair } from './core/options/checks.js';
export type { PointInput } from './core/options/types.js';
export type { Task } from './core/parallel/tasks.js';
export type { RunOptions } from './core/run.js';
export { METRES_PER_UNIT, type ZUnit } from './core/units.js';
export type { WarningCode, WarningHandler } from './core/warnings.js';
export type { Crs } from './crs/crs.js';
export { describeCrs } from './crs/crs.js';
export { isOnEarth } from './crs/ground.js';
export { placePoint } from './crs/place-point.js';
export {
  type Cumulative,
  type CumulativeOptions,
  type CumulativeSummary,
  cumulativeViewshed,
  type StreamedCumulative,
} from './grid/cumulative/cumulative.js';
export {
  type LineOfSight,
  lineOfSight,
  linesOfSight,
  type SightProfile,
} from './grid/line-of-sight/line-of-sight.js';
export type { LineOfSightOptions, LinesOfSightOptions, LinesSummary } from './grid/line-of-sight/options.js';
export type { PairedSightLine, SightLine } from './grid/line-of-sight/sight-line.js';
export type { ViewshedMode } from './grid/modes.js';
export type { Observer, Observers } from './grid/observers/entries.js';
export type { SightOptions, ViewshedModel } from './grid/options.js';
export type { Area } from './grid/siting/options.js';
export {
  type Site,
  type Siting,
  type SitingOptions,
  type SitingSummary,
  type StreamedSiting,
  siteObservers,
} from './grid/siting/site.js';
export {
  type StreamedTotal,
  type Total,
  type TotalOptions,
  type TotalSummary,
  totalViewshed,
} from './grid/total/total.js';
export type { ViewshedAlgorithm, ViewshedOptions, ViewshedSummary } from './grid/viewshed/options.js';
export { type StreamedViewshed, type Viewshed, viewshed } from './grid/viewshed/viewshed.js';
export { warmUp } from './grid/warm-up.js';
export { type Isovist, isovist } from './polygon/isovist.js';
export type {
  FieldOfView,
  IsovistAlgorithm,
  IsovistGpu,
  IsovistOptions,
  SceneOptions,
  VisibilityPolygonOptions,
  XyUnit,
} from './polygon/options.js';
export { prepareScene, type Scene } from './polygon/scene.js';
export { type IsovistUnion, isovistUnion } from './polygon/union.js';
export { visibilityPolygon } from './polygon/visibility-polygon.js';
export type { Shapes, ShapesInput } from './polygon/walls.js';
export { type ExtractedProfile, extractProfile } from './profile/extract.js';
export type {
  ExtractProfileOptions,
  Grazing,
  IndexAlgorithm,
  VisibilityEdgesOptions,
  VisibilityIndexOptions,
  VisibilityMapOptions,
} from './profile/options.js';
export type { Profile, ProfileInput } from './profile/profile.js';
export { visibilityEdges } from './profile/visibility-edges.js';
export {
  type SidedIndex,
  visibilityIndex,
} from './profile/visibility-index.js';
export { type VisibilityMap, visibilityMap } from './profile/visibility-map.js';
export type { Block, BlockDecoder, BlockReader, BlockSamples } from './raster/blocks.js';
export { editSource } from './raster/edit.js';
export {
  type CreateGridOptions,
  createGrid,
  type Grid,
  type GridFiles,
  type GridHeader,
  type GridSource,
  type GridWindow,
  type Transform,
} from './raster/grid.js';
export type { GridData, SampleType } from './raster/samples.js';
export type { ScratchFile, ScratchStorage } from './raster/scratch-storage.js';
export { type GridBand, type GridSink, joinSinks, type SinkHeader } from './raster/sink.js';
export {
  describeSource,
  type EditDescription,
  type FilesDescription,
  type GridOrigin,
  type HeightEditor,
  type ResampleDescription,
  type SourceDescription,
  type WindowReader,
} from './raster/source.js';
export { createTin } from './tin/create.js';
export { dissolveTinViewsheds, type TinViewshedUnion, tinViewshedUnion } from './tin/dissolve.js';
export { tinFromGrid } from './tin/from-grid.js';
export type {
  CreateTinOptions,
  TinFromGridOptions,
  TinLines,
  TinPartition,
  TinPolygons,
  TinSchedule,
  TinViewshed,
  TinViewshedOptions,
  TinViewshedSummary,
} from './tin/options.js';
export type { Tin } from './tin/tin.js';
export { tinViewshed } from './tin/viewshed.js';
