// Makes a source again from its description. Each kind of source is one case here.
import { option, SightlineError } from '../core/errors.js';
import { invalidOption } from '../core/options/checks.js';
import { checkOptions, type Options, pickOptions } from '../core/options/declarations.js';
import { editSource } from '../raster/edit.js';
import type {
  EditDescription,
  FilesDescription,
  GridSource,
  ResampleDescription,
  StepDescription,
} from '../raster/source.js';
import { openUnchanged } from './open-grid.js';
import { AREA_OPTIONS, READING_OPTIONS, REOPEN_GRID_OPTIONS } from './options.js';

export interface ReopenGridOptions extends Options<typeof REOPEN_GRID_OPTIONS> {}

/**
 * Opens the source that `describeSource` described, with its wrappers, perhaps in another process or on another machine.
 * @example
 * await writeGrid('small.tif', createGrid({ data: [1, 2, 3, 4], width: 2, height: 2 }));
 * const source = await openGrid('small.tif');
 * const copy = await reopenGrid(JSON.parse(JSON.stringify(describeSource(source))));
 * await Promise.all([source.close(), copy.close()]);
 */
export async function reopenGrid(
  description: FilesDescription | EditDescription | ResampleDescription | StepDescription,
  options: ReopenGridOptions = {},
): Promise<GridSource> {
  checkOptions(options, REOPEN_GRID_OPTIONS);
  const { locate, editors, ...run } = options;
  switch (description?.kind) {
    case 'files': {
      const nodata = description.nodata === undefined ? undefined : Number(description.nodata);
      const { cellSize } = description;
      const reading = { ...pickOptions(description, { ...READING_OPTIONS, ...AREA_OPTIONS }), nodata, cellSize };
      return openUnchanged(locate ? await locate(description) : description.paths, { ...run, ...reading });
    }
    case 'resample': {
      const { resampleSource } = await import('./resample/resample.js');
      return resampleSource(await reopenGrid(description.source, options), description.target);
    }
    case 'edit': {
      const { source, editor, settings } = description;
      if (editors?.some(({ module, name }) => module === editor.module && name === editor.name)) {
        return editSource(await reopenGrid(source, options), editor, settings);
      }
      const remedy = `If you trust it, list it in ${option('editors')}.`;
      throw new SightlineError('UNSUPPORTED', `The terrain is edited by ${editor.name} of ${editor.module}. ${remedy}`);
    }
    case 'sea':
    case 'screens':
    case 'ground':
      return (await import('./steps/apply.js')).reopenStep(description, (inner) => reopenGrid(inner, options), options);
    default:
      throw invalidOption('The description', 'one that describeSource gave', description);
  }
}
