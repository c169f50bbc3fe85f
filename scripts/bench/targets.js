// The project's speed targets, and how a comparison stands against them.
import { formatCount, formatRatio } from '../../dist/cli/quantities.js';
import { FIGURES, least, toolNamed } from './figures.js';

const SPEED_UP = {
  show: formatRatio,
  bound: (limit) => `≥ ${formatCount(limit)}×`,
  meets: (value, limit) => value >= limit,
};
const TIME_SHARE = { show: formatRatio, bound: (limit) => `≤ ${limit}×`, meets: (value, limit) => value <= limit };
const MILLISECONDS = {
  show: (value) => `${value.toFixed(1)} ms`,
  bound: (limit) => `≤ ${limit} ms`,
  meets: TIME_SHARE.meets,
};
const MEBIBYTES = {
  show: (value) => `${value.toFixed(1)} MiB`,
  bound: (limit) => `< ${limit} MiB`,
  meets: (value, limit) => value < limit,
};

const isLarge = ({ large }) => large;
const isFlights = ({ name }) => name === 'flights-3m';

/** `measure` gets a way to look up a tool's figure, and the comparison. A missing figure makes it NaN. */
const TARGETS = [
  {
    work: 'Compress: speed over `gzip -6`',
    unit: SPEED_UP,
    target: 4,
    measure: (of) => of('gzip -6', 'compress') / of('frc', 'compress'),
  },
  {
    work: 'Compress: time over DuckDB writing Parquet',
    unit: TIME_SHARE,
    target: 1.5,
    aim: 1,
    measure: (of) => of('frc', 'compress') / of('Parquet', 'compress'),
  },
  {
    work: 'Compress a small table: speed over `xz -6`',
    on: ({ large }) => !large,
    unit: SPEED_UP,
    target: 1,
    measure: (of) => of('xz -6', 'compress') / of('frc', 'compress'),
  },
  {
    work: 'Restore: speed over `gzip -d`',
    unit: SPEED_UP,
    target: 1,
    measure: (of) => of('gzip -6', 'restore') / of('frc', 'restore'),
  },
  {
    work: 'Restore: speed over `zstd -d`',
    unit: SPEED_UP,
    aim: 1,
    measure: (of) => of('zstd -3', 'restore') / of('frc', 'restore'),
  },
  {
    work: 'Scan at `--fast`: speed over `gzip -d`',
    on: isFlights,
    unit: SPEED_UP,
    target: 20,
    measure: (of) => of('gzip -6', 'restore') / of('frc --fast', 'scan'),
  },
  {
    work: 'Scan: speed over `gzip -d`',
    on: isFlights,
    unit: SPEED_UP,
    target: 8,
    measure: (of) => of('gzip -6', 'restore') / of('frc', 'scan'),
  },
  {
    work: 'Scan: speed over Vortex',
    on: isFlights,
    unit: SPEED_UP,
    aim: 1,
    measure: (of) => of('Vortex', 'scan') / of('frc', 'scan'),
  },
  {
    work: 'One cached field: speed over gunzip of 64 KB',
    unit: SPEED_UP,
    target: 300,
    aim: 1000,
    measure: (_, { field }) => field.gzip.median / field.frc.median,
  },
  {
    work: 'One row: speed over SQLite at its default settings',
    unit: SPEED_UP,
    target: 1,
    aim: 2,
    measure: (of, comparison) =>
      toolNamed(comparison, 'SQLite')?.readers.find(({ name }) => name === 'SQLite, default settings')?.row.median /
      of('frc', 'row'),
  },
  {
    work: 'One row: speed over the best Parquet set-up',
    unit: SPEED_UP,
    target: 100,
    measure: (of) => least([of('Parquet', 'row'), of('Parquet, small groups', 'row')]) / of('frc', 'row'),
  },
  {
    work: '`frc get`: time beyond an empty Node script',
    unit: MILLISECONDS,
    target: 60,
    aim: 30,
    measure: (_, { get }) => (get.frc.median - get.node.median) * 1000,
  },
  {
    work: 'Peak memory of compress, restore and `get`',
    unit: MEBIBYTES,
    target: 400,
    aim: 200,
    measure: (of, { get }) =>
      Math.max(of('frc', 'compressPeak'), of('frc', 'restorePeak'), get.frc.peakBytes) / 2 ** 20,
  },
];

function verdict({ on = isLarge, unit, target, aim, measure }, result) {
  if (!on(result)) return '';
  const value = measure((name, figure) => FIGURES[figure](toolNamed(result.vsAll, name)), result.vsAll);
  if (Number.isNaN(value)) return 'not measured';
  const meets = (limit) => limit !== undefined && unit.meets(value, limit);
  const withoutAim = target === undefined ? 'aim missed' : meets(target) ? 'met' : '**missed**';
  return `${unit.show(value)}, ${meets(aim) ? 'aim met' : withoutAim}`;
}

/** For each target: its words, its two bounds, and a verdict for each result. */
export function targetRows(results) {
  return TARGETS.map((entry) => [
    entry.work,
    ...[entry.target, entry.aim].map((limit) => (limit === undefined ? '' : entry.unit.bound(limit))),
    ...results.map((result) => verdict(entry, result)),
  ]);
}
