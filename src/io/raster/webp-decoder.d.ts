// libwebp's decoder, as `scripts/build-webp.js` packs it.

/** `decode` gives RGBA pixels, or null for a damaged image. */
export function loadDecoder(): Promise<{ decode(bytes: Uint8Array): { data: Uint8ClampedArray } | null }>;
