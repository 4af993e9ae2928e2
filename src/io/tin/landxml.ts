// The surfaces of a LandXML file, with its units and CRS.

import { SightlineError } from '../../core/errors.js';
import type { ZUnit } from '../../core/units.js';
import { type ByteSource, invalid } from '../bytes/byte-source.js';
import { excerpt } from '../text/decode.js';
import { parseTypedNumber } from '../text/numbers.js';
import { type ReadContext, streamText } from '../text/read-text.js';
import { readXml, type XmlElement, type XmlHandlers } from '../text/xml.js';
import { unitNamed } from '../units.js';
import { MAX_CORNERS, Surface } from './surface.js';

/** LandXML's names for `linearUnit`. */
export const LINEAR_UNITS: Readonly<Partial<Record<ZUnit, string>>> = {
  m: 'meter',
  cm: 'centimeter',
  mm: 'millimeter',
  ft: 'foot',
  'us-ft': 'USSurveyFoot',
};
const MAX_SURFACES = 10_000;
/** A Map holds no more. */
const MAX_POINTS = 2 ** 24 - 1;
/** The CgPoints that are kept in case they are referred to, and how many references may follow each other. */
const [MAX_NAMED, MAX_STEPS] = [2_000_000, 16];

function unitOf(name: string): ZUnit {
  const unit = unitNamed(name);
  if (unit) return unit;
  throw new SightlineError('UNSUPPORTED', `Its unit, ${excerpt(name)}, is not read. Export it in metres or feet.`);
}

/** x, y and z, if the text has all three. */
function coordinatesOf(text: string): number[] | undefined {
  const words = text.trim().split(/\s+/, 4);
  const [northing, easting, elevation] = words.map(parseTypedNumber);
  return words.length === 3 && Number.isFinite(northing + easting + elevation)
    ? [easting, northing, elevation]
    : undefined;
}

const refuse = ({ line }: { line: number }, cause: string): SightlineError => invalid(`Line ${line}: ${cause}`);

class LandXmlReader implements XmlHandlers {
  readonly surfaces: Surface[] = [];
  readonly stated: Pick<Surface, 'crs' | 'crsName' | 'xyUnit' | 'zUnit'> = {};
  /** The surfaces that list breaklines or boundaries. */
  readonly withLines = new Set<Surface | undefined>();
  /** The vertex of each point's id, in the surface in hand. */
  private ids = new Map<number | string, number>();
  /** The coordinates of each CgPoint, or the name of another that has them; and the vertices that refer to one. */
  private readonly named = new Map<number | string, number[] | string>();
  private readonly references: { surface: Surface; vertex: number; name: string; line: number }[] = [];

  open({ name, attributes, parent }: XmlElement): void {
    if (parent?.name === 'units' && attributes.linearUnit && !parent.parent?.parent) {
      // The schema's default for elevationUnit is the metre, but programs that work in feet leave it out and mean feet.
      const { linearUnit, elevationUnit = linearUnit } = attributes;
      const [xyUnit, zUnit] = [unitOf(linearUnit), unitOf(elevationUnit)];
      // An elevation can be said to be in feet, but not in which.
      Object.assign(this.stated, { xyUnit, zUnit: zUnit === 'ft' && xyUnit === 'us-ft' ? xyUnit : zUnit });
    } else if (name === 'coordinatesystem') {
      const code = /[1-9]\d*/.exec(attributes.epsgCode ?? '');
      this.stated.crs = code ? `EPSG:${code[0]}` : attributes.ogcWktCode?.trim() || undefined;
      this.stated.crsName = attributes.horizontalCoordinateSystemName || attributes.name || attributes.desc;
    } else if (name === 'breakline' || name === 'boundary') {
      this.withLines.add(this.surfaces.at(-1));
    } else if (name === 'surface' && parent?.name === 'surfaces') {
      const surface = Object.assign(new Surface(), { name: attributes.name ?? '' });
      if (this.surfaces.push(surface) > MAX_SURFACES) {
        throw new SightlineError('LIMIT_EXCEEDED', 'It has over 10,000 surfaces. Export the one that you need.');
      }
      this.ids = new Map();
    }
  }

