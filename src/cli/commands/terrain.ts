import { SightlineError } from '../../index.js';
import { withFileName, writeTerrain } from '../../io/index.js';
import { AREA_OPTIONS, VIEWSHED_OPTIONS, WRITE_TERRAIN_OPTIONS } from '../../options.js';
import { format } from '../../render/index.js';
import { DEM_ARGUMENT, gridFacts, openGrids, TERRAIN_FLAGS, terrainRows } from '../grids.js';
import { defineCommand, outputOptions } from '../runner.js';

const OUTPUT_FLAGS = outputOptions('a GeoTIFF (.tif)', { '.tif': 'geotiff', '.tiff': 'geotiff' });

export const command = defineCommand({
  description: 'Save a terrain as an analysis would see it: Float32 metres, with any separate ground as band 2.',
  argument: DEM_ARGUMENT,
  options: {
    ...TERRAIN_FLAGS,
    ...AREA_OPTIONS,
    ground: { ...VIEWSHED_OPTIONS.ground, group: 'Terrain' },
    ...OUTPUT_FLAGS,
    output: { ...OUTPUT_FLAGS.output, required: true },
  },
  examples: [
    'sightline terrain tiles/ --around 46.56N,7.84E --radius 30km --project local -o alps.tif',
    'sightline terrain dtm.tif --sea-level 0 --screens woods.shp --screen-height 15 -o surface.tif',
  ],
  async run(run) {
    const [{ file }, ...others] = run.outputs();
    if (others.length > 0)
      throw new SightlineError('INVALID_OPTION', 'The terrain is saved as one file. Give -o once.');
    const grids = await openGrids(run);
    const options = run.options(WRITE_TERRAIN_OPTIONS, 'Terrain');
    const saved = await withFileName(run.name, () => writeTerrain(file, grids.terrain, options));
    const { width, height, bands, cellSize, nodataCells, lowest, highest } = saved;
    const layers = bands > 1 ? '; band 1 is the surface, and band 2 the ground' : '';
    return {
      rows: [
        ...terrainRows(run, grids, cellSize),
        ['Saved', `${width} × ${height} cells of Float32 metres${layers}`],
        ['Heights', lowest !== null && `${format.number(lowest)} to ${format.number(highest ?? lowest)} m`],
        ['Nodata', nodataCells > 0 && `${format.count(nodataCells)} of ${format.count(width * height)} cells`],
      ],
      facts: { bands, cellSize, nodataCells, lowest, highest, ...gridFacts(grids, saved) },
    };
  },
});
