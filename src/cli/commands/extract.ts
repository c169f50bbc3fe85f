import { type Command, Option } from 'commander';
import { splitColumns } from '../../columns/column-lookup.js';
import { textTable } from '../../export/table.js';
import { permissionsOf } from '../../store/parts.js';
import type { BoundValues, Range } from '../../types.js';
import { usageError } from '../failure.js';
import { FORMATS, type Format, impliedFormat } from '../formats.js';
import { examples, TABLE_HELP } from '../help.js';
import { memoryOption, parseParameters, parseRange, threadsOption } from '../option-values.js';
import { addOutputFlags } from '../output-flags.js';
import { reportReads, withTable } from '../packed-input.js';
import { checkJobs, chosenOutput, type OutputFlags, regularFile, STANDARD_STREAM } from '../paths.js';
import { refuseBinaryOnTerminal, sendData, terminalWidth } from '../print.js';

interface Flags extends OutputFlags {
  columns?: string;
  where?: string;
  parameters?: BoundValues;
  memory?: number;
  rows?: Range;
  pages?: Range;
  format?: Format;
  header?: boolean;
  escapeFormulas?: boolean;
  threads?: number;
  stats?: boolean;
}

export function define(command: Command): void {
  addOutputFlags(command, 'stdout')
    .summary('write chosen rows and columns')
    .description('Write rows to standard output; with no option, the original bytes. Reads only the pages it needs.')
    .argument('<file...>', TABLE_HELP)
    .option('--columns <a,b>', 'these columns, in this order')
    .option('--where <sql>', 'the rows that meet this SQL condition')
    .option('--parameters <json>', 'the values of its ?, $1 or $name, never read as SQL', parseParameters)
    .addOption(
      new Option('--rows <A:B>', 'rows from A up to, not including, B').argParser(parseRange).conflicts('pages'),
    )
    .option('--pages <A:B>', 'the rows of these pages, as they are stored', parseRange)
    .addOption(
      new Option(
        '--format <name>',
        "the output's format; if not given, from -o's extension or as the original",
      ).choices(FORMATS),
    )
    .option('--header', 'start CSV and TSV with the column names')
    .option('--no-header', 'leave the names out')
    .option('--escape-formulas', "put ' before text that a spreadsheet would run")
    .addOption(memoryOption())
    .addOption(threadsOption())
    .option('-q, --quiet', 'print only data and errors, as by default')
    .option('--stats', 'end with the pages and bytes read, as JSON on standard error')
    .addHelpText(
      'after',
      examples({
        'frc extract sales.frpage --rows :20 --format table': 'take a look',
        'frc extract sales.frpage --columns city,total': 'two columns',
        'frc extract sales.frpage --where "total > 500"': 'some rows',
        'frc extract sales.frpage -o sales.jsonl': 'convert',
      }),
    )
    .action(run);
}

async function run(input: string[], flags: Flags): Promise<void> {
  const output = chosenOutput(input[0], flags) ?? STANDARD_STREAM;
  for (const file of input) checkJobs([{ input: file, output }]);
  await withTable(input, async (table) => {
    const names = table.columns.map(({ name }) => name);
    const columns = flags.columns === undefined ? undefined : splitColumns(flags.columns, names);
    const selection = {
      columns,
      rows: flags.rows,
      pages: flags.pages,
      where: flags.where,
      parameters: flags.parameters,
      memory: flags.memory,
    };
    const format = flags.format ?? impliedFormat('extract', output, table.originalExtension);
    if (flags.escapeFormulas && format === 'table')
      throw usageError('formulas are escaped in csv and tsv, not in table');
    if (output === STANDARD_STREAM)
      refuseBinaryOnTerminal(
        format ?? (flags.header === undefined && !flags.escapeFormulas ? table.originalFormat : 'csv'),
      );
    const chunks =
      format === 'table'
        ? textTable(table, { ...selection, width: output === STANDARD_STREAM ? terminalWidth() : undefined })
        : table.extract({
            ...selection,
            format,
            header: flags.header,
            escapeFormulas: flags.escapeFormulas,
            threads: flags.threads || undefined,
          });

    const source = regularFile(input[0]);
    const mode = source ? Number(source.mode) : permissionsOf(input);
    await sendData(chunks, output, { overwrite: flags.force, mode });
    await reportReads(input, table, flags);
  });
}
