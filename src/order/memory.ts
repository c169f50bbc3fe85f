import { FrcError } from '../errors.js';

const MIB = 1024 * 1024;
const MIN_MEMORY = MIB;
const DEFAULT_MEMORY = 512 * MIB;
/** The kernels address 2 GiB. More memory than this is not used. */
const MAX_MEMORY = 2048 * MIB;
/** What the rows on their way in and out take, whatever the memory; and the share of the rest that is safe to fill. */
const BUFFER_BYTES = 112 * MIB;
const SORTED_SHARE = 0.7;
/** Of a memory so small that the buffers would take it all. */
const LEAST_SHARE = 1 / 3;

export function checkMemory(memory: number | undefined): void {
  if (memory !== undefined && !(Number.isInteger(memory) && memory >= MIN_MEMORY)) {
    throw new FrcError('usage', `the memory for sorting must be at least 1M, not ${memory}`);
  }
}

/** The most bytes of records and entries to sort at once. */
export function sortBudget(memory = DEFAULT_MEMORY): number {
  checkMemory(memory);
  return Math.max(
    SORTED_SHARE * (Math.min(memory, MAX_MEMORY) - BUFFER_BYTES),
    LEAST_SHARE * Math.min(memory, MAX_MEMORY),
  );
}
