// Copies each option's help into the type declarations in dist/, where an editor shows it on the options object.
import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { filesUnder } from './changes.js';

const DECLARATIONS = /^export declare const (\w+_OPTIONS): \{\n[\s\S]*?^\};/gm;

export async function documentOptions() {
  const { describeFlag } = await import(pathToFileURL('dist/cli/flags.js'));
  for (const file of filesUnder('dist').filter((path) => path.endsWith('.d.ts') && !/^dist.cli/.test(path))) {
    const text = readFileSync(file, 'utf8');
    if (!text.match(DECLARATIONS)) continue;
    const module = await import(pathToFileURL(file.replace(/d\.ts$/, 'js')));
    const documented = text.replace(DECLARATIONS, (block, constant) =>
      block.replace(/(?<!\*\/\n)^ {4}(?:readonly )?(\w+): /gm, (line, name) => {
        const declaration = module[constant][name];
        return declaration ? `    /** ${describeFlag({ ...declaration, repeat: false })} */\n${line}` : line;
      }),
    );
    if (documented !== text) writeFileSync(file, documented);
  }
}
