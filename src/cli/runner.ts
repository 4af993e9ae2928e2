// Runs every command in the same way: check the outputs, do the work, give the files their names, print the summary.
import {
  type OptionDeclaration,
  type OptionDeclarations,
  type Options,
  optionTypes,
  pickOptions,
  RUN_OPTIONS,
} from '../options.js';
import { chooseFormat, type Output, withOutputFiles } from './outputs.js';
import { type Description, Reporter } from './reporter.js';

type Parsed<Declaration extends OptionDeclaration> = ReturnType<NonNullable<Declaration['type']['parse']>>;

/** What was typed, by option name. A file is its path. */
export type Flags<D extends OptionDeclarations> = {
  [Name in keyof D]:
    | (D[Name] extends { repeat: true } ? Parsed<D[Name]>[] : Parsed<D[Name]>)
    | (D[Name] extends { required: true } ? never : undefined);
};

/** The options whose value the library takes in the form that it is typed. */
type TypedOptions<D extends OptionDeclarations> = Options<{
  [Name in keyof D as D[Name]['type'] extends { file: string } ? never : Name]: D[Name];
}>;

export interface CommandDefinition<D extends OptionDeclarations = OptionDeclarations> {
  description: string;
  /** Such as `<dem...>`, and its help. */
  argument?: readonly [usage: string, help: string];
  options: D;
  examples: readonly string[];
  /** The names of the files that are read from a folder among the arguments. Default: those of a grid's tiles. */
  members?: RegExp;
  /** Gives the summary, unless the command prints its own. */
  run(run: Run<D>): Promise<Description | undefined>;
}

/** Ties the type of `run.flags` to the declarations. */
export const defineCommand = <const D extends OptionDeclarations>(
  definition: CommandDefinition<D>,
): CommandDefinition<D> => definition;

export const REPORT_OPTIONS = {
  quiet: { type: optionTypes.switch(), group: 'Output', short: 'q', help: 'print only errors' },
  json: {
    type: optionTypes.switch(),
    group: 'Output',
    help: 'print the summary as one JSON object on standard output',
  },
} as const;

/** Declares -o, --overwrite, --threads, --quiet and --json. `formats` gives the format of each extension of -o. */
export const outputOptions = (help: string, formats: Readonly<Record<string, string>>) =>
  ({
    output: { type: optionTypes.outputFile(formats), group: 'Output', short: 'o', repeat: true, help },
    overwrite: { type: optionTypes.switch(), group: 'Output', help: 'replace existing files' },
    threads: RUN_OPTIONS.threads,
    ...REPORT_OPTIONS,
  }) as const;

/** One run of a command. A helper that serves several commands takes a `Run` of the options that it reads. */
export interface Run<D extends OptionDeclarations = Record<never, never>> {
  paths: readonly string[];
  /** What messages call the input. */
  name: string;
  flags: Flags<D>;
  reporter: Reporter;
  /** Drafts of the files named by -o, or by another output flag. */
  outputs(flag?: string): Output[];
  /**
   * The options for a library call with these declarations: the flags of the same names, less files, with `onWarning`
   * and, given a label for it, `onProgress`.
   */
  options<Call extends OptionDeclarations>(declarations: Call, progressLabel?: string): TypedOptions<Call>;
  /** Closes a resource when the run ends, however it does. */
  closeLater<Resource extends { close(): unknown }>(resource: Resource): Resource;
}

/** `repeated` are the flags that take one value and were given several. */
export async function runCommand(
  command: CommandDefinition,
  paths: readonly string[],
  flags: Record<string, unknown>,
  repeated: Iterable<string>,
): Promise<void> {
  const { options: declared, members } = command;
  const filesFor = (use: string): { flag: string; path: string }[] =>
    Object.keys(declared)
      .filter((flag) => declared[flag].type.file === use)
      .flatMap((flag) => ([flags[flag] ?? []].flat() as string[]).map((path) => ({ flag, path })));
  const inputs = [...paths, ...filesFor('input').map(({ path }) => path)];
  const wanted = filesFor('output').map(({ flag, path }) => {
    const { formats } = declared[flag].type as ReturnType<typeof optionTypes.outputFile>;
    return { flag, path, format: chooseFormat(path, formats) };
  });
  const output = wanted.map(({ path }) => path);
  const reporter = new Reporter({ ...flags, output }, declared);
  for (const flag of repeated) reporter.warn(`${flag} is given more than once, and only the last counts.`);
  const typed = Object.fromEntries(Object.entries(flags).filter(([name]) => !declared[name]?.type.file));
  // The name goes into summaries and the titles of maps, so a URL's password and query, which may hold a key, are left out.
  const first = paths[0]?.replace(/^(https?:\/\/)(?:[^/]*@)?([^?#]*).*/i, '$1$2');
  const resources: { close(): unknown }[] = [];

  const summary = await withOutputFiles(output, { overwrite: flags.overwrite === true, inputs, members }, (files) =>
    command
      .run({
        paths,
        name: paths.length > 1 ? `${first} and ${paths.length - 1} more` : first,
        flags,
        reporter,
        outputs: (name = 'output') =>
          wanted.flatMap(({ flag, format }, i) => (flag === name ? [{ format, file: files[i] }] : [])),
        options(declarations: OptionDeclarations, label?: string): never {
          const onProgress = label && reporter.progress(label);
          return pickOptions({ ...typed, onWarning: reporter.warn, onProgress }, declarations) as never;
        },
        closeLater(resource) {
          resources.push(resource);
          return resource;
        },
      })
      .finally(() => Promise.all(resources.map((resource) => resource.close()))),
  );
  if (summary) reporter.summary(summary.rows, summary.facts);
}
