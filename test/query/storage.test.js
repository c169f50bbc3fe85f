// The shortcuts are taken, and hold where a file stores its values in irregular ways.
import { describe, expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';
import { compileFilter } from '../../dist/query/filter.js';
import { Batch } from '../../dist/query/vector/batch.js';
import { EntryVerdicts } from '../../dist/query/vector/entry-verdicts.js';
import { csvOf, LEVELS, pack } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';
import { cursorOf, cursorOver, matchingRows, runFilter, segmentsOf } from './filtering.js';

const two = (number) => String(number).padStart(2, '0');

/** Holds each condition against a test of the rows' values. */
async function checkAgainstRows(file, tests) {
  const [table, cursor] = [await open(file), cursorOf(file)];
  const numbers = times(table.rowCount, (row) => row);
  for (const [where, passes] of Object.entries(tests)) {
    const expected = numbers.filter((row) => passes(table.rowSync(row)));
    expect(expected.length, where).toBeGreaterThan(0);
    expect(await matchingRows(cursor, where), where).toEqual(expected);
  }
  return cursor;
}

describe.each(LEVELS)('at the %s level', async (level) => {
  const random = seeded(1);
  const rows = 6000;
  const column = (make) => times(rows, make);
  const text = csvOf({
    id: column((row) => row),
    price: column((row) => (row / 4).toFixed(2)),
    ratio: column((row) => (row / 7).toExponential()),
    day: column((row) => new Date(86_400_000 * row).toISOString().slice(0, 10)),
    zip: column((row) => String(row * 3).padStart(5, '0')),
    name: column((row) => LETTERS[Math.floor(row / 240)] + random.string(LETTERS, 8)),
    late: column((row) => (row < 5900 ? '' : row)),
    kind: column(() => random.pick(['ash', 'elm', 'oak', 'yew', ''])),
    noise: column(() => random.bits(60)),
  });
  const cursor = await cursorOver(text, { level, pageSize: 2048, segmentBytes: 120_000 });

  test.each([
    'id = 3000',
    'id IN (5, 5000)',
    'NOT (id >= 50 AND id < 5950)',
    'price BETWEEN 100 AND 110.5',
    'price < 1e1',
    'ratio > 850',
    "day = '1980-01-01'",
    "day < TIMESTAMP '1970-02-01 12:00:00'",
    "zip = '00501'",
    "name LIKE 'm%x%'",
    'late IS NOT NULL',
    "kind = 'oak' AND late > 0",
  ])('%s reads few pages', async (where) => {
    const { rows: found, pagesKept, pages } = await runFilter(cursor, { where });
    expect(found).toEqual(await matchingRows(cursor, where));
    expect(found.length).toBeGreaterThan(0);
    expect(pagesKept).toBeLessThan(pages / 8);
    expect((await runFilter(cursor, { where }, { shortcuts: false })).pagesKept).toBe(pages);
  });

  test('bounds are judged without reading a page', async () => {
    const before = cursor.file.pages.pagesRead;
    const filter = await compileFilter(cursor, { where: "id < 0 OR zip > '9' OR name = ''" });
    const kept = segmentsOf(cursor).flatMap((segment) => segment.pages.filter((_, at) => filter.mayMatch(segment, at)));
    expect([kept.length, cursor.file.pages.pagesRead]).toEqual([0, before]);
  });

  test('the kernels judge regular cells, and each dimension entry once', async () => {
    const byValue = vi.spyOn(Batch.prototype, 'row');
    const { ofRows } = EntryVerdicts.prototype;
    let entries = 0;
    const byEntry = vi.spyOn(EntryVerdicts.prototype, 'ofRows').mockImplementation(function (batch, cells, judge) {
      return ofRows.call(this, batch, cells, (texts) => {
        entries += texts.rows;
        return judge(texts);
      });
    });
    const where = "kind ILIKE '%A%' AND (price * 4 - id) / 2 < ratio + 1 AND name > zip AND day + id > '1970-01-01'";
    const found = await runFilter(cursor, { where });
    const rowsByValue = byValue.mock.calls.length;
    for (const spy of [byValue, byEntry]) spy.mockRestore();
    expect(found.rows.length).toBeGreaterThan(rows / 3);
    expect(rowsByValue).toBe(0);
    expect(entries).toBeGreaterThanOrEqual(4);
    expect(entries).toBeLessThanOrEqual(5 * segmentsOf(cursor).length);
  });

  test('dates match where a segment took their days for months', async () => {
    const day = times(3000, (row) => (row < 2999 ? `01/${two(1 + Math.floor(row / 250))}/2020` : '31/12/2020'));
    const input = csvOf({ id: times(3000, () => random.below(1e9)), day });
    const { file } = await pack(input, { level, pageSize: 1024, segmentBytes: 20_000 });
    await checkAgainstRows(file, {
      "day = '2020-03-01'": (row) => row.day === '2020-03-01',
      "day > '2020-01-12'": (row) => row.day > '2020-01-12',
    });
  });

  test('a column that only some rows have is null in the others', async () => {
    const lines = times(
      2000,
      (row) => `${row},${random.below(1e6)}${row > 1500 && row % 3 ? `,${row},x${row % 2}` : ''}`,
    );
    const { file } = await pack(`a,b\n${lines.join('\n')}\n`, { level, pageSize: 1024, segmentBytes: 6000 });
    const [, , third, fourth] = (await open(file)).columns.map(({ name }) => name);
    await checkAgainstRows(file, {
      [`${third} IS NULL`]: (row) => row[third] === null,
      [`${third} < 1600`]: (row) => row[third] !== null && row[third] < 1600,
      [`${fourth} IS NULL`]: (row) => row[fourth] === null,
      [`${fourth} != 'x1'`]: (row) => row[fourth] === 'x0',
    });
  });

  test('text that is not UTF-8 matches as it is shown', async () => {
    const names = times(400, (row) => (row === 300 ? 'caf\xe9' : random.pick(['cafe', 'caf\xc3\xa9'])));
    const { file } = await pack(Buffer.from(csvOf({ id: times(400, (row) => row), name: names }), 'latin1'), { level });
    const shown = (await open(file)).rowSync(300).name;
    await checkAgainstRows(file, {
      [`name = '${shown}'`]: (row) => row.name === shown,
      "name LIKE 'caf_'": () => true,
    });
  });
});

test('pages that hold the original lines are filtered too', async () => {
  const random = seeded(3);
  const noise = () => random.noise(/[\r\n",;|\t]/g);
  const lines = times(36, (row) => [row, `0${1 + (row % 9)}/01/2020`, `${row}.5`, ...times(row < 20 ? 1 : 60, noise)]);
  const text = `id,day,size,note\n${'0,13/01/2020,1,x\n'.repeat(400)}${lines.join('\n')}\n`;
  const { file } = await pack(Buffer.from(text, 'latin1'), { pageSize: 4096, segmentBytes: 6000 });
  const cursor = await checkAgainstRows(file, {
    'id > 28': (row) => row.id > 28,
    "day = '2020-01-04'": (row) => row.day === '2020-01-04',
    'size - id = 0.5': (row) => row.size - row.id === 0.5,
    "note != 'x'": (row) => row.note !== null && row.note !== 'x',
  });
  expect(segmentsOf(cursor).map((segment) => cursor.file.contents(segment).head.storage)).toContain('lines');
});
