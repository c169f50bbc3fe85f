// For "npm install -g" from a git URL, npm prepares a temporary clone with a second install that is global too.
// That replaces frpage's folder, dependencies and all, with a link to the clone, which npm then deletes.
// Putting the folder back, with the clone's copies of the dependencies, lets the install finish.
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
const root = realpathSync(new URL('..', import.meta.url));

function replaceLink(place) {
  unlinkSync(place);
  mkdirSync(place);
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  for (const [path, { dev }] of Object.entries(packages)) {
    if (path === '' || dev || !existsSync(join(root, path))) continue;
    cpSync(join(root, path), join(place, path), { recursive: true });
  }
}

if (prefix && name && basename(root).startsWith('git-clone')) {
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === root) replaceLink(place);
}
