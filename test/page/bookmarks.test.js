import { expect, test, vi } from 'vitest';
import { RowValues } from '../../dist/table/row-values.js';
import { cursorOf } from '../query/filtering.js';
import { csvOf, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

const random = seeded(1);
const skewed = () => Math.floor(2 ** (20 * random() ** 4));
let [sum, held] = [0, 0];
const ROWS = times(6000, () => {
  sum += skewed();
  if (random() < 0.5) held = skewed();
  return { plain: skewed(), rising: sum, repeating: held, holed: random() < 0.3 ? null : skewed() };
});
const TEXT = csvOf(Object.fromEntries(Object.keys(ROWS[0]).map((name) => [name, ROWS.map((row) => row[name])])));

test('the columns are in bins of each kind', async () => {
  const { columns } = await (await tableOf(TEXT)).info();
  expect(columns.slice(0, 3).map(({ encoding }) => encoding)).toEqual(['bins', 'binned deltas', 'bins with repeats']);
});

test('single fields are read by probes, bins with holes too', async () => {
  const cursor = cursorOf((await pack(TEXT)).file, { pages: 2 ** 24, tables: 2 ** 24 });
  const values = new RowValues(cursor);
  const views = vi.spyOn(cursor, 'view');
  for (let read = 0; read < 8000; read++) {
    const [place, column] = [random.below(ROWS.length), random.pick(cursor.columns)];
    expect(values.field(place, column)).toBe(ROWS[place][column.name]);
  }
  expect(views).not.toHaveBeenCalled();
});

test('a page gains bookmarks on its second read, even if the first took a probe and a window', async () => {
  const cursor = cursorOf((await pack(TEXT)).file, { pages: 2 ** 24, tables: 2 ** 24 });
  cursor.probe(cursor.seek(0).probes.row);
  expect(cursor.view(1).bookmarks).toBeUndefined();
  expect(cursor.moveTo(0, 1).bookmarks).toBeDefined();
});

test.each([2 ** 24, 9000])(
  'reads that go on from bookmarks give the same rows, with a cache of %i bytes',
  async (pages) => {
    const cursor = cursorOf((await pack(TEXT, { pageSize: 2048 })).file, { pages, tables: 2 ** 24 });
    const values = new RowValues(cursor);
    let bookmarked = 0;
    for (let read = 0; read < 3000; read++) {
      const first = random.below(ROWS.length - 30);
      const places = random.pick([[first], [first, first + 1 + random.below(24)]]);
      expect(values.read(places)).toEqual(places.map((place) => ROWS[place]));
      bookmarked += Number(cursor.moveTo(first, 1).bookmarks !== undefined);
    }
    expect(bookmarked).toBeGreaterThan(0);
  },
);
