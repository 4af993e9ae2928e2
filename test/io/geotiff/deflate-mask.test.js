import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inflateSync } from 'node:zlib';
import { TileCompressor } from '../../../dist/io/geotiff/write-tiles.js';
import { seeded } from '../../support/random.js';

test('zlib inflates every tile of a mask, noisy or smooth, to the same cells', async () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seeded(seed);
    const [width, height] = [random.pick([1, 17, 256, 300, 527]), random.int(1, 16)];
    const values = random.pick([[0], [0, 1], [0, 1, 255], [0, 1, 2, 254, 255], [7, 200]]);
    const change = random.pick([0.001, 0.1, 1]);
    let value = random.pick(values);
    const data = Uint8Array.from({ length: width * height }, () => {
      if (random() < change) value = random.pick(values);
      return value;
    });
    const band = { data, width, tileHeight: 16, predictor: 1 };
    const { bytes, lengths } = (await new TileCompressor().compress(band, 1).next()).value;
    let at = 0;
    for (const [index, length] of lengths.entries()) {
      const tile = inflateSync(bytes.subarray(at, at + length));
      const count = Math.min(256, width - 256 * index);
      assert.equal(tile.length, 256 * 16);
      for (let row = 0; row < height; row++) {
        const cells = data.subarray(row * width + 256 * index).subarray(0, count);
        assert.ok(tile.subarray(256 * row, 256 * row + count).equals(cells), `seed ${seed}`);
      }
      at += length;
    }
  }
});
