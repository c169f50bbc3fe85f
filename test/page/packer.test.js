import { describe, expect, test } from 'vitest';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { encodePage, packPages } from '../../dist/page/packer.js';
import { csvOf, LEVELS, listOf, tableOf } from '../support/files.js';
import { LETTERS, seeded, times } from '../support/random.js';
import { typedTable } from '../support/typed-tables.js';

describe.each(LEVELS)('at the %s level', (level) => {
  test.each([1024, 5000])(
    'pages of several rows stay within %i bytes, and cover all rows in order',
    async (pageSize) => {
      const random = seeded(pageSize);
      const notes = times(1500, (row) => random.string(LETTERS, row % 400 === 7 ? 12_000 : random.below(20)));
      for (const text of [typedTable(random, 1500).text, csvOf({ id: notes.map((_, row) => row), notes })]) {
        const pages = await listOf((await tableOf(text, { level, pageSize, segmentBytes: 30_000 })).pages());
        expect(pages.filter(({ rows, bytes }) => rows > 1 && bytes > pageSize)).toEqual([]);
        expect([...pages.map(({ firstRow }) => firstRow), 1500]).toEqual([
          0,
          ...pages.map(({ firstRow, rows }) => firstRow + rows),
        ]);
      }
    },
  );
});

const varintBytes = (value) => Math.ceil(value.toString(2).length / 7);

/** The size of a block that holds these columns as frames, worked out from the format alone. */
function modelPageBytes(columns, segment, firstRow) {
  const sections = columns.map((values) => {
    const [least, greatest] = [Math.min(...values), Math.max(...values)];
    const width = greatest === least ? 0 : (greatest - least).toString(2).length;
    return varintBytes(2 * least) + 1 + Math.ceil((width * values.length) / 8);
  });
  const head = [segment, firstRow, columns[0].length, ...sections].reduce((sum, value) => sum + varintBytes(value), 0);
  return 9 + head + sections.reduce((sum, bytes) => sum + bytes);
}

test.each([0, 1, 2, 3])(
  "at the fast level, no page of table %i but a segment's last could take the next row",
  async (seed) => {
    const random = seeded(seed);
    const columns = {
      id: times(6000, (row) => 3 * row),
      small: times(6000, () => random.below(2 ** (4 * seed + 2))),
      jumpy: times(6000, () => random.below(random() < 0.004 ? 2 ** 40 : 50)),
    };
    const pages = await listOf(
      (await tableOf(csvOf(columns), { level: 'fast', pageSize: 1024, segmentBytes: 30_000 })).pages(),
    );
    expect(pages.length).toBeGreaterThan(15);
    pages.forEach(({ segment, firstRow, rows, bytes }, page) => {
      const segmentStart = pages.find((other) => other.segment === segment).firstRow;
      const bytesFor = (count) =>
        modelPageBytes(
          Object.values(columns).map((values) => values.slice(firstRow, firstRow + count)),
          segment,
          firstRow - segmentStart,
        );
      expect(bytes).toBe(bytesFor(rows));
      if (pages[page + 1]?.segment === segment) expect(bytesFor(rows + 1)).toBeGreaterThan(1024);
    });
  },
);

test('a full page cannot take the next row, however uneven the rows are', () => {
  const arena = new Arena(new Heap());
  const random = seeded(5);
  for (let trial = 0; trial < 40; trial++) {
    const sizes = times(800, () => random.below(random() < trial / 200 ? 1500 : random.pick([1, 2, 30])));
    const bytesOf = (from, to) => sizes.slice(from, to).reduce((sum, size) => sum + size, 0);
    const sections = [
      { bits: random.below(1e6), capacity: bytesOf, encode: (from, to, out) => out + bytesOf(from, to) },
    ];
    let from = 0;
    for (const { rows, payload } of packPages(arena, sections, { segment: 0, rows: 800, ceiling: 1000, fill: 1 })) {
      if (rows > 1) expect(payload.length).toBeLessThanOrEqual(1000);
      if (from + rows < 800)
        expect(encodePage(arena, sections, 0, from, from + rows + 1).payload.length).toBeGreaterThan(1000);
      from += rows;
    }
    expect(from).toBe(800);
  }
});
