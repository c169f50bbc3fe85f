import { availableParallelism } from 'node:os';
import { FrcError } from '../errors.js';

const DEFAULT_MAX_THREADS = 8;
const MAX_THREADS = 256;

export function threadCount(requested: number | undefined): number {
  if (requested === undefined) return Math.min(availableParallelism(), DEFAULT_MAX_THREADS);
  if (Number.isInteger(requested) && requested >= 1 && requested <= MAX_THREADS) return requested;
  throw new FrcError('usage', `the number of threads must be from 1 to ${MAX_THREADS}, not ${requested}`);
}
