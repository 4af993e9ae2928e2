// The flags that the commands on grids share.
import type { Option } from 'commander';
import { parseSize } from '../core/units.js';
import {
  azimuthFlag,
  flag,
  northFlag,
  readChoice,
  readDistance,
  readPair,
  sightFlags,
  targetElevationFlag,
} from './legacy-flags.js';

export const DEM_HELP = 'a GeoTIFF, ASCII grid, x y z text or SRTM file; several tiles or their folder; or a URL';

export const radiusFlags = (): Option[] => [
  flag('--radius <length>', 'the farthest target', readDistance),
  flag('--inner-radius <length>', 'the nearest target', readDistance),
];

export const limitFlags = (): Option[] => [
  ...radiusFlags(),
  azimuthFlag(),
  northFlag(),
  flag('--pitch <low,high>', 'degrees above the horizontal, such as -10,30', readPair),
];

/** `sightFlags`, with the targets' elevation beside their height. */
export const heightFlags = (): Option[] =>
  sightFlags().flatMap((option) => (option.long === '--target-height' ? [option, targetElevationFlag()] : option));

export const snapFlag = (): Option =>
  flag('--snap <length>', 'move each observer to the highest cell within this distance', readDistance);

export const groundFlag = (): Option =>
  flag(
    '--ground <dtm>',
    'bare ground on the same cells, which the observer and targets stand on while the main grid blocks',
  );

export const modelFlag = (): Option =>
  flag(
    '--model <model>',
    'gridline (default): ground runs straight between centres; cell: whole cells block',
    readChoice(['gridline', 'cell']),
  );

export const memoryFlag = (): Option =>
  flag(
    '--memory <size>',
    "a ceiling on the whole process's memory, such as 256MB (default: half the machine's)",
    parseSize,
  );
