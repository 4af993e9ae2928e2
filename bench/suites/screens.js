// A viewshed of the city with 100,000 buildings as screens, against the same without them: whole processes.
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { viewshed } from '../../dist/index.js';
import { readGrid } from '../../dist/io/index.js';
import { seeded } from '../../test/support/random.js';
import {
  FOLDER,
  megabytes,
  printTable,
  race,
  requirePrograms,
  seconds,
  timeSightline,
  times,
  verdict,
} from '../measure.js';
import { terrain } from '../terrains.js';

const [BUILDINGS, EYE] = [100_000, 100];

/** Rectangles of 6 to 18 m a side, turned every way, with the lowest first, as gdal_rasterize lets the last one win. */
function makeBuildings({ width, height, transform: t, crs }) {
  const random = seeded(1);
  const features = Array.from({ length: BUILDINGS }, (_, i) => {
    const [x, y] = [t[0] + random() * width * t[1], t[3] + random() * height * t[5]];
    const [long, wide, turn] = [3 + 6 * random(), 3 + 6 * random(), Math.PI * random()];
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const ring = [
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
      [1, 1],
    ].map(([a, b]) =>
      [x + a * long * cos - b * wide * sin, y + a * long * sin + b * wide * cos].map((at) => Number(at.toFixed(3))),
    );
    const properties = { height: 3 + Math.floor((27 * i) / BUILDINGS) };
    return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring] } };
  });
  return { type: 'FeatureCollection', crs: { type: 'name', properties: { name: `EPSG:${crs.epsg}` } }, features };
}

/** Compares a result with the viewshed of the surface that gdal_rasterize gives. */
async function check(ground, observer, buildings, outputs) {
  const { width, height, transform: t } = ground;
  const burnt = join(FOLDER, 'buildings.tif');
  const cells = ['-te', t[0], t[3] + height * t[5], t[0] + width * t[1], t[3], '-ts', width, height];
  execFileSync('gdal_rasterize', ['-q', '-a', 'height', '-ot', 'Byte', ...cells.map(String), buildings, burnt]);
  const { data: rises } = await readGrid(burnt);
  const surface = { ...ground, data: ground.data.map((z, i) => z + rises[i]) };
  const expected = await viewshed(surface, { observer, observerHeight: EYE, ground });
  for (const output of outputs)
    if (Buffer.compare((await readGrid(output)).data, expected.data) !== 0) throw new Error(`${output} is wrong.`);
}

export default async function run() {
  requirePrograms({ gdal_rasterize: 'gdal-bin' });
  const { path, observer } = terrain('city');
  const ground = await readGrid(path);
  const [geojson, shapefile] = ['buildings.geojson', 'buildings.shp'].map((name) => join(dirname(path), name));
  if (!existsSync(shapefile)) {
    writeFileSync(geojson, JSON.stringify(makeBuildings(ground)));
    execFileSync('ogr2ogr', [shapefile, geojson]);
  }
  const output = (name) => join(FOLDER, `screens-${name}.tif`);
  const view =
    (name, ...flags) =>
    () =>
      timeSightline([
        'viewshed',
        path,
        '--observer',
        observer,
        '--observer-height',
        EYE,
        ...flags,
        '-o',
        output(name),
        '--overwrite',
        '-q',
      ]);
  const { bare, ...screened } = await race({
    bare: view('bare'),
    Shapefile: view('Shapefile', '--screens', shapefile),
    GeoJSON: view('GeoJSON', '--screens', geojson),
  });
  await check(ground, observer, shapefile, Object.keys(screened).map(output));
  const rows = Object.entries(screened).map(([name, own]) => {
    const ratio = own.seconds / bare.seconds;
    return [name, seconds(bare), seconds(own), `${times(ratio)}: ${verdict(ratio <= 2)}`, megabytes(own.peak)];
  });
  printTable('100,000 buildings on city', ['Format', 'Without', 'With', 'Time (at most 2×)', 'Peak'], rows);
}
