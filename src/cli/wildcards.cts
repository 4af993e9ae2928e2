// The shells of Windows leave wildcards to each program. This expands them as other shells do.
import fs = require('node:fs');
import path = require('node:path');

const WILDCARD = /[*?]/;
/** A pattern after one of these would stand for files that are there, and --overwrite would replace the first. */
const OUTPUT_FLAGS = ['-o', '--output', '--curve'];

function namesIn(folder: string, pattern: string): string[] {
  const source = pattern.replace(/[$()+.[\\\]^{|}]/g, '\\$&').replace(/\*+/g, '.*');
  const matcher = new RegExp(`^${source.replaceAll('?', '.')}$`, 'iu');
  // Hidden files include the ._NAME that macOS leaves beside each file that it copies.
  const isWanted = (name: string): boolean => matcher.test(name) && (name[0] !== '.' || pattern[0] === '.');
  try {
    return fs.readdirSync(folder).filter(isWanted).sort();
  } catch {
    return [];
  }
}

function matchesOf(pattern: string): string[] {
  const { root, dir, base } = path.parse(pattern);
  // The root of \\?\C:\dem.tif has no wildcard.
  const folders = WILDCARD.test(dir.slice(root.length)) ? matchesOf(dir) : [dir];
  return folders
    .flatMap((folder) => {
      const names = WILDCARD.test(base) ? namesIn(folder || '.', base) : [base];
      return names.map((name) => path.format({ root, dir: folder, base: name }));
    })
    .filter(fs.existsSync);
}

/** Puts the files that match each `*` or `?` in its place. An argument that matches none stays as it is. */
function expandWildcards(args: readonly string[]): string[] {
  return args.flatMap((arg, i) => {
    const isPattern = WILDCARD.test(arg) && !/^-|^\w+:\/\//.test(arg) && !OUTPUT_FLAGS.includes(args[i - 1]);
    const matches = isPattern ? matchesOf(arg) : [];
    return matches.length > 0 ? matches.map((match) => match.replace(/^-/, './-')) : arg;
  });
}

export = { expandWildcards };
