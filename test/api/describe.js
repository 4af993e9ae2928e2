// Lists what users' programs can depend on, a line for each: exports, their declared members, and the command's flags.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 }).stdout;

/** Splits the text of a type at each `separator` that is outside all brackets. */
function splitType(text, separator) {
  const parts = [''];
  let depth = 0;
  for (const token of text.match(/=>|./g)) {
    depth += '([{<'.includes(token) ? 1 : ')]}>'.includes(token) ? -1 : 0;
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

function exportsOf(root) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  return Object.entries(exports).flatMap(([entry, { types }]) => {
    if (!types) return [];
    const text = readFileSync(join(root, types), 'utf8').replace(/\/\*[\s\S]*?\*\//g, '');
    const listed = [...text.matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap(([, allTypes, list]) =>
      splitType(list, ',').map((item) => [item.split(' ').at(-1), Boolean(allTypes) || item.startsWith('type ')]),
    );
    const declared = [...text.matchAll(/^export (?:declare )?(\w+) (\w+)/gm)];
    const all = new Map([...listed, ...declared.map(([, kind, name]) => [name, /interface|type/.test(kind)])]);
    const file = JSON.stringify(join(root, types.replace('.d.ts', '.js')));
    return [...all].map(([name, isType]) => ({ entry: `sightline${entry.slice(1)}`, file, name, isType }));
  });
}

/** The compiler has no stable API, but it spells a type out in the error for assigning it to `never`. */
function declarations(root) {
  const items = exportsOf(root);
  const lines = items.map(({ file, name, isType }, i) => {
    const type = isType ? `Members<import(${file}).${name}>` : `typeof import(${file}).${name}`;
    return `export const _${i}: never = null! as [${type}];`;
  });
  // The tilde makes a new union of a choice of strings, which would otherwise be shown by its alias.
  lines.push(
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is TypeScript's own template.
    'type Members<T> = T extends string ? (string extends T ? T : `~${T}`) : T extends Function | ArrayBufferView | readonly unknown[] ? T : { [K in keyof T]: T[K] } & {};',
  );
  const folder = mkdtempSync(join(tmpdir(), 'sightline-api-'));
  writeFileSync(join(folder, 'api.mts'), lines.join('\n'));
  const flags = '--ignoreConfig --noEmit --noErrorTruncation --skipLibCheck --module nodenext --pretty false';
  const errors = node(join(root, 'node_modules/typescript/bin/tsc'), join(folder, 'api.mts'), ...flags.split(' '));
  rmSync(folder, { recursive: true });
  const types = new Map(
    Array.from(errors.matchAll(/api\.mts\((\d+),.*TS2322: Type '\[(.*)\]' is not/g), ([, line, type]) => [
      line - 1,
      type,
    ]),
  );
  return items.flatMap(({ entry, name }, i) => {
    const type = (types.get(i) ?? 'generic')
      .replace(/import\("[^"]*"[^)]*\)\./g, '')
      .replaceAll(' | undefined', '')
      .replaceAll('"~', '"');
    const choices = splitType(type, '|');
    if (choices.length > 1 || !/^\{.*\}$/.test(type)) return choices.map((choice) => `${entry} ${name} = ${choice}`);
    return splitType(type.slice(1, -1), ';').map((member) => `${entry} ${name} { ${member} }`);
  });
}

function flags(root, command = []) {
  const help = node(join(root, 'dist/cli/sightline.cjs'), ...command, '--help');
  const own = Array.from(
    help.matchAll(/^ {2}((?:-\w, )?--[\w-]+)( <)?/gm),
    ([, name, value]) => name + (value ? ' VALUE' : ''),
  );
  const list = /^Commands:\n((?: {2}.*\n)+)/m.exec(help)?.[1] ?? '';
  const below = Array.from(list.matchAll(/^ {2}(\w+)/gm), ([, name]) => name).filter((name) => name !== 'help');
  const prefix = ['$ sightline', ...command].join(' ');
  return [...own.map((flag) => `${prefix} ${flag}`), ...below.flatMap((name) => flags(root, [...command, name]))];
}

/** `root` is a built checkout. */
export const describeApi = (root) => [...new Set([...declarations(root), ...flags(root)])].sort();
