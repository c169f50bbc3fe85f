import type { Command } from 'commander';
import { splitColumns } from '../../columns/column-lookup.js';
import { printable } from '../../printable.js';
import type { PageInfo, TableInfo } from '../../types.js';
import { usageError } from '../failure.js';
import { columnLabel, grid, shareCells, shareColumns } from '../grid.js';
import { examples, TABLE_HELP } from '../help.js';
import { indexGrid } from '../index-grid.js';
import { withTable } from '../packed-input.js';
import { type Palette, paletteFor } from '../palette.js';
import { checkJobs, inputName, STANDARD_STREAM } from '../paths.js';
import { printJson, printLines, printNotices, sendData } from '../print.js';
import { counted, formatBytes, formatCount, formatRatio } from '../quantities.js';

interface Flags {
  pages?: boolean;
  plot?: string;
  columns?: string;
  force?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .summary("show a file's columns and what they cost")
    .description("Show the schema, the ratio, and each column's encoding and size.")
    .argument('<file...>', TABLE_HELP)
    .option('--pages', 'also list every page')
    .option('--plot <out.svg>', "draw the pages' frames over the first two key columns; reads those columns")
    .option('--columns <x,y>', 'plot over these columns instead')
    .option('-f, --force', 'replace an existing picture')
    .option('--json', 'report as JSON')
    .addHelpText(
      'after',
      examples({
        'frc info sales.frpage': 'see where the bytes go',
        'frc info sales.frpage --pages': 'see which rows each page holds',
        'frc info sales.frpage --plot pages.svg --columns quantity,total': 'see how the pages overlap',
      }),
    )
    .action(run);
}

function run(input: string[], flags: Flags): Promise<void> {
  const { plot, columns } = flags;
  if (plot === undefined && columns !== undefined) throw usageError('--columns names the axes of --plot');
  if (plot !== undefined) for (const file of input) checkJobs([{ input: file, output: plot }]);
  return withTable(input, async (table) => {
    const info = await table.info();
    if (plot !== undefined) {
      const { plotPages } = await import('../../plot/svg.js');
      const axes =
        columns === undefined
          ? undefined
          : splitColumns(
              columns,
              table.columns.map(({ name }) => name),
            );
      await sendData([Buffer.from(await plotPages(table, info, axes))], plot, { overwrite: flags.force });
      if (plot === STANDARD_STREAM) return;
    }
    await printNotices(inputName(input), table.notices);
    const pageList: PageInfo[] = [];
    if (flags.pages) for await (const page of table.pages()) pageList.push(page);
    if (flags.json) return printJson(flags.pages ? { ...info, pageList } : info);

    const palette = await paletteFor(process.stdout);
    const parts = [overview(inputName(input), info, palette)];
    if (info.columns.length > 0) parts.push(columnGrid(info, palette));
    if (info.indexes.length > 0) parts.push(indexGrid(info.indexes, palette));
    if (flags.pages) parts.push(pageGrid(pageList, palette));
    return printLines([parts.map((lines) => lines.join('\n')).join('\n\n')]);
  });
}

function orderWords({ order, key, quality, orderDiscarded, rowNumberBytes }: TableInfo): string {
  if (order === 'input') return 'input';
  const original = orderDiscarded ? 'was discarded' : `is kept, in ${formatBytes(rowNumberBytes)} of row numbers`;
  return `${order}${quality ? ' (quality)' : ''} on ${printable(key.join(', '))}; the original order ${original}`;
}

function overview(name: string, info: TableInfo, { bold, green }: Palette): string[] {
  const { bytes, originalBytes } = info;
  const ratio = originalBytes > bytes ? `, ${green(`${formatRatio(originalBytes / bytes)} smaller`)}` : '';
  const parts = info.parts ? `, in ${counted(info.parts.length, 'part')}` : '';
  return [
    bold(printable(name)),
    `  table  ${counted(info.rows, 'row')}, ${counted(info.columns.length, 'column')}${parts}`,
    `  order  ${orderWords(info)}`,
    `  size   ${formatBytes(bytes)} from ${formatBytes(originalBytes)}${ratio}, at the ${info.level} level`,
    `  pages  ${formatCount(info.pages)}, with a ceiling of ${formatCount(info.pageSize)} bytes`,
  ];
}

function columnGrid({ columns }: TableInfo, palette: Palette): string[] {
  const shares = shareCells(columns.map(({ bytes }) => bytes));
  return grid(
    [
      { title: 'column' },
      { title: 'type', paint: palette.dim },
      { title: 'bytes', alignRight: true },
      ...shareColumns(palette),
      { title: 'encoding' },
    ],
    columns.map(({ name, type, bytes, encoding }, at) => [
      columnLabel(name),
      type,
      formatCount(bytes),
      ...shares[at],
      printable(encoding),
    ]),
    palette,
  );
}

function pageGrid(pages: readonly PageInfo[], palette: Palette): string[] {
  const titles = [
    'page',
    ...(pages[0]?.part === undefined ? [] : ['part']),
    'segment',
    'first row',
    'rows',
    'offset',
    'bytes',
  ];
  return grid(
    titles.map((title) => ({ title, alignRight: true })),
    pages.map(({ page, part = [], segment, firstRow, rows, offset, bytes }) =>
      [page, part, segment, firstRow, rows, offset, bytes].flat().map(String),
    ),
    palette,
  );
}
