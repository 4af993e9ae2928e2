import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { readGrid } from '../../../dist/io/index.js';

// Written by Python's zipfile, with the sizes and places of the grid and the directory only in Zip64's fields.
const ZIP = readFileSync(new URL('../../fixtures/zip64.zip', import.meta.url));

test('Zip64 is read', async () => {
  const { data, crs } = await readGrid(ZIP);
  assert.deepEqual([[...data], Boolean(crs)], [[3, 4, 5], true]);
});

test('a Zip64 file with any byte damaged is read rightly or refused', async () => {
  for (let at = 0; at < ZIP.length; at++) {
    await readGrid(Uint8Array.from(ZIP).with(at, 255 - ZIP[at])).then(
      ({ data }) => assert.deepEqual([...data], [3, 4, 5]),
      (error) => assert.equal(error.name, 'SightlineError', `byte ${at}: ${error.stack}`),
    );
  }
});
