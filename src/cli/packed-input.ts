import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { shownName } from '../address.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { printable, printableJson } from '../printable.js';
import { isDataset } from '../store/parts.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { open } from '../table/open.js';
import type { Table } from '../types.js';
import { usageError } from './failure.js';
import { inputName, isPipe, STANDARD_STREAM } from './paths.js';
import { printNotices, sendData } from './print.js';

/** Opens the table that the user named, for the time of `use`, and makes errors about it name it. */
export async function withTable<T>(
  named: string | readonly string[],
  use: (table: Table, opened: string | readonly string[]) => Promise<T>,
): Promise<T> {
  const inputs = [named].flat();
  const run = async (opened: string | readonly string[]): Promise<T> => {
    const table = await open(opened);
    return use(table, opened).finally(() => table.close());
  };
  if (inputs.length > 1 && inputs.includes(STANDARD_STREAM))
    throw usageError('standard input cannot be a part of a dataset');
  // The errors of a dataset name the part that they are about.
  if (inputs.length > 1 || isDataset(inputs[0])) return run(inputs.length > 1 ? inputs : inputs[0]);
  return withPath(inputs[0], run);
}

/** The same for work that opens one file itself. */
export function withPath<T>(input: string, use: (path: string) => Promise<T>): Promise<T> {
  return withSeekable(input, (path) =>
    use(path).catch((error) => {
      throw error instanceof FrcError ? naming(error, shownName(path), inputName(input)) : error;
    }),
  );
}

/** Ends a command that read rows: with the table's notices, and last the line of `--stats`. */
export async function reportReads(
  input: string | readonly string[],
  table: Table,
  flags: { stats?: boolean; quiet?: boolean },
): Promise<void> {
  if (!flags.quiet) await printNotices(inputName(input), table.notices);
  if (flags.stats) process.stderr.write(`${printableJson(table.stats)}\n`);
}

/** Reading starts from the file's end, so what comes through a pipe is saved first. */
export async function withSeekable<T>(input: string, use: (path: string) => Promise<T>): Promise<T> {
  const fromStandardInput = input === STANDARD_STREAM || input === '/dev/stdin';
  if (!fromStandardInput && !isPipe(input)) return use(input);
  if (fromStandardInput && process.stdin.isTTY) throw usageError('standard input is a terminal; name a .frpage file');
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'input.frpage');
    await sendData(fromStandardInput ? process.stdin : createReadStream(input), path).catch((error) => {
      throw ioError(error, inputName(input));
    });
    return use(path);
  });
}

function naming(error: FrcError, path: string, name: string): FrcError {
  const prefix = [path, printable(path)].map((shown) => `${shown}: `).find((text) => error.message.startsWith(text));
  // These two kinds may be about the output or an option.
  if (prefix === undefined && (error.kind === 'io' || error.kind === 'usage')) return error;
  return new FrcError(error.kind, `${name}: ${error.message.slice(prefix?.length)}`, { cause: error });
}
