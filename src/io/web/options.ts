// The options of web sources, and how an input names one.
import { option, SightlineError } from '../../core/errors.js';
import { invalidOption } from '../../core/options/checks.js';
import { group, type Options, type OptionType } from '../../core/options/declarations.js';
import { optionTypes as types } from '../../core/options/types.js';
import type { WarningHandler } from '../../core/warnings.js';

export const MAX_ZOOM = 24;

function checkZoom(name: string, value: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_ZOOM) return value as number;
  throw invalidOption(name, `a whole number from 0 to ${MAX_ZOOM}`, value);
}

const zoom: OptionType<number> = {
  placeholder: 'n',
  parse: (name, text) => checkZoom(name, /^\d+$/.test(text) ? Number(text) : text),
  check: checkZoom,
};

export const TILE_OPTIONS = group('Web tiles', {
  tileEncoding: {
    type: types.choice('name', { terrarium: '', mapbox: '' }),
    help: "how the tiles' colours stand for heights",
  },
  zoom: { type: zoom, help: 'the zoom level of the tiles (default: the finest at which the job spans at most 256)' },
});

export const CACHE_OPTIONS = group('Web tiles', {
  cacheDir: {
    type: types.text('folder'),
    label: 'Cache folder',
    help: "where fetched tiles are kept (default: sightline, in the user's cache folder)",
  },
  cacheSize: { type: types.size(), default: '2GB', help: 'the most that the cache may hold' },
  offline: { type: types.switch(), help: 'use only the tiles in the cache' },
});

/** The input, if it is `web:NAME` or a path or URL with {z} in it. A URL object escapes the braces. */
export function findWebSource(input: unknown, offline?: boolean): string | undefined {
  const items = [input].flat();
  const names = items.flatMap((item) => (typeof item === 'string' || item instanceof URL ? String(item) : []));
  const found = names.find((name) => /^web:|\{z\}|%7Bz%7D/i.test(name))?.replace(/%7B(z|x|-?y)%7D/gi, '{$1}');
  if (found && items.length > 1) {
    throw new SightlineError(
      'INVALID_OPTION',
      'A web source or a template of tiles cannot be joined to other inputs. Name it alone.',
    );
  }
  if (!found && offline && names.some((name) => /^https?:\/\//i.test(name))) {
    const cause = 'Only web: sources and templates of tiles are cached, so other URLs cannot be read';
    throw new SightlineError(
      'INVALID_OPTION',
      `${cause} with ${option('offline')}. Download the file, and name the copy.`,
    );
  }
  return found;
}

/** `codecs` are those of the input, and tell whether it is made of images. */
export function warnOfUnusedTileOptions(
  options: Options<typeof TILE_OPTIONS>,
  codecs: readonly string[],
  warn: WarningHandler,
): void {
  if (codecs.includes('png') || codecs.includes('webp')) return;
  for (const name of ['tileEncoding', 'zoom'] as const) {
    if (options[name] !== undefined)
      warn(`${option(name)} has no effect on an input that is not PNG or WebP tiles.`, 'DOUBTFUL_OPTION');
  }
}
