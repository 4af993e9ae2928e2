// GDAL's VRT, as far as it is a mosaic: which files it lists, and where it puts them. Whatever else it can do is refused.
import type { SightlineError } from '../../core/errors.js';
import { resolveCrs } from '../../crs/resolve.js';
import { splitWindow } from '../../raster/blocks.js';
import type { GridWindow, Transform } from '../../raster/grid.js';
import { SAMPLE_ARRAYS, type SampleType } from '../../raster/samples.js';
import { type ByteSource, damaged, invalid } from '../bytes/byte-source.js';
import { convertFirst } from '../bytes/foreign.js';
import { excerpt } from '../text/decode.js';
import { readXml, type XmlElement } from '../text/xml.js';
import { readMetadataNumber, readUnit } from './metadata.js';
import { checkBand, checkSize, type ListedTile, type Raster, type RasterContext, readTextChunks } from './raster.js';

interface Node extends XmlElement {
  children: Node[];
}

const MAX_BYTES = 32 << 20;
const SOURCE_PARTS = 'SourceFilename SourceBand SourceProperties SrcRect DstRect';
/** The elements that each may hold: those that are read, and those that have no bearing on the heights. */
const ALLOWED: Readonly<Record<string, string>> = {
  vrtdataset: 'SRS GeoTransform VRTRasterBand MaskBand Metadata OverviewList',
  vrtrasterband:
    'SimpleSource ComplexSource NoDataValue Scale Offset UnitType MaskBand ' +
    'Metadata Description ColorInterp ColorTable CategoryNames GDALRasterAttributeTable Histograms Overview',
  simplesource: SOURCE_PARTS,
  complexsource: `${SOURCE_PARTS} NODATA UseMaskBand`,
};
/** How GDAL spells the elements that are refused, for messages. */
const REFUSED = (
  'AveragedSource KernelFilteredSource NoDataFromMaskSource ArraySource ScaleOffset ScaleRatio Exponent LUT ' +
  'ColorTableComponent OpenOptions HideNoDataValue GCPList Group'
).split(' ');

const findChild = (node: Node, name: string): Node | undefined => node.children.find((child) => child.name === name);
const readChild = (node: Node, name: string): string | undefined => findChild(node, name)?.text.trim();
/** GDAL takes names in any letter case. */
const readAttribute = ({ attributes }: Node, name: string): string | undefined =>
  Object.entries(attributes).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];

async function readTree(source: ByteSource, context: RasterContext): Promise<Node> {
  let root: Node | undefined;
  await readXml(readTextChunks(source, context, 0), {
    open(element) {
      const node = Object.assign(element, { children: [] });
      (element.parent as Node | undefined)?.children.push(node);
      root ??= node;
    },
    close() {},
  });
  if (root?.name !== 'vrtdataset') throw damaged('it is not a VRTDataset');
  return root;
}

function readWindow(node: Node | undefined): GridWindow | undefined {
  if (!node) return undefined;
  const [column, row, width, height] = ['xOff', 'yOff', 'xSize', 'ySize'].map((name) =>
    Number(readAttribute(node, name)),
  );
  if (Number.isFinite(column + row + width + height) && width > 0 && height > 0) return { column, row, width, height };
  throw damaged(`line ${node.line} does not give a window's xOff, yOff, xSize and ySize`);
}

function readTile(node: Node, refuse: (what: string) => SightlineError): ListedTile {
  const [path, band = '1'] = [readChild(node, 'sourcefilename'), readChild(node, 'sourceband')];
  if (!path) throw damaged(`the source on line ${node.line} names no file`);
  // GDAL's own schemes, URLs, drivers' prefixes and Windows shares.
  if (/^\/vsi|^[/\\]{2}|^\w{2,}:|^<|\0/.test(path))
    throw refuse(`a source that is not a plain path (${excerpt(path)})`);
  if (!/^[1-9]\d*$/.test(band)) throw refuse(`SourceBand ${excerpt(band)}`);
  const [from, to] = [readWindow(findChild(node, 'srcrect')), readWindow(findChild(node, 'dstrect'))];
  if (!from !== !to) throw refuse('only one of SrcRect and DstRect');
  const nodata = readMetadataNumber('NODATA', readChild(node, 'nodata'));
  return {
    path,
    band: Number(band),
    from,
    to,
    nodata,
    usesMask: /^(true|yes|on|1)$/i.test(readChild(node, 'usemaskband') ?? ''),
  };
}

