import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { makeReference } from '../../scripts/make-reference.js';

test('docs/reference.md is what the declarations give; `npm run reference` writes it again', async () => {
  // The formatter pads the tables.
  const unpadded = (text) => text.replace(/ +/g, ' ').replace(/-{3,}/g, '---');
  assert.equal(
    unpadded(readFileSync(new URL('../../docs/reference.md', import.meta.url), 'utf8')),
    unpadded(await makeReference()),
  );
});
