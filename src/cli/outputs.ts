import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { SightlineError } from '../core/errors.js';
import { foldName } from '../io/bytes/byte-source.js';
import { PathOpener, pathOf } from '../io/bytes/file-host.node.js';
import { DraftFile } from '../io/files/draft-file.js';
import type { CommonFlags } from './legacy-flags.js';

import { standardOutput } from './terminal.js';

export { standardOutput };

export interface Output<Format = string> {
  format: Format;
  file: DraftFile;
}

export interface OutputRules<Format> {
  /** The format of each extension, such as `{ '.tif': 'geotiff' }`. */
  formats: Readonly<Record<string, Format>>;
  /** The files that the command reads, which are never overwritten. */
  inputs: readonly (string | undefined)[];
  /** The names that are read from a folder among them. Default: those of a grid's tiles. */
  members?: RegExp;
}

const FOLDS_NAMES = process.platform === 'win32' || process.platform === 'darwin';

/** The same for two names of one file, links included, whether or not it exists yet. */
function identity(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    if (ino) return `${dev}:${ino}`;
  } catch {
    // Then it is known by its name, as on a disk that does not number its files.
  }
  const whole = resolve(path);
  const name = dirname(whole) === whole ? whole : `${identity(dirname(whole))}/${basename(whole)}`;
  return FOLDS_NAMES ? foldName(name) : name;
}

/** Why `path` cannot be written, if it or a folder that it would be read from is `taken`. */
async function findClash(
  path: string,
  taken: ReadonlyMap<string, string>,
  members?: RegExp,
): Promise<string | undefined> {
  const clash = taken.get(identity(path));
  if (clash || !existsSync(path) || !taken.has(identity(dirname(path)))) return clash;
  const names = members ?? (await import('../io/grids/open-raster.js')).TILE_NAMES;
  // A result from an earlier run is passed over when its folder is read.
  const { isResultFile } = await import('../io/geotiff/own-files.js');
  const isRead = names.test(path) && (members || !(await isResultFile(new PathOpener().open(path, false)[0])));
  return isRead ? 'would be read as one of the inputs in its folder' : undefined;
}

/** A command's output files. Each is written as a draft, and gets its name only once all the work has succeeded. */
export class Outputs {
  private readonly taken: Map<string, string>;
  private readonly drafts: (Output & { flag: string })[] = [];

  /** `inputs` are never overwritten. `members` matches the names that are read from a folder among them. */
  constructor(
    inputs: readonly string[],
    private readonly overwrite: boolean,
    private readonly members?: RegExp,
  ) {
    this.taken = new Map(inputs.map((path) => [identity(pathOf(path)), 'is also an input']));
  }

  /** Refuses a file that cannot be written, before any work. `formats` gives the format of each extension. */
  async add(flag: string, path: string, formats: Readonly<Record<string, string>>): Promise<void> {
    const format = formats[extname(path).toLowerCase()];
    if (format === undefined) {
      const known = Object.keys(formats).join(', ');
      throw new SightlineError(
        'INVALID_OPTION',
        `Cannot tell what to write to ${path}. End its name in one of ${known}.`,
      );
    }
    const clash = await findClash(path, this.taken, this.members);
    if (clash) throw new SightlineError('INVALID_OPTION', `The output ${path} ${clash}. Choose another name.`);
    this.taken.set(identity(path), 'is named twice');
    this.drafts.push({ flag, format, file: new DraftFile(path, this.overwrite) });
    standardOutput.outlastsReader = true;
  }

  named(flag: string): Output[] {
    return this.drafts.filter((draft) => draft.flag === flag);
  }

  async commit(): Promise<void> {
    // A Ctrl-C that came during the last step is delivered when the event loop next polls, which takes two turns.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    for (const { file } of this.drafts) file.commit();
  }

  discard(): void {
    for (const { file } of this.drafts) file.discard();
  }
}

export async function withOutputs<Format, Result>(
  { output: paths = [], overwrite = false }: CommonFlags,
  { formats, inputs, members }: OutputRules<Format>,
  work: (outputs: Output<Format>[]) => Promise<Result>,
): Promise<Result> {
  const outputs = new Outputs(
    inputs.flatMap((path) => path || []),
    overwrite,
    members,
  );
  try {
    for (const path of paths) await outputs.add('output', path, formats as Record<string, string>);
    const result = await work(outputs.named('output') as Output<Format>[]);
    await outputs.commit();
    return result;
  } finally {
    outputs.discard();
  }
}
