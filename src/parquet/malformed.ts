import { FrcError } from '../errors.js';

export const MAGIC = 'PAR1';

function malformed(what: string, cause?: unknown): FrcError {
  return new FrcError('corrupt', `the Parquet data is malformed: ${what}`, { cause });
}

/** Guards a value read from Parquet data. */
export function checkParquet(condition: boolean, what: string): asserts condition {
  if (!condition) throw malformed(what);
}

/** Runs a decoder that meets bad bytes with errors of its own. */
export function decoding<T>(part: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof FrcError ? error : malformed(`${part} does not decode`, error);
  }
}
