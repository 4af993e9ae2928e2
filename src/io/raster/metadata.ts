// What GDAL's metadata says of a raster, in a TIFF's tag or an .aux.xml file.

import { option } from '../../core/errors.js';
import type { ZUnit } from '../../core/units.js';
import type { WarningHandler } from '../../core/warnings.js';
import { damaged } from '../bytes/byte-source.js';
import { unitNamed } from '../units.js';
import type { RasterMetadata } from './raster.js';

const ENTITIES: Readonly<Record<string, string>> = { quot: '"', apos: "'", lt: '<', gt: '>', amp: '&' };

export function readUnit(text: string | undefined, warn: WarningHandler): ZUnit | undefined {
  const key = text?.toLowerCase().replace(/[^a-z]/g, '');
  if (!key || /^(unknown|unspecified|none)$/.test(key)) return undefined;
  const unit = unitNamed(key);
  if (!unit)
    warn(
      `The heights' unit, "${key.slice(0, 40)}", is not known and is ignored. Name it with ${option('zUnit')}.`,
      'DOUBTFUL_CRS',
    );
  return unit;
}

/** A number as C prints it. */
export function readMetadataNumber(what: string, text: string | undefined): number | undefined {
  const word = text?.trim().toLowerCase();
  if (!word) return undefined;
  if (/nan|#ind/.test(word)) return Number.NaN;
  if (word.includes('inf')) return word[0] === '-' ? -Infinity : Infinity;
  const value = Number(word.replace(',', '.'));
  if (Number.isNaN(value)) throw damaged(`its ${what} is not a number`);
  return value;
}

/** The content of the first element of this name with these attributes. GDAL nests none in its own kind. */
export function element(xml: string, name: string, ...attributes: string[]): string | undefined {
  for (const { 0: tag, index } of xml.matchAll(new RegExp(`<${name}(?:\\s[^<>]*)?>`, 'g'))) {
    const plain = tag
      .replaceAll("'", '"')
      .replace(/\s*=\s*/g, '=')
      .toLowerCase();
    if (tag.endsWith('/>') || !attributes.every((attribute) => plain.includes(attribute))) continue;
    const end = xml.indexOf(`</${name}>`, index);
    return end < 0 ? undefined : xml.slice(index + tag.length, end);
  }
  return undefined;
}

/** An element's content as plain text. */
export function unescapeXml(content: string): string {
  return content.replace(/<!\[CDATA\[(.*?)\]\]>|&#(x[\da-f]{1,4}|\d{1,4});|&(\w+);/gis, (whole, raw, code, name) =>
    code ? String.fromCharCode(Number(`0${code}`)) : (raw ?? ENTITIES[name] ?? whole),
  );
}

/** Reads TIFF's GDAL_METADATA tag. `band` counts from 0. */
export function readGdalMetadata(xml: string, band: number, warn: WarningHandler): RasterMetadata {
  const item = (attribute: string): string | undefined => element(xml, 'Item', attribute, `sample="${band}"`);
  const nodata = element(xml, 'Item', 'name="nodata_values"')?.trim().split(/\s+/);
  return {
    scale: readMetadataNumber('scale', item('role="scale"')),
    offset: readMetadataNumber('offset', item('role="offset"')),
    // A grid that came from NetCDF may have its unit only as a plain item.
    zUnit: readUnit(item('role="unittype"') ?? item('name="units"'), warn),
    // With several values, a cell is nodata only where every band has its own.
    nodata: nodata?.length === 1 ? readMetadataNumber('nodata value', nodata[0]) : undefined,
  };
}

/** Reads one `PAMRasterBand` of an .aux.xml file. */
export function readBandMetadata(xml: string, warn: WarningHandler): RasterMetadata {
  return {
    nodata: readMetadataNumber('nodata value', element(xml, 'NoDataValue')),
    scale: readMetadataNumber('scale', element(xml, 'Scale')),
    offset: readMetadataNumber('offset', element(xml, 'Offset')),
    zUnit: readUnit(element(xml, 'UnitType') ?? element(xml, 'MDI', 'key="units"'), warn),
  };
}
