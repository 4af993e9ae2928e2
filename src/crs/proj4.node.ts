import required from './require-proj4.cjs';

export const { proj4 } = required;
