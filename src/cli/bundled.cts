// Starts the command from its bundle. Loading its hundred modules one by one takes Node longer than a viewshed of ten
// million cells; the bundle, with the bytecode cached when it was built, takes a few milliseconds.
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

type Part = 'command' | 'worker';
type Bundle = (scope: {
  part: Part;
  require: NodeJS.Require;
  load(name: string): Promise<unknown>;
  dist: string;
}) => void;

const CODE = path.join(__dirname, 'bundle.cjs');
/**
 * V8 accepts a cache made by another patch version of Node or for another processor, and then crashes. So the name holds
 * all of those, and any other Node compiles the bundle afresh.
 */
const CACHE = path.join(
  __dirname,
  `bundle-${process.version}-${process.versions.v8}-${process.platform}-${process.arch}.cache`,
);

/** Gives the bundle's script. Before Node 20.19 it cannot require its ES dependencies, and the modules are loaded. */
function start(part: Part): vm.Script | undefined {
  if (!process.features.require_module) {
    import(part === 'command' ? './main.js' : '../node-worker.js');
    return undefined;
  }
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  const script = new vm.Script(fs.readFileSync(CODE, 'latin1'), { filename: CODE, cachedData });
  const load = (name: string): Promise<unknown> => import(name);
  (script.runInThisContext() as Bundle)({ part, require, load, dist: path.dirname(__dirname) });
  return script;
}

export = { start, CACHE };
