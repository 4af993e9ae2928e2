// Writes meshes as text, with every digit, in the coordinates and units that they have.
import { option, SightlineError } from '../../core/errors.js';
import { isPause, type Steps } from '../../core/steps.js';
import { METRES_PER_UNIT, type ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { sameUnit } from '../../crs/compare.js';
import type { Crs } from '../../crs/crs.js';
import { esriWkt, geographicWkt } from '../../crs/wkt-write.js';
import type { ByteWriter } from '../byte-writer.js';
import { MASK_COLOURS } from '../geotiff/write.js';
import { TextWriter } from '../text/text-writer.js';
import type { Georeferencing } from './georeferencing.js';
import { LINEAR_UNITS } from './landxml.js';

export type MeshFormat = 'obj' | 'ply' | 'landxml';

export interface MeshToWrite extends Georeferencing {
  vertices: ArrayLike<number>;
  triangles: ArrayLike<number>;
  /** For a mesh that is cut along shadows: how many of its first vertices and faces are visible. */
  visible?: { vertices: number; triangles: number };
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

/** Calls `write` for each vertex or face, with 1 if it is visible, 0 if it is hidden, or nothing in a plain mesh. */
function* forEach(
  mesh: MeshToWrite,
  kind: 'vertices' | 'triangles',
  write: (index: number, seen?: number) => void,
): Steps<void> {
  const count = mesh[kind].length / 3;
  for (let index = 0; index < count; index++) {
    write(index, mesh.visible && Number(index < mesh.visible[kind]));
    if (isPause(index)) yield (Number(kind === 'triangles') + index / count) / 2;
  }
}

function* writeObj(out: TextWriter, mesh: MeshToWrite): Steps<void> {
  for (const comment of comments(mesh)) out.write(`# ${comment}\n`);
  const tints = MASK_COLOURS.map((colour) => colour.map((byte) => ` ${(byte / 255).toFixed(3)}`).join(''));
  yield* forEach(mesh, 'vertices', (i, seen = -1) => out.write(`v ${triple(mesh.vertices, i)}${tints[seen] ?? ''}\n`));
  yield* forEach(mesh, 'triangles', (i, seen) => {
    if (mesh.visible && (i === 0 || i === mesh.visible.triangles)) out.write(`g ${seen ? 'visible' : 'hidden'}\n`);
    out.write(`f ${triple(mesh.triangles, i, 1)}\n`);
  });
}

function* writePly(out: TextWriter, mesh: MeshToWrite): Steps<void> {
  const extras = mesh.visible ? ['red', 'green', 'blue', 'visible'].map((name) => `property uchar ${name}`) : [];
  const axes = ['x', 'y', 'z'].map((axis) => `property double ${axis}`);
  const header = [
    ...['ply', 'format ascii 1.0', ...comments(mesh).map((comment) => `comment ${comment}`)],
    ...[`element vertex ${mesh.vertices.length / 3}`, ...axes, ...extras],
    ...[`element face ${mesh.triangles.length / 3}`, 'property list uchar int vertex_indices', ...extras, 'end_header'],
  ];
  out.write(`${header.join('\n')}\n`);
  const ending = (seen?: number): string => (seen === undefined ? '\n' : ` ${MASK_COLOURS[seen].join(' ')} ${seen}\n`);
  yield* forEach(mesh, 'vertices', (i, seen) => out.write(triple(mesh.vertices, i) + ending(seen)));
  yield* forEach(mesh, 'triangles', (i, seen) => out.write(`3 ${triple(mesh.triangles, i)}${ending(seen)}`));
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
  yield* forEach(mesh, 'vertices', (i) =>
    out.write(`<P id="${i + 1}">${vertices[3 * i + 1]} ${vertices[3 * i]} ${vertices[3 * i + 2] * zScale}</P>\n`),
  );
  out.write('</Pnts>\n<Faces>\n');
  yield* forEach(mesh, 'triangles', (i) => out.write(`<F>${triple(mesh.triangles, i, 1)}</F>\n`));
  out.write('</Faces>\n</Definition></Surface></Surfaces>\n</LandXML>\n');
}

export function* writeMesh(
  writer: ByteWriter,
  format: MeshFormat,
  mesh: MeshToWrite,
  warn: WarningHandler,
): Steps<void> {
  if (mesh.crs && !crsText(mesh.crs) && !localUnitOf(mesh.crs))
    warn(`The mesh is written without its CRS. Give ${option('crs')} when you read it again.`, 'DOUBTFUL_CRS');
  const out = new TextWriter(writer);
  yield* { obj: writeObj, ply: writePly, landxml: writeLandXml }[format](out, mesh);
  out.flush();
}
