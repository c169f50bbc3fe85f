import type { Command } from 'commander';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { isDamage } from '../../store/failure.js';
import type { VerifyResult } from '../../types.js';
import { forEachReporting, reportFailure } from '../failure.js';
import { examples, TABLES_HELP } from '../help.js';
import { withTable } from '../packed-input.js';
import { paletteFor } from '../palette.js';
import { inputName, regularFile, STANDARD_STREAM } from '../paths.js';
import { printJson, printLines, printNotices } from '../print.js';
import { withProgress } from '../progress.js';
import { counted } from '../quantities.js';

interface Flags {
  quiet?: boolean;
  json?: boolean;
}

const MAX_PROBLEMS_SHOWN = 20;
const MAX_RUNS_SHOWN = 3;

export function define(command: Command): void {
  command
    .summary('check files for damage')
    .description('Check every byte of each file, and that it decodes to what was compressed. Exits 1 on damage.')
    .argument('<file...>', TABLES_HELP)
    .option('-q, --quiet', 'print only errors')
    .option('--json', 'report each file as a line of JSON')
    .addHelpText('after', examples({ 'frc verify *.frpage': 'check a folder' }))
    .action((files: string[], flags: Flags) => forEachReporting(files, (file) => verifyOne(file, flags)));
}

async function verifyOne(input: string, flags: Flags): Promise<void> {
  const file = inputName(input);
  const result = await check(input, flags).catch(async (error) => {
    if (flags.json && error instanceof FrcError) await printJson({ file, ok: false, problems: [error.message] });
    throw error;
  });
  const { rows, pages, problems } = result;
  const shown = problems.slice(0, MAX_PROBLEMS_SHOWN);
  if (problems.length > shown.length) shown.push(`${problems.length - shown.length} more; --json lists them all`);
  for (const problem of shown) await reportFailure(new FrcError('corrupt', `${file}: ${problem}`));

  if (flags.json) return printJson({ file, ok: problems.length === 0, ...result });
  if (flags.quiet || problems.length > 0) return;
  const { green } = await paletteFor(process.stdout);
  return printLines([`${printable(file)}: ${green('ok')}, ${counted(rows, 'row')} in ${counted(pages, 'page')}`]);
}

/** A file that does not open can still show which of its pages are gone. */
async function withMissingPages(error: unknown, input: string): Promise<never> {
  if (!isDamage(error) || input === STANDARD_STREAM || !regularFile(input)) throw error;
  const missing = await (await import('../../repair/survey.js')).missingPages(input).catch(() => Promise.reject(error));
  const more = missing.length > MAX_RUNS_SHOWN ? ['frc repair lists the rest'] : [];
  const found = missing.length > 0 ? [...missing.slice(0, MAX_RUNS_SHOWN), ...more] : ['no page is missing'];
  throw new FrcError(error.kind, [error.message, ...found].join('; '), { cause: error });
}

function check(input: string, { quiet }: Flags): Promise<VerifyResult> {
  return withTable(input, async (table) => {
    const name = inputName(input);
    const progress = { name, total: table.originalBytes, quiet };
    const result = await withProgress(progress, (onProgress) => table.verify({ onProgress }));
    if (result.problems.length === 0 && !quiet) await table.indexes().then(() => printNotices(name, table.notices));
    return result;
  }).catch((error) => withMissingPages(error, input));
}
