// Fills the marked blocks of docs/benchmarks.md from results.
import { counted, formatBytes, formatRatio } from '../../dist/cli/quantities.js';
import { formatPeak, formatSameBytes, formatTiming } from '../../dist/cli/suites/vs-all.js';
import { printable } from '../../dist/printable.js';
import { FIGURES, isFrc, toolNamed, wholeTableTools } from './figures.js';
import { targetRows } from './targets.js';

export const CHART_FILE = 'benchmarks.svg';

const LOSSES = {
  size: 'Size',
  compress: 'Compress',
  restore: 'Restore',
  scan: 'Scan',
  row: 'One row',
  compressPeak: 'Memory to compress',
  restorePeak: 'Memory to restore',
};

/** For text that a tool or the machine gave. */
const plain = (text) => printable(text).replace(/[\\`*_[\]<>|&~]/g, '\\$&');
const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;
const unique = (values) => [...new Set(values)];
const timed = (timing) => formatTiming(timing) + (timing ? ` (${timing.runs})` : '');

function table(titles, rows) {
  const rule = titles.map((_, at) => (at === 0 ? '---' : '--:'));
  return [titles, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function setting(results) {
  const machines = results.map(
    ({ machine: { cpu, cores, platform, node }, vsAll }) =>
      `${cpu}, ${counted(cores, 'core')}, ${platform}, Node ${node}, with ${counted(vsAll.threads, 'thread')} for each tool that has them`,
  );
  const versions = results.flatMap(({ vsAll }) => vsAll.tools.map(({ version }) => version));
  return [plain(`Machine: ${unique(machines).join('; ')}.`), plain(`Versions: ${unique(versions).join(', ')}.`)];
}

function losses({ name, vsAll }) {
  const peers = wholeTableTools(vsAll).filter((tool) => !isFrc(tool));
  const items = Object.entries(LOSSES).flatMap(([kind, title]) => {
    const figure = FIGURES[kind];
    const winners = peers
      .map((peer) => ({ name: peer.name, factor: figure(toolNamed(vsAll, 'frc')) / figure(peer) }))
      .filter(({ factor }) => factor > 1)
      .sort((a, b) => b.factor - a.factor)
      .map(({ name, factor }) => `${plain(name)} (${formatRatio(factor)})`);
    return winners.length > 0 ? `- ${title}: ${winners.join('; ')}` : [];
  });
  return items.length > 0 ? [`On ${code(name)}:`, items.join('\n')] : [`On ${code(name)}, no peer is ahead.`];
}

function details({ name, vsAll: { originalBytes, rows, tools, field, get, leftOut } }) {
  const whole = tools.map(({ name, bytes, sameBytes, compress, restore }) => [
    plain(name),
    formatBytes(bytes),
    formatSameBytes(sameBytes),
    ...[compress, restore].flatMap((timing) => [timed(timing), formatPeak(timing)]),
  ]);
  const reads = tools
    .flatMap(({ readers }) => readers)
    .map(({ name, scan, row }) => [plain(name), timed(scan), timed(row)]);
  const smallest = [
    ['One cached field', timed(field.frc), 'gunzip of 64 KB', timed(field.gzip)],
    ['`frc get`', timed(get.frc), 'An empty Node script', timed(get.node)],
  ];
  return [
    `### ${code(name)}`,
    `${formatBytes(originalBytes)} of CSV, in ${counted(rows, 'row')}.`,
    table(['Whole process', 'Size', 'Original bytes', 'Compress', 'Peak', 'Restore', 'Peak'], whole),
    table(['File open', 'Scan', 'One row'], reads),
    table(['frc', 'Time', 'Beside', 'Time'], smallest),
    ...leftOut.map(({ name, reason }) => plain(`Left out: ${name}, ${reason}.`)),
  ];
}

function otherCommands(results) {
  const rows = results.flatMap(({ name: tableName, commands }) =>
    commands.map(({ name, timing, bytes }) => [
      code(name),
      code(tableName),
      timed(timing),
      formatPeak(timing),
      formatBytes(bytes),
    ]),
  );
  return [table(['Command', 'Table', 'Time', 'Peak', 'Output'], rows)];
}

/** Each gives a block's paragraphs. */
const BLOCKS = {
  setting,
  chart: () => [`![Size against time, for each tool](${CHART_FILE})`],
  targets: (results) => [
    table(['Work', 'Target', 'Aim', ...results.map(({ name }) => code(name))], targetRows(results)),
  ],
  losses: (results) => results.flatMap(losses),
  tables: (results) => results.flatMap(details),
  commands: otherCommands,
};

/** Replaces what lies between `<!-- bench NAME -->` and `<!-- end NAME -->`, and nothing else. */
export function rewritePage(page, results) {
  return Object.entries(BLOCKS).reduce((text, [name, paragraphs]) => {
    const [opening, closing] = [`<!-- bench ${name} -->`, `<!-- end ${name} -->`];
    const [start, end] = [text.indexOf(opening), text.indexOf(closing)];
    if (start < 0 || end < start) throw new Error(`the page needs ${opening} and then ${closing}`);
    return [text.slice(0, start) + opening, ...paragraphs(results), text.slice(end)].join('\n\n');
  }, page);
}
