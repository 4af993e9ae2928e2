import { parse } from 'node:path';
import { type WriteTinOptions, withFileName, writeTin } from '../../io/index.js';
import { AREA_OPTIONS } from '../../options.js';
import { defineCommand, outputOptions } from '../runner.js';
import { describeTin, loadTin, TIN_FLAGS, TIN_INPUT } from '../tins.js';

const FORMATS = { '.obj': 'obj', '.ply': 'ply', '.xml': 'landxml', '.landxml': 'landxml' };

export const command = defineCommand({
  description: 'Triangulate points, simplify a DEM, or check and convert a mesh. Coordinates and units are kept.',
  ...TIN_INPUT,
  options: { ...TIN_FLAGS, ...AREA_OPTIONS, ...outputOptions('OBJ (.obj), PLY (.ply) or LandXML (.xml)', FORMATS) },
  examples: [
    'sightline tin build survey.csv --breaklines kerbs.geojson --crs EPSG:27700 -o ground.xml',
    'sightline tin build dem.tif --max-error 2 -o dem.ply',
    'sightline tin build city.obj --points-only -o roofs.obj',
  ],
  async run(run) {
    const { flags, reporter } = run;
    const tin = await loadTin(run);
    const name = tin.surface || parse(run.paths[0]).name;
    for (const { format, file } of run.outputs()) {
      const options = { format, name, onProgress: reporter.progress('Writing'), onWarning: reporter.warn };
      await withFileName(run.name, () => writeTin(file, tin, options as WriteTinOptions));
    }
    if (!flags.output && !flags.json) reporter.warn('Nothing was saved. Add -o with an .obj, .ply or .xml file.');
    return describeTin(run.name, tin);
  },
});