  close(element: XmlElement): void {
    if (element.name === 'cgpoint') this.addNamed(element);
    const surface = this.surfaces.at(-1);
    if (!surface || element.parent?.parent?.name !== 'definition') return;
    if (element.name === 'p') this.addPoint(surface, element);
    else if (element.name === 'f') this.addFace(surface, element);
  }

  /** A point may come after those that refer to it, so they wait until the file has been read. */
  followReferences(): void {
    for (const { surface, vertex, name, line } of this.references) {
      let found: number[] | string | undefined = name;
      for (let step = 0; typeof found === 'string' && step < MAX_STEPS; step++) found = this.named.get(keyOf(found));
      if (!Array.isArray(found)) throw refuse({ line }, `No CgPoint named ${excerpt(name)} has three coordinates.`);
      surface.xyz.data.set(found, 3 * vertex);
    }
  }

  private addNamed({ attributes: { name, pntRef }, text }: XmlElement): void {
    const found = coordinatesOf(text) ?? pntRef;
    if (name && found && this.named.size < MAX_NAMED) this.named.set(keyOf(name), found);
  }

  private addPoint(surface: Surface, point: XmlElement): void {
    const { attributes, line } = point;
    const text = point.text.trim();
    const name = text === '' ? attributes.pntRef : undefined;
    const xyz = name ? [0, 0, 0] : coordinatesOf(text);
    if (!xyz) throw refuse(point, `The point ${excerpt(text)} is not a northing, an easting and an elevation.`);
    if (name && this.references.push({ surface, vertex: surface.vertexCount, name, line }) > MAX_NAMED) {
      throw new SightlineError('LIMIT_EXCEEDED', 'Over 2 million points refer to others. Export their coordinates.');
    }
    const id = keyOf(attributes.id ?? String(surface.vertexCount + 1));
    if (this.ids.has(id)) throw refuse(point, `Two points have the id ${excerpt(String(id))}.`);
    if (this.ids.size === MAX_POINTS)
      throw new SightlineError('LIMIT_EXCEEDED', 'A surface has over 16 million points. Thin it.');
    this.ids.set(id, surface.vertexCount);
    surface.addVertex(xyz[0], xyz[1], xyz[2]);
  }

  private addFace(surface: Surface, face: XmlElement): void {
    if (/^(1|true)$/i.test(face.attributes.i?.trim() ?? '')) {
      surface.faceCount++;
      surface.invisibleFaces++;
      return;
    }
    const text = face.text.trim();
    const corners = text.split(/\s+/, MAX_CORNERS + 1).map((word) => this.ids.get(keyOf(word)) ?? -1);
    if (corners.includes(-1)) throw refuse(face, `The face ${excerpt(text)} names a point that is not there.`);
    surface.addFace(corners);
  }
}

function keyOf(id: string): number | string {
  return Number.isSafeInteger(Number(id)) ? Number(id) : id.trim();
}

/** Every surface that has points. */
export async function readLandXml(source: ByteSource, context: ReadContext): Promise<Surface[]> {
  const reader = new LandXmlReader();
  await readXml(streamText(source, context), reader);
  reader.followReferences();
  const surfaces = reader.surfaces.filter(({ vertexCount }) => vertexCount > 0);
  if (surfaces.length === 0) throw invalid('It holds no surface with points.', 'Export it with its points and faces.');
  // Faces already follow a surface's breaklines and boundaries.
  const bare = surfaces.find((surface) => surface.faceCount === 0 && reader.withLines.has(surface));
  if (bare)
    context.warn(
      `${excerpt(bare.name ?? '')} has no faces, and its breaklines and boundaries are not used. Export its faces too.`,
      'UNUSED_INPUT',
    );
  return surfaces.map((surface) => Object.assign(surface, reader.stated));
}
