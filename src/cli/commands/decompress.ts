import { basename, extname, resolve } from 'node:path';
import type { Command } from 'commander';
import { baseName, isAddress, shownName } from '../../address.js';
import { restore } from '../../decompress.js';
import { printable } from '../../printable.js';
import { isGlob, permissionsOf } from '../../store/parts.js';
import { forEachReporting, usageError } from '../failure.js';
import { examples, TABLES_HELP } from '../help.js';
import { memoryOption, threadsOption } from '../option-values.js';
import { addOutputFlags } from '../output-flags.js';
import { withTable } from '../packed-input.js';
import {
  checkJobs,
  chosenOutput,
  EXTENSION,
  inputName,
  isPipe,
  type Job,
  type OutputFlags,
  STANDARD_STREAM,
} from '../paths.js';
import { printJson, printNotices, refuseBinaryOnTerminal, sendData } from '../print.js';
import { withProgress } from '../progress.js';
import { formatBytes } from '../quantities.js';

interface Flags extends OutputFlags {
  memory?: number;
  threads?: number;
  json?: boolean;
}

export function define(command: Command): void {
  addOutputFlags(command, 'file')
    .summary('restore the original files')
    .description(
      'Restore each original beside its .frpage file, with its own extension: text byte for byte,\nArrow and Parquet with equal types and values.',
    )
    .argument('<file...>', TABLES_HELP)
    .addOption(memoryOption())
    .addOption(threadsOption())
    .option('-q, --quiet', 'print only errors')
    .option('--json', 'report each file as a line of JSON')
    .addHelpText(
      'after',
      examples({
        'frc decompress sales.frpage': 'write sales.csv',
        'frc decompress sales.frpage -o copy.csv': 'choose the name',
        'frc decompress -c sales.frpage | wc -l': 'write to a pipe',
      }),
    )
    .action(run);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const jobs: Job[] = [];
  await forEachReporting(files, async (input) => {
    jobs.push({ input, output: chosenOutput(input, flags) ?? (await restoredName(input)) });
  });
  checkJobs(jobs);
  if (flags.json && jobs.some(({ output }) => output === STANDARD_STREAM)) {
    throw usageError('--json needs standard output; name the output with -o');
  }
  await forEachReporting(jobs, (job) => restoreOne(job, flags));
}

/** `sales.frpage` and `sales.csv.frpage` both give `sales.csv`. A remote file's original goes in the current folder. */
async function restoredName(input: string): Promise<string> {
  if (isPipe(input)) throw usageError(`${input}: a pipe can be read only once, so name the output with -o or -c`);
  const extension = await withTable(input, async (table) => table.originalExtension);
  if (isGlob(input)) throw usageError(`${input}: a glob has no name of its own, so name the output with -o or -c`);
  const folder = /^\.\.?$/.test(basename(input)) ? resolve(input) : input.replace(/(?<=.)\/+$/, '');
  const name = isAddress(input) ? baseName(input) : folder;
  if (extname(name).toLowerCase() !== EXTENSION) return name + extension;
  const stem = name.slice(0, -EXTENSION.length);
  return extname(stem) === extension ? stem : stem + extension;
}

function restoreOne(job: Job, flags: Flags): Promise<void> {
  const { input, output } = job;
  const threads = flags.threads || undefined;
  const { memory } = flags;
  const piped = output === STANDARD_STREAM;
  return withTable(input, async (table, opened) => {
    if (piped) refuseBinaryOnTerminal(table.originalFormat);
    if (piped && process.stdout.isTTY) return sendData(table.extract({ threads, memory }));
    // The far end of a pipe may be drawing on the same terminal.
    const task = { name: inputName(input), total: table.originalBytes, quiet: flags.quiet || piped };
    const options = { threads, memory, overwrite: flags.force, mode: permissionsOf(opened) };
    const { bytes } = await withProgress(task, (onProgress) =>
      restore(table, piped ? process.stdout : output, { ...options, onProgress }),
    );
    if (!flags.quiet) await printNotices(task.name, table.notices);
    if (flags.json) await printJson({ input: shownName(input), output, bytes });
    else if (!task.quiet) process.stderr.write(`${printable(`${task.name} → ${output}`)}: ${formatBytes(bytes)}\n`);
  });
}
