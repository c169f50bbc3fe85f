// The options of every command that changes a file.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { EditOptions, RowTarget } from '../edit-types.js';
import { printable } from '../printable.js';
import { usageError } from './failure.js';
import { memoryOption } from './option-values.js';
import { STANDARD_STREAM } from './paths.js';
import { printJson } from './print.js';

export interface EditFlags {
  wait?: number;
  memory?: number;
  quiet?: boolean;
  json?: boolean;
}

function parseSeconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError('Give a number of seconds, such as 0 or 60.');
  return Number(text);
}

export function addEditFlags(command: Command): Command {
  return command
    .option('--wait <seconds>', 'how long to wait for another writer, 30 by default', parseSeconds)
    .addOption(memoryOption())
    .option('-q, --quiet', 'print only errors')
    .option('--json', 'report as JSON');
}

export function editOptions(file: string, { wait, memory }: EditFlags): EditOptions {
  if (file === STANDARD_STREAM) throw usageError('standard input cannot be changed; name a .frpage file');
  return { wait: wait === undefined ? undefined : 1000 * wait, memory };
}

export interface TargetFlags {
  where?: string;
  all?: boolean;
}

export function addTargetFlags(command: Command): Command {
  return command
    .option('--where <sql>', 'the rows that meet this SQL condition')
    .addOption(new Option('--all', 'every row').conflicts('where'));
}

export function targetOf({ where, all }: TargetFlags): RowTarget {
  if (where === undefined && !all) throw usageError('say which rows: --where SQL, or --all for every row');
  return { where, all };
}

export async function reportEdit(file: string, flags: EditFlags, report: object, words: string): Promise<void> {
  if (flags.json) await printJson(report);
  else if (!flags.quiet) process.stderr.write(`${printable(`${file}: ${words}`)}\n`);
}
