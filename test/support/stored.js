// GDAL's answers, and small files made by GDAL, kept under test/fixtures/gdal so that the tests need only Node.
// To make them again with the GDAL on the PATH:  SIGHTLINE_STORE=1 npm test -- PART
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

const isStoring = Boolean(process.env.SIGHTLINE_STORE);
const REMEDY = 'With GDAL installed, run this test again with SIGHTLINE_STORE=1, and commit test/fixtures/gdal.';

// Left to itself, GDAL writes a note beside each gzip file that it reads.
const env = { ...process.env, CPL_VSIL_GZIP_WRITE_PROPERTIES: 'NO' };

/** Runs one of GDAL's programs and gives what it prints. A last argument `{ input }` is its standard input. */
export function gdal(program, ...args) {
  const { input } = args.at(-1)?.input === undefined ? {} : args.pop();
  return execFileSync(program, args.map(String), { env, input, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
}

/** The path of a stored file, such as `geotiff/lzw.tif`. `make(path)` runs only when storing, and must write it. */
export function storedFile(name, make) {
  const path = fileURLToPath(new URL(`../fixtures/gdal/${name}`, import.meta.url));
  if (isStoring) {
    mkdirSync(dirname(path), { recursive: true });
    rmSync(path, { force: true });
    make(path);
  }
  if (!existsSync(path)) throw new Error(`${path} is missing. ${REMEDY}`);
  return path;
}

/** A short fingerprint of text, bytes or a typed array, to store in place of a large answer. */
export const digest = (content) => createHash('sha256').update(content).digest('hex').slice(0, 16);

/**
 * What `ask()` gave when it was stored as `name`, such as `crs/utm-corners`. It is synchronous, and gives what JSON holds.
 * Where GDAL judges something that Sightline wrote, pass that text or those bytes as `subject`: the stored
 * answer says nothing about any others, so the test fails when they change.
 */
export function storedAnswer(name, ask, subject) {
  const about = subject === undefined ? undefined : digest(subject);
  const path = storedFile(`${name}.json`, (to) => writeFileSync(to, `${JSON.stringify({ about, answer: ask() })}\n`));
  const stored = JSON.parse(readFileSync(path, 'utf8'));
  if (stored.about !== about) throw new Error(`${path} is GDAL's answer about other bytes. ${REMEDY}`);
  return stored.answer;
}
