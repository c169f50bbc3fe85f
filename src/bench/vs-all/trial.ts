import { join } from 'node:path';
import { FrcError } from '../../errors.js';
import { decodeInput } from '../../ingest/encoding/decode.js';
import { openText } from '../../ingest/input.js';
import { prepare } from '../../pipeline/prepare.js';
import { threadCount } from '../../pipeline/thread-count.js';
import { writeOutput } from '../../store/output.js';
import { withTemporaryFolder } from '../../store/temporary-folder.js';
import { open } from '../../table/open.js';
import type { Table } from '../../types.js';
import { frcCommand, type Runner, runnerIn } from './command.js';

/** What every contender is given. */
export interface Trial {
  folder: string;
  /** The name of the table's copy in `folder`. So no command sees the user's path. */
  input: string;
  delimiter: string;
  hasHeader: boolean;
  threads: number;
  /** The table at `--fast`, which rows are checked against. */
  reference: Table;
  run: Runner;
}

const REFERENCE = 'reference.frpage';
const COPY_BYTES = 1 << 20;

export function withTrial<T>(path: string, use: (trial: Trial) => Promise<T>): Promise<T> {
  return withTemporaryFolder(async (folder) => {
    const input = await copyTable(path, folder);
    const run = runnerIn(folder);
    // Another process does it, so that this one stays small.
    await run(frcCommand('compress', input, '--fast', '-qo', REFERENCE)).catch(({ message }: Error) => {
      throw new FrcError('unsupported', `${path}: ${message.replace(`frc: ${input}: `, '')}`);
    });
    const layout = await readLayout(join(folder, input));
    const reference = await open(join(folder, REFERENCE));
    try {
      return await use({ folder, input, ...layout, threads: threadCount(undefined), reference, run });
    } finally {
      await reference.close();
    }
  });
}

/** Unpacks the table if it came compressed. */
async function copyTable(path: string, folder: string): Promise<string> {
  const source = await openText(path, 'a benchmark');
  const name = `input${source.extension}`;
  await writeOutput(join(folder, name), {}, async (write) => {
    for (;;) {
      const buffer = new Uint8Array(COPY_BYTES);
      const length = await source.read(buffer);
      if (length === 0) return;
      await write(buffer.subarray(0, length));
    }
  }).finally(source.close);
  return name;
}

async function readLayout(path: string): Promise<Pick<Trial, 'delimiter' | 'hasHeader'>> {
  const input = await openText(path, 'a benchmark');
  try {
    const { dialect, names } = (await prepare(await decodeInput(input, undefined), {})).description;
    return { delimiter: dialect.delimiter || ',', hasHeader: names.length > 0 };
  } finally {
    await input.close();
  }
}
