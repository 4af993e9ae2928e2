// The generated cases, of which `npm test` takes only a sample.
process.env.SIGHTLINE_ROUNDS ??= '1';
await import('../../tin/curvature.test.js');
await import('../../tin/viewshed.test.js');
