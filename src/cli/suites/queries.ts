import type { QueryComparison, StrategyRun } from '../../bench/queries.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { formatBytes, formatCount } from '../quantities.js';
import type { Findings, Suite } from './suite.js';

type Runs = Record<string, StrategyRun>;

function settingLines({ memory, queries }: QueryComparison['settings'][number], palette: Palette): string[] {
  const all = Object.values(queries);
  const strategies = Object.keys(all[0]);
  const summary = (title: string, ratio: (runs: Runs, strategy: string) => number): string[] => [
    title,
    ...strategies.map((strategy) =>
      Math.exp(all.reduce((sum, runs) => sum + Math.log(ratio(runs, strategy)), 0) / all.length).toFixed(2),
    ),
  ];
  const rows = Object.entries(queries).map(([name, runs]) => [
    name,
    ...Object.values(runs).map(
      ({ milliseconds, stopped }) => (stopped ? '>' : '') + formatCount(Math.round(milliseconds)),
    ),
  ]);
  rows.push(
    summary('gain over eager', (runs, strategy) => runs.eager.milliseconds / runs[strategy].milliseconds),
    summary('estimate / opt', (runs, strategy) => runs[strategy].estimatedCost / runs.opt.estimatedCost),
    summary('plans / eager', (runs, strategy) => (runs[strategy].plansPriced || 1) / (runs.eager.plansPriced || 1)),
  );
  return [
    '',
    `With ${formatBytes(memory)} of memory:`,
    ...grid([{ title: 'query' }, ...rightAligned(strategies)], rows, palette),
  ];
}

async function run(folder: string | undefined, palette: Palette): Promise<Findings> {
  const report = await (await import('../../bench/queries.js')).compareStrategies(folder);
  const title = `${formatCount(report.lineItems)} line items. Milliseconds, and then geometric means.`;
  return { report, lines: [title, ...report.settings.flatMap((setting) => settingLines(setting, palette))] };
}

export const queriesSuite: Suite = {
  flag: '--queries',
  description:
    "each optimizer on a folder of TPC-H's tables, in ample and in tight memory; with none, on small ones like them",
  run,
  runGenerated: (palette) => run(undefined, palette),
};
