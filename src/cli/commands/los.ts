import type { Command } from 'commander';
import { invalidOption } from '../../core/options/checks.js';
import { addCommonFlags, addExamples, addFlags, type FlagReader, flag, readPoint } from '../legacy-flags.js';
import { addSightFlags, gridCommand, listFlags, POINT_FILES } from '../many/flags.js';
import type { LosFlags } from '../many/run-los.js';

const HERTZ: Readonly<Record<string, number>> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** A small number without a unit could be megahertz or gigahertz, so it is refused. */
const readFrequency: FlagReader<number> = (name, text) => {
  const [, amount, unit] = /^(.*?)([kmg]?hz)?$/.exec(text.trim().toLowerCase()) ?? [];
  const hertz = Number(amount) * HERTZ[unit ?? 'hz'];
  if (Number.isFinite(hertz) && hertz >= (unit ? 1 : 1e6)) return hertz;
  throw invalidOption(name, 'a frequency with its unit, such as 868MHz or 5.8GHz', text);
};

export function register(program: Command): void {
  const command = gridCommand(
    program,
    'los',
    'whether one point sees another on an elevation grid',
    'Follow one sight line, or that of every pair of points. The answer is always that of viewshed.',
  ).action(async (paths: string[], flags: LosFlags) => (await import('../many/run-los.js')).runLos(paths, flags));
  addFlags(command, 'Ends', [
    flag('--from <x,y>', "the observer, in the grid's coordinates", readPoint).conflicts('observers'),
    flag('--to <x,y>', 'the target', readPoint).conflicts('targets'),
    flag('--observers <file>', `every pair of these points instead: ${POINT_FILES}`),
    flag('--targets <file>', 'what the observers look at (default: each other)'),
    ...listFlags(),
    flag('--frequency <hertz>', 'also give the Fresnel clearance of a radio link, such as 5.8GHz', readFrequency),
    flag('--mast-to-mast', 'each target stands at its own observer height').conflicts([
      'targetHeight',
      'targetElevation',
    ]),
  ]);
  addSightFlags(command);
  addCommonFlags(command, 'a table (.csv), lines (.geojson), or the chart of one line (.png, .svg)');
  addExamples(command, [
    'sightline los dem.tif --from 368646,4725198 --to 371200,4729000 -o profile.png',
    'sightline los dem.tif --observers masts.csv --observer-height 30 --mast-to-mast --frequency 5.8GHz -o links.geojson',
  ]);
}
