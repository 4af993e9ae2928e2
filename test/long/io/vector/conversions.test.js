import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readFeatures } from '../../../../dist/io/index.js';
import { tempFolder } from '../../../support/command.js';
import { needs } from '../../../support/needs.js';

test('the commands that errors offer for multipatches and OpenStreetMap work', needs('gdal'), async (t) => {
  const cwd = tempFolder(t);
  const nodes = ['1 1', '1 2', '2 1'].map((at, i) => `<node id="${i + 1}" lat="${at[0]}" lon="${at[2]}"/>`);
  const way = `<way id="5">${[1, 2, 3, 1].map((id) => `<nd ref="${id}"/>`).join('')}<tag k="building" v="yes"/></way>`;
  writeFileSync(join(cwd, 'a.osm'), `<?xml version="1.0"?><osm version="0.6">${nodes.join('')}${way}</osm>`);
  writeFileSync(join(cwd, 'in.csv'), 'name,WKT\na,"TIN Z(((0 0 0,4 0 0,0 4 1,0 0 0)))"\n');
  execFileSync('ogr2ogr', ['-lco', 'SHPT=MULTIPATCH', 'in.shp', 'in.csv'], { cwd });
  for (const name of ['a.osm', 'in.shp']) {
    const { message } = await readFeatures(join(cwd, name)).catch((error) => error);
    const words = /ogr2ogr ([^(]*)/.exec(message)[1].match(/"[^"]*"|\S+/g);
    execFileSync(
      'ogr2ogr',
      words.map((word) => word.replaceAll('"', '')),
      { cwd },
    );
    const { features } = await readFeatures(
      join(
        cwd,
        words.find((word) => word.endsWith('.geojson')),
      ),
    );
    assert.deepEqual(
      features.map(({ type }) => type),
      ['polygon'],
    );
  }
});
