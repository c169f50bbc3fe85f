import type { Command } from 'commander';
import { estimate } from '../../estimate/estimate.js';
import { describeChange } from '../../pipeline/sorting/explain.js';
import { printable } from '../../printable.js';
import type { Estimate, Level } from '../../types.js';
import { addIndexFlags, type IndexFlags, runIndexEstimate } from '../estimate-index.js';
import { usageError } from '../failure.js';
import { columnLabel, grid, shareCells, shareColumns } from '../grid.js';
import { examples } from '../help.js';
import { type Palette, paletteFor } from '../palette.js';
import { STANDARD_STREAM } from '../paths.js';
import { printJson, printLines } from '../print.js';
import { formatBytes, formatRatio } from '../quantities.js';
import { useSample } from '../sample.js';
import { addTextFlags, type TextFlags, textOptions } from '../text-flags.js';

interface Flags extends TextFlags, IndexFlags {
  json?: boolean;
}

const LEVELS: readonly Level[] = ['fast', 'default', 'best'];

export function define(command: Command): void {
  command
    .summary('predict the compressed size, or that of an index')
    .description(
      'Predict the size at each level, column by column, from a sample of the table, and what sorting would gain. With --index, predict a B-tree from the statistics of its key, which reads the whole table. Leaves no file behind.',
    )
    .argument('[file]', 'a table; the bundled sample if there is none')
    .option('--json', 'report as JSON')
    .addHelpText(
      'after',
      examples({
        'frc estimate my.csv': 'see what each level would save',
        'frc estimate': 'on the bundled sample',
        'frc estimate --index my.csv': 'a B-tree on each column',
        'frc estimate --index my.frpage --key state,city --exact': 'one index, from its pages',
        'frc estimate --index --rows 1000000 --distinct 500': 'with no file',
      }),
    )
    .action(run);
  addIndexFlags(command);
  addTextFlags(command);
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  if (file === STANDARD_STREAM) throw usageError('estimate samples all over its input, so it needs a file');
  if (flags.index) return runIndexEstimate(file, flags);
  const result = await estimate(file ?? useSample(), textOptions(flags));
  if (flags.json) return printJson(result);

  const palette = await paletteFor(process.stdout);
  const name = palette.bold(printable(file ?? 'sales.csv'));
  const basis = `${formatBytes(result.originalBytes)}, of which ${formatBytes(result.sampledBytes)} was sampled`;
  return printLines([`${name}: ${basis}`, '', ...sizeGrid(result, palette), ...sortingLines(result)]);
}

function sortingLines({ sorted, bytes }: Estimate): string[] {
  if (sorted === null) return [];
  const size = (other: number): string => `${formatBytes(other)}, ${describeChange(bytes, other)}`;
  return [
    '',
    `Sorted in ${sorted.order} order on ${printable(sorted.key.join(', '))}, at the default level:`,
    `  with the original order kept  ${size(sorted.bytes)}`,
    `  with --discard-order          ${size(sorted.discardedBytes)}`,
  ];
}

function sizeGrid({ columns, levels, originalBytes }: Estimate, palette: Palette): string[] {
  const shares = shareCells(columns.map(({ bytes }) => bytes));
  const sizes = (bytes: Record<Level, number>) => LEVELS.map((level) => formatBytes(bytes[level]));
  const summary = (title: string, cells: string[]) => [title, '', ...cells, '', ''];
  const ratios = LEVELS.map((level) => formatRatio(originalBytes / levels[level]));
  return grid(
    [
      { title: 'column' },
      { title: 'type', paint: palette.dim },
      ...LEVELS.map((title) => ({ title, alignRight: true })),
      ...shareColumns(palette),
    ],
    [
      ...columns.map((column, at) => [columnLabel(column.name), column.type, ...sizes(column.levels), ...shares[at]]),
      summary('', ['', '', '']),
      summary('whole file', sizes(levels)),
      summary('ratio', ratios),
    ],
    palette,
  );
}
