import { type CodecComparison, compareCodecsOnTable } from '../../bench/page-vectors.js';
import { grid } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatCount } from '../quantities.js';
import { describeCoverage } from './coverage.js';
import type { Suite } from './suite.js';

export const codecsSuite: Suite = {
  flag: '--codecs',
  description: "size and speed of every entropy codec on the table's columns",
  async run(path, palette) {
    const report = await compareCodecsOnTable(path);
    return { report, lines: [describeCoverage(report), '', ...codecGrid(report, palette)] };
  },
};

const FIGURES = ['bytes', 'bits/value', 'wins', 'encode M/s', 'decode M/s'];

function codecGrid({ codecs, vectors, values }: CodecComparison, palette: Palette): string[] {
  if (vectors === 0) return ['No column varies, so there is nothing to code.'];
  const rows = codecs
    .toSorted((a, b) => a.bytes - b.bytes)
    .map((codec) => [
      codec.stored ? `${codec.name} *` : codec.name,
      formatCount(codec.bytes),
      ((8 * codec.bytes) / values).toFixed(2),
      formatCount(codec.wins),
      (codec.encodeValuesPerSecond / 1e6).toFixed(1),
      (codec.decodeValuesPerSecond / 1e6).toFixed(1),
    ]);
  return [
    ...grid([{ title: 'codec' }, ...FIGURES.map((title) => ({ title, alignRight: true }))], rows, palette),
    '',
    palette.dim(`${counted(values, 'value')} in ${counted(vectors, 'vector')}, each decoded and checked.`),
    palette.dim('M/s is millions of values a second. * marks the codecs that --best uses.'),
  ];
}
