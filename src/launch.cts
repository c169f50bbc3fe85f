// Starts the command line, or a worker, from the one script that scripts/bundle.js makes of them. Loading their
// modules one by one takes several times as long as a short command does. CommonJS spares starting Node's other loader.
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

/** Runs the module at `entry`, a path in dist/. */
type Bundle = (require: NodeJS.Require, distUrl: string, entry: string) => Promise<unknown>;

const SCRIPT = path.join(__dirname, 'bundle', 'frc.js');
/** Bytecode suits only the build of Node that made it. Any other compiles the script as it goes. */
const BYTECODE = path.join(__dirname, 'bundle', `${process.version}-${process.platform}-${process.arch}.bytecode`);

function compile(): vm.Script {
  const cachedData = fs.existsSync(BYTECODE) ? fs.readFileSync(BYTECODE) : undefined;
  return new vm.Script(fs.readFileSync(SCRIPT, 'latin1'), { filename: SCRIPT, cachedData });
}

function launch(entry: string, script = compile()): Promise<unknown> {
  return (script.runInThisContext() as Bundle)(require, url.pathToFileURL(__dirname + path.sep).href, entry);
}

if (require.main === module) void launch(process.argv[2]);

export = { BYTECODE, compile, launch };
