// Runs the tests whose path holds one of the arguments, or all of them: those of test/long with --long, and else the rest.
// With SIGHTLINE_NO_SKIPS set, a skip fails.
import { normalize } from 'node:path';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { filesUnder } from './changes.js';

const isLong = process.argv.includes('--long');
const wanted = process.argv
  .slice(2)
  .filter((arg) => arg !== '--long')
  .map(normalize);
const LONG = normalize('test/long');
const matches = (path, part) => path.includes(part) && path.startsWith(LONG) === isLong;
const files = filesUnder('test').filter(
  (path) => path.endsWith('.test.js') && (wanted.length > 0 ? wanted : ['']).some((part) => matches(path, part)),
);
if (files.length === 0) throw new Error(`No test file matches ${wanted.join(' or ')}.`);

// A test that names a web source must start its own mirror. These values make it fail before it reaches the real one.
process.env.SIGHTLINE_MAPTERHORN_URL = 'none';
process.env.SIGHTLINE_COPERNICUS_URL = 'none';

const tests = run({ files, concurrency: 2, timeout: 900_000 });
tests.on('test:fail', () => {
  process.exitCode = 1;
});
tests.on('test:pass', ({ name, skip }) => {
  if (skip && process.env.SIGHTLINE_NO_SKIPS) {
    console.error(`A skipped test counts as a failure here: ${name} (${skip})`);
    process.exitCode = 1;
  }
});
tests.compose(new spec()).pipe(process.stdout);
