import { Reporter } from '../reporter.js';
import { describeProfile, loadProfile, nameOf, type ProfileFlags } from './input.js';
import { withProfileOutputs, writeCharts, writeTables } from './output.js';

export async function runExtract(paths: string[], flags: ProfileFlags): Promise<void> {
  const reporter = new Reporter(flags);
  const { rows, facts } = await withProfileOutputs(flags, paths, async (outputs) => {
    const profile = await loadProfile(paths, flags, reporter);
    const { x, heights } = profile;
    await writeTables(outputs, flags, ['x', 'height'], [{ length: x.length, at: (i) => [x[i], heights[i]] }]);
    const description = describeProfile(profile);
    const line = description.rows.find(([label]) => label === 'Line')?.[1];
    const subtitle = `From ${line}${flags.curvature ? ", lowered by the Earth's curve" : ''}.`;
    const title = `Profile across ${nameOf(paths)}`;
    await writeCharts(outputs, ({ chartProfile }, format) => chartProfile(profile, { format, title, subtitle }));
    return description;
  });
  reporter.summary(rows, facts);
}
