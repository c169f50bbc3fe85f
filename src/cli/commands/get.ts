import { type Command, Option } from 'commander';
import type { Table } from '../../types.js';
import { usageError } from '../failure.js';
import { examples } from '../help.js';
import { parseIndex } from '../option-values.js';
import { withTable } from '../packed-input.js';
import { sendData } from '../print.js';

interface Flags {
  row?: number;
  page?: number;
  slot?: number;
  column?: string;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .summary('print one row or field')
    .description('Print one row, as a line of the original or as JSON. Reads one page. Everything counts from 0.')
    .argument('<file>', 'a .frpage file; - is standard input')
    .addOption(new Option('--row <N>', 'the row with this number').argParser(parseIndex).conflicts(['page', 'slot']))
    .option('--page <P>', 'the page that holds the row', parseIndex)
    .option('--slot <S>', "the row's place in that page", parseIndex)
    .option('--column <name>', 'only this field')
    .option('--json', 'print a JSON object')
    .addHelpText(
      'after',
      examples({
        'frc get sales.frpage --page 12 --slot 3': 'by address',
        'frc get sales.frpage --row 1234 --json': 'by number, with types',
        'frc get sales.frpage --row 1234 --column total': 'one field',
      }),
    )
    .action(run);
}

async function run(input: string, flags: Flags): Promise<void> {
  const locate = locator(flags);
  await withTable(input, async (table) => {
    const row = await locate(table);
    const columns = flags.column === undefined ? undefined : [flags.column];
    const format = flags.json ? 'jsonl' : undefined;
    await sendData(table.extract({ rows: { start: row, end: row + 1 }, columns, format, header: false }));
  });
}

function locator({ row, page, slot }: Flags): (table: Table) => Promise<number> {
  if (page !== undefined && slot !== undefined) return (table) => table.rowAt(page, slot);
  if (row === undefined) throw usageError('say which row: --row N, or --page P with --slot S');
  return async (table) => {
    // A range just stops at the last row; reading a missing row is what gives the error with the valid range.
    if (row >= table.rowCount) await table.row(row);
    return row;
  };
}
