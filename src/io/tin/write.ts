// Writes meshes as text, with every digit, in the coordinates and units that they have.
import { SightlineError } from '../../core/errors.js';
import { isPause, type Steps } from '../../core/steps.js';
import { METRES_PER_UNIT, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import type { Crs } from '../../crs/crs.js';
import { sameUnit } from '../../crs/resolve.js';
import { esriWkt, geographicWkt } from '../../crs/wkt-write.js';
import type { ByteWriter } from '../byte-writer.js';
import { TextWriter } from '../text/text-writer.js';
import type { Georeferencing } from './georeferencing.js';
import { LINEAR_UNITS } from './landxml.js';

type MeshFormat = 'obj' | 'ply' | 'landxml';

/** A run of vertices, and of the faces that use them, in one colour. */
export interface MeshGroup {
  name: 'visible' | 'hidden';
  /** Red, green and blue bytes. */
  colour: readonly number[];
  vertexEnd: number;
  faceEnd: number;
}

interface MeshToWrite extends Georeferencing {
  vertices: ArrayLike<number>;
  triangles: ArrayLike<number>;
  groups?: readonly MeshGroup[];
  /** What LandXML calls the surface. */
  name?: string;
}

/** Three numbers, each after adding `base`. */
function triple(list: ArrayLike<number>, index: number, base = 0): string {
  return `${list[3 * index] + base} ${list[3 * index + 1] + base} ${list[3 * index + 2] + base}`;
}

/** A code alone would lose a stated datum shift. */
const codeOf = (crs: Crs | undefined): number | undefined =>
  crs?.datum?.toWgs84?.some(Boolean) && (crs.geographic || crs.projection) ? undefined : crs?.epsg;

function crsText(crs: Crs | undefined): string | undefined {
  if (codeOf(crs)) return `EPSG:${codeOf(crs)}`;
  if (crs?.geographic) return geographicWkt(crs, crs.unit);
  return crs?.projection && esriWkt(crs, crs.projection).replace(/[^ -~]/g, '_');
}

/** The unit of a CRS that stands only for the unit of a table's x and y. */
const localUnitOf = (crs: Crs | undefined): string | undefined => /^Local grid in (\S+)$/.exec(crs?.name ?? '')?.[1];

/** What `Surface.readComment` takes. */
function comments({ crs, xyUnit, zUnit }: Georeferencing): string[] {
  const stated = Object.entries({
    crs: crsText(crs),
    'xy unit': xyUnit ?? localUnitOf(crs),
    'z unit': zUnit ?? 'm',
  });
  return ['Written by Sightline', ...stated.flatMap(([key, value]) => (value ? [`${key}: ${value}`] : []))];
}

/** Calls `write` for each vertex or face, with its group. */
function* forEach(
  mesh: MeshToWrite,
  kind: 'vertexEnd' | 'faceEnd',
  write: (index: number, group?: MeshGroup) => void,
): Steps<void> {
  const count = (kind === 'vertexEnd' ? mesh.vertices : mesh.triangles).length / 3;
  for (let index = 0; index < count; index++) {
    write(
      index,
      mesh.groups?.find((group) => index < group[kind]),
    );
    if (isPause(index)) yield (Number(kind === 'faceEnd') + index / count) / 2;
  }
}

function* writeObj(out: TextWriter, mesh: MeshToWrite): Steps<void> {
  for (const comment of comments(mesh)) out.write(`# ${comment}\n`);
  const tints = new Map(
    mesh.groups?.map((group) => [group, group.colour.map((byte) => ` ${(byte / 255).toFixed(3)}`).join('')]),
  );
  yield* forEach(mesh, 'vertexEnd', (i, group) =>
    out.write(`v ${triple(mesh.vertices, i)}${group ? tints.get(group) : ''}\n`),
  );
  let current: MeshGroup | undefined;
  yield* forEach(mesh, 'faceEnd', (i, group) => {
    if (group !== current) out.write(`g ${group?.name}\n`);
    current = group;
    out.write(`f ${triple(mesh.triangles, i, 1)}\n`);
  });
}

function* writePly(out: TextWriter, mesh: MeshToWrite): Steps<void> {
  const extras = mesh.groups ? ['red', 'green', 'blue', 'visible'].map((name) => `property uchar ${name}`) : [];
  const header = [
    ...['ply', 'format ascii 1.0', ...comments(mesh).map((comment) => `comment ${comment}`)],
    ...[
      `element vertex ${mesh.vertices.length / 3}`,
      ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
      ...extras,
    ],
    ...[`element face ${mesh.triangles.length / 3}`, 'property list uchar int vertex_indices', ...extras, 'end_header'],
  ];
  out.write(`${header.join('\n')}\n`);
  const ending = (group?: MeshGroup): string =>
    group ? ` ${group.colour.join(' ')} ${Number(group.name === 'visible')}\n` : '\n';
  yield* forEach(mesh, 'vertexEnd', (i, group) => out.write(triple(mesh.vertices, i) + ending(group)));
  yield* forEach(mesh, 'faceEnd', (i, group) => out.write(`3 ${triple(mesh.triangles, i)}${ending(group)}`));
}

function attribute(name: string, value: string): string {
  const text = value
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return ` ${name}="${text}"`;
}

function linearUnitOf({ crs, xyUnit = 'm' }: Georeferencing): ZUnit {
  const metres = crs?.unit ?? METRES_PER_UNIT[xyUnit];
  const unit = (Object.keys(LINEAR_UNITS) as ZUnit[]).find((name) => sameUnit(METRES_PER_UNIT[name], metres));
  if (unit && !crs?.geographic) return unit;
  throw new SightlineError(
    'UNSUPPORTED',
    'LandXML needs x and y in metres or feet. Write .obj or .ply, or project the input first, as with gdalwarp -t_srs.',
  );
}

function* writeLandXml(out: TextWriter, mesh: MeshToWrite): Steps<void> {
  const { vertices, crs, name = 'Surface' } = mesh;
  const unit = linearUnitOf(mesh);
  // The schema has no centimetres or millimetres for elevations.
  const isImperial = unit.endsWith('ft');
  const zScale = METRES_PER_UNIT[mesh.zUnit ?? 'm'] / (isImperial ? METRES_PER_UNIT[unit] : 1);
  const units = isImperial
    ? 'Imperial areaUnit="squareFoot" volumeUnit="cubicYard" temperatureUnit="fahrenheit" pressureUnit="inHG" elevationUnit="feet"'
    : 'Metric areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="milliBars" elevationUnit="meter"';
  const [date, time] = new Date().toISOString().split(/[T.]/);
  const wkt = crsText(crs);
  const system = codeOf(crs) ? attribute('epsgCode', String(codeOf(crs))) : wkt && attribute('ogcWktCode', wkt);
  out.write('<?xml version="1.0" encoding="UTF-8"?>\n');
  out.write(
    `<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="${date}" time="${time}">\n`,
  );
  out.write(`<Units><${units} linearUnit="${LINEAR_UNITS[unit]}"/></Units>\n`);
  if (system) out.write(`<CoordinateSystem${system}/>\n`);
  out.write(`<Surfaces><Surface${attribute('name', name)}><Definition surfType="TIN">\n<Pnts>\n`);
  yield* forEach(mesh, 'vertexEnd', (i) =>
    out.write(`<P id="${i + 1}">${vertices[3 * i + 1]} ${vertices[3 * i]} ${vertices[3 * i + 2] * zScale}</P>\n`),
  );
  out.write('</Pnts>\n<Faces>\n');
  yield* forEach(mesh, 'faceEnd', (i) => out.write(`<F>${triple(mesh.triangles, i, 1)}</F>\n`));
  out.write('</Faces>\n</Definition></Surface></Surfaces>\n</LandXML>\n');
}

export function* writeMesh(
  writer: ByteWriter,
  format: MeshFormat,
  mesh: MeshToWrite,
  warn: WarningHandler,
): Steps<void> {
  if (mesh.crs && !crsText(mesh.crs) && !localUnitOf(mesh.crs))
    warn('The mesh is written without its CRS. Give --crs when you read it again.');
  const out = new TextWriter(writer);
  yield* { obj: writeObj, ply: writePly, landxml: writeLandXml }[format](out, mesh);
  out.flush();
}
