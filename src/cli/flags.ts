// Turns option declarations into a command's flags and help.
import type { Command, Option } from 'commander';
import { type OptionDeclaration, type OptionDeclarations, rewordOptions } from '../options.js';
import { commander } from './commander.js';

export const flagName = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** The declarations that have a flag. */
export const withFlags = (declarations: OptionDeclarations): [string, OptionDeclaration][] =>
  Object.entries(declarations).filter(([, { type }]) => type.parse);

/** Names the options in a library's message as flags. */
export function inFlagTerms(message: string, declarations?: OptionDeclarations): string {
  return rewordOptions(message, (name, value) => {
    // A message may also start with an argument's bare name, which is a flag only if this command has it.
    const type = declarations?.[name]?.type;
    if (!type?.parse && !message.includes(`\`${name}`)) return undefined;
    if (value !== undefined && type?.placeholder) return `${flagName(name)} ${value}`;
    if (value === 'false') return flagName(`no-${name}`);
    return value === undefined || value === 'true' ? flagName(name) : `${flagName(name)} ${value}`;
  });
}

/** Such as `--radius <length>`. */
export const usage = (name: string, { type, short }: OptionDeclaration): string =>
  `${short ? `-${short}, ` : ''}${flagName(name)}${type.placeholder ? ` <${type.placeholder}>` : ''}`;

/** The help, followed by the choices, the default and whether the flag repeats. */
export function describeFlag({ help, type, repeat, default: usual }: OptionDeclaration): string {
  const meanings = Object.entries(type.choices ?? {}).map(([word, meaning]) =>
    meaning ? `${word} (${meaning})` : word,
  );
  const choices = meanings.length > 0 ? `: ${meanings.slice(0, -1).join(', ')} or ${meanings.at(-1)}` : '';
  return `${help}${choices}${usual === undefined ? '' : ` (default: ${usual})`}${repeat ? '; repeat for several' : ''}`;
}

/** `onRepeat` is told of a flag that takes one value and is given several, of which commander keeps the last. */
export function addFlags(command: Command, declarations: OptionDeclarations, onRepeat: (flag: string) => void): void {
  for (const [name, declaration] of withFlags(declarations)) {
    const { type, group = 'Options', required = false, hidden = false, repeat, conflicts, negated } = declaration;
    const add = (flags: string, help: string): Option => {
      const flag = new commander.Option(flags, inFlagTerms(help, declarations)).helpGroup(`${group}:`).hideHelp(hidden);
      command.addOption(flag);
      return flag;
    };
    const flag = add(usage(name, declaration), describeFlag(declaration)).makeOptionMandatory(required);
    if (conflicts) flag.conflicts(conflicts);
    if (negated) add(flagName(`no-${name}`), negated);
    if (!type.placeholder) continue;
    flag.argParser((text: string, earlier: unknown) => {
      const value = type.parse?.(flagName(name), text);
      if (repeat) return [...((earlier as unknown[]) ?? []), value];
      if (earlier !== undefined) onRepeat(flagName(name));
      return value;
    });
  }
}
