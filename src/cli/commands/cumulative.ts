import type { Command } from 'commander';
import { addCommonFlags, addExamples, addFlags, flag } from '../legacy-flags.js';
import { addSightFlags, gridCommand, listFlags, POINT_FILES, queueFlag } from '../many/flags.js';
import type { CumulativeFlags } from '../many/run-cumulative.js';

export function register(program: Command): void {
  const command = gridCommand(
    program,
    'cumulative',
    'how many observers see each cell of an elevation grid',
    'Count exactly how many observers see each cell, or add up their weights.',
  ).action(async (paths: string[], flags: CumulativeFlags) =>
    (await import('../many/run-cumulative.js')).runCumulative(paths, flags),
  );
  addFlags(command, 'Observers', [
    flag(
      '--observers <file>',
      `${POINT_FILES}; columns may give a name, a weight, or a row's own observer_height, radius and so on`,
    ).makeOptionMandatory(),
    ...listFlags(),
  ]);
  addSightFlags(command);
  addFlags(command, 'Cluster', [queueFlag()]);
  addCommonFlags(
    command,
    'the counts as a GeoTIFF (.tif) or a map (.png), or what each observer sees (.csv, .geojson)',
  );
  addExamples(command, [
    'sightline cumulative dem.tif --observers turbines.csv --column "observer_height=Tip height (m)" --radius 20km -o count.tif -o count.png',
    'sightline cumulative dem.tif --observers road.gpx --spacing 100 --radius 5km -o count.tif -o each.csv',
  ]);
}
