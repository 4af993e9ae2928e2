import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { resolveCrs } from '../../../dist/crs/resolve.js';
import { needs, sharedPath } from '../../support/needs.js';

test('identifies real .prj files', needs('shared'), async () => {
  const files = {
    'ascii-grid/pixel_per_line.prj': 3578,
    'ascii-grid/case_sensitive.PRJ': 3578,
    'butte-variants/butte.prj': 32612,
  };
  for (const [file, code] of Object.entries(files)) {
    assert.equal((await resolveCrs(readFileSync(sharedPath('data', file), 'utf8'))).epsg, code);
  }
});
