// Terrain that is more than its files, on a cluster.
import assert from 'node:assert/strict';
import { copyFileSync, cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { cumulativeOnCluster, totalOnCluster } from '../../../dist/cluster/index.js';
import { cumulativeViewshed, totalViewshed } from '../../../dist/index.js';
import { openGrid, writeGrid, writeTerrain } from '../../../dist/io/index.js';
import { startRedis, until, withWorker } from '../../cluster/support.js';
import { hills } from '../../grid/observers/support.js';
import { JOB, mirror, pmTilesOf } from '../../io/web/support.js';
import { tempFolder } from '../../support/command.js';
import { needs } from '../../support/needs.js';
import { pngTile } from '../../support/tile-server.js';

const WALL = 'LINESTRING (700100 6999100, 701000 6999700)';
const grid = { ...hills(40, 40), transform: [700_000, 30, 0, 7_000_000, 0, -30], crs: 'EPSG:32633' };
const observers = [[700_600, 6_999_200]];

async function makeFolders(t) {
  const [here, data] = [tempFolder(t), tempFolder(t)];
  const ground = { ...grid, data: grid.data.map((z) => z - 5) };
  await writeGrid(join(here, 'dem.tif'), grid);
  await writeGrid(join(here, 'dtm.tif'), ground);
  await writeTerrain(join(here, 'both.tif'), { ...grid, ground });
  writeFileSync(join(here, 'wall.wkt'), WALL);
  cpSync(here, data, { recursive: true });
  const open = async (name, options) => {
    const source = await openGrid(join(here, name), options);
    t.after(() => source.close());
    return source;
  };
  return { here, data, open, screens: { screens: join(here, 'wall.wkt'), screenHeight: 80 } };
}

describe('a cluster', { ...needs('redis'), concurrency: true }, () => {
  test('gives the same results on terrain with steps, in jobs of version 3', async (t) => {
    const [{ here, data, open, screens }, { url: queue, redis }] = [await makeFolders(t), await startRedis(t)];
    const line = {
      type: 'LineString',
      coordinates: [
        [700_100, 6_999_500],
        [701_000, 6_999_400],
      ],
    };
    const sources = [
      await open('dem.tif', { seaLevel: 530 }),
      await open('dem.tif', { ...screens, seaLevel: 500 }),
      await open('dem.tif', { ...screens, ground: join(here, 'dtm.tif') }),
      await open('dem.tif', { screens: line, screenHeight: 30 }),
      await open('both.tif'),
      await open('dem.tif', { ...screens, cellSize: 40, ground: join(here, 'dtm.tif'), seaLevel: 0 }),
      await open('both.tif', screens),
    ];
    const results = [];
    for (const source of sources) {
      results.push(cumulativeOnCluster(source, { observers, queue }));
      await until(async () => (await redis.llen('sightline:shares:wait')) === results.length);
      const id = await redis.lindex('sightline:shares:wait', 0);
      assert.equal(JSON.parse(await redis.hget(`sightline:shares:${id}`, 'data')).version, 3);
    }
    await withWorker(t, queue, data);
    for (const [i, remote] of (await Promise.all(results)).entries())
      assert.deepEqual(remote.data, (await cumulativeViewshed(sources[i], { observers })).data);
    for (const source of sources)
      assert.deepEqual(
        (await totalOnCluster(source, { radius: 90, queue })).data,
        (await totalViewshed(source, { radius: 90 })).data,
      );
  });

  test('projects terrain, and reads point clouds and PMTiles', async (t) => {
    const [{ here, data, open }, { url: queue }] = [await makeFolders(t), await startRedis(t)];
    copyFileSync(new URL('../../fixtures/lidar/format-1.laz', import.meta.url), join(here, 'cloud.laz'));
    writeFileSync(
      join(here, 'world.pmtiles'),
      pmTilesOf([[[0, 0, 0], await pngTile([0, 0, 0], { side: 256 })]], { bounds: [-180, -85, 180, 85], gzip: false }),
    );
    cpSync(here, data, { recursive: true });
    await withWorker(t, queue, data);
    const world = { tileEncoding: 'terrarium', around: '10N 10E', radius: 500_000 };
    for (const [source, radius] of [
      [await open('dem.tif', { project: 'local', around: observers }), 90],
      [await open('cloud.laz', { cellSize: 5 }), 15],
    ]) {
      const { data: remote } = await totalOnCluster(source, { radius, queue });
      assert.deepEqual(remote, (await totalViewshed(source, { radius })).data);
    }
    const [tiles, job] = [await open('world.pmtiles', world), { observers: [world.around], radius: world.radius }];
    assert.deepEqual(
      (await cumulativeOnCluster(tiles, { ...job, queue })).data,
      (await cumulativeViewshed(tiles, job)).data,
    );
  });

  test('checks the tiles of a VRT or a subfolder, and opens none outside the data folder', async (t) => {
    const [{ here, data, open }, { url: queue }] = [await makeFolders(t), await startRedis(t)];
    const writeVrt = (name, tile, isRelative) => {
      const source = `<SourceFilename relativeToVRT="${isRelative}">${tile}</SourceFilename><SourceBand>1</SourceBand>`;
      const band = `<VRTRasterBand dataType="Float32" band="1"><SimpleSource>${source}</SimpleSource></VRTRasterBand>`;
      const place = `<SRS>${grid.crs}</SRS><GeoTransform>${grid.transform}</GeoTransform>`;
      writeFileSync(join(here, name), `<VRTDataset rasterXSize="40" rasterYSize="40">${place}${band}</VRTDataset>`);
    };
    cpSync(join(here, 'dem.tif'), join(here, 'tiles/north/a.tif'));
    writeVrt('near.vrt', 'tiles/north/a.tif', 1);
    writeVrt('far.vrt', join(here, 'dem.tif'), 0);
    cpSync(here, data, { recursive: true });
    await withWorker(t, queue, data);
    const submit = async (name, radius = 90) => totalOnCluster(await open(name), { radius, queue });
    for (const name of ['near.vrt', 'tiles'])
      assert.deepEqual((await submit(name)).data, (await totalViewshed(grid, { radius: 90 })).data);
    await assert.rejects(submit('far.vrt'), /dem.tif, which is outside its data folder/);
    cpSync(join(here, 'dtm.tif'), join(data, 'tiles/north/a.tif'));
    for (const name of ['near.vrt', 'tiles']) await assert.rejects(submit(name, 60), /not the same terrain/);
  });

  test('refuses a web source by name', async (t) => {
    const [{ cacheDir }, { url: queue }] = [await mirror(t), await startRedis(t)];
    const source = await openGrid('web:mapterhorn', { ...JOB, cacheDir });
    t.after(() => source.close());
    for (const terrain of [source, 'web:mapterhorn'])
      await assert.rejects(totalOnCluster(terrain, { radius: 90, queue }), /workers do not open web:mapterhorn/);
  });

  test('refuses screens that differ, or that lie outside the data folder', async (t) => {
    const [{ here, data, open, screens }, { url: queue }] = [await makeFolders(t), await startRedis(t)];
    await withWorker(t, queue, data);
    writeFileSync(join(data, 'wall.wkt'), WALL.replace('701000', '701100'));
    const source = await open('dem.tif', screens);
    await assert.rejects(cumulativeOnCluster(source, { observers, queue }), /wall.wkt is not the same/);
    writeFileSync(join(here, 'fence.wkt'), WALL);
    symlinkSync(join(here, 'fence.wkt'), join(data, 'fence.wkt'));
    const linked = await open('dem.tif', { ...screens, screens: join(here, 'fence.wkt') });
    await assert.rejects(cumulativeOnCluster(linked, { observers, queue }), /no fence.wkt under its data folder/);
  });
});
