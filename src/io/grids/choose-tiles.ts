// Which of the rasters in a folder or a zip are terrain.

import { SightlineError } from '../../core/errors.js';
import { formatCount } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ByteSource, fileNameOf } from '../bytes/byte-source.js';
import { isResultFile } from '../geotiff/own-files.js';

/** How the names of the layers that come with elevations end. */
const LAYERS = [
  'num|err|swb|att', // ASTER and NASADEM
  'msk|stk', // ALOS World 3D
  'edm|flm|hem|wbm|ql|abs|amp|am2|wam|cov|com|lsm', // Copernicus and TanDEM-X
  'count|countmt|mad|mindate|maxdate|datamask|bitmask|matchtag|browse|ortho', // ArcticDEM and REMA
  'mask|qa|quality|uncertainty|intensity|hillshade|shade|hs|slope|aspect',
].join('|');
const LAYER_ENDING = new RegExp(`([_.-](${LAYERS}))+$`);
const ELEVATION_ENDING = /[_.-](dem|dsm|dtm|hgt|elev|elevation)$/;

const stemOf = ({ name }: ByteSource): string =>
  fileNameOf(name)
    .toLowerCase()
    .replace(/\.\w+(\.gz)?$/, '');

/** `X_num.tif` counts only beside `X_dem.tif` or `X.tif`, since `west_slope.tif` alone may well be terrain. */
function findLayers(files: readonly ByteSource[]): ByteSource[] {
  const place = (file: ByteSource): string => stemOf(file).replace(LAYER_ENDING, '').replace(ELEVATION_ENDING, '');
  const isLayer = (file: ByteSource): boolean => LAYER_ENDING.test(stemOf(file));
  const places = new Set(files.filter((file) => !isLayer(file)).map(place));
  return files.filter((file) => isLayer(file) && places.has(place(file)));
}

export function checkTileCount(count: number): void {
  if (count <= 30_000) return;
  throw new SightlineError('LIMIT_EXCEEDED', 'A terrain may have 30,000 tiles at most. Name only those that you need.');
}

/** Up to three names, and a count of the rest. */
export function listNames(names: readonly string[]): string {
  return names.slice(0, 3).join(', ') + (names.length > 3 ? ` and ${formatCount(names.length - 3)} more` : '');
}

const listFiles = (files: readonly ByteSource[]): string => listNames(files.map(({ name }) => name));

/** The files to pass over, with a notice: Sightline's results and quality layers, unless named or all there is. */
export async function findNonTerrain(
  files: readonly ByteSource[],
  isNamed: (file: ByteSource) => boolean,
  warn: WarningHandler,
): Promise<Set<ByteSource>> {
  const results = new Set<ByteSource>();
  // Only a TIFF can be a result, and to look into a packed file is to unpack it.
  for (const file of files) {
    if (!isNamed(file) && /\.tiff?$/i.test(file.name) && (await isResultFile(file))) {
      results.add(file);
    }
  }
  const layers = findLayers(files.filter((file) => !results.has(file)));
  const isCloud = ({ name }: ByteSource): boolean => /\.la[sz](\.gz)?$/i.test(name);
  const hasGrids = files.some((file) => !isCloud(file) && !results.has(file) && !layers.includes(file));
  const found = [
    [files.filter((file) => hasGrids && isCloud(file) && !isNamed(file)), 'point clouds beside grids'],
    [[...results], 'results of Sightline'],
    [layers.filter((file) => !isNamed(file)), 'quality or derived layers'],
  ] as const;
  const skipped = new Set(found.flatMap(([some]) => some));
  if (skipped.size > 0 && skipped.size === files.length) {
    warn(
      `There is no terrain here, only results of Sightline, which are read as heights: ${listFiles(files)}.`,
      'AMBIGUOUS_INPUT',
    );
    return new Set();
  }
  for (const [some, kind] of found) {
    if (some.length > 0)
      warn(`Passed over ${listFiles(some)}: ${kind} are not terrain. To use a file, name it.`, 'UNUSED_INPUT');
  }
  return skipped;
}
