// Opening a file of unknown kind, and the options that opening takes.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { inFlagTerms } from '../../dist/cli/flags.js';
import { encodeCsv, formatTime, openGrid, openInput, readGrid, writeGrid } from '../../dist/io/index.js';
import { sightline, tempFolder } from '../support/command.js';

const GRID = { name: 'a.asc', data: Buffer.from('ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n') };

function saved(t, name, text) {
  const path = join(tempFolder(t), name);
  writeFileSync(path, text);
  return path;
}

test('info and openInput refuse a file alike, with the fault that says most', async (t) => {
  for (const [name, text, message] of [
    ['prices.csv', 'day,open,close,volume\n1,2,3,4\n2,3,4,5\n', /Pick them with `x` and `y`/],
    ['survey.csv', '1,10.3,20.1,5,tree\n2,14.9,27.7,6,kerb\n3,12.2,29.3,7,kerb\n', /name,northing,easting/],
    ['line.csv', 'x,height\n0,1\n1,oops\n', /Line 3: "oops"/],
    ['notes.md', 'See these 2 pages, and\nthen those 3 there, too.\nAnd then 4 more, please.\n', /no three columns/],
  ]) {
    const path = saved(t, name, text);
    const error = await openInput(path).then(assert.fail, (refusal) => refusal);
    assert.match(error.message, message);
    assert.equal(sightline(['info', path]).stderr, `error: ${inFlagTerms(error.message)}\n`);
  }
});

test('info knows observers by their settings, and gives the fault in a row', (t) => {
  const info = (text) => sightline(['info', saved(t, 'masts.csv', text)]);
  assert.match(
    info('x,y,observer_height\n0,0,1\n10,0.3,2\n4.4,9,3\n').stdout,
    /observers\n.*\nRows set +observer_height/,
  );
  assert.match(info('name,lat,lon,radius (miles)\nA,36,-84,3\n').stdout, /Rows set +radius/);
  assert.match(info('name,lat,lon,radius\nA,36,-84,far\n').stderr, /Line 2: "far" under "radius"/);
});

test('a name tells the kind in a file: URL too, whatever its folder or its escapes', async (t) => {
  const points = '<trkpt lat="1" lon="1"><ele>5</ele></trkpt><trkpt lat="1.1" lon="1"><ele>6</ele></trkpt>';
  const path = saved(t, 'my walk #2.GPX', `<gpx><trk><trkseg>${points}</trkseg></trk></gpx>`);
  const escaped = new URL(pathToFileURL(path).href.replace(/\.GPX$/, '%2EGPX'));
  for (const input of [path, pathToFileURL(path), escaped]) assert.equal((await openInput(input)).kind, 'profile');
});

test('a grid is not opened with a misspelt option, or a number for a CRS', async () => {
  for (const open of [openGrid, readGrid]) {
    await assert.rejects(open(GRID, { noData: 1 }), { code: 'INVALID_OPTION', message: /no option noData/ });
    await assert.rejects(open(GRID, null), { code: 'INVALID_OPTION' });
    await assert.rejects(open(GRID, { crs: 4326 }), { code: 'INVALID_CRS', message: /EPSG:/ });
  }
  assert.equal((await readGrid(GRID, { crs: ' None ' })).crs, undefined);
});

test('reading a grid reports its progress', async () => {
  const shares = [];
  await readGrid(GRID, { onProgress: (done) => shares.push(done) });
  assert.equal(shares.at(-1), 1);
});

test('writers refuse a wrong argument with a code', async () => {
  const code = 'INVALID_OPTION';
  await assert.rejects(writeGrid(new URL('file:///a.tif'), await readGrid(GRID)), { code });
  await assert.rejects(encodeCsv(undefined, []), { code });
  assert.throws(() => formatTime(undefined, 1), { code });
});
