// Esri's decoder. Browsers get the copy of it that `scripts/build-lerc.js` makes.
import { createRequire } from 'node:module';
import type * as Lerc from 'lerc';

export async function loadDecoder(): Promise<typeof Lerc> {
  // Its ES module is not marked as one, so Node cannot import it before 20.19 and 22.7.
  const require = createRequire(import.meta.url);
  const lerc = require('lerc') as typeof Lerc;
  // Left to itself it takes its path for a URL, and loses what follows a #.
  await lerc.load({ locateFile: () => require.resolve('lerc/lerc-wasm.wasm') });
  return lerc;
}
