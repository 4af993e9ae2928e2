// Every command, with the line that `sightline --help` gives it.
import type { CommandDefinition } from '../runner.js';

interface CommandEntry {
  summary: string;
  /** A command that only groups others has examples in place of this. */
  load?(): Promise<{ command: CommandDefinition }>;
  examples?: readonly string[];
}

export const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  viewshed: { summary: 'what can be seen from a point on an elevation grid', load: () => import('./viewshed.js') },
  cumulative: {
    summary: 'how many observers see each cell of an elevation grid',
    load: () => import('./cumulative.js'),
  },
  total: { summary: 'how many cells each cell of an elevation grid sees', load: () => import('./total.js') },
  los: { summary: 'whether one point sees another on an elevation grid', load: () => import('./los.js') },
  site: { summary: 'where observers together see the most of an elevation grid', load: () => import('./site.js') },
  terrain: {
    summary: 'save an elevation grid as an analysis would see it',
    load: () => import('./terrain.js'),
  },
  profile: {
    summary: 'visibility along a profile or a time series: index, map, extract',
    examples: ['sightline profile index heights.txt', 'sightline profile map walk.gpx --viewpoints 0,120 -o seen.svg'],
  },
  'profile index': { summary: 'how many vertices each vertex sees', load: () => import('./profile-index.js') },
  'profile map': { summary: 'the stretches that a set of viewpoints sees', load: () => import('./profile-map.js') },
  'profile extract': { summary: 'cut a profile from an elevation grid', load: () => import('./profile-extract.js') },
  tin: {
    summary: 'visibility on triangulated terrains: build, viewshed',
    examples: [
      'sightline tin build dem.tif --max-error 2 -o dem.ply',
      'sightline tin viewshed dem.ply --observer 368646,4725198 -o seen.geojson',
    ],
  },
  'tin build': { summary: 'make a TIN from points or a DEM, or convert one', load: () => import('./tin-build.js') },
  'tin viewshed': { summary: 'what can be seen from a point on a TIN', load: () => import('./tin-viewshed.js') },
  isovist: { summary: 'what can be seen from a point among walls and polygons', load: () => import('./isovist.js') },
  view: { summary: 'open a file in the browser, and drag the observer', load: () => import('./view.js') },
  worker: {
    summary: "do chunks of other machines' cumulative and total viewsheds",
    load: () => import('./worker.js'),
  },
  info: { summary: 'say what Sightline understands of an input', load: () => import('./info.js') },
};
