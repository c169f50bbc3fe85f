import { basename } from 'node:path';
import { clip } from '../export/display-width.js';
import { printable } from '../printable.js';
import type { ProgressListener } from '../types.js';
import { formatBytes } from './quantities.js';

interface Task {
  name: string;
  /** Without a total, a count of bytes stands in for the bar. */
  total: number | undefined;
  quiet: boolean | undefined;
}

const BAR_WIDTH = 24;
const NAME_WIDTH = 24;

/** Runs `work` under a progress bar on standard error, if that is a terminal. The bar is erased afterwards. */
export async function withProgress<T>(task: Task, work: (onProgress?: ProgressListener) => Promise<T>): Promise<T> {
  if (task.quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return work();
  const { SingleBar } = await import('cli-progress');
  const name = clip(printable(basename(task.name)), NAME_WIDTH);
  const bar = new SingleBar({
    stream: process.stderr,
    clearOnComplete: true,
    // Otherwise the bar turns the terminal's wrapping off, and a kill would leave it so.
    linewrap: true,
    format: (_options, { progress, value }) => {
      if (!task.total) return `${name}  ${formatBytes(value)}`;
      const filled = '█'.repeat(Math.round(progress * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      return `${name}  ${filled} ${Math.floor(progress * 100)}%  ${formatBytes(value)} of ${formatBytes(task.total)}`;
    },
  });
  bar.start(task.total || Number.MAX_SAFE_INTEGER, 0);
  return work((bytes) => bar.update(bytes)).finally(() => bar.stop());
}
