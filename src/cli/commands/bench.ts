import { availableParallelism, cpus } from 'node:os';
import type { Command } from 'commander';
import { printable } from '../../printable.js';
import { forEachReporting, usageError } from '../failure.js';
import { examples } from '../help.js';
import { paletteFor } from '../palette.js';
import { STANDARD_STREAM } from '../paths.js';
import { printJson, printLines } from '../print.js';
import { counted } from '../quantities.js';
import { useSample } from '../sample.js';
import { codecsSuite } from '../suites/codecs.js';
import type { Suite } from '../suites/suite.js';
import { textSuite } from '../suites/text.js';
import { vsGzipSuite } from '../suites/vs-gzip.js';

/** Each key is the suite's flag in camel case, and its name in the JSON. */
const SUITES: Record<string, Suite> = {
  vsGzip: vsGzipSuite,
  codecs: codecsSuite,
  text: textSuite,
};
const DEFAULT_SUITE = 'vsGzip';

export function define(command: Command): void {
  command
    .summary('measure frc on this machine')
    .description(
      'Measure frc on this machine. --vs-gzip compresses each file several times, in a temporary folder; the other suites read only its start.',
    )
    .argument('[file...]', 'tables to measure; the bundled sample if there are none');
  for (const { flag, description } of Object.values(SUITES)) command.option(flag, description);
  command
    .option('--json', 'report each file as a line of JSON')
    .addHelpText(
      'after',
      examples({
        'frc bench --vs-gzip': 'on the bundled sample',
        'frc bench --vs-gzip my.csv': 'on your own table',
        'frc bench --codecs my.csv': 'compare the entropy codecs',
        'frc bench --text my.csv': 'compare the ways to store text',
      }),
    )
    .action(run);
}

async function run(files: string[], flags: Record<string, boolean | undefined>): Promise<void> {
  if (files.includes(STANDARD_STREAM)) throw usageError('bench reads its input several times, so it needs a file');
  const chosen = Object.keys(SUITES).filter((name) => flags[name]);
  const paths = files.length > 0 ? files : [useSample()];
  const machine = {
    cpu: cpus()[0]?.model.trim() ?? process.arch,
    cores: availableParallelism(),
    node: process.version,
  };
  const palette = await paletteFor(process.stdout);
  if (!flags.json) await printLines([`${machine.cpu}, ${counted(machine.cores, 'core')}, Node ${machine.node}`]);

  await forEachReporting(paths, async (path) => {
    const file = files.length > 0 ? path : 'sales.csv';
    const reports: Record<string, unknown> = {};
    for (const name of chosen.length > 0 ? chosen : [DEFAULT_SUITE]) {
      const { report, lines } = await SUITES[name].run(path, palette);
      reports[name] = report;
      if (!flags.json) await printLines(['', palette.bold(printable(file)), ...lines]);
    }
    if (flags.json) await printJson({ file, machine, ...reports });
  });
}
