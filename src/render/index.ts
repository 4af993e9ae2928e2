// sightline/render: maps and charts.

export { format } from '../core/units.js';
export { createMapSink } from './map-sink.js';
