import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { baseName, hasScheme } from '../../address.js';
import { textTable } from '../../export/table.js';
import { printableJson } from '../../printable.js';
import { query } from '../../sql/query.js';
import { JOIN_METHODS } from '../../sql/settings.js';
import type { QueryOptions, QueryResult } from '../../sql-types.js';
import { permissionsOf } from '../../store/parts.js';
import { usageError } from '../failure.js';
import { FORMATS, type Format, impliedFormat } from '../formats.js';
import { examples } from '../help.js';
import { parseSize, threadsOption } from '../option-values.js';
import { addOutputFlags } from '../output-flags.js';
import { withSeekable } from '../packed-input.js';
import { checkJobs, EXTENSION, type OutputFlags, STANDARD_STREAM } from '../paths.js';
import { printLines, refuseBinaryOnTerminal, sendData, terminalWidth } from '../print.js';

interface Flags extends OutputFlags, Pick<QueryOptions, 'optimizer' | 'join' | 'memory' | 'threads'> {
  format?: Format;
  header?: boolean;
  escapeFormulas?: boolean;
  explain?: boolean;
  stats?: boolean;
}

/** No option's name has a space, so this is SQL that starts with a comment. */
const COMMENTED = /^--(?![\w-]+=).*\s/;

export function define(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => parseOptions(args.map((arg) => (COMMENTED.test(arg) ? ` ${arg}` : arg)));
  addOutputFlags(command, 'stdout')
    .summary('answer a SQL query')
    .description('Answer a SELECT on compressed files. Reads only the pages it needs, and changes no file.')
    .argument('<sql>', 'the query')
    .argument(
      '[file...]',
      'each is a table, named after its stem or by NAME=FILE: a .frpage file, a dataset or an address',
    )
    .addOption(
      new Option(
        '--format <name>',
        "the output's format; if not given, from -o's extension, or a table on a terminal, or else CSV",
      ).choices(FORMATS),
    )
    .option('--header', 'start CSV and TSV with the column names, as by default')
    .option('--no-header', 'leave the names out')
    .option('--escape-formulas', "put ' before text that a spreadsheet would run")
    .addOption(new Option('--explain', 'draw the plan in the place of the rows').conflicts('output'))
    .option(
      '--stats',
      'end with what was read, as JSON on standard error; with --explain, run the plan and add its rows and times',
    )
    .option('--optimizer <name>', 'min-2 (the default) or another min-K, opt, two-step, eager, lazy or transient')
    .addOption(new Option('--join <method>', 'use this method for every join that it suits').choices(JOIN_METHODS))
    .option('--memory <size>', 'memory for sorts, joins and groups, 1G by default; the rest spills to disk', parseSize)
    .addOption(threadsOption())
    .option('-q, --quiet', 'print only data and errors, as by default')
    .addHelpText(
      'after',
      examples({
        'frc query "select city, sum(total) from sales group by city" sales.frpage': 'sum up',
        'frc query "select count(*) from t" t=sales-2024.frpage': 'name the table',
      }),
    )
    .action(run);
}

/** A pattern is named after its folder. */
function stemOf(input: string): string {
  if (input === STANDARD_STREAM) return 'stdin';
  const name = baseName(hasScheme(input) ? input : resolve(input));
  if (/[*?[]/.test(name) && !hasScheme(input) && !existsSync(input)) return stemOf(dirname(input));
  return name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : name;
}

function tablesOf(files: readonly string[]): [name: string, input: string][] {
  const tables = files.map((file): [string, string] => {
    const [, name, input] = (!existsSync(file) && /^([\p{L}\p{N}_]+)=(.+)$/su.exec(file)) || [];
    return name === undefined ? [stemOf(file), file] : [name, input];
  });
  const repeated = tables.find(([name], at) => tables.findIndex(([other]) => other === name) < at);
  if (repeated) throw usageError(`two tables would be called "${repeated[0]}"; name one, as in other=FILE`);
  return tables;
}

/** What comes through a pipe is saved first. */
function withInputs(
  tables: readonly [string, string][],
  use: (ready: [string, string][]) => Promise<void>,
): Promise<void> {
  if (tables.length === 0) return use([]);
  const [[name, input], ...others] = tables;
  return withSeekable(input, (path) => withInputs(others, (ready) => use([[name, path], ...ready])));
}

/** The output is no more open than any input. */
function sharedPermissions(inputs: readonly string[]): number | undefined {
  const modes = inputs.flatMap((input) => permissionsOf(input) ?? []);
  return modes.length > 0 ? modes.reduce((shared, mode) => shared & mode) : undefined;
}

async function explain(result: QueryResult, measured: boolean): Promise<void> {
  if (measured) for await (const _ of result.extract({ format: 'csv' }));
  await printLines([result.explain()]);
}

async function run(sql: string, files: string[], flags: Flags): Promise<void> {
  const { optimizer, join, memory, header, escapeFormulas } = flags;
  const output = flags.output ?? STANDARD_STREAM;
  const tables = tablesOf(files);
  for (const [, input] of tables) checkJobs([{ input, output }]);
  const onTerminal = output === STANDARD_STREAM && process.stdout.isTTY && header === undefined && !escapeFormulas;
  const format = flags.format ?? impliedFormat('query', output) ?? (onTerminal ? 'table' : 'csv');
  if (escapeFormulas && format === 'table') throw usageError('formulas are escaped in csv and tsv, not in table');
  if (output === STANDARD_STREAM && !flags.explain) refuseBinaryOnTerminal(format);
  await withInputs(tables, async (ready) => {
    const result = await query(sql.replace(/^ (?=--)/, ''), Object.fromEntries(ready), {
      optimizer,
      join,
      memory,
      threads: flags.threads || undefined,
    });
    try {
      const width = output === STANDARD_STREAM ? terminalWidth() : undefined;
      if (flags.explain) await explain(result, flags.stats ?? false);
      else {
        const chunks =
          format === 'table' ? textTable(result, { width }) : result.extract({ format, header, escapeFormulas });
        await sendData(chunks, output, {
          overwrite: flags.force,
          mode: sharedPermissions(tables.map(([, input]) => input)),
        });
      }
      if (flags.stats) process.stderr.write(`${printableJson(result.stats)}\n`);
    } finally {
      await result.close();
    }
  });
}
