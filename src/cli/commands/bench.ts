import { type Command, InvalidArgumentError } from 'commander';
import { describeMachine } from '../../bench/machine.js';
import { printable } from '../../printable.js';
import { forEachReporting, usageError } from '../failure.js';
import { examples } from '../help.js';
import { parseSize } from '../option-values.js';
import { paletteFor } from '../palette.js';
import { STANDARD_STREAM } from '../paths.js';
import { printJson, printLines } from '../print.js';
import { counted } from '../quantities.js';
import { useSample } from '../sample.js';
import { codecsSuite } from '../suites/codecs.js';
import { indexesSuite } from '../suites/indexes.js';
import { ordersSuite } from '../suites/orders.js';
import { queriesSuite } from '../suites/queries.js';
import type { Suite, SuiteFlags } from '../suites/suite.js';
import { textSuite } from '../suites/text.js';
import { updatesSuite } from '../suites/updates.js';
import { DEFAULT_RUNS, vsAllSuite } from '../suites/vs-all.js';
import { vsGzipSuite } from '../suites/vs-gzip.js';

/** Each key is the suite's flag in camel case, and its name in the JSON. */
const SUITES: Record<string, Suite> = {
  vsGzip: vsGzipSuite,
  vsAll: vsAllSuite,
  codecs: codecsSuite,
  text: textSuite,
  orders: ordersSuite,
  indexes: indexesSuite,
  updates: updatesSuite,
  queries: queriesSuite,
};
const DEFAULT_SUITE = 'vsGzip';
const GENERATED = 'generated tables';

export function define(command: Command): void {
  command
    .summary('measure frc on this machine')
    .description(
      'Measure frc on this machine. --vs-gzip, --vs-all and --orders compress each file several times, and --indexes and --updates once, in a temporary folder; the other suites read only its start.',
    )
    .argument('[file...]', 'tables to measure; the bundled sample if there are none');
  for (const { flag, description } of Object.values(SUITES)) command.option(flag, description);
  command
    .option('--key <a,b>', 'the key for --orders, --indexes or --updates; frc picks one if there is none')
    .option('--page-size <size>', 'the page size for --orders, --indexes or --updates', parseSize)
    .option(
      '--runs <count>',
      `runs of each tool for --vs-all, ${DEFAULT_RUNS} by default; slow tools get fewer`,
      parseRuns,
    )
    .option('--json', 'report each file as a line of JSON')
    .addHelpText(
      'after',
      examples({
        'frc bench --vs-gzip': 'on the bundled sample',
        'frc bench --vs-gzip my.csv': 'on your own table',
        'frc bench --vs-all my.csv': 'beside every peer that is installed',
        'frc bench --codecs my.csv': 'compare the entropy codecs',
        'frc bench --text my.csv': 'compare the ways to store text',
        'frc bench --orders my.csv --key x,y': 'compare the orders',
        'frc bench --indexes my.csv --key x,y': 'compare compressed and plain indexes',
        'frc bench --updates my.csv --key id': 'time changes beside SQLite',
        'frc bench --queries tpch/': 'compare the optimizers of SQL',
      }),
    )
    .action(run);
}

function parseRuns(text: string): number {
  if (!/^[1-9]\d{0,2}$/.test(text)) throw new InvalidArgumentError('Give a number from 1 to 999.');
  return Number(text);
}

async function run(files: string[], flags: Record<string, boolean | undefined> & SuiteFlags): Promise<void> {
  if (files.includes(STANDARD_STREAM)) throw usageError('bench reads its input several times, so it needs a file');
  const flagged = Object.keys(SUITES).filter((name) => flags[name]);
  const chosen = flagged.length > 0 ? flagged : [DEFAULT_SUITE];
  if (
    (flags.key ?? flags.pageSize) !== undefined &&
    !((flags.orders || flags.indexes || flags.updates) && files.length > 0)
  ) {
    throw usageError('--key and --page-size go with --orders, --indexes or --updates, and a file');
  }
  if (flags.runs !== undefined && !flags.vsAll) throw usageError('--runs goes with --vs-all');
  const generated = (name: string): Suite['runGenerated'] => (files.length > 0 ? undefined : SUITES[name].runGenerated);
  const paths = files.length > 0 ? files : [chosen.every(generated) ? GENERATED : useSample()];
  const machine = describeMachine();
  const palette = await paletteFor(process.stdout);
  if (!flags.json) await printLines([`${machine.cpu}, ${counted(machine.cores, 'core')}, Node ${machine.node}`]);

  await forEachReporting(paths, async (path) => {
    const file = files.length > 0 || path === GENERATED ? path : 'sales.csv';
    const reports: Record<string, unknown> = {};
    for (const name of chosen) {
      const { report, lines } = await (generated(name)?.(palette) ?? SUITES[name].run(path, palette, flags));
      reports[name] = report;
      if (!flags.json) await printLines(['', palette.bold(printable(generated(name) ? GENERATED : file)), ...lines]);
    }
    if (flags.json) await printJson({ file, machine, ...reports });
  });
}
