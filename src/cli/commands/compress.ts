import { type Command, Option } from 'commander';
import { hasScheme } from '../../address.js';
import { compress } from '../../compress.js';
import { COMPRESSED_SUFFIX } from '../../ingest/compression.js';
import { tableExtension } from '../../ingest/input.js';
import { ioError } from '../../io-error.js';
import { printable } from '../../printable.js';
import { ORDERS } from '../../store/stored-order.js';
import type { CompressOptions, CompressResult, Level, TextOptions } from '../../types.js';
import { forEachReporting, usageError } from '../failure.js';
import { examples } from '../help.js';
import { memoryOption, parseSize, threadsOption } from '../option-values.js';
import { addOutputFlags } from '../output-flags.js';
import { paletteFor } from '../palette.js';
import {
  checkJobs,
  chosenOutput,
  EXTENSION,
  inputName,
  type Job,
  type OutputFlags,
  outputName,
  regularFile,
  STANDARD_STREAM,
} from '../paths.js';
import { printJson, printNotices } from '../print.js';
import { withProgress } from '../progress.js';
import { counted, formatBytes, formatRatio, formatSeconds } from '../quantities.js';
import { checkRemovable, removeInput } from '../remove-input.js';
import { addTextFlags, type TextFlags, textOptions } from '../text-flags.js';

interface Flags extends OutputFlags, TextFlags {
  fast?: boolean;
  best?: boolean;
  pageSize?: number;
  partSize?: number;
  order?: CompressOptions['order'];
  key?: string;
  quality?: boolean;
  discardOrder?: boolean;
  memory?: number;
  threads?: number;
  rm?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  addOutputFlags(command, 'file')
    .summary('compress tables into .frpage files')
    .description('Compress each table into a .frpage file beside it. Reads the input once, in bounded memory.')
    .argument('<file...>', 'delimited text, Arrow or Parquet, plain or in gzip or zstd; - is standard input')
    .addOption(new Option('--fast', 'frames and dimension tables only: quicker, larger').conflicts('best'))
    .option('--best', 'add entropy coding: smaller, slower to read one row')
    .option('--page-size <size>', "the ceiling on a page's size, from 1K to 16M", parseSize)
    .option('--part-size <size>', 'write a folder of parts, each from about this much of the input', parseSize)
    .addOption(
      new Option('--order <name>', 'sort the rows; auto picks by trials on a sample').choices([...ORDERS, 'auto']),
    )
    .option('--key <a,b>', 'sort on these columns; state/city is a hierarchy')
    .option('--quality', 'gbpack with pages that do not overlap')
    .option('--discard-order', 'sort, and drop the original order: smaller, with the same rows')
    .addOption(memoryOption())
    .addOption(threadsOption())
    .option('--rm', 'remove the input, after reading the output back')
    .option('-q, --quiet', 'print only errors')
    .option('--json', 'report each file as a line of JSON')
    .addHelpText(
      'after',
      examples({
        'frc compress sales.csv': 'write sales.frpage',
        'frc compress --best --rm *.csv': 'archive a folder',
        'frc compress sales.csv --key city': 'sort, so that a filter on the city reads few pages',
        'cat sales.csv | frc compress - -o s.frpage': 'read a pipe',
      }),
    )
    .action(run);
  addTextFlags(command);
}

async function run(files: string[], flags: Flags): Promise<void> {
  const jobs = files.map((input) => ({ input, output: chosenOutput(input, flags) ?? packedName(input) }));
  checkJobs(jobs);
  const piped = jobs.filter(({ output }) => output === STANDARD_STREAM);
  if (piped.length > 0 && flags.partSize !== undefined)
    throw usageError('--part-size writes a folder; name it with -o');
  if (piped.length > 1) throw usageError('standard output can take only one .frpage file');
  if (piped.length > 0 && flags.json) throw usageError('--json needs standard output; name the output with -o');
  if (flags.rm && (piped.length > 0 || files.includes(STANDARD_STREAM))) {
    throw usageError('--rm needs files, not standard streams, so that it can compare them first');
  }
  if (piped.length > 0 && process.stdout.isTTY) {
    throw usageError('compressed data is not written to a terminal; redirect it, or name a file with -o');
  }
  const reading = textOptions(flags);
  await forEachReporting(jobs, (job) => compressOne(job, flags, reading));
}

function packedName(input: string): string {
  if (hasScheme(input)) throw ioError(undefined, input);
  const unpacked = input.replace(COMPRESSED_SUFFIX, '');
  const stem = unpacked.slice(0, unpacked.length - tableExtension(input).length);
  // A .frpage given by mistake is not its own output: it goes on to be refused for what it is.
  return (stem + EXTENSION === input ? input : stem) + EXTENSION;
}

async function compressOne(job: Job, flags: Flags, reading: TextOptions): Promise<void> {
  const { input, output } = job;
  if (flags.rm) await checkRemovable(job, flags);
  const level: Level = flags.fast ? 'fast' : flags.best ? 'best' : 'default';
  const { pageSize, partSize, order, quality, discardOrder, memory } = flags;
  const sorting = { order, key: flags.key?.split(','), quality, discardOrder, memory };
  const options = {
    level,
    pageSize,
    partSize,
    ...sorting,
    threads: flags.threads || undefined,
    overwrite: flags.force,
  };
  const total = COMPRESSED_SUFFIX.test(input) ? undefined : Number(regularFile(input)?.size ?? 0);

  const started = performance.now();
  const result = await withProgress({ name: inputName(input), total, quiet: flags.quiet }, (onProgress) =>
    compress(input === STANDARD_STREAM ? process.stdin : input, output === STANDARD_STREAM ? process.stdout : output, {
      ...options,
      ...reading,
      onProgress,
    }),
  );
  const seconds = (performance.now() - started) / 1000;
  if (flags.rm) await removeInput(job, { ...result, memory });

  if (flags.json) await printJson({ ...job, ...result });
  else if (!flags.quiet) await summarize(job, result, seconds);
}

async function summarize({ input, output }: Job, result: CompressResult, seconds: number): Promise<void> {
  const { green, dim } = await paletteFor(process.stderr);
  const { originalBytes, bytes, rows, pages, parts, notices } = result;
  const name = printable(inputName(input));
  await printNotices(name, notices);
  const sizes = `${formatBytes(originalBytes)} → ${formatBytes(bytes)}`;
  const ratio = originalBytes > bytes ? `, ${green(`${formatRatio(originalBytes / bytes)} smaller`)}` : '';
  const inParts = parts ? `${counted(parts, 'part')}, ` : '';
  const details = dim(`(${counted(rows, 'row')}, ${inParts}${counted(pages, 'page')}, ${formatSeconds(seconds)})`);
  process.stderr.write(`${name} → ${printable(outputName(output))}: ${sizes}${ratio} ${details}\n`);
}
