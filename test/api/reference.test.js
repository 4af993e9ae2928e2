import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { makeReference } from '../../scripts/make-reference.js';

test('docs/reference.md is what the declarations give; `npm run reference` writes it again', async () => {
  assert.equal(readFileSync(new URL('../../docs/reference.md', import.meta.url), 'utf8'), await makeReference());
});
