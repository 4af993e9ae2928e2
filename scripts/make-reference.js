// Writes docs/reference.md from the declarations of the commands, options and formats: npm run reference
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMMANDS } from '../dist/cli/commands/index.js';
import { describeFlag, inFlagTerms, usage, withFlags } from '../dist/cli/flags.js';
import { FORMATS } from '../dist/io/index.js';

const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`)
    .join('');

/** Each group's flags. A flag that means the same in several commands has one row. */
async function flagsByGroup() {
  const groups = new Map();
  for (const [command, { load }] of Object.entries(COMMANDS)) {
    const options = load ? (await load()).command.options : {};
    for (const [name, declaration] of withFlags(options).filter(([, { hidden }]) => !hidden)) {
      const { group = 'Other', negated } = declaration;
      const help = inFlagTerms(describeFlag(declaration), options).replace(/--[\w-]+/g, '`$&`');
      const flag = `\`${usage(name, declaration)}\`${negated ? `, \`--no-${name}\`` : ''}`;
      const rows = groups.set(group, groups.get(group) ?? new Map()).get(group);
      const row = rows.set(flag + help, rows.get(flag + help) ?? { flag, help, commands: [] }).get(flag + help);
      row.commands.push(command);
    }
  }
  return groups;
}

export async function makeReference() {
  const commands = Object.entries(COMMANDS).flatMap(([name, { summary, load }]) =>
    load ? [[`\`${name}\``, summary]] : [],
  );
  const sections = Array.from(await flagsByGroup(), ([group, rows]) => {
    const cells = Array.from(rows.values(), ({ flag, help, commands }) => [flag, help, commands.join(', ')]);
    return `### ${group}\n\n${table(['Flag', 'Meaning', 'Commands'], cells)}`;
  });
  const formats = FORMATS.map(({ name, description, holds, extensions }) => [
    name,
    [holds].flat().join(', '),
    extensions.join(', '),
    description,
  ]);
  return [
    '# Reference\n\n<!-- Written by `npm run reference`. Edit the declarations, not this page. -->\n',
    `## Commands\n\n${table(['Command', 'Purpose'], commands)}`,
    '## Flags\n\nThe [library](api.md) takes the same options in camel case, with lengths in metres.\n',
    ...sections,
    `## Formats that are read\n\n${table(['Format', 'Holds', 'Extensions', 'Notes'], formats)}`,
  ].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL('../docs/reference.md', import.meta.url), await makeReference());
}
