// Deflate (RFC 1950 and 1951) for results. A mask is long runs of one byte, and predicted heights are runs and noise, so
// the only copies looked for are of the byte before. That is many times as fast as zlib, and leaves no garbage.
export { deflateMask, useMaskCodes } from './mask';
export { deflateNoise } from './noise';
export { predictCounts, predictFloats } from './predictor';
