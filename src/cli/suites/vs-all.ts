import type { PeerComparison, Timing } from '../../bench/vs-all/report.js';
import { printable } from '../../printable.js';
import { grid, rightAligned } from '../grid.js';
import type { Palette } from '../palette.js';
import { counted, formatBytes, formatCount, formatRatio, formatSeconds } from '../quantities.js';
import type { Suite } from './suite.js';

export const DEFAULT_RUNS = 5;
const NOT_MEASURED = '–';

export const vsAllSuite: Suite = {
  flag: '--vs-all',
  description: 'size and times beside gzip, zstd, xz, Parquet and SQLite, where installed',
  async run(path, palette, { runs = DEFAULT_RUNS }) {
    const { compareWithAll } = await import('../../bench/vs-all/compare.js');
    const report = await compareWithAll(path, runs);
    const { originalBytes, rows, threads, tools, leftOut } = report;
    const sections = [
      [
        `${formatBytes(originalBytes)}, ${counted(rows, 'row')}; ${counted(threads, 'thread')} for each tool that has them`,
      ],
      sizeGrid(report, palette),
      processGrid(report, palette),
      ...(rows > 0 ? readGrids(report, palette) : [['The table has no rows, so there are no reads to time.']]),
      [
        'Medians of runs taken in turns, ± half their range; slow tools get fewer runs.',
        'Scans use one thread. Every restored table was checked, and samples of the reads.',
        printable([...new Set(tools.map(({ version }) => version))].join(', ')),
      ].map((line) => palette.dim(line)),
      leftOut.map(({ name, reason }) => printable(`Left out: ${name}, ${reason}`)),
    ];
    return { report, lines: sections.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1) };
  },
};

/** Such as `1.20 s ±4%`. One run has no spread. */
export function formatTiming(timing: Timing | null): string {
  if (!timing) return NOT_MEASURED;
  const { median, min, max, runs } = timing;
  return formatSeconds(median) + (runs > 1 ? ` ±${Math.round((50 * (max - min)) / median)}%` : '');
}

export function formatPeak(timing: Timing | null): string {
  return timing?.peakBytes === undefined ? NOT_MEASURED : `${formatCount(timing.peakBytes / 2 ** 20)} MiB`;
}

export function formatSameBytes(sameBytes: boolean | null): string {
  return sameBytes === null ? NOT_MEASURED : sameBytes ? 'yes' : 'no';
}

const timed = (timing: Timing | null): string[] => [formatTiming(timing), String(timing?.runs ?? '')];

function titledGrid([title, ...figures]: string[], rows: string[][], palette: Palette): string[] {
  return grid([{ title }, ...rightAligned(figures)], rows, palette);
}

function sizeGrid({ tools, originalBytes }: PeerComparison, palette: Palette): string[] {
  const rows = tools.map(({ name, bytes, sameBytes }) => [
    name,
    formatCount(bytes),
    formatRatio(originalBytes / bytes),
    formatSameBytes(sameBytes),
  ]);
  return titledGrid(['size', 'bytes', 'ratio', 'original bytes back'], rows, palette);
}

function processGrid({ tools }: PeerComparison, palette: Palette): string[] {
  const rows = tools.map(({ name, compress, restore }) => [
    name,
    ...[compress, restore].flatMap((timing) => [...timed(timing), formatPeak(timing)]),
  ]);
  return titledGrid(['whole process', 'compress', 'runs', 'peak', 'restore', 'runs', 'peak'], rows, palette);
}

function readGrids({ tools, field, get }: PeerComparison, palette: Palette): string[][] {
  const readers = tools
    .flatMap((tool) => tool.readers)
    .map(({ name, scan, row }) => [name, ...timed(scan), ...timed(row)]);
  const small = Object.entries({
    'frc, one field of a cached page': field?.frc,
    'gunzip of a 64 KB block': field?.gzip,
    'frc get, whole process': get?.frc,
    'an empty Node script': get?.node,
  }).map(([name, timing]) => [name, ...timed(timing ?? null)]);
  return [
    titledGrid(['file open', 'scan', 'runs', 'one row', 'runs'], readers, palette),
    titledGrid(['smallest reads', 'time', 'runs'], small, palette),
  ];
}
