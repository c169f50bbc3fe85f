// Where `npm run bench` keeps its peers, tables and results.
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CACHE = resolve(
  process.env.FRC_BENCH_CACHE || fileURLToPath(new URL('../../.bench-cache', import.meta.url)),
);
export const NODE_FOLDER = join(CACHE, 'node');
export const NODE_MODULES = join(NODE_FOLDER, 'node_modules');
export const VENV = join(CACHE, 'venv');
export const PYTHON = join(VENV, 'bin', 'python');

export const tablePath = (name) => join(CACHE, 'data', `${name}.csv`);
export const resultPath = (name) => join(CACHE, 'results', `${name}.json`);
