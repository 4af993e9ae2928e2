// The few wordings that the page needs beyond the library's `format`.
import { format, type RampKey } from 'sightline/render';

export const percent = (share: number): string => `${format.number(100 * (share || 0), 3)} %`;
/** A height, which stays in metres however great it is. */
export const metres = (value: number): string => `${format.number(Number(value.toFixed(2)))} m`;
export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const describeEnds = ({ low, high, openBelow, openAbove }: RampKey): string[] => [
  `${openBelow ? '≤ ' : ''}${format.number(low, 3)}`,
  `${openAbove ? '≥ ' : ''}${format.number(high, 3)}`,
];
