// Describes a mesh, or scattered points.

import { SightlineError } from '../../core/errors.js';
import { boxAround } from '../../core/geometry/union.js';
import { counted, formatCount, formatNumber, METRES_PER_UNIT } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { type ReadTinOptions, readSurfaces, tinOfSurface } from '../read-tin.js';
import { warnAbout } from '../text/read-text.js';
import { resolveGeoreferencing } from '../tin/georeferencing.js';
import type { Surface } from '../tin/surface.js';
import { type Describer, describePlace, type InfoRow } from './description.js';

/** Why the surface makes no TIN as it stands, if it does not. */
async function findFault(surface: Surface, options: ReadTinOptions, warn: WarningHandler): Promise<string | null> {
  try {
    await tinOfSurface(surface, options, warn);
    return null;
  } catch (error) {
    if (error instanceof SightlineError) return error.message;
    throw error;
  }
}

function describeSize({ vertexCount, faceCount, invisibleFaces }: Surface): string {
  if (faceCount === 0) return counted(vertexCount, 'point');
  const invisible = invisibleFaces > 0 ? `, of which ${formatCount(invisibleFaces)} are invisible` : '';
  return `${formatCount(vertexCount)} vertices, ${counted(faceCount, 'face')}${invisible}`;
}

export const describeSurfaces: Describer = async (input, { column, ...options }) => {
  const file = await readSurfaces(input, options);
  if (!file?.surfaces[0].vertexCount)
    throw new SightlineError('UNSUPPORTED', `${file?.name ?? 'The input'} holds no mesh or points.`);
  const { name, format, surfaces } = file;
  const warn = warnAbout(name, options.onWarning);
  const { crs, xyUnit, zUnit = 'm' } = await resolveGeoreferencing(surfaces[0], options, warn);
  const faults: (string | null)[] = [];
  for (const surface of surfaces) faults.push(await findFault(surface, options, warn));

  const lists = surfaces.map(({ xyz }) => xyz.view());
  const place = await describePlace(
    crs,
    boxAround(lists.map((xyz) => xyz.filter((_, at) => at % 3 < 2))),
    options.onWarning,
  );
  const heights = lists.flatMap((xyz) => xyz.filter((z, at) => at % 3 === 2 && z !== options.nodata).sort());
  const range = [
    Math.min(...heights.map((list) => list[0])),
    Math.max(...heights.map((list) => list[list.length - 1])),
  ];
  const kind = surfaces.some(({ faceCount }) => faceCount > 0) ? 'tin' : 'points';
  // Without a CRS, the file's own word for its unit holds.
  const placeRows = place.rows.map(([label, text]): InfoRow => {
    if (!xyUnit || !text) return [label, text];
    return [label, label === 'CRS' ? 'none' : text.replace(/\(m\)$/, `(${xyUnit})`)];
  });
  return {
    rows: [
      ['Kind', kind === 'tin' ? 'TIN' : 'points'],
      ['Format', format],
      ...surfaces.flatMap((surface, i): InfoRow[] => [
        surface.name === undefined
          ? ['Size', describeSize(surface)]
          : ['Surface', `${JSON.stringify(surface.name)}: ${describeSize(surface)}`],
        ['Fault', faults[i] ?? undefined],
      ]),
      ...placeRows,
      ['Heights', `${range.map((z) => formatNumber(z, 7)).join(' to ')} ${zUnit}`],
    ],
    facts: {
      ...{ kind, format, ...place.facts, ...(xyUnit && { xyUnit }), zUnit },
      heightRange: range.map((z) => z * METRES_PER_UNIT[zUnit]),
      surfaces: surfaces.map(({ name, vertexCount: vertices, faceCount: faces, invisibleFaces }, i) => {
        return { name, vertices, faces, invisibleFaces, fault: faults[i] };
      }),
    },
  };
};
