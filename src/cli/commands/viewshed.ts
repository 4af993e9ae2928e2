import { basename } from 'node:path';
import { joinSinks, type ViewshedSummary, viewshed } from '../../index.js';
import { createGeoTiffSink, createOutlineSink, createScratchStorage, withFileName } from '../../io/index.js';
import { VIEWSHED_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { DEM_ARGUMENT, GRID_FORMATS, gridFacts, openGrids, TERRAIN_FLAGS, terrainRows, warmUpFor } from '../grids.js';
import { describeEye } from '../reporter.js';
import { defineCommand, outputOptions } from '../runner.js';
import { sightRows, snapRow } from '../sight-rows.js';

const FORMATS = { ...GRID_FORMATS, '.geojson': 'outline', '.json': 'outline' };

const visiblePercent = ({ visibleCells, targetCells }: ViewshedSummary): string =>
  `${format.number((100 * visibleCells) / Math.max(targetCells, 1), 3)} %`;

function describeAlgorithm({ algorithm, bytesRead, bytesWritten, recursionDepth }: ViewshedSummary): string {
  if (algorithm === 'auto') return '';
  const traffic = `${format.size(bytesWritten)} written to scratch files and ${format.size(bytesRead)} read`;
  return `${algorithm}, ${algorithm === 'kreveld' ? 'in memory' : `${traffic}, recursion depth ${recursionDepth}`}`;
}

export const command = defineCommand({
  description: 'Find exactly which cells of an elevation grid can be seen from a point.',
  argument: DEM_ARGUMENT,
  options: {
    ...VIEWSHED_OPTIONS,
    ...TERRAIN_FLAGS,
    ...outputOptions('a GeoTIFF (.tif), a map (.png) or polygons (.geojson)', FORMATS),
  },
  examples: [
    'sightline viewshed dem.tif --observer 368646,4725198 -o seen.tif -o seen.png',
    'sightline viewshed N42E001.hgt --observer 42.667N,1.398E --observer-height 30 --radius 15km -o mast.geojson',
    'sightline viewshed dsm.tif --ground dtm.tif --observer 1200,-350 --azimuth 310,50 --mode height -o needed.tif',
    'sightline viewshed tiles/ --observer 663355,3835865 --memory 256MB -o seen.tif',
  ],
  async run(run) {
    const { flags, reporter } = run;
    if (flags.radius === undefined && (flags.algorithm ?? 'auto') === 'auto') await warmUpFor(run.paths[0], flags);
    const grids = await openGrids(run);
    const { terrain, ground, crs } = grids;
    const scratch = flags.algorithm && createScratchStorage({ tempDir: flags.tempDir });
    const options = { ...run.options(VIEWSHED_OPTIONS, 'Viewshed'), ...grids.typed, ground, scratch };

    const files = (kind: string) => run.outputs().flatMap((output) => (output.format === kind ? [output.file] : []));
    const outline = { viewshed: flags, memory: flags.memory && flags.memory / 4, onWarning: reporter.warn };
    const sinks = [
      ...files('geotiff').map((file) => createGeoTiffSink(file)),
      ...files('outline').map((file) =>
        createOutlineSink(file, { ...outline, onProgress: reporter.progress('Outline') }),
      ),
    ];
    const loadMap = async () => {
      const { createMapSink } = await import('../../render/index.js');
      return createMapSink(terrain, options);
    };
    const map = files('map').length > 0 ? await loadMap() : undefined;
    const sink = joinSinks(map ? [...sinks, map] : sinks);
    const result = await withFileName(run.name, () => viewshed(terrain, { ...options, sink }));

    const { summary } = result;
    const { observer, observerCell, visibleCells, targetCells, visibleArea, terrainShare } = summary;
    const picture = await map?.draw(result, {
      title: `Viewshed of ${basename(run.name)}`,
      subtitle: `Eye ${describeEye(summary)}. Visible: ${format.area(visibleArea)}, or ${visiblePercent(summary)}.`,
      onProgress: reporter.progress('Map'),
    });
    for (const file of files('map')) file.write(picture as Uint8Array);
    if (!flags.output && !flags.json) reporter.warn('Nothing was saved. Add -o with a .tif, .png or .geojson file.');
    const seen = `${format.count(visibleCells)} of ${format.count(targetCells)} cells (${visiblePercent(summary)})`;
    return {
      rows: [
        ...terrainRows(run, grids, summary.cellSize),
        ['Observer', `${format.point(observer)} (column ${observerCell[0]}, row ${observerCell[1]})`],
        snapRow(summary),
        ['Eye', describeEye(summary)],
        ...sightRows(flags, summary, crs),
        [
          'Covered',
          terrainShare < 0.99 &&
            `${format.number(100 * terrainShare, 2)} % of the area within the limits is on the terrain`,
        ],
        ['Algorithm', describeAlgorithm(summary)],
        ['Visible', `${seen}, ${format.area(visibleArea)}`],
      ],
      facts: { ...summary, ...gridFacts(grids, result) },
    };
  },
});
