// The names that people give to columns.
import { SightlineError } from '../../core/errors.js';
import { lengthUnitNamed } from '../../core/units.js';
import { excerpt } from './decode.js';

/** Each list holds groups of names, the surest group first. */
const KIN: Readonly<Record<string, readonly string[]>> = {
  x: ['x', 'easting eastings east xcoord xcoordinate coordx pointx utmx utme utmeasting rechtswert', 'e'],
  y: ['y', 'northing northings north ycoord ycoordinate coordy pointy utmy utmn utmnorthing hochwert', 'n'],
  z: ['z', 'elevation elev ele altitude alt zcoord zcoordinate coordz pointz', 'height hoehe hohe', 'h level rl'],
  lon: ['lon longitude long lng londd londeg decimallongitude xlong xlon'],
  lat: ['lat latitude latdd latdeg decimallatitude ylat'],
  name: ['name', 'label title', 'site station', 'id'],
  viewpoint: ['viewpoint viewpoints', 'vertex'],
};

const KNOWN_KEYS = new Set(Object.values(KIN).flat().join(' ').split(' '));

/** Words that name a coordinate wherever they stand in a heading, unless another word makes it something else. */
const TELLING_WORDS: Readonly<Record<string, RegExp>> = {
  x: /^eastings?$/,
  y: /^northings?$/,
  z: /^(?:elev|elevation)$/,
  lon: /^(?:lon|lng|longitude)$/,
  lat: /^(?:lat|latitude)$/,
};
/** A column that is plainly named as the rival is preferred to one that only has such a word. */
const RIVALS: Readonly<Record<string, string>> = { x: 'lon', y: 'lat', lon: 'x', lat: 'y', z: 'value' };
const NOT_A_PLACE =
  /^(?:err|error|sd|std|sigma|rms|accuracy|delta|diff|change|gain|loss|offset|angle|min|max|ref|observer|target|to|end)$/;

/** Words that say how or from what a value is measured: a datum, a grid or a notation. */
const QUALIFIER =
  /^(?:(?:nad|navd|ngvd|wgs|etrs|osgb|gda|nzgd|egm|epsg|itrf|utm|mga|lv|ch|dhhn|zone)\d*[a-z]?|\d+[ns]?|gps|gnss|bng|nztm|spcs|agl|a?msl|asl|a?od|odn|ahd|nap|n?hn|ngf|above|sea|ground|decimal|dms|coords?|coordinates?|us|survey|intl|in)$/;
const OTHER_UNITS: readonly [string, RegExp][] = [
  ['deg', /^(?:°|deg|degs|degrees?|dd)$/],
  ['rad', /^(?:rad|radians?)$/],
  ['m', /^m(?:asl|amsl|agl|a?od|ahd)$/],
];
const LONGEST_HEADING = 200;

const UNIT = /[([]([^()[\]]*)[)\]]\s*$|[_ ](m|ft|km|metres|meters|feet|deg|degrees)$/i;

/** A heading without its case, accents, punctuation or unit: `Observer Height (m)` is `observerheight`. */
export function columnKey(heading: string): string {
  const bare = heading.replace(UNIT, '') || heading;
  return bare
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A heading's words in lower case: `gpsLat_WGS84` has gps, lat and wgs84. */
export function splitWords(heading: string): string[] {
  const spaced = heading
    .slice(0, LONGEST_HEADING)
    .replace(/(?<=\b[a-z])\.(?=[a-z]\.)/gi, '') // a.m.s.l. is one word
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+|°|(?<!\p{L})['′]/gu) ?? [];
}

/** The unit of length or angle that some words name, the longest name first: `us survey feet` is not `feet`. */
function findUnit(words: string[]): string | undefined {
  for (let length = 3; length > 0; length--) {
    for (let start = 0; start + length <= words.length; start++) {
      const name = words.slice(start, start + length).join('');
      // "in" is inches only where it stands alone.
      if (name === 'in' && words.length > 1) continue;
      const unit = lengthUnitNamed(name) ?? OTHER_UNITS.find(([, pattern]) => pattern.test(name))?.[0];
      if (unit) return unit;
    }
  }
  return undefined;
}

/** Whether a cell such as `ft`, `[m]` or `degrees_north` holds a unit of length or angle. */
export const namesUnit = (cell: string): boolean => findUnit(splitWords(cell)) !== undefined;

/** The unit in a note such as `ft NAVD88`. One that is not of length or angle is given as typed, in lower case. */
export function parseUnit(note: string): string | undefined {
  const words = splitWords(note);
  const bare = note.replace(/^[([]|[)\]]$/g, '').trim();
  // A rate such as m/s, an area, and a multiple such as 1000 ft are not plain lengths.
  const unit = /\/\s*[shd\d]|[²³]|^[x×*]? ?\d/i.test(bare) ? undefined : findUnit(words);
  return unit ?? (words.every((word) => QUALIFIER.test(word)) ? undefined : bare.toLowerCase());
}

/** The unit that a heading states: `ft` for `Height (ft)`, `height_ft`, `Height in feet` or `Elevation (ft NAVD88)`. */
export function columnUnit(heading: string): string | undefined {
  const notes = [...heading.slice(0, LONGEST_HEADING).matchAll(/[([]([^()[\]]*)[)\]]/g)].map(([, note]) => note);
  const known = notes.find(namesUnit);
  if (known) return parseUnit(known);
  // Outside brackets a unit ends the heading, and "in" is never one: radius_in is an inner radius.
  const words = splitWords(heading.replace(/[([][^()[\]]*[)\]]/g, '')).slice(1);
  const isNote = (word: string): boolean => QUALIFIER.test(word) || namesUnit(word);
  const tail = words.slice(words.findLastIndex((word) => !isNote(word)) + 1).filter((word) => word !== 'in');
  return findUnit(tail) ?? parseUnit(notes.at(-1) ?? '');
}

/** `columnKey` without the words that only qualify a coordinate: `GPS Lat` is `lat`. */
function bareKey(heading: string): string {
  const words = splitWords(heading.replace(/[([][^()[\]]*[)\]]/g, ''));
  // A row of units holds such cells as degrees_east.
  if (namesUnit(words[0] ?? '')) return '';
  return columnKey(words.filter((word) => !QUALIFIER.test(word) && !namesUnit(word)).join(''));
}

export function isKnownHeading(heading: string): boolean {
  const [key, bare] = [columnKey(heading), bareKey(heading)];
  return KNOWN_KEYS.has(key) || (bare.length > 2 && KNOWN_KEYS.has(bare));
}

/** The one column that names a coordinate among other words, such as `Northing_NAD83` or `Mast latitude`, or -1. */
function findQualified(header: readonly string[], coordinate: string): number {
  const rivals = (KIN[RIVALS[coordinate]] ?? [RIVALS[coordinate]]).join(' ').split(' ');
  if (header.some((text) => rivals.includes(columnKey(text)))) return -1;
  const names = KIN[coordinate].join(' ').split(' ');
  const hasWord = (words: string[]): boolean =>
    words.some((word) => TELLING_WORDS[coordinate].test(word)) && !words.some((word) => NOT_A_PLACE.test(word));
  const tests = [(text: string) => names.includes(bareKey(text)), (text: string) => hasWord(splitWords(text))];
  const found = tests.map((test) => header.filter(test)).find(({ length }) => length > 0);
  return found?.length === 1 ? header.indexOf(found[0]) : -1;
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
  return Object.hasOwn(TELLING_WORDS, wanted) ? findQualified(header, wanted) : -1;
}
