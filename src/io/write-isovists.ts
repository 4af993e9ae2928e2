// Writes isovists: their regions, or a table of their measures.
import { SIGNAL_OPTIONS, WARNING_OPTIONS } from '../core/options/common.js';
import { checkOptions, type OptionDeclarations, type Options } from '../core/options/declarations.js';
import { optionTypes as types } from '../core/options/types.js';
import { runAsync } from '../core/steps.js';
import type { CrsInput } from '../crs/crs.js';
import type { Isovist } from '../polygon/isovist.js';
import type { IsovistUnion } from '../polygon/union.js';
import type { ByteWriter } from './byte-writer.js';
import type { PointList } from './lists/read.js';
import { type TableRow, writeTable } from './write-table.js';

const WRITE_ISOVISTS_OPTIONS = {
  format: { type: types.choice('format', { geojson: '', wkt: '', csv: '' }), required: true, help: 'the kind of file' },
  crs: { type: types.object<CrsInput>(), help: "the scene's CRS, from which GeoJSON is converted to lon/lat" },
  union: { type: types.object<IsovistUnion>(), help: 'the result of `isovistUnion`, to write after several regions' },
  list: { type: types.object<PointList>(), help: "the observers' list, whose other columns follow the measures" },
  ...SIGNAL_OPTIONS,
  ...WARNING_OPTIONS,
} satisfies OptionDeclarations;

export interface WriteIsovistsOptions extends Options<typeof WRITE_ISOVISTS_OPTIONS> {}

const COLUMNS = ['name', 'x', 'y', 'area', 'perimeter', 'longest_sight_line', 'occluding_length'];
const PROPERTIES = ['kind', 'name', 'x', 'y', 'area', 'perimeter', 'longestSightLine', 'occludingLength'];

/**
 * Writes a feature, a line of WKT or a row of measures for each isovist. `row` is an observer's index in the `list`.
 * @example
 * const seen = await isovist(await readScene('examples/gallery.geojson'), { observer: [4, 3] });
 * const chunks = [];
 * await writeIsovists({ write: (chunk) => chunks.push(chunk) }, [{ ...seen, name: 'Door' }], { format: 'csv' });
 */
export async function writeIsovists(
  writer: ByteWriter,
  isovists: readonly (Isovist & { name?: string; row?: number })[],
  options: WriteIsovistsOptions,
): Promise<void> {
  checkOptions(options, WRITE_ISOVISTS_OPTIONS);
  const { format, union, list, ...rest } = options;
  const carried = list?.carried(format === 'csv' ? COLUMNS : PROPERTIES);
  const rows = isovists.map((seen, index): TableRow => {
    const { name, observer, area, perimeter, longestSightLine, occludingLength, row } = seen;
    const [[x, y], measures] = [observer, { area, perimeter, longestSightLine, occludingLength }];
    if (format === 'csv')
      return { cells: [name ?? index + 1, x, y, ...Object.values(measures), ...(carried?.cells(row) ?? [])] };
    return {
      polygons: [[seen.ring]],
      properties: { kind: 'isovist', x, y, name, ...measures, ...carried?.properties(row) },
    };
  });
  if (union && isovists.length > 1 && format !== 'csv') {
    const { polygons, ...measures } = union;
    rows.push({ polygons, properties: { kind: 'union', ...measures } });
  }
  if (format !== 'wkt')
    return writeTable({ writer, format }, rows, { ...rest, columns: [...COLUMNS, ...(carried?.headings ?? [])] });
  const { regionToWkt } = await import('./vector/write-wkt.js');
  for (const { polygons = [] } of rows)
    writer.write(`${await runAsync(regionToWkt(polygons.flat() as Float64Array[]), { signal: rest.signal })}\n`);
}
