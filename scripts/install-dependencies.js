// Installs the locked dependencies if any is missing, so that npm start and npm test work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('package.json', root), 'utf8'));
const isInstalled = (name) => existsSync(new URL(`node_modules/${name}/package.json`, root));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // A global install from git, or a dry run, hands its settings down; the build needs its tools here even so.
  // With scripts on, npm would run "prepare", and so this script, again.
  const flags = '--global=false --location=project --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund';
  const { status } = spawnSync(`npm ci ${flags}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
