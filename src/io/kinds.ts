// Tells what kind of input a file is, by giving it to one reader after another.
import { SightlineError } from '../core/errors.js';
import { type ByteSource, fileNameOf } from './bytes/byte-source.js';
import type { FileInput } from './bytes/inputs.js';

/** In the order that they are tried. */
const KINDS = ['grid', 'scene', 'tin', 'observers', 'profile'] as const;
type Kind = (typeof KINDS)[number];

/** Each refuses a file of another kind as `UNSUPPORTED`. */
type Readers<T> = Record<Exclude<Kind, 'observers'>, () => Promise<T>> & { observers?: () => Promise<T> };

const MESH_NAME = /\.(obj|ply|landxml)$/;
const TABLE_NAME = /\.(csv|txt|tsv|dat)$/;

/** Only the extension matters, so escapes beyond ASCII, which may be malformed, are left. */
const unescaped = (url: string): string => url.replace(/%[0-7][\da-f]/gi, decodeURIComponent);

/** In lower case, without its folder, a URL's query or an archive's extension. */
function bareNameOf(file: FileInput): string {
  const isUrl = file instanceof URL || (typeof file === 'string' && /^https?:\/\//i.test(file));
  const path = isUrl
    ? unescaped(String(file).replace(/[?#].*/, ''))
    : typeof file === 'string'
      ? file
      : (file as File)?.name;
  return fileNameOf(path ?? '')
    .toLowerCase()
    .replace(/\.(gz|zip)$/, '');
}

export const namesTrack = (input: FileInput | readonly FileInput[]): boolean =>
  [input].flat().some((file) => bareNameOf(file).endsWith('.gpx'));

export const namesTable = (file: FileInput): boolean => TABLE_NAME.test(bareNameOf(file));

/** Gives the result of the first reader that takes the input, or else the refusal that says most. */
export async function readFirstKind<T>(input: FileInput | readonly FileInput[], readers: Readers<T>): Promise<T> {
  const names = [input].flat().map(bareNameOf);
  // A mesh's lines would pass for a damaged table, and a track for a wall.
  if (names.some((name) => MESH_NAME.test(name))) return readers.tin();
  if (namesTrack(input)) return readers.profile();
  const isTable = TABLE_NAME.test(names[0]);
  const mayBeTable = isTable || !names[0]?.includes('.');
  const refusals = new Map<Kind, SightlineError>();
  for (const kind of KINDS) {
    try {
      const read = readers[kind];
      if (read) return await read();
    } catch (error) {
      if (!(error instanceof SightlineError)) throw error;
      // A table that is faulty as points or observers may yet be a profile, and any other text is a faulty profile.
      const isInconclusive =
        kind === 'observers' || (error.code === 'INVALID_INPUT' && kind === (mayBeTable ? 'tin' : 'profile'));
      if (error.code !== 'UNSUPPORTED' && !isInconclusive) throw error;
      refusals.set(kind, error);
    }
  }
  const fault = mayBeTable ? [...refusals.values()].find(({ code }) => code === 'INVALID_INPUT') : undefined;
  throw fault ?? refusals.get(isTable ? 'profile' : 'grid');
}

/** Where a reader of `wanted`, such as `a grid`, has refused a mesh or shapes, names the command that takes them. */
export async function withRightCommand(error: unknown, source: ByteSource, wanted: string): Promise<unknown> {
  if (!(error instanceof SightlineError && error.code === 'UNSUPPORTED')) return error;
  const mesh = await (await import('./tin/format.js')).meshFormatOf(source);
  const format = mesh ?? (await (await import('./vector/format.js')).vectorFormatOf(source));
  if (!format || (format === 'GPX' && wanted === 'a profile')) return error;
  const command = mesh ? 'tin' : format === 'GPX' ? 'profile' : 'isovist';
  return new SightlineError(
    'UNSUPPORTED',
    `${source.name}: This is ${format}, not ${wanted}. Use sightline ${command} for it.`,
  );
}
