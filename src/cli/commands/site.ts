import type { Command } from 'commander';
import { invalidOption } from '../../core/options/checks.js';
import { addCommonFlags, addExamples, addFlags, type FlagReader, flag, readCount } from '../legacy-flags.js';
import { addSightFlags, gridCommand, listFlags, POINT_FILES } from '../many/flags.js';
import type { SiteFlags } from '../many/run-site.js';

/** 90%, 90 and 0.9 are all the same. */
const readShare: FlagReader<number> = (name, text) => {
  const amount = Number(text.replace(/%\s*$/, ''));
  const share = text.includes('%') || amount > 1 ? amount / 100 : amount;
  if (share > 0 && share <= 1) return share;
  throw invalidOption(name, 'a share above 0 and up to 100%, such as 90%', text);
};

export function register(program: Command): void {
  const command = gridCommand(
    program,
    'site',
    'where observers together see the most of an elevation grid',
    'Choose the observers that together see the most, or the fewest that see enough.',
  ).action(async (paths: string[], flags: SiteFlags) => (await import('../many/run-site.js')).runSite(paths, flags));
  addFlags(command, 'Goal', [
    flag('--count <k>', 'how many observers to place', readCount),
    flag('--coverage <share>', 'or the share that they must see, such as 90%', readShare).conflicts('count'),
    flag('--area <file>', 'the polygons to be seen (default: the whole grid)'),
  ]);
  addFlags(command, 'Candidates', [
    flag(
      '--candidates <file>',
      `where observers may stand: ${POINT_FILES} (default: places in the area that see much)`,
    ),
    ...listFlags(),
  ]);
  addSightFlags(command);
  addCommonFlags(command, 'the sites (.csv, .geojson), or what they see as a GeoTIFF (.tif) or a map (.png)');
  addFlags(command, 'Output', [flag('--curve <file>', 'a chart of the coverage as observers are added (.png, .svg)')]);
  addExamples(command, [
    'sightline site dem.tif --count 5 --observer-height 20 --radius 15km -o towers.geojson -o seen.png',
    'sightline site dem.tif --coverage 90% --area forest.geojson --candidates roads.gpx --spacing 200 --curve curve.svg',
  ]);
}
