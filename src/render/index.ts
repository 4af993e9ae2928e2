// sightline/render: maps and charts, as PNG or SVG bytes, or as pixels for a canvas.

export { format } from '../core/units.js';
export { createPainter, type MapLegend, type PaintedResult, type Painter } from './canvas.js';
export { type DrawCoverageOptions, drawCoverage } from './coverage-chart.js';
export { createMapSink, drawMap, type MapSink } from './grid-map.js';
export type { RampKey } from './legend.js';
export type { MapAnalysis, MapResult } from './map-observers.js';
export type { PictureFormat, PictureOptions } from './options.js';
export { PALETTE } from './palette.js';
export { type DrawIsovistsOptions, drawIsovists } from './plan.js';
export { type DrawProfileOptions, drawProfile } from './profile-chart.js';
export { drawSightLine } from './sight-line-chart.js';
export { type DrawTinViewshedsOptions, drawTinViewsheds } from './tin-map.js';
