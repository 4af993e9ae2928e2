import { readProfile } from '../../io/profile/read.js';
import { describeProfile } from '../profile/input.js';
import { terrainOptions } from '../terrain.js';
import type { Describer } from './description.js';

export const describe: Describer = async (paths, flags, reporter) => {
  const { nodata, zUnit, encoding, memory, tempDir } = terrainOptions(flags, reporter);
  const profile = await readProfile(paths, { nodata, zUnit, encoding, memory, tempDir, onWarning: reporter.warn });
  const { rows, facts } = describeProfile(profile);
  return { rows: [['Kind', 'profile'], ...rows], facts: { kind: 'profile', ...facts } };
};
