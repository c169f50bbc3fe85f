import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ioError } from '../io-error.js';
import { trackLeftover } from './leftovers.js';

/** Runs `use` with a private folder, which is removed afterwards, or when the process ends first. */
export async function withTemporaryFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), 'frc-'));
  } catch (error) {
    throw ioError(error, tmpdir());
  }
  return use(folder).finally(trackLeftover(folder));
}
