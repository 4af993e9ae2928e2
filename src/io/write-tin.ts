// Writes TINs, and the viewsheds on them.
import { polygonsArea } from '../core/geometry/union.js';
import { SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { runAsync, sortInSteps } from '../core/steps.js';
import { warnAloud } from '../core/warnings.js';
import { crsOf } from '../crs/resolve.js';
import {
  dissolveTinViewsheds,
  ringInPlan,
  squareUnitAt,
  type TinViewshedUnion,
  tinViewshedUnion,
} from '../tin/dissolve.js';
import type { TinLines, TinViewshed } from '../tin/options.js';
import { checkTin, type Tin } from '../tin/tin.js';
import type { ByteWriter } from './byte-writer.js';
import type { PointList } from './lists/read.js';
import type { MeshFormat, MeshToWrite } from './tin/write.js';
import { type TableRow, writeTable } from './write-table.js';

const WRITE_TIN_OPTIONS = {
  format: { type: types.choice('format', { obj: '', ply: '', landxml: '' }), required: true, help: 'the kind of file' },
  name: { type: types.text('name'), default: 'Surface', help: 'what LandXML calls the surface' },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

const WRITE_VIEWS_OPTIONS = {
  format: {
    type: types.choice('format', { geojson: 'polygons', horizon: 'GeoJSON lines', ply: '', obj: '' }),
    required: true,
    help: 'the kind of file; a mesh is cut along the edges of the shadows, and coloured',
  },
  dissolve: { type: types.switch(), help: "join each observer's polygons in the GeoJSON" },
  union: { type: types.object<TinViewshedUnion>(), help: 'the result of `tinViewshedUnion`, if it is known already' },
  list: { type: types.object<PointList>(), help: "the observers' list, whose other columns become properties" },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface WriteTinOptions extends Options<typeof WRITE_TIN_OPTIONS> {}
export interface WriteTinViewshedsOptions extends Options<typeof WRITE_VIEWS_OPTIONS> {}

/** `row` is the observer's index in the `list`, if it came from there. */
type View = TinViewshed & { name?: string; row?: number };

const PROPERTIES = ['kind', 'observer', 'name', 'triangle', 'area'];

const pathAt = ({ offsets, vertices }: TinLines, i: number): Float64Array =>
  vertices.subarray(3 * offsets[i], 3 * offsets[i + 1]);

async function saveMesh(
  writer: ByteWriter,
  format: MeshFormat,
  mesh: Omit<MeshToWrite, 'crs'> & Pick<Tin, 'crs'>,
  options: Omit<WriteTinOptions, 'format'>,
): Promise<void> {
  const { writeMesh } = await import('./tin/write.js');
  await runAsync(writeMesh(writer, format, { ...mesh, crs: await crsOf(mesh) }, warnAloud(options.onWarning)), options);
}

/**
 * Writes a TIN as text, with every digit, in its own coordinates and units.
 * @example
 * const tin = createTin([0, 0, 0, 10, 0, 0, 0, 10, 5]);
 * const chunks = [];
 * await writeTin({ write: (chunk) => chunks.push(chunk) }, tin, { format: 'obj' });
 */
export async function writeTin(writer: ByteWriter, tin: Tin, options: WriteTinOptions): Promise<void> {
  checkTin(tin);
  checkOptions(options, WRITE_TIN_OPTIONS);
  await saveMesh(writer, options.format, { ...tin, name: options.name }, options);
}

/** The features of each view in turn, and then the union of several. */
async function* toFeatures(
  tin: Tin,
  views: readonly View[],
  options: WriteTinViewshedsOptions,
): AsyncGenerator<TableRow> {
  const { format, dissolve, union, signal } = options;
  const carried = options.list?.carried(PROPERTIES);
  for (const [index, view] of views.entries()) {
    const { polygons, horizon, name, visibleArea } = view;
    const [whose, others] = [{ observer: index + 1, name }, carried?.properties(view.row)];
    if (format === 'horizon') {
      const properties = { kind: 'horizon', ...whose, ...others };
      for (let i = 0; i + 1 < horizon.offsets.length; i++)
        yield { line: pathAt(horizon, i), dimensions: 3, properties };
    } else if (dissolve) {
      const region = (views.length === 1 && union?.polygons) || (await dissolveTinViewsheds([view], { signal }));
      yield { polygons: region, properties: { kind: 'region', ...whose, area: visibleArea, ...others } };
    } else {
      const { triangles } = polygons;
      const squareUnit = await squareUnitAt(tin, view);
      for (const i of await runAsync(
        sortInSteps([...triangles.keys()], (a, b) => triangles[a] - triangles[b]),
        { signal },
      )) {
        const area = polygonsArea([[ringInPlan(polygons, i)]]) * squareUnit;
        const properties = { kind: 'part', ...whose, triangle: triangles[i], area, ...others };
        yield { polygons: [[pathAt(polygons, i)]], dimensions: 3, properties };
      }
    }
  }
  if (views.length < 2 || format === 'horizon') return;
  const { polygons, area } = union ?? (await tinViewshedUnion(tin, views, { signal }));
  yield { polygons, properties: { kind: 'union', area } };
}

/**
 * Writes what the views of one TIN see, or their horizons.
 * @example
 * const tin = createTin([0, 0, 0, 10, 0, 0, 10, 10, 0, 0, 10, 0, 5, 5, 8]);
 * const views = [await tinViewshed(tin, { observer: [0, 0] })];
 * const chunks = [];
 * await writeTinViewsheds({ write: (chunk) => chunks.push(chunk) }, tin, views, { format: 'geojson' });
 */
export async function writeTinViewsheds(
  writer: ByteWriter,
  tin: Tin,
  views: readonly View[],
  options: WriteTinViewshedsOptions,
): Promise<void> {
  checkTin(tin);
  checkOptions(options, WRITE_VIEWS_OPTIONS);
  const { format, signal, onProgress, onWarning } = options;
  if (format === 'geojson' || format === 'horizon') {
    const count = ({ polygons, horizon }: View): number =>
      format === 'horizon' ? horizon.offsets.length : options.dissolve ? 1 : polygons.triangles.length;
    const rowCount = views.reduce((sum, view) => sum + count(view), 1);
    return writeTable({ writer, format: 'geojson' }, toFeatures(tin, views, options), {
      crs: tin.crs,
      rowCount,
      signal,
      onProgress,
      onWarning,
    });
  }
  const { splitByVisibility } = await import('../tin/split.js');
  const mesh = await splitByVisibility(tin, views, { signal, onProgress: (done) => onProgress?.(done / 2) });
  await saveMesh(
    writer,
    format,
    { ...tin, ...mesh },
    { ...options, onProgress: (done) => onProgress?.((1 + done) / 2) },
  );
}
