#!/usr/bin/env node
import bundled = require('./bundled.cjs');

if (process.platform === 'win32') {
  const { expandWildcards } = require('./wildcards.cjs') as typeof import('./wildcards.cjs');
  process.argv = [...process.argv.slice(0, 2), ...expandWildcards(process.argv.slice(2))];
}
bundled.start('command');
