import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LongList } from '../../dist/core/geometry/valid/long-list.js';
import { seeded } from '../support/random.js';

test('a long list splices as an array does, within and across its pieces', () => {
  const random = seeded(1);
  const [list, array] = [new LongList(), []];
  let next = 0;
  for (let round = 0; round < 3000; round++) {
    const most = random.pick([1, 3, 3, 3, 600, 3000]);
    const isEmptied = round % 500 === 499;
    const place = isEmptied ? 0 : random.pick([0, array.length, random.int(0, array.length)]);
    const count = isEmptied ? array.length : random.int(0, Math.min(most, array.length - place));
    const added = Array.from({ length: isEmptied ? 0 : random.int(0, most >> random.int(0, 2)) }, () => next++);
    assert.deepEqual(list.splice(place, count, added), array.splice(place, count, ...added));
    assert.equal(list.length, array.length);
    for (const at of [place - 1, place, random.int(0, array.length), array.length - 1])
      assert.equal(list.at(at), array[at]);
  }
});
