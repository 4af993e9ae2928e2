import { basename } from 'node:path';
import {
  type Area,
  type GridSink,
  SightlineError,
  type Site,
  type SitingSummary,
  type StreamedSiting,
  siteObservers,
} from '../../index.js';
import { optionTypes, SITING_OPTIONS, VIEWPOINT_OPTIONS } from '../../options.js';
import { format, type PictureFormat } from '../../render/index.js';
import { DEM_ARGUMENT, GRID_FORMATS, gridFacts, openGrids } from '../grids.js';
import { readList } from '../lists.js';
import { assumptionRows, IN_GRID_COORDINATES, LIST_FLAGS, percent, WHOLE_GRID_FLAGS, writeGrids } from '../many.js';
import type { SummaryRow } from '../reporter.js';
import { defineCommand, outputOptions } from '../runner.js';
import { snapRow } from '../sight-rows.js';
import { rounded, TABLE_FORMATS, writeTables } from '../tables.js';

const COLUMNS = ['rank', 'name', 'x', 'y', 'gain', 'gain_area', 'coverage', 'visible_cells'];

function siteCells(site: Site, rank: number): (string | number | null | undefined)[] {
  const { name, observer, gain, gainArea, coverage, visibleCells, snapDistance } = site;
  const figures = [gain, rounded(gainArea), rounded(coverage, 6), visibleCells];
  if (snapDistance !== undefined) figures.push(rounded(snapDistance));
  return [rank, name, ...observer.map((at) => rounded(at, 9)), ...figures];
}

const describeSeen = ({ visibleCells, targetCells }: SitingSummary): string =>
  `${format.count(visibleCells)} of ${format.count(targetCells)} cells (${percent(visibleCells, targetCells)})`;
const describeSites = ({ sites, summary }: StreamedSiting): string =>
  `Observers: ${format.count(sites.length)}. Seen: ${describeSeen(summary)}.`;

export const command = defineCommand({
  description: 'Choose the observers that together see the most, or the fewest that see enough.',
  argument: DEM_ARGUMENT,
  options: {
    ...SITING_OPTIONS,
    ...LIST_FLAGS,
    ...WHOLE_GRID_FLAGS,
    ...outputOptions('the sites (.csv, .geojson), or what they see as a GeoTIFF (.tif) or a map (.png)', {
      ...TABLE_FORMATS,
      ...GRID_FORMATS,
    }),
    curve: {
      type: optionTypes.outputFile({ '.png': 'png', '.svg': 'svg' }),
      group: 'Output',
      help: 'a chart of the coverage as observers are added (.png, .svg)',
    },
  },
  examples: [
    'sightline site dem.tif --count 5 --observer-height 20 --radius 15km -o towers.geojson -o seen.png',
    'sightline site dem.tif --coverage 90% --area forest.geojson --candidates roads.gpx --spacing 200 --curve curve.svg',
  ],
  async run(run) {
    const { flags, reporter } = run;
    const { candidates, encoding, coverage } = flags;
    const needsList = flags.column ? '--column' : flags.spacing !== undefined && '--spacing';
    if (needsList && !candidates)
      throw new SightlineError(
        'INVALID_OPTION',
        `${needsList} applies to a list of candidates. Give it with --candidates.`,
      );
    const request = { spacing: flags.spacing, settings: Object.keys(VIEWPOINT_OPTIONS) };
    const grids = await openGrids(run, async (input) =>
      candidates ? [await readList(run, candidates, { ...input, ...request })] : [],
    );
    const { terrain, ground, crs } = grids;
    const [list] = grids.lists;
    const options = { ...run.options(SITING_OPTIONS, 'Candidates'), ...IN_GRID_COORDINATES, candidates: list?.rows };
    let area: Area | undefined;
    if (flags.area) {
      const { readArea } = await import('../../io/index.js');
      area = await readArea(flags.area, { crs, inputCrs: terrain.inputCrs, encoding, onWarning: reporter.warn });
    }
    const compute = (sink: GridSink): Promise<StreamedSiting> =>
      siteObservers(terrain, { ...options, ground, area, sink });
    const result = await writeGrids(run, grids, options, compute, { title: 'Sites on', subtitle: describeSites });
    const { sites, summary } = result;

    const own = flags.snap === undefined ? COLUMNS : [...COLUMNS, 'snap_distance'];
    const carried = list?.carried(own);
    const rows = sites.map((site, i) => ({
      cells: [...siteCells(site, i + 1), ...(carried?.cells(site.candidate as number) ?? [])],
      point: site.observer,
    }));
    const columns = [...own, ...(carried?.headings ?? [])];
    await writeTables(run, run.outputs(), rows, { columns, crs, tolerance: 0.1 });
    for (const { format, file } of run.outputs('curve')) {
      const { drawCoverage } = await import('../../render/index.js');
      const caption = { title: `Coverage of ${basename(flags.area ?? run.name)}`, subtitle: describeSites(result) };
      file.write(await drawCoverage(result, { ...caption, format: format as PictureFormat, coverage }));
    }
    const about: SummaryRow[] = [
      ['Area', flags.area],
      ['Candidates', `${format.count(summary.candidates)} ${candidates ? `from ${candidates}` : 'found'}`],
      ['Columns', list?.description],
      snapRow(summary),
    ];
    const lines = assumptionRows(run, grids, summary, about, list?.rows);
    lines.push(['Sites', format.count(sites.length)], ['Seen', describeSeen(summary)]);
    return { rows: lines, facts: { sites, ...summary, columns: list?.columns, ...gridFacts(grids, result) } };
  },
});
