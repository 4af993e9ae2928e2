// proj4 is CommonJS. Importing it takes 36 ms, most of that to scan it for names; requiring it takes 14.
const loaded = require('proj4');
// Some bundlers give its ES module instead.
const proj4: typeof import('proj4') = loaded.default ?? loaded;

export = { proj4 };
