import { readFileSync } from 'node:fs';
import { open } from '../../../table/open.js';
import type { BatchColumn, Level, ScanOptions, Table } from '../../../types.js';
import { frcCommand, packagePath } from '../command.js';
import { batchByBatch, type Contender, RESTORED, type Reader, rowByRow } from '../contender.js';
import type { Trial } from '../trial.js';

const LEVEL_FLAGS: Record<Level, string[]> = { fast: ['--fast'], default: [], best: ['--best'] };
const DAY_MILLISECONDS = 86_400_000;

export function frcFile(level: string): string {
  return `${level}.frpage`;
}

export function findFrc({ input, threads }: Trial): Contender[] {
  const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  return Object.entries(LEVEL_FLAGS).map(([level, flags]) => {
    const [name, file] = [['frc', ...flags].join(' '), frcFile(level)];
    return {
      name,
      version: `frc ${version}`,
      own: true,
      exact: true,
      file,
      compress: frcCommand('compress', input, ...flags, '-T', String(threads), '-qo', file),
      restore: frcCommand('decompress', file, '-T', String(threads), '-qo', RESTORED),
      readers: { [name]: openReader, ...(level === 'default' && { [`${name}, plain scan`]: openPlainScanner }) },
    };
  });
}

function scanOf(table: Table, options: ScanOptions): NonNullable<Reader['scan']> {
  return batchByBatch(
    () => table.scan(options),
    ({ columns }, slot) => columns.map((column) => scannedValue(column, slot)),
  );
}

async function openPlainScanner(path: string): Promise<Reader> {
  const table = await open(path);
  return { scan: scanOf(table, {}), close: () => table.close() };
}

async function openReader(path: string): Promise<Reader> {
  const table = await open(path);
  return {
    scan: scanOf(table, { reuse: true, codes: true }),
    readRows: rowByRow(
      (row) => table.rowSync(row),
      (row) => table.columns.map(({ name }) => row[name]),
    ),
    close: () => table.close(),
  };
}

/** In a form that `isSameValue` knows. */
function scannedValue({ type, scale, values, nulls, dictionary }: BatchColumn, slot: number): unknown {
  if (nulls[slot]) return null;
  if (dictionary) return dictionary[Number(values[slot])];
  if (values instanceof Int32Array && type === 'date') return new Date(values[slot] * DAY_MILLISECONDS);
  if (!(values instanceof BigInt64Array)) return values[slot];
  const microseconds = (values[slot] * 1_000_000n) / 10n ** BigInt(scale);
  return type === 'time' ? microseconds : new Date(Number(microseconds / 1000n));
}
