// Contenders that are wrong on purpose, to show that the benchmark notices.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { batchByBatch, RESTORED, rowByRow } from '../../dist/bench/vs-all/contender.js';
import { timeReads } from '../../dist/bench/vs-all/reads.js';
import { Referee } from '../../dist/bench/vs-all/referee.js';
import { isSameValue } from '../../dist/bench/vs-all/same-value.js';
import { withTrial } from '../../dist/bench/vs-all/trial.js';
import { Job, takeTurns } from '../../dist/bench/vs-all/turns.js';
import { timeWholeRuns } from '../../dist/bench/vs-all/whole-runs.js';
import { scratchFolder } from '../scratch-folder.js';

const TEXT = 'id,price\n1,9.50\n2,\n3,12.00\n';
const ROWS = [
  [1, 9.5],
  [2, null],
  [3, 12],
];

function onTrial(use) {
  const path = scratchFolder()('t.csv');
  writeFileSync(path, TEXT);
  return withTrial(path, use);
}

const reasons = ({ leftOut }) => Object.fromEntries(leftOut.map(({ name, reason }) => [name, reason.split(': ')[1]]));

test('a restored table must have the bytes, or else the values', () =>
  onTrial(async (trial) => {
    const restoring = (name, text, traits) => ({
      name,
      file: 'packed',
      compress: () => writeFileSync(join(trial.folder, 'packed'), '12345'),
      restore: { argv: [process.execPath, '-e', 'process.stdout.write(process.argv[1])', text], stdout: RESTORED },
      ...traits,
    });
    const respelled = TEXT.replace('9.50', '9.5');
    const contenders = [
      restoring('same', TEXT),
      restoring('respelled', respelled),
      restoring('inexact', respelled, { exact: true }),
      restoring('changed', TEXT.replace('9.50', '9.51')),
      restoring('short', TEXT.replace('3,12.00\n', '')),
    ];
    const referee = new Referee();
    expect([...(await timeWholeRuns(trial, contenders, 1, referee)).values()]).toMatchObject([
      { name: 'same', bytes: 5, sameBytes: true, compress: null },
      { name: 'respelled', sameBytes: false },
    ]);
    expect(reasons(referee)).toEqual({
      inexact: 'it restored other bytes than it was given',
      changed: 'it gave "9.51" for "9.50", in row 0',
      short: 'it gave 2 rows, not 3',
    });
    const own = restoring('frc', respelled, { exact: true, own: true });
    await expect(timeWholeRuns(trial, [own], 1, referee)).rejects.toMatchObject({ kind: 'corrupt' });
  }));

test('wrong scans and rows cost a reader its figures', () =>
  onTrial(async (trial) => {
    const reader = (scanned, read) => () => ({
      scan: batchByBatch(
        () => scanned.map((cells) => ({ cells, rowCount: 1 })),
        ({ cells }) => cells,
      ),
      readRows: rowByRow(read, (cells) => cells),
      close() {},
    });
    let calls = 0;
    const readers = {
      right: reader(ROWS, (row) => ROWS[row]),
      short: reader(ROWS.slice(1), (row) => ROWS[row]),
      reversed: reader(ROWS.toReversed(), (row) => ROWS[row]),
      narrow: reader(ROWS, (row) => ROWS[row].slice(0, 1)),
      // It goes wrong only in the batches.
      tiring: reader(ROWS, (row) => (calls++ < 5 ? ROWS[row] : [0, 0])),
    };
    const referee = new Referee();
    const [figures] = (await timeReads(trial, [{ name: 'peer', file: 'none', readers }], 2, referee)).values();
    expect(figures).toMatchObject([{ name: 'right', scan: { runs: 2 }, row: { runs: 2 } }]);
    expect(reasons(referee)).toEqual({
      short: 'it gave 2 rows, not 3',
      reversed: 'it gave "3" for "1", in row 0',
      narrow: 'it gave 1 columns, not 2',
      tiring: expect.stringContaining('it gave "0"'),
    });
  }));

test.each([
  ['integer', 'NA', null, ['NA', null], [0, 'N']],
  ['integer', '0', 0, [0n, '0'], [null, '', 1]],
  ['bigint', '9007199254740993', 9007199254740993n, [9007199254740993n], [9007199254740992n, 9007199254740992]],
  ['text', '00501', '00501', [501, '00501'], [502, null]],
  ['decimal', '1,5', 1.5, [1.5, '1,5'], [15, 1.5000001]],
  ['boolean', 'yes', true, [true, 1], [false, 0]],
  ['date', '31.12.2020', '2020-12-31', [new Date('2020-12-31'), '2020-12-31'], [new Date('2020-12-30')]],
  ['timestamp', '2020-01-01T10:00', '2020-01-01T10:00:00', ['2020-01-01 10:00:00'], ['2020-01-01 10:00:01']],
  ['time', '0:00:01', '00:00:01', [1_000_000n, '00:00:01'], [2_000_000n, '00:00:02']],
])('the %s cell "%s" matches only its own value', (type, text, value, right, wrong) => {
  expect([...right, ...wrong].filter((found) => isSameValue(found, { type, text, value }))).toEqual(right);
});

test('jobs take turns, and a slow one gets fewer', async () => {
  let order = '';
  const job = (name, times) =>
    new Job(async () => {
      order += name;
      return { seconds: times.shift(), peakBytes: times.length };
    });
  const jobs = [job('a', [1, 4, 2, 3]), job('b', [7, 6, 5, 5]), job('c', [60])];
  await takeTurns(jobs, 4, 3);
  expect(order).toBe('abcabaa');
  expect(jobs.map(({ timing }) => timing)).toEqual([
    { median: 2.5, min: 1, max: 4, runs: 4, peakBytes: 3 },
    { median: 6.5, min: 6, max: 7, runs: 2, peakBytes: 3 },
    { median: 60, min: 60, max: 60, runs: 1, peakBytes: 0 },
  ]);
});
