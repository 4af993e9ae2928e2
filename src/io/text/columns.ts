// The names that people give to columns.
import { SightlineError } from '../../core/errors.js';
import { excerpt } from './decode.js';

/** Each list holds groups of names, the surest group first. */
const KIN: Readonly<Record<string, readonly string[]>> = {
  x: ['x', 'easting eastings east xcoord xcoordinate coordx pointx utmx utme utmeasting rechtswert', 'e'],
  y: ['y', 'northing northings north ycoord ycoordinate coordy pointy utmy utmn utmnorthing hochwert', 'n'],
  z: ['z', 'elevation elev ele altitude alt zcoord zcoordinate coordz pointz', 'height hoehe hohe', 'h level rl'],
  lon: ['lon longitude long lng londd londeg decimallongitude'],
  lat: ['lat latitude latdd latdeg decimallatitude'],
  name: ['name', 'label title', 'site station', 'id'],
  viewpoint: ['viewpoint viewpoints', 'vertex'],
};

const UNIT = /[([]([^()[\]]*)[)\]]\s*$|[_ ](m|ft|km|metres|meters|feet|deg|degrees)$/i;

/** A heading without its case, accents, punctuation or unit: `Observer Height (m)` is `observerheight`. */
export function columnKey(heading: string): string {
  const bare = heading.replace(UNIT, '') || heading;
  return bare
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The unit that a heading states, in lower case: `ft` for `Height (ft)` or `height_ft`. */
export function columnUnit(heading: string): string | undefined {
  const match = UNIT.exec(heading);
  return (match?.[1] ?? match?.[2])?.trim().toLowerCase();
}

export function isKnownHeading(heading: string): boolean {
  const key = columnKey(heading);
  return Object.values(KIN).some((groups) => groups.some((group) => group.split(' ').includes(key)));
}

/** The column of that name, or -1. The names in `KIN` also find their kin. */
export function findColumn(header: readonly string[], name: string): number {
  const keys = header.map(columnKey);
  const wanted = columnKey(name);
  for (const group of Object.hasOwn(KIN, wanted) ? KIN[wanted] : [wanted]) {
    const names = group.split(' ');
    const found = keys.flatMap((key, column) => (names.includes(key) ? [column] : []));
    if (found.length === 1) return found[0];
    if (found.length === 0) continue;
    const exact = found.filter((column) => header[column] === name);
    if (exact.length === 1) return exact[0];
    const both = `${excerpt(header[found[0]])} and ${excerpt(header[found[1]])}`;
    throw new SightlineError('INVALID_INPUT', `The columns ${both} could both be ${name}. Rename or remove one.`);
  }
  return -1;
}
