import type { Command } from 'commander';
import { printable } from '../../printable.js';
import { repair } from '../../repair/call.js';
import { describeLoss, describeRange } from '../../repair/losses.js';
import type { RepairResult } from '../../repair-types.js';
import { usageError } from '../failure.js';
import { examples } from '../help.js';
import { memoryOption } from '../option-values.js';
import { withPath } from '../packed-input.js';
import { checkJobs, inputName, outputName, STANDARD_STREAM } from '../paths.js';
import { printJson, printNotices } from '../print.js';
import { counted } from '../quantities.js';

interface Flags {
  output: string;
  force?: boolean;
  memory?: number;
  quiet?: boolean;
  json?: boolean;
}

const MAX_SHOWN = 20;

export function define(command: Command): void {
  command
    .summary('save what is intact of a damaged file')
    .description(
      'Copy every intact page into a sound new file, and list what is lost. The damaged file is only read.\nIt takes about twice as long as verify, and room for a copy under TMPDIR.',
    )
    .argument('<file>', 'a damaged .frpage file; - is standard input')
    .requiredOption('-o, --output <file>', 'the new file; - is standard output')
    .option('-f, --force', 'replace an existing output')
    .addOption(memoryOption())
    .option('-q, --quiet', 'print only errors, and what is lost')
    .option('--json', 'report as JSON')
    .addHelpText('after', examples({ 'frc repair sales.frpage -o saved.frpage': 'save what is left' }))
    .action(run);
}

function shortened(lines: readonly string[]): string[] {
  const more = lines.length - MAX_SHOWN;
  return more > 0 ? [...lines.slice(0, MAX_SHOWN), `${more} more; --json lists them all`] : [...lines];
}

function lossLines({ lost }: RepairResult): string[] {
  const rows = lost.rows.map((range) => describeRange('row', range) ?? 'rows whose numbers are not known');
  const asStored = lost.rows.every(({ start }) => lost.pages.some(({ storedRows }) => storedRows.start === start));
  return [
    ...shortened(lost.pages.map(describeLoss)),
    ...(asStored ? [] : [`in the order of extract, ${shortened(rows).join(', ')}`]),
    ...lost.indexes.map(({ name, cause }) => `the index "${name}": ${cause}`),
  ];
}

async function run(input: string, flags: Flags): Promise<void> {
  const { output, force, memory } = flags;
  const piped = output === STANDARD_STREAM;
  if (output === '') throw usageError('the name after -o is empty');
  if (piped && flags.json) throw usageError('--json needs standard output; name the output with -o');
  if (piped && process.stdout.isTTY)
    throw usageError('a .frpage file is not written to a terminal; name a file with -o');
  checkJobs([{ input, output }]);
  const result = await withPath(input, (path) =>
    repair(path, piped ? process.stdout : output, { overwrite: force, memory }),
  );
  const name = inputName(input);
  if (flags.json) return printJson({ input: name, output, ...result });
  for (const line of lossLines(result)) process.stderr.write(`lost: ${printable(line)}\n`);
  if (!flags.quiet || !result.complete) await printNotices(name, result.notices);
  if (flags.quiet) return;
  const saved = `saved ${counted(result.rows, 'row')} in ${counted(result.pages, 'page')}`;
  const mended = result.mendedBlocks > 0 ? `, mended ${counted(result.mendedBlocks, 'block')}` : '';
  const verdict = result.complete ? '; nothing is lost' : '';
  process.stderr.write(`${printable(`${name} → ${outputName(output)}`)}: ${saved}${mended}${verdict}\n`);
}
