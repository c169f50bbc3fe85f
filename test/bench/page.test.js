import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drawChart } from '../../scripts/bench/chart.js';
import { placeLabels } from '../../scripts/bench/chart-labels.js';
import { rewritePage } from '../../scripts/bench/page.js';

const PAGE = readFileSync(new URL('../../docs/benchmarks.md', import.meta.url), 'utf8');
const MIB = 2 ** 20;

const time = (median, peakBytes) =>
  median ? { median, min: median * 0.9, max: median * 1.1, runs: 5, peakBytes } : null;

function tool(name, bytes, compress, restore, scan, row) {
  const readers = row ? [{ name, scan: time(scan), row: time(row) }] : [];
  const [packing, restoring] = [time(compress, 250 * MIB), time(restore, 90 * MIB)];
  return { name, version: '1', bytes, sameBytes: true, compress: packing, restore: restoring, readers };
}

/** Made-up figures. */
const RESULT = {
  name: 'flights-3m',
  large: true,
  machine: { cpu: '<b>|cpu', cores: 2, node: 'v20', platform: 'linux' },
  commands: [{ name: 'sort | gzip', timing: time(8), bytes: 5000 }],
  vsAll: {
    rows: 10,
    originalBytes: 1e8,
    threads: 2,
    tools: [
      tool('frc --fast', 2e7, 0.5, 1, 0.02, 1e-6),
      tool('frc', 8e6, 1, 1, 0.125, 1e-5),
      tool('gzip -6', 2.4e7, 5, 0.5),
      tool('Parquet', 1.4e7, 1.25, 2, 0.25, 1e-2),
      tool('Parquet, small groups', 1.6e7, 2, 2, 0.25, 2e-3),
      tool('<odd>', 4e6, 3),
      tool('pcodec, numbers only', 1e6, 0.1),
    ],
    field: { frc: time(1e-6), gzip: time(2e-4) },
    get: { frc: time(0.08, 50 * MIB), node: time(0.04) },
    leftOut: [{ name: 'SQLite', reason: 'not installed' }],
  },
};

const lineWith = (page, words) => page.split('\n').find((line) => line.includes(words));

test.each([
  ['Compress: speed over `gzip -6`', '5.00×, met'],
  ['time over DuckDB', '0.80×, aim met'],
  ['Restore: speed over `gzip -d`', '0.50×, **missed**'],
  ['Scan at `--fast`', '25.0×, met'],
  ['Scan: speed over `gzip -d`', '4.00×, **missed**'],
  ['speed over Vortex', 'not measured'],
  ['gunzip of 64 KB | ≥', '200×, **missed**'],
  ['speed over SQLite', 'not measured'],
  ['best Parquet', '200×, met'],
  ['beyond an empty Node', '40.0 ms, met'],
  ['Peak memory of', '250.0 MiB, met'],
])('the target on %s is worked out from the results', (words, verdict) => {
  expect(
    lineWith(rewritePage(PAGE, [RESULT]), words)
      .split(' | ')
      .at(-1),
  ).toBe(`${verdict} |`);
});

test('the losses are to peers that are ahead on the whole table', () => {
  const [, losses] = /bench losses -->(.*)<!-- end losses/s.exec(rewritePage(PAGE, [RESULT]));
  expect(losses.trim()).toBe('On `flights-3m`:\n\n- Size: \\<odd\\> (2.00×)\n- Restore: gzip -6 (2.00×)');
});

test('only the marked blocks change, and old figures leave no trace', () => {
  const prose = (page) => page.replace(/<!-- bench (\w+) -->.*<!-- end \1 -->/gs, '');
  const page = rewritePage(PAGE, [RESULT]);
  expect(prose(page)).toBe(prose(PAGE));
  expect(rewritePage(rewritePage(PAGE, [{ ...RESULT, name: 'earlier' }]), [RESULT])).toBe(page);
  expect(page).toContain('\\<b\\>\\|cpu');
  expect(page).toContain('| `sort \\| gzip` | `flights-3m` | 8.00 s ±10% (5) |');
  expect(page).toContain('Left out: SQLite, not installed.');
  expect(() => rewritePage(PAGE.replace('<!-- end targets -->', ''), [RESULT])).toThrow('end targets');
});

test('the chart puts the smaller lower and the quicker further left', () => {
  const chart = drawChart([RESULT]);
  const place = (name) => new RegExp(`cx="(.*?)" cy="(.*?)".*\n.*>${name}<`).exec(chart).slice(1).map(Number);
  const [frc, gzip] = [place('frc'), place('gzip -6')];
  expect(frc[0]).toBeLessThan(gzip[0]);
  expect(frc[1]).toBeGreaterThan(gzip[1]);
  expect(chart).toContain('&#60;odd&#62;');
  expect(chart).not.toMatch(/NaN|undefined|pcodec/);
});

test('labels of points in one place do not cover each other', () => {
  const points = Array.from({ length: 5 }, () => ({ label: 'a label', x: 150, y: 100 }));
  const boxes = placeLabels(points, { width: 300, height: 200 }).map(({ box }) => box);
  const meet = (a, b) => Math.abs(a.x - b.x) < a.width - 1 && Math.abs(a.y - b.y) < a.height - 1;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b)))).toEqual([]);
});
