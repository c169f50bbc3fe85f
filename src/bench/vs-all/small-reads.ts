// frc's smallest reads, each beside its yardstick.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FrcError } from '../../errors.js';
import { open } from '../../table/open.js';
import type { Table } from '../../types.js';
import { sampleBlocks, secondsPerBlock } from '../gzip-baseline.js';
import { scattered } from '../timer.js';
import { secondsPerField } from '../vs-gzip.js';
import { rowText, sampledRows } from './checks.js';
import { frcCommand } from './command.js';
import type { PeerComparison } from './report.js';
import type { Trial } from './trial.js';
import { Job, takeTurns } from './turns.js';

/** Half of what an open table caches. */
const CACHED_BYTES = 32 * 1024 * 1024;
/** Starting a process is brief and noisy, so it gets more runs. */
const STARTS_A_RUN = 3;
/** The first reads of a page also check it and set up its decoders. */
const WARM_UPS = 3;

export async function timeField(
  { folder, input, reference }: Trial,
  file: string,
  runs: number,
): Promise<PeerComparison['field']> {
  const blocks = await sampleBlocks(join(folder, input));
  const table = await open(join(folder, file));
  try {
    for (const row of sampledRows(reference)) {
      const expected = reference.rowSync(row);
      if (table.columns.some(({ name }) => !Object.is(table.fieldSync(row, name), expected[name]))) {
        throw new FrcError('corrupt', `frc read a wrong field in row ${row}`);
      }
    }
    const rows = await cacheFirstPages(table);
    const jobs = () =>
      [() => secondsPerField(table, rows), () => secondsPerBlock(blocks)].map(
        (time) => new Job(async () => ({ seconds: await time() })),
      );
    await takeTurns(jobs(), WARM_UPS, Infinity);
    const [frc, gzip] = jobs();
    await takeTurns([frc, gzip], runs, Infinity);
    return { frc: frc.timing, gzip: gzip.timing };
  } finally {
    await table.close();
  }
}

/** Gives the number of rows in them. */
async function cacheFirstPages(table: Table): Promise<number> {
  let cachedRows = 0;
  for await (const { firstRow, rows, offset } of table.pages()) {
    if (offset > CACHED_BYTES && cachedRows > 0) break;
    table.rowSync(firstRow);
    cachedRows = firstRow + rows;
  }
  return cachedRows;
}

export async function timeGet(
  { folder, reference, run }: Trial,
  file: string,
  runs: number,
): Promise<PeerComparison['get']> {
  const [script, stdout] = ['empty.cjs', 'row.txt'];
  writeFileSync(join(folder, script), '');
  let call = 0;
  const node = new Job(() => run({ argv: [process.execPath, script], stdout }));
  const frc = new Job(async () => {
    const row = scattered(call++, reference.rowCount);
    const sample = await run({ ...frcCommand('get', file, '--row', String(row)), stdout });
    if (!readFileSync(join(folder, stdout)).equals(await rowText(reference, row))) {
      throw new FrcError('corrupt', `frc get printed a wrong row ${row}`);
    }
    return sample;
  });
  await takeTurns([node, frc], runs * STARTS_A_RUN, Infinity);
  return { frc: frc.timing, node: node.timing };
}
