// Runs whole processes, with no shell.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Sample } from './turns.js';

export interface Command {
  argv: readonly string[];
  /** The file that takes standard output. */
  stdout?: string;
}

/** Runs a command in a folder, and throws its complaint if it fails. */
export type Runner = (command: Command) => Promise<Sample>;

const PEAK_FILE = 'peak.txt';
const COMPLAINT_LENGTH = 200;
// These would change what a tool does, or make every Node process load more.
const IGNORED_VARIABLES = /^(GZIP|XZ_OPT|XZ_DEFAULTS|ZSTD_CLEVEL|ZSTD_NBTHREADS|NODE_OPTIONS|NODE_EXTRA_CA_CERTS)$/;

/** The place of a file of this package, wherever a bundler has put this module. */
export function packagePath(file: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('frpage')), '..', file);
}

export function nodeCommand(script: string, ...args: string[]): Command {
  return { argv: [process.execPath, packagePath(script), ...args] };
}

export function frcCommand(...args: string[]): Command {
  return nodeCommand('bin/frc.js', ...args);
}

/** What `--version` prints, or undefined if the program does not run. */
export function versionText(program: string): string | undefined {
  const { status, stdout, stderr } = spawnSync(program, ['--version'], { encoding: 'utf8' });
  return status === 0 ? stdout + stderr : undefined;
}

export function runnerIn(folder: string): Runner {
  const time = ['time', 'gtime'].find((name) => versionText(name)?.includes('GNU'));
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !IGNORED_VARIABLES.test(name)));

  return async ({ argv, stdout }) => {
    const [program, ...args] = time ? [time, '-f', '%M', '-o', PEAK_FILE, ...argv] : argv;
    const output = stdout === undefined ? 'ignore' : openSync(join(folder, stdout), 'w');
    try {
      const started = performance.now();
      const child = spawn(program, args, { cwd: folder, env, stdio: ['ignore', output, 'pipe'] });
      let complaint = '';
      child.stderr?.setEncoding('utf8').on('data', (text: string) => {
        if (complaint.length < COMPLAINT_LENGTH) complaint += text;
      });
      const [status, signal] = await once(child, 'close');
      const seconds = (performance.now() - started) / 1000;
      if (status !== 0) {
        throw new Error(
          complaint.trim().split('\n')[0].slice(0, COMPLAINT_LENGTH) || `it ended with ${signal ?? status}`,
        );
      }
      return time ? { seconds, peakBytes: Number(readFileSync(join(folder, PEAK_FILE), 'utf8')) * 1024 } : { seconds };
    } finally {
      if (output !== 'ignore') closeSync(output);
    }
  };
}
