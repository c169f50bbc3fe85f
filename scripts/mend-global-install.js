// For "npm install -g" from a git URL, npm prepares a temporary clone with a second install that is global too.
// That links the clone into frpage's place; the package is then unpacked through the link, and deleted with the
// clone. Putting the empty folder back lets the install finish.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
const root = realpathSync(new URL('..', import.meta.url));

if (prefix && name && basename(root).startsWith('git-clone')) {
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === root) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
