// What every mesh and point format is read into.

import earcut from 'earcut';
import { orient } from '../../core/geometry/predicates.js';
import { NumberList } from '../../tin/number-list.js';
import { checkSize, cornersOf } from '../../tin/tin.js';
import { invalid } from '../bytes/byte-source.js';
import type { LengthUnit } from '../text/quantities.js';
import { parsePreamble } from '../text/statements.js';

/** Ear clipping takes time that may grow as the square of this. */
export const MAX_CORNERS = 10_000;

export class Surface {
  /** Its name, in a format that holds several. */
  name?: string;
  /** As the file states them. */
  crs?: string;
  xyUnit?: LengthUnit;
  zUnit?: LengthUnit;
  /** A CRS that the file names, with no code or definition. */
  crsName?: string;
  /** A table's columns, used and unused. */
  columns?: string;
  readonly xyz = new NumberList();
  /** For each face, its number in the file from 1, how many corners it has, and then their vertices from 0. */
  private readonly faces = new NumberList();
  /** The faces in the file, and those of them that it marks as no part of the surface. */
  faceCount = 0;
  invisibleFaces = 0;

  get vertexCount(): number {
    return this.xyz.length / 3;
  }

  addVertex(x: number, y: number, z: number): void {
    checkSize(this.vertexCount + 1, this.faceCount);
    if (!Number.isFinite(x + y + z)) throw invalid(`Vertex ${this.vertexCount + 1} is not three numbers.`);
    this.xyz.push3(x, y, z);
  }

  addFace(corners: readonly number[]): void {
    checkSize(this.vertexCount, ++this.faceCount);
    if (corners.length < 3 || corners.length > MAX_CORNERS) {
      throw invalid(`Face ${this.faceCount} has ${corners.length} corners, not 3 to 10,000.`);
    }
    this.faces.push(this.faceCount);
    this.faces.push(corners.length);
    for (const corner of corners) this.faces.push(corner);
  }

  /** Takes what a comment says: `crs: EPSG:32611`, as PDAL and MDAL write it, or `xy unit: ft` or `units = m`. */
  readComment(comment: string): void {
    const { xyUnit = this.xyUnit, zUnit = this.zUnit } = /unit/i.test(comment) ? parsePreamble(comment) : {};
    const crs = /^\s*crs:(.*)$/i.exec(comment)?.[1].trim();
    Object.assign(this, crs ? { crs } : { xyUnit, zUnit });
  }

  /** The faces as triangles, with the number in the file of each one's face. Those that touch nodata are left out. */
  triangulate(nodata?: number): { triangles: Float64Array; faceNumbers: Float64Array } {
    const [triangles, numbers] = [new NumberList(), new NumberList()];
    const { data, length } = this.faces;
    const xyz = this.xyz.view();
    for (let at = 0; at < length; at += 2 + data[at + 1]) {
      const corners = data.subarray(at + 2, at + 2 + data[at + 1]);
      if (corners.some((corner) => xyz[3 * corner] === undefined || !Number.isInteger(corner))) {
        throw invalid(`Face ${data[at]} names a vertex that is not among the file's ${this.vertexCount}.`);
      }
      if (nodata !== undefined && corners.some((corner) => xyz[3 * corner + 2] === nodata)) continue;
      const cut = corners.length === 3 ? corners : cutPolygon(xyz, corners);
      for (let i = 0; i < cut.length; i += 3) {
        triangles.push3(cut[i], cut[i + 1], cut[i + 2]);
        numbers.push(data[at]);
      }
    }
    return { triangles: triangles.view(), faceNumbers: numbers.view() };
  }
}

/** A fan from the first corner where that serves, as most programs would draw the face. */
function cutPolygon(vertices: Float64Array, corners: Float64Array): ArrayLike<number> {
  const fan = Uint32Array.from(
    { length: 3 * corners.length - 6 },
    (_, i) => corners[i % 3 && Math.floor(i / 3) + (i % 3)],
  );
  const turns = Array.from({ length: corners.length - 2 }, (_, i) => {
    const [ax, ay, bx, by, cx, cy] = cornersOf({ vertices, triangles: fan }, i);
    return orient(ax, ay, bx, by, cx, cy);
  });
  if (turns.every((turn) => turn > 0) || turns.every((turn) => turn < 0)) return fan;
  const ears = earcut([...corners].flatMap((corner) => [vertices[3 * corner], vertices[3 * corner + 1]]));
  // A vertical face has no ears in plan. Its fan is kept, so that `linkFaces` refuses it as vertical.
  return ears.length > 0 ? ears.map((ear) => corners[ear]) : fan;
}
