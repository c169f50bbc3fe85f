import { FrcError } from '../errors.js';
import { threadCount } from '../pipeline/thread-count.js';
import { printable } from '../printable.js';
import type { JoinMethod, Optimizer, QueryOptions } from '../sql-types.js';
import type { Limits } from './run/context.js';

export type Settings = QueryOptions & Limits & { optimizer: Optimizer };

export const JOIN_METHODS: readonly JoinMethod[] = ['hash', 'merge', 'block', 'index', 'sjl', 'sjs', 'gray'];
/** The kernels address 2 GiB, and a table that doubles needs room beside its old self. */
const MEMORY = { least: 64 * 1024, most: 1024 ** 3 };

export function settingsOf(options: QueryOptions): Settings {
  const { optimizer = 'min-2', join, memory = MEMORY.most } = options;
  if (!/^(?:opt|two-step|min-[1-9]\d?|eager|lazy|transient)$/.test(optimizer))
    throw new FrcError(
      'usage',
      `the optimizer must be opt, two-step, min-K such as min-2, eager, lazy or transient, not ${printable(String(optimizer))}`,
    );
  if (join !== undefined && !JOIN_METHODS.includes(join))
    throw new FrcError('usage', `the join must be one of ${JOIN_METHODS.join(', ')}, not ${printable(String(join))}`);
  if (!Number.isInteger(memory) || memory < MEMORY.least)
    throw new FrcError('usage', `the memory for a query must be at least 64K, not ${printable(String(memory))}`);
  return { ...options, optimizer, memory: Math.min(memory, MEMORY.most), threads: threadCount(options.threads) };
}
