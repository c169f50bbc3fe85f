import { compareTextStrategies, TEXT_STRATEGIES, type TextColumnResult } from '../../bench/text.js';
import { columnLabel, grid } from '../grid.js';
import type { Palette } from '../palette.js';
import { formatCount } from '../quantities.js';
import { describeCoverage } from './coverage.js';
import type { Suite } from './suite.js';

export const textSuite: Suite = {
  flag: '--text',
  description: 'the bytes of each text column under each strategy',
  async run(path, palette) {
    const report = await compareTextStrategies(path);
    return { report, lines: [describeCoverage(report), '', ...strategyGrid(report.columns, palette)] };
  },
};

function strategyGrid(columns: readonly TextColumnResult[], palette: Palette): string[] {
  if (columns.length === 0) return ['The table has no text columns.'];
  const rows = columns.map(({ name, bytes, picked, pickedBytes }) => [
    columnLabel(name),
    ...TEXT_STRATEGIES.map((strategy) => (bytes[strategy] === null ? '-' : formatCount(bytes[strategy]))),
    formatCount(pickedBytes),
    picked,
  ]);
  const total = (bytesOf: (column: TextColumnResult) => number): string =>
    formatCount(columns.reduce((sum, column) => sum + bytesOf(column), 0));
  const totals = [
    'total',
    ...TEXT_STRATEGIES.map((strategy) => total(({ bytes }) => bytes[strategy] ?? bytes.raw ?? 0)),
    total(({ pickedBytes }) => pickedBytes),
    '',
  ];
  const figures = [...TEXT_STRATEGIES, 'frc'].map((title) => ({ title, alignRight: true }));
  return [
    ...grid([{ title: 'column' }, ...figures, { title: 'picks', paint: palette.cyan }], [...rows, totals], palette),
    '',
    palette.dim('Bytes, tables included. whole: whole values; affix: prefixes and suffixes;'),
    palette.dim('pair: character pairs; symbol: trained symbols. A total counts - as raw.'),
  ];
}
