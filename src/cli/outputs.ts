// A command's output files.
import { extname } from 'node:path';
import { SightlineError } from '../index.js';
import { createOutputFiles, type OutputFile, type OutputFileOptions } from '../io/index.js';
import { standardOutput } from './terminal.js';

export interface Output<Format = string> {
  format: Format;
  file: OutputFile;
}

/** `formats` gives the format of each extension. */
export function chooseFormat<Format>(path: string, formats: Readonly<Record<string, Format>>): Format {
  const format = formats[extname(path).toLowerCase()];
  if (format !== undefined) return format;
  const known = Object.keys(formats).join(', ');
  throw new SightlineError('INVALID_OPTION', `Cannot tell what to write to ${path}. End its name in one of ${known}.`);
}

/** Runs `work` on drafts of the files, and gives them their names only once all of it has succeeded. */
export async function withOutputFiles<Result>(
  paths: readonly string[],
  options: OutputFileOptions,
  work: (files: OutputFile[]) => Promise<Result>,
): Promise<Result> {
  const files = await createOutputFiles(paths, options);
  standardOutput.outlastsReader = files.length > 0;
  try {
    const result = await work(files);
    // A Ctrl-C that came during the last step is delivered when the event loop next polls, which takes two turns.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    for (const file of files) file.commit();
    return result;
  } finally {
    for (const file of files) file.discard();
  }
}
