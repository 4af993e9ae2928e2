// Files that get their names only once all of a job has succeeded, and that never take the place of its inputs.
import { SightlineError } from '../core/errors.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import type { ByteWriter } from './byte-writer.js';

/** A file that is being written under a temporary name. */
export interface OutputFile extends ByteWriter {
  readonly path: string;
  /** Gives the finished file its name. */
  commit(): void;
  /** Removes the unfinished file. It does nothing after `commit`. */
  discard(): void;
}

const OUTPUT_FILE_OPTIONS = {
  overwrite: { type: types.switch(), help: 'replace existing files' },
  inputs: { type: types.object<readonly string[]>(), help: 'the files and folders that the job reads' },
  members: { type: types.object<RegExp>(), help: "the names that it reads from a folder (default: a grid's tiles)" },
} satisfies OptionDeclarations;

export interface OutputFileOptions extends Options<typeof OUTPUT_FILE_OPTIONS> {}

/** Whether an existing file would be read along with the rest of its folder. An earlier result is not. */
async function isReadFromFolder(path: string, members: RegExp | undefined): Promise<boolean> {
  if (members) return members.test(path);
  if (!(await import('./grids/open-raster.js')).TILE_NAMES.test(path)) return false;
  const [{ isResultFile }, { PathOpener }] = await Promise.all([
    import('./geotiff/own-files.js'),
    import('#file-host'),
  ]);
  return !(await isResultFile(new PathOpener().open(path, false)[0]));
}

/**
 * Opens a job's outputs, in Node, and refuses before any work one that exists, cannot be written or is an input.
 * @example
 * const [file] = await createOutputFiles(['notes.txt'], { inputs: ['examples'] });
 * file.write('Seen from Cross Mountain\n');
 * file.commit();
 */
export async function createOutputFiles(
  paths: readonly string[],
  options: OutputFileOptions = {},
): Promise<OutputFile[]> {
  checkOptions(options, OUTPUT_FILE_OPTIONS);
  const { DraftFile, locate } = await import('#draft-file');
  const taken = new Map(options.inputs?.map((path) => [locate(path).file, 'is also an input']));
  const files: OutputFile[] = [];
  try {
    for (const path of paths) {
      const { file, folder, exists } = locate(path);
      const isMember = exists && taken.has(folder) && (await isReadFromFolder(path, options.members));
      if (exists && !isMember && (await isReadFromFolder(path, undefined))) {
        const { listTilesBehind } = await import('./grids/open-raster.js');
        for (const input of options.inputs ?? [])
          for (const tile of await listTilesBehind(input)) taken.set(locate(tile).file, 'is also an input');
      }
      const clash = taken.get(file) ?? (isMember && 'would be read as one of the inputs in its folder');
      if (clash) throw new SightlineError('INVALID_OPTION', `The output ${path} ${clash}. Choose another name.`);
      taken.set(file, 'is named twice');
      files.push(new DraftFile(path, options.overwrite ?? false));
    }
    return files;
  } catch (error) {
    for (const file of files) file.discard();
    throw error;
  }
}
