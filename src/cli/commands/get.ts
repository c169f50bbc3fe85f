import { type Command, Option } from 'commander';
import { FrcError } from '../../errors.js';
import type { Selection, Table } from '../../types.js';
import { reportFailure, usageError } from '../failure.js';
import { examples, TABLE_HELP } from '../help.js';
import { parseIndex, splitKey } from '../option-values.js';
import { reportReads, withTable } from '../packed-input.js';
import { inputName } from '../paths.js';
import { sendData } from '../print.js';

interface Flags {
  row?: number;
  page?: number;
  slot?: number;
  key?: string;
  column?: string;
  stats?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .summary('print one row or field')
    .description(
      'Print one row, as a line of the original or as JSON. Everything counts from 0. It reads one page, except that on a sorted file --row may search the row numbers of every page.',
    )
    .argument('<file...>', TABLE_HELP)
    .addOption(new Option('--row <N>', 'the row with this number').argParser(parseIndex).conflicts(['page', 'slot']))
    .option('--page <P>', 'the page that holds the row', parseIndex)
    .option('--slot <S>', "the row's place in that page", parseIndex)
    .addOption(
      new Option(
        '--key <a=1,b=2>',
        'every row with these values; found by an index, or by bisection if sorted',
      ).conflicts(['row', 'page', 'slot']),
    )
    .option('--column <name>', 'only this field')
    .option('--json', 'print a JSON object')
    .option('--stats', 'end with the pages and bytes read, as JSON on standard error')
    .addHelpText(
      'after',
      examples({
        'frc get sales.frpage --page 12 --slot 3': 'by address',
        'frc get sales.frpage --row 1234 --json': 'by number, with types',
        'frc get sales.frpage --row 1234 --column total': 'one field',
        'frc get sales.frpage --key order_id=100500': 'by value',
      }),
    )
    .action(run);
}

async function run(input: string[], flags: Flags): Promise<void> {
  const locate = locator(flags);
  await withTable(input, async (table) => {
    const columns = flags.column === undefined ? undefined : [flags.column];
    const format = flags.json ? 'jsonl' : undefined;
    const lines = table.extract({ ...(await locate(table)), columns, format, header: false });
    let found = false;
    async function* noted(): AsyncGenerator<Uint8Array> {
      for await (const chunk of lines) {
        found = true;
        yield chunk;
      }
    }
    await sendData(noted());
    if (!found && flags.key !== undefined)
      await reportFailure(new FrcError('not-found', `${inputName(input)}: no row has ${flags.key}`));
    await reportReads(input, table, flags);
  });
}

function locator({ row, page, slot, key }: Flags): (table: Table) => Promise<Selection> {
  const only = (start: number): Selection => ({ rows: { start, end: start + 1 } });
  if (key !== undefined)
    return async ({ columns }) => ({
      key: splitKey(
        key,
        columns.map(({ name }) => name),
      ),
    });
  if (page !== undefined && slot !== undefined) return async (table) => only(await table.rowAt(page, slot));
  if (row === undefined) throw usageError('say which row: --row N, --page P with --slot S, or --key a=1');
  return async (table) => {
    // A range just stops at the last row; reading a missing row is what gives the error with the valid range.
    if (row >= table.rowCount) await table.row(row);
    return only(row);
  };
}
