// Scans and single rows, on files that are open.
import { join } from 'node:path';
import type { Table } from '../../types.js';
import { scattered } from '../timer.js';
import { checkRow, checkRowCount, sampledRows } from './checks.js';
import type { Contender, Reader } from './contender.js';
import type { Referee } from './referee.js';
import type { ReaderFigures } from './report.js';
import type { Trial } from './trial.js';
import { Job, type Sample, takeTurns } from './turns.js';

type Measure = () => Promise<Sample>;

const USUAL_READ_SECONDS = 0.5;
const BATCH_SECONDS = 0.1;
/** A small table needs no more, and its batches end sooner. */
const MAX_READS_A_ROW = 4;
const CHECKED_READS = 4;
const WARM_UPS = 4;

export async function timeReads(
  { folder, reference }: Trial,
  contenders: readonly Contender[],
  runs: number,
  referee: Referee,
): Promise<Map<Contender, ReaderFigures[]>> {
  const opened: Reader[] = [];
  const entries: { contender: Contender; name: string; scan?: Job; row?: Job }[] = [];
  try {
    for (const contender of contenders) {
      for (const [name, open] of Object.entries(contender.readers ?? {})) {
        const attempt = <T>(work: () => Promise<T>) => referee.attempt(contender, work, name);
        const job = (measure: Measure) => new Job(() => attempt(measure));
        await attempt(async () => {
          const reader = await open(join(folder, contender.file));
          opened.push(reader);
          const scan = reader.scan && job(await prepareScan(reader.scan, reference));
          const row = reader.readRows && job(await prepareRowReads(reader.readRows, reference));
          entries.push({ contender, name, scan, row });
        });
      }
    }
    for (const kind of ['scan', 'row'] as const) {
      await takeTurns(
        entries.flatMap((entry) => entry[kind] ?? []),
        runs,
        USUAL_READ_SECONDS,
      );
    }
  } finally {
    for (const reader of opened) await reader.close();
  }

  const figuresOf = (contender: Contender) =>
    entries
      .filter((entry) => entry.contender === contender && !referee.isOut(entry.name))
      .map(({ name, scan, row }) => ({ name, scan: scan?.timing ?? null, row: row?.timing ?? null }));
  return new Map(contenders.map((contender) => [contender, figuresOf(contender)]));
}

/** A first pass checks values, fills the reader's caches and warms its code. */
async function prepareScan(scan: NonNullable<Reader['scan']>, reference: Table): Promise<Measure> {
  const pick = sampledRows(reference);
  const first = await scan(pick);
  checkRowCount(reference, first.rowCount);
  for (const [at, row] of pick.entries()) await checkRow(reference, row, first.picked[at]);
  return async () => {
    const { seconds, rowCount } = await scan([]);
    checkRowCount(reference, rowCount);
    return { seconds };
  };
}

/** Rows are read in batches long enough for the clock. Sizing the batch several times over warms the reader up. */
async function prepareRowReads(readRows: NonNullable<Reader['readRows']>, reference: Table): Promise<Measure> {
  const { rowCount } = reference;
  const timeChecked = async (rows: number[]) => {
    const { seconds, last } = await readRows(rows);
    await checkRow(reference, rows[rows.length - 1], last);
    return seconds;
  };
  let call = 0;
  const timeBatch = (length: number) => timeChecked(Array.from({ length }, () => scattered(call++, rowCount)));

  for (const row of sampledRows(reference, CHECKED_READS)) await timeChecked([row]);
  let size = 1;
  for (let warmUp = 0; warmUp < WARM_UPS; warmUp++) {
    while ((await timeBatch(size)) < BATCH_SECONDS && size < rowCount * MAX_READS_A_ROW) size *= 2;
  }
  return async () => ({ seconds: (await timeBatch(size)) / size });
}
