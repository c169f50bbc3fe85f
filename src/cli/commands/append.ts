import type { Command } from 'commander';
import { transaction } from '../../edit/calls.js';
import { addEditFlags, type EditFlags, editOptions, reportEdit } from '../edit-flags.js';
import { examples } from '../help.js';
import { STANDARD_STREAM } from '../paths.js';
import { printNotices } from '../print.js';
import { counted } from '../quantities.js';
import { addTextFlags, type TextFlags, textOptions } from '../text-flags.js';

export function define(command: Command): void {
  addEditFlags(addTextFlags(command))
    .summary('add rows to a file')
    .description(
      'Add rows, all of them or none. It writes new pages at the end, and in a sorted file rewrites each page that gets a row. The flags on delimited text are about the new rows.',
    )
    .argument('<file>', 'a .frpage file')
    .argument('<more...>', 'CSV, Arrow, Parquet or .frpage files with the same columns; - is standard input')
    .addHelpText(
      'after',
      examples({
        'frc append sales.frpage april.csv': 'add a file',
        'tail -n 5 sales.csv | frc append sales.frpage - --no-header': 'add lines from a pipe',
      }),
    )
    .action(run);
}

async function run(file: string, sources: string[], flags: EditFlags & TextFlags): Promise<void> {
  const text = textOptions(flags);
  const report = { rows: 0, notices: [] as string[] };
  await transaction(
    file,
    async (table) => {
      for (const source of sources) {
        const { rows, notices } = await table.append(source === STANDARD_STREAM ? process.stdin : source, text);
        report.rows += rows;
        report.notices.push(...notices);
      }
    },
    editOptions(file, flags),
  );
  if (!flags.quiet && !flags.json) await printNotices(file, report.notices);
  await reportEdit(file, flags, report, `appended ${counted(report.rows, 'row')}`);
}
