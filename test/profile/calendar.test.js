import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatTime } from '../../dist/io/index.js';

test('an x that is no time is refused with a code', () => {
  const calendar = { unit: 'days', start: 0, dated: true };
  assert.equal(formatTime(calendar, 1.5), '1970-01-02T12:00:00');
  for (const x of [Number.NaN, undefined, 1e12])
    assert.throws(() => formatTime(calendar, x), { code: 'INVALID_OPTION' });
});
