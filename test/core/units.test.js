import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatCount, parseLength, parseSize } from '../../dist/core/units.js';

test('lengths are metres unless they name a unit', () => {
  const lengths = ['250', '10km', '30ft', '-2.5 M', '3937us-ft', '1e3'].map((text) => parseLength('it', text));
  assert.deepEqual(lengths, [250, 10_000, 9.144, -2.5, 1200, 1000]);
  const spelled = ['2 miles', '30feet', '5 Metres', '2kilometers'].map((text) => parseLength('it', text));
  assert.deepEqual(spelled, [3218.688, 9.144, 5, 2000]);
  for (const text of ['', 'km', '10 furlongs', '1,5', '1constructor']) {
    assert.throws(() => parseLength('--radius', text), {
      code: 'INVALID_OPTION',
      message: /--radius must be a length/,
    });
  }
});

test('sizes are powers of 1024 and need a unit', () => {
  assert.deepEqual(
    ['256MB', '256m', '1.5GiB'].map((text) => parseSize('it', text)),
    [2 ** 28, 2 ** 28, 1.5 * 2 ** 30],
  );
  for (const text of ['256', '0MB', '-1GB']) assert.throws(() => parseSize('it', text), { code: 'INVALID_OPTION' });
});

test('counts have commas between their thousands', () => {
  assert.deepEqual([0, 999, 1000, 80_000_000].map(formatCount), ['0', '999', '1,000', '80,000,000']);
});
