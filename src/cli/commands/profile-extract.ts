import { DEM_ARGUMENT } from '../grids.js';
import { loadProfile, makeRows, PROFILE_FLAGS, writeCharts, writeProfileTables } from '../profiles.js';
import { defineCommand } from '../runner.js';

const { x, y, ...GRID_FLAGS } = PROFILE_FLAGS;
const { from, to } = GRID_FLAGS;

export const command = defineCommand({
  description:
    'Cut a profile between two cell centres, with a vertex wherever the line crosses a row or column of centres. Both columns are metres.',
  argument: DEM_ARGUMENT,
  options: { ...GRID_FLAGS, from: { ...from, required: true }, to: { ...to, required: true } },
  examples: [
    'sightline profile extract dem.tif --from -84.23,36.198 --to -84.184,36.33 --lonlat -o line.csv -o line.png',
  ],
  async run(run) {
    const { profile, ...description } = await loadProfile(run);
    const rows = makeRows(profile.x.length, (i) => [profile.x[i], profile.heights[i]]);
    await writeProfileTables(run, ['x', 'height'], rows);
    const line = description.rows.find(([label]) => label === 'Line')?.[1];
    const subtitle = `From ${line}${run.flags.curvature ? ", lowered by the Earth's curve" : ''}.`;
    await writeCharts(run, profile, { title: 'Profile across', subtitle });
    return description;
  },
});