/** Gives the VRT's own cells, all nodata, with the tiles that are to fill them. */
export async function openVrt(source: ByteSource, context: RasterContext): Promise<Raster> {
  const refuse = (what: string): SightlineError => convertFirst(source, `VRT files with ${what}`);
  const check = (node: Node): Node => {
    const kind = readAttribute(node, 'subClass');
    if (kind && kind !== 'VRTSourcedRasterBand') throw refuse(`the subClass ${excerpt(kind)}`);
    const other = node.children.find(({ name }) => !ALLOWED[node.name].toLowerCase().split(' ').includes(name))?.name;
    if (other) throw refuse(`<${REFUSED.find((name) => name.toLowerCase() === other) ?? other.slice(0, 40)}>`);
    return node;
  };
  const listSources = (band: Node): Node[] => band.children.filter(({ name }) => name.endsWith('source'));
  if (source.size > MAX_BYTES) throw refuse('over 32MB of text');
  const dataset = check(await readTree(source, context));
  const bands = dataset.children.filter(({ name }) => name === 'vrtrasterband');
  checkBand(context.band ?? 1, bands.length);
  const band = check(bands[(context.band ?? 1) - 1]);
  const listed = listSources(band).map((node) => readTile(check(node), refuse));
  if (listed.length === 0) throw invalid('It lists no tiles.', 'Make it again with gdalbuildvrt.');

  // Each tile's own mask is always applied, so a mask that only gathers those adds nothing.
  const paths = new Set(listed.map(({ path }) => path));
  const isOwnMask = (node: Node): boolean =>
    paths.has(readChild(node, 'sourcefilename') ?? '') && /^mask/.test(readChild(node, 'sourceband') ?? '');
  const masks = [dataset, band].flatMap((node) => findChild(node, 'maskband')?.children ?? []);
  if (!masks.flatMap(listSources).every(isOwnMask)) throw refuse("a <MaskBand> other than its tiles' own");

  const [width, height] = ['rasterXSize', 'rasterYSize'].map((name) => Number(readAttribute(dataset, name)));
  checkSize(width, height);
  const transform = readChild(dataset, 'geotransform')?.split(',').map(Number);
  if (transform?.length !== 6) throw refuse('no <GeoTransform> of six numbers');
  const dataType = readAttribute(band, 'dataType') ?? 'Byte';
  const sampleType = dataType
    .toLowerCase()
    .replace('byte', 'uint8')
    .replace(/u?int64/, 'float64') as SampleType;
  if (!Object.hasOwn(SAMPLE_ARRAYS, sampleType)) throw refuse(`the dataType ${excerpt(dataType)}`);
  const srs = readChild(dataset, 'srs');
  const [nodata, scale, offset] = ['NoDataValue', 'Scale', 'Offset'].map((name) =>
    readMetadataNumber(name, readChild(band, name.toLowerCase())),
  );
  return {
    name: source.name,
    format: 'GDAL VRT',
    width,
    height,
    bands: bands.length,
    transform: transform as unknown as Transform,
    crs: srs
      ? await resolveCrs(srs).catch((error) => (context.crsGiven ? undefined : Promise.reject(error)))
      : undefined,
    zUnit: readUnit(readChild(band, 'unittype'), context.warn),
    sampleType,
    nodata,
    scale,
    offset,
    listed,
    storage: {
      blockCells: 0,
      workingBytes: 0,
      codecs: [],
      rowsAround: () => [0, height],
      blocks: async (window) => splitWindow(window, Math.max(width, height)),
    },
  };
}
