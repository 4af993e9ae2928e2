import { parse } from 'node:path';
import { withFileName } from '../../core/errors.js';
import { runAsync } from '../../core/steps.js';
import { SURFACE_NAMES } from '../../io/tin/format.js';
import { writeMesh } from '../../io/tin/write.js';
import { withOutputs } from '../outputs.js';
import { Reporter } from '../reporter.js';
import { describeTin, loadTin, type TinFlags } from './input.js';

const FORMATS = { '.obj': 'obj', '.ply': 'ply', '.xml': 'landxml', '.landxml': 'landxml' } as const;

export async function runBuild(paths: string[], flags: TinFlags): Promise<void> {
  const reporter = new Reporter(flags);
  const built = await withOutputs(
    flags,
    { formats: FORMATS, members: SURFACE_NAMES, inputs: [...paths, flags.breaklines] },
    async (outputs) => {
      const input = await loadTin(paths, flags, reporter);
      const mesh = { ...input.tin, name: input.surface || parse(paths[0]).name };
      for (const { format, file } of outputs)
        await withFileName(input.name, () =>
          runAsync(writeMesh(file, format, mesh, reporter.warn), { onProgress: reporter.progress('Writing') }),
        );
      return input;
    },
  );
  if (!flags.output && !flags.json) reporter.warn('Nothing was saved. Add -o with an .obj, .ply or .xml file.');
  const { rows, facts } = describeTin(built);
  reporter.summary(rows, facts);
}
