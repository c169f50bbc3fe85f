// Vortex, pcodec and OpenZL as contenders. peer.py does the work, and times the reads itself.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { PYTHON } from './cache.js';

const SCRIPT = fileURLToPath(new URL('peer.py', import.meta.url));
/** Its figures cover only part of a table, so they are neither ranked nor drawn. */
export const NUMBERS_ONLY = 'pcodec, numbers only';

const PEERS = [
  { name: 'Vortex', format: 'vortex', module: 'vortex', pypi: 'vortex-data', readsRows: true },
  { name: 'Vortex, compact', format: 'vortex-compact', module: 'vortex', pypi: 'vortex-data', readsRows: true },
  { name: 'OpenZL', format: 'openzl', module: 'openzl.ext', pypi: 'openzl' },
  { name: NUMBERS_ONLY, format: 'pcodec', module: 'pcodec', pypi: 'pcodec' },
];

const PRINT_VERSION = `
import importlib.metadata, sys, numpy, pyarrow
importlib.import_module(sys.argv[1])
print(importlib.metadata.version(sys.argv[2]))`;

export function findPythonPeers({ input, threads, reference }, missing) {
  return PEERS.flatMap((peer) => {
    const { name, format, module, pypi } = peer;
    const { status, stdout } = spawnSync(PYTHON, ['-c', PRINT_VERSION, module, pypi], { encoding: 'utf8' });
    if (status !== 0) {
      missing(name, `skipped: PyPI's ${pypi} does not install or run here`);
      return [];
    }
    const file = `${format}.packed`;
    return {
      name,
      version: `${pypi} ${stdout.trim()}`,
      file,
      compress: { argv: [PYTHON, SCRIPT, 'write', format, file, input, String(threads)] },
      readers: { [`${name}, in Python`]: (path) => openReader(peer, path, reference.columns) },
    };
  });
}

function openReader({ name, format, readsRows }, path, columns) {
  const child = spawn(PYTHON, [SCRIPT, 'read', format, path], { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  // A process that has died shows as a missing answer.
  child.stdin.on('error', () => {});
  async function ask(request) {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await answers.next();
    if (done) throw new Error('its Python process ended');
    return JSON.parse(value);
  }
  const cellsOf = (held) =>
    columns.map(({ type }, at) => (name === NUMBERS_ONLY && type === 'text' ? held[at] : (held[at] ?? null)));

  return {
    scan: (pick) => ask({ pick }).then((answer) => ({ ...answer, picked: answer.picked.map(cellsOf) })),
    readRows: readsRows && ((rows) => ask({ rows }).then(({ seconds, last }) => ({ seconds, last: cellsOf(last) }))),
    async close() {
      child.stdin.end();
      await closed;
    },
  };
}
