// Says what Sightline understands of any input.
import { option } from '../../core/errors.js';
import { checkOptions, pickOptions } from '../../core/options/declarations.js';
import type { FileInput } from '../bytes/inputs.js';
import { OPEN_GRID_OPTIONS, refuseSteps } from '../options.js';
import { sniffKind } from '../sniff-kind.js';
import type { Describer, InputInfo } from './description.js';
import { INFO_OPTIONS, type InfoOptions } from './options.js';

const DESCRIBERS: Record<Awaited<ReturnType<typeof sniffKind>>, () => Promise<Describer>> = {
  grid: async () => (await import('./grid.js')).describeGrid,
  tin: async () => (await import('./tin.js')).describeSurfaces,
  scene: async () => (await import('./features.js')).describeFeatures,
  track: async () => (await import('./features.js')).describeFeatures,
  profile: async () => (await import('./tables.js')).describeProfileFile,
  observers: async () => (await import('./tables.js')).describeList,
};

/**
 * Describes an input of any kind: its format, size, CRS, units, nodata and bounds. It reads the whole of it.
 * @example
 * const { facts } = await info('examples/jacksboro.tif');
 * facts.kind; // 'grid'
 */
export async function info(input: FileInput | readonly FileInput[], options: InfoOptions = {}): Promise<InputInfo> {
  checkOptions(options, INFO_OPTIONS);
  const list = options.column ? 'yes' : 'maybe';
  const kind = await sniffKind(input, { ...pickOptions(options, OPEN_GRID_OPTIONS), list });
  if (kind !== 'grid') refuseSteps(options, 'this input');
  const { rows, facts } = await (await DESCRIBERS[kind]())(input, options);
  if (options.column && !('columns' in facts)) {
    options.onWarning?.(`${option('column')} is not used, as the input is not a list of points.`, 'DOUBTFUL_OPTION');
  }
  return { rows: rows.filter((row): row is [string, string] => Boolean(row[1])), facts: facts as InputInfo['facts'] };
}
