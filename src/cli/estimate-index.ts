// The part of `frc estimate` that --index turns on.

import { type Command, InvalidArgumentError, Option } from 'commander';
import { shownName } from '../address.js';
import type { KeyEstimate, KeyFigures } from '../estimate/index-types.js';
import { printable } from '../printable.js';
import { usageError } from './failure.js';
import { columnLabel, grid } from './grid.js';
import { memoryOption, parseIndex, parseSize } from './option-values.js';
import { type Palette, paletteFor } from './palette.js';
import { printJson, printLines } from './print.js';
import { counted, formatBytes, formatCount } from './quantities.js';
import { useSample } from './sample.js';
import { type TextFlags, textOptions } from './text-flags.js';

export interface IndexFlags extends Partial<KeyFigures> {
  index?: boolean;
  key?: string;
  exact?: boolean;
  pageSize?: number;
  memory?: number;
}

function parseNumber(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError('Give a number such as 8 or 12.5.');
  return Number(text);
}

function parseShare(text: string): number {
  const share = /^(\d+\.?\d*|\.\d+)%?$/.test(text) ? Number.parseFloat(text) / (text.endsWith('%') ? 100 : 1) : 2;
  if (share > 1) throw new InvalidArgumentError('Give a share from 0 to 1, such as 0.38 or 38%.');
  return share;
}

/** Each of these implies --index. */
export function addIndexFlags(command: Command): void {
  command.option('--index', "predict a B-tree's size instead");
  for (const option of [
    new Option('--key <a,b>', 'its columns; without this, each column in turn'),
    new Option('--exact', 'lay out its pages, which takes about as long as building it twice'),
    new Option('--page-size <size>', 'the ceiling on an index page').argParser(parseSize),
    memoryOption(),
    new Option('--rows <count>', 'with no file: the rows of the table').argParser(parseIndex),
    new Option('--distinct <count>', 'with --rows: the distinct keys; all are by default').argParser(parseIndex),
    new Option('--key-bytes <bytes>', "with --rows: a key's mean length; 4 by default").argParser(parseNumber),
    new Option('--cluster-ratio <share>', 'with --rows: 1 if the rows are in key order; 0 by default').argParser(
      parseShare,
    ),
  ])
    command.addOption(option.implies({ index: true }));
}

function figuresOf(
  file: string | undefined,
  { rows, distinct, keyBytes, clusterRatio }: IndexFlags,
): KeyFigures | undefined {
  if ((rows ?? distinct ?? keyBytes ?? clusterRatio) === undefined) return undefined;
  if (file !== undefined)
    throw usageError(
      '--rows, --distinct, --key-bytes and --cluster-ratio take the place of a file; give one or the other',
    );
  if (rows === undefined) throw usageError('with no file, give --rows too');
  return { rows, distinct, keyBytes, clusterRatio };
}

function sizeGrid(indexes: readonly KeyEstimate[], palette: Palette): string[] {
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const titles = ['distinct', 'key bytes', 'cluster ratio', 'uncompressed', 'size', 'saving'];
  return grid(
    [{ title: 'key' }, ...titles.map((title) => ({ title, alignRight: true }))],
    indexes.map(({ key, distinct, keyBytes, clusterRatio, uncompressedBytes, bytes }) => [
      key.length > 0 ? columnLabel(key.join(', ')) : 'as given',
      formatCount(distinct),
      keyBytes.toFixed(1),
      percent(clusterRatio),
      formatBytes(uncompressedBytes),
      formatBytes(bytes),
      percent(1 - (bytes || 1) / (uncompressedBytes || 1)),
    ]),
    palette,
  );
}

export async function runIndexEstimate(
  file: string | undefined,
  flags: IndexFlags & TextFlags & { json?: boolean },
): Promise<void> {
  const { estimateIndex } = await import('../estimate/estimate-index.js');
  const { key, exact, pageSize, memory } = flags;
  const figures = figuresOf(file, flags);
  const options = { ...textOptions(flags), key: key === undefined ? undefined : [key], exact, pageSize, memory };
  const result = await estimateIndex(figures ?? file ?? useSample(), options);
  if (flags.json) return printJson(result);

  const palette = await paletteFor(process.stdout);
  const name = figures ? '' : `${palette.bold(printable(shownName(file ?? 'sales.csv')))}: `;
  const rows = counted(result.indexes[0]?.rows ?? 0, 'row');
  const basis = exact ? 'with the pages laid out' : 'predicted from statistics';
  return printLines([`${name}B-trees on ${rows}, ${basis}`, '', ...sizeGrid(result.indexes, palette)]);
}
