// Esri's decoder, as `scripts/build-lerc.js` packs it.
import type * as Lerc from 'lerc';

export function loadDecoder(): Promise<typeof Lerc>;
