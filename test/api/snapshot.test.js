// snapshot.txt is the declared API. After adding to it on purpose: SIGHTLINE_UPDATE_API=1 npm test -- snapshot
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { describeApi } from './describe.js';

const SNAPSHOT = new URL('snapshot.txt', import.meta.url);
const recorded = readFileSync(SNAPSHOT, 'utf8').trim().split('\n');
const declared = describeApi(fileURLToPath(new URL('../..', import.meta.url)));
const without = (lines, others) => lines.filter((line) => !others.includes(line));

/** A line without its type, which may widen. A choice among strings is kept whole. */
const nameIn = (line) => /^\$.*|^\S+ \w+(?: = ".*"$| \{ (?:readonly )?\w+)?/.exec(line)[0].replace('readonly ', '');

test('no export, member, choice or flag is ever removed', () => {
  const names = declared.flatMap((line) => [nameIn(line), line.split(' ', 2).join(' ')]);
  assert.deepEqual(without(recorded.map(nameIn), names), []);
  if (process.env.SIGHTLINE_UPDATE_API) writeFileSync(SNAPSHOT, `${declared.join('\n')}\n`);
});

test('the API changes only on purpose', () => {
  const lines = readFileSync(SNAPSHOT, 'utf8').trim().split('\n');
  assert.deepEqual({ added: without(declared, lines), gone: without(lines, declared) }, { added: [], gone: [] });
});
