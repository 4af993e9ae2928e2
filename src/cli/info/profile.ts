import { readProfile } from '../../io/profile/read.js';
import { describeProfile } from '../profile/input.js';
import type { Describer } from './description.js';

export const describe: Describer = async (paths, { nodata, zUnit, memory, tempDir }, talk) => {
  const profile = await readProfile(paths, { nodata, zUnit, memory, tempDir, onWarning: talk.warn });
  const { rows, facts } = describeProfile(profile, {});
  return { rows: [['Kind', 'profile'], ...rows], facts: { kind: 'profile', ...facts } };
};
