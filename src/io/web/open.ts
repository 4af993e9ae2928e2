// Opens a named web source, or a path or URL with {z}, {x} and {y} in it.
import { isMissing, readVariable } from '#web-host';
import { SightlineError, withFileName } from '../../core/errors.js';
import { invalid } from '../bytes/byte-source.js';
import type { Raster, RasterContext } from '../raster/raster.js';
import { inspectImage, MAX_IMAGE_BYTES } from '../raster/tile-image.js';
import { checkUrl, Fetcher, hideSecrets } from './fetcher.js';
import { MAX_ZOOM } from './options.js';
import type { TileIndex, Tileset } from './pyramid.js';
import { openTileset } from './tile-raster.js';

const PLACEHOLDER = /\{(z|x|-?y)\}/gi;

/** {-y} counts rows from the south, as TMS does. */
function fillTemplate(template: string, [z, x, y]: TileIndex): string {
  const values: Record<string, number> = { z, x, y, '-y': 2 ** z - 1 - y };
  return template.replace(PLACEHOLDER, (_, key: string) => String(values[key.toLowerCase()]));
}

function readTemplate(template: string, context: RasterContext): Tileset {
  const locate = (tile: TileIndex): string => fillTemplate(template, tile);
  const isRemote = /^https?:\/\//i.test(template);
  if (!/\{x\}/i.test(template) || !/\{-?y\}/i.test(template) || (isRemote && /\{\w+\}/.test(locate([0, 0, 0])))) {
    throw invalid('A template of tiles has {z}, {x} and {y}.', 'Write out any other part that is in braces.');
  }
  const nameTile = (tile: TileIndex): string => hideSecrets(locate(tile));
  const tileset = { name: hideSecrets(template), format: 'Web tiles', minZoom: 0, maxZoom: MAX_ZOOM, nameTile };
  if (!isRemote) {
    const read: Tileset['read'] = async (tile) => {
      if (isMissing(locate(tile))) return undefined;
      const [file] = await context.inputs.open(locate(tile));
      return file.read(0, MAX_IMAGE_BYTES).finally(() => file.close?.());
    };
    return { ...tileset, read };
  }
  checkUrl(locate([0, 0, 0]), 'It');
  const fetcher = new Fetcher(context);
  return {
    ...tileset,
    mustFetch: (tile) => fetcher.mustFetch(locate(tile)),
    read: (tile) => fetcher.fetchFile(locate(tile), inspectImage),
  };
}

/** A source's address, or that of the mirror which the variable names. */
const chooseBase = (variable: string, usual: string): string =>
  checkUrl(readVariable(variable) ?? usual, variable).replace(/\/+$/, '');

const NAMED_SOURCES: Record<string, (context: RasterContext) => Promise<Raster[]>> = {
  async 'web:mapterhorn'(context) {
    const base = chooseBase('SIGHTLINE_MAPTERHORN_URL', 'https://tiles.mapterhorn.com');
    const tileset: Tileset = {
      ...readTemplate(`${base}/{z}/{x}/{y}.webp`, context),
      name: 'web:mapterhorn',
      encoding: 'terrarium',
      credit: '© Mapterhorn (https://mapterhorn.com/attribution)',
      globalZoom: 12,
      maxZoom: 17,
    };
    return [await openTileset(tileset, context)];
  },
  async 'web:copernicus'(context) {
    const base = chooseBase('SIGHTLINE_COPERNICUS_URL', 'https://copernicus-dem-30m.s3.amazonaws.com');
    return (await import('./copernicus.js')).openCopernicus(base, context);
  },
};

export function openWebSource(address: string, context: RasterContext): Promise<Raster[]> {
  return withFileName(hideSecrets(address), async () => {
    if (!/^web:/i.test(address)) return [await openTileset(readTemplate(address, context), context)];
    const open = NAMED_SOURCES[address.toLowerCase()];
    if (open) return open(context);
    throw new SightlineError(
      'INVALID_OPTION',
      `There is no such source. Use ${Object.keys(NAMED_SOURCES).join(' or ')}.`,
    );
  });
}
