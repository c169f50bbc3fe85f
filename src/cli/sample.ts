import { fileURLToPath } from 'node:url';

/** The path of the table that ships with frc, for commands that were given no file. It says so. */
export function useSample(): string {
  process.stderr.write('No file given: using the bundled sample, sales.csv, a generated table.\n');
  return fileURLToPath(new URL('../../fixtures/sales.csv', import.meta.url));
}
