import type { Command } from 'commander';
import { printable } from '../../printable.js';
import type { PageInfo, TableInfo } from '../../types.js';
import { columnLabel, grid, shareCells, shareColumns } from '../grid.js';
import { examples } from '../help.js';
import { withTable } from '../packed-input.js';
import { type Palette, paletteFor } from '../palette.js';
import { inputName } from '../paths.js';
import { printJson, printLines } from '../print.js';
import { counted, formatBytes, formatCount, formatRatio } from '../quantities.js';

interface Flags {
  pages?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .summary("show a file's columns and what they cost")
    .description("Show the schema, the ratio, and each column's encoding and size.")
    .argument('<file>', 'a .frpage file; - is standard input')
    .option('--pages', 'also list every page')
    .option('--json', 'report as JSON')
    .addHelpText(
      'after',
      examples({
        'frc info sales.frpage': 'see where the bytes go',
        'frc info sales.frpage --pages': 'see which rows each page holds',
      }),
    )
    .action(run);
}

function run(input: string, flags: Flags): Promise<void> {
  return withTable(input, async (table) => {
    const info = await table.info();
    const pageList: PageInfo[] = [];
    if (flags.pages) for await (const page of table.pages()) pageList.push(page);
    if (flags.json) return printJson(flags.pages ? { ...info, pageList } : info);

    const palette = await paletteFor(process.stdout);
    const parts = [overview(inputName(input), info, palette)];
    if (info.columns.length > 0) parts.push(columnGrid(info, palette));
    if (flags.pages) parts.push(pageGrid(pageList, palette));
    return printLines([parts.map((lines) => lines.join('\n')).join('\n\n')]);
  });
}

function overview(name: string, info: TableInfo, { bold, green }: Palette): string[] {
  const { bytes, originalBytes } = info;
  const ratio = originalBytes > bytes ? `, ${green(`${formatRatio(originalBytes / bytes)} smaller`)}` : '';
  return [
    bold(printable(name)),
    `  table  ${counted(info.rows, 'row')}, ${counted(info.columns.length, 'column')}, in ${info.order} order`,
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
  return grid(
    ['page', 'segment', 'first row', 'rows', 'offset', 'bytes'].map((title) => ({ title, alignRight: true })),
    pages.map(({ page, segment, firstRow, rows, offset, bytes }) =>
      [page, segment, firstRow, rows, offset, bytes].map(String),
    ),
    palette,
  );
}
