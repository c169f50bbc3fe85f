// Installs the peers and the sources of the data. What fails here is later named as left out.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { NODE_FOLDER, NODE_MODULES, PYTHON, VENV } from './cache.js';

function attempt(what, [program, ...args], env = {}) {
  console.error(`Installing ${what}`);
  const { status } = spawnSync(program, args, { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });
  if (status !== 0) console.error(`Skipping ${what}, which does not install here.`);
}

export function installNodePackages() {
  mkdirSync(NODE_FOLDER, { recursive: true });
  const manifest = join(NODE_FOLDER, 'package.json');
  if (!existsSync(manifest)) writeFileSync(manifest, '{ "private": true }\n');
  const npm = (what, args, env) => attempt(what, ['npm', ...args, '--prefix', NODE_FOLDER], env);
  const install = (name) => npm(name, ['install', name, '--ignore-scripts', '--no-audit', '--no-fund']);

  if (!existsSync(join(NODE_MODULES, 'vega-datasets'))) install('vega-datasets@3.3.1');
  const trial = spawnSync(process.execPath, ['-e', "new (require('better-sqlite3'))(':memory:')"], {
    cwd: NODE_FOLDER,
  });
  if (trial.status === 0) return;
  install('better-sqlite3@12');
  // With Node's own headers, the build needs nothing but the registry.
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(prefix, 'include', 'node', 'node.h'));
  const env = hasHeaders ? { npm_config_nodedir: prefix, npm_config_build_from_source: 'true' } : {};
  npm("better-sqlite3's native half", ['rebuild', 'better-sqlite3'], env);
}

export function installPythonPackages() {
  if (!existsSync(PYTHON)) attempt('a Python environment', ['python3', '-m', 'venv', VENV]);
  const pip = [PYTHON, '-m', 'pip', '--disable-pip-version-check'];
  const { status, stdout } = spawnSync(pip[0], [...pip.slice(1), 'freeze'], { encoding: 'utf8' });
  if (status !== 0) return;
  const installed = stdout.replaceAll('_', '-').split('\n');
  // One at a time, so that a package with no build for this system costs only itself.
  for (const requirement of readFileSync(new URL('requirements.txt', import.meta.url), 'utf8')
    .trim()
    .split('\n')) {
    if (!installed.includes(requirement))
      attempt(requirement, [...pip, 'install', '-q', '--only-binary=:all:', requirement]);
  }
}
