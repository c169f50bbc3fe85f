// What every kind of index must do. Each kind's test file runs it on the keys that suit the kind.
import { describe, expect, it } from 'vitest';
import { partOf } from '../../dist/indexes/key-part.js';
import { keyOf } from '../../dist/query/keys.js';
import { LETTERS, seeded, times } from '../support/random.js';
import { contextOf, idsOf, ModelTable, meets, pointOf, rangeOf } from './model.js';

const column = (type, draw, scale = 0) => ({ type, scale, draw });
const sometimesNull = ({ draw, ...rest }) => ({ ...rest, draw: (random) => (random() < 0.1 ? null : draw(random)) });
const LONG_START = 'a long start that many keys share, '.repeat(3);

/** Columns of generated values. */
export const COLUMNS = {
  constant: column('exact', () => 7n),
  allNull: column('exact', () => null),
  flag: sometimesNull(column('boolean', (random) => BigInt(random.below(2)))),
  few: sometimesNull(column('exact', (random) => BigInt(random.below(7) - 3))),
  skewed: column('exact', (random) => BigInt(Math.floor(random() ** 6 * 500))),
  many: sometimesNull(column('exact', (random) => BigInt(random.below(1e6) - 5e5), 2)),
  wide: column('exact', (random) => BigInt.asIntN(64, random.pick([random.bits(64), 2n ** 63n, 2n ** 63n - 1n, 0n]))),
  huge: column('exact', (random) => (random.bits(64) - 2n ** 63n) << BigInt(random.below(80))),
  day: sometimesNull(column('date', (random) => BigInt(9000 + random.below(400)))),
  double: sometimesNull(
    column('double', (random) =>
      keyOf(random() < 0.9 ? 200 * random() - 100 : random.pick([0, NaN, Infinity, -Infinity, 1e300, 5e-324])),
    ),
  ),
  word: sometimesNull(column('text', (random) => random.pick(['', 'a', 'a\0', 'a\x01', 'ab', 'AIR', '\xff\xff']))),
  text: sometimesNull(column('text', (random) => random.string(LETTERS.slice(0, 4), random.below(9)))),
  long: column('text', (random) => LONG_START + 'x'.repeat(random() < 0.02 ? 3000 : 0) + random.below(900)),
};

function drawRanges(random, draw) {
  const values = [...new Set(times(1 + random.below(4), draw))].sort((a, b) => (partOf(a) < partOf(b) ? -1 : 1));
  if (random() < 0.5) return values.map(pointOf);
  const edges = values.filter((value) => value !== null);
  if (random() < 0.3) edges.unshift(undefined);
  const ranges = times(Math.ceil(edges.length / 2), (at) => rangeOf(edges[2 * at], edges[2 * at + 1]));
  return values.includes(null) ? [...ranges, pointOf(null)] : ranges;
}

/** Returns how many of the queries the index took. */
function checkSearches(random, reader, table, drawRow, count) {
  const { rows } = table;
  const drawValue = (at) => () => (rows.length > 0 && random() < 0.8 ? random.pick(rows).values : drawRow())[at];
  let taken = 0;
  for (let trial = 0; trial < count; trial++) {
    const query = table.key.flat().map((_, at) => (random() < 0.8 ? drawRanges(random, drawValue(at)) : undefined));
    const search = reader.search(query);
    if (search === undefined) continue;
    taken++;
    const found = idsOf(table, search.run());
    const wanted = rows.filter((row) => meets(query, row)).map(({ id }) => id);
    const live = new Map(rows.map((row) => [row.id, row]));
    expect(found.filter((id) => !live.has(id))).toEqual([]);
    expect(search.exact ? found : found.filter((id) => meets(query, live.get(id)))).toEqual(
      wanted.sort((a, b) => a - b),
    );
  }
  return taken;
}

/**
 * A case has a `name` and a `key`: a list of dimensions, each a list of `COLUMNS`. It may have `sorted`, `settings`,
 * `rows`, a `drawRow(random)` of its own, and for a join, `referenced(random)`, which makes that table.
 */
export function conforms(kind, cases) {
  describe.each(cases)('$name', ({ key, sorted, settings, rows: size = 1500, referenced, ...rest }) => {
    const columns = key.map((levels, at) => levels.map(({ type, scale }) => ({ name: `c${at}`, type, scale })));
    const prepare = async (seed, count, memory) => {
      const random = seeded(seed);
      const drawRow = () => rest.drawRow?.(random) ?? key.flat().map(({ draw }) => draw(random));
      const table = new ModelTable(columns, times(count, drawRow), sorted);
      const context = contextOf(table, { settings, referenced: referenced?.(random), memory });
      kind.checkKey(table);
      return { random, drawRow, table, context, state: await kind.build(context) };
    };

    it.each([0, 1, size])('finds what a scan finds in %i rows', async (count) => {
      const { random, drawRow, table, context, state } = await prepare(count, count);
      expect(state.length).toBeLessThan(200);
      context.blocks.touched.clear();
      const reader = kind.open(context, state);
      expect(context.blocks.touched.size).toBe(0);
      expect(checkSearches(random, reader, table, drawRow, 25)).toBeGreaterThan(5);
      expect([...reader.blocks()].reduce((sum, { length }) => sum + length, 0)).toBe(context.blocks.bytes);
      await reader.check(context.workspace);
    });

    it('follows inserts, updates and deletes, down to no rows and back', async () => {
      let { random, drawRow, table, context, state } = await prepare(2, size / 3);
      for (const [share, inserts] of [
        [0, 1],
        [0.01, 5],
        [0.2, size / 3],
        [0.7, 0],
        [1, 0],
        [0, size / 5],
      ]) {
        const edited = table.rows.filter(() => random() < share);
        const edits = new Map(edited.map(({ id }) => [id, share < 0.5 && random() < 0.5 ? drawRow() : null]));
        state = await kind.update(context, state, table.change(edits, times(Math.ceil(inserts), drawRow)));
        const reader = kind.open(context, state);
        await reader.check(context.workspace);
        checkSearches(random, reader, table, drawRow, 6);
      }
    });

    it('fails its check when the table has lost a row', async () => {
      const { table, context, state } = await prepare(3, 300);
      table.change(new Map([[123, null]]));
      await expect(kind.open(context, state).check(context.workspace)).rejects.toMatchObject({ kind: 'corrupt' });
    });

    it('gives a clear error or an answer, whatever its blocks hold', async () => {
      const { random, drawRow, table, context, state } = await prepare(4, 300);
      const targets = [state, ...context.blocks.payloads.values()].filter(({ length }) => length > 0);
      const query = () => drawRow().map((value) => [value === null ? rangeOf() : rangeOf(undefined, value)]);
      expect(kind.open(context, state).search(query())).toBeDefined();
      for (let trial = 0; trial < 40; trial++) {
        const bytes = random.pick(targets);
        const at = random.below(random() < 0.5 ? Math.min(24, bytes.length) : bytes.length);
        const kept = bytes[at];
        bytes[at] ^= 1 + random.below(255);
        try {
          const reader = kind.open(context, state);
          reader.search(query())?.run();
          await reader.check(context.workspace);
        } catch (error) {
          expect(error, `trial ${trial} of ${table.rowCount} rows`).toMatchObject({ name: 'FrcError' });
        }
        bytes[at] = kept;
      }
    });
  });
}
