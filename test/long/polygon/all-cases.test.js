// The generated cases, of which `npm test` takes only a sample.
process.env.SIGHTLINE_ROUNDS ??= '1';
await import('../../polygon/scenes.test.js');
await import('../../polygon/simple-polygons.test.js');
