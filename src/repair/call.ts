import type { RepairOptions, RepairResult } from '../repair-types.js';

/**
 * Saves every intact page of a damaged `.frpage` into a sound new file, and says what is lost. The input is only
 * read. A file appears at `output` only once it is complete; a stream is left open.
 */
export async function repair(
  input: string | Uint8Array,
  output: string | NodeJS.WritableStream,
  options: RepairOptions = {},
): Promise<RepairResult> {
  return (await import('./repair.js')).repairFile(input, output, options);
}
