// Filters on packed frames: the kernels against plain models, and whole files against judging each value.
import { describe, expect, test, vi } from 'vitest';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { PageWindow } from '../../dist/page/window.js';
import { csvOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { cursorOver, matchingRows, runFilter, segmentsOf } from './filtering.js';

const [DECLINED, COMPARED, SETTLED] = [0, 1, 2];
const NARROW = 25;
const UNSEEN = 5;
const WIDTHS = times(65, (width) => width);
const random = seeded(4);

/** Values whose frame has exactly this width. */
function valuesOf(width, count) {
  const span = 2n ** BigInt(width) - 1n;
  const base = random.pick([-(2n ** 63n), 2n ** 63n - 1n - span, -(span + 1n) / 2n]);
  return times(count, (row) => base + ([0n, span][row] ?? random.bits(64) & span));
}

describe('the kernels', () => {
  const heap = new Heap();
  const { kernels } = heap;
  const arena = new Arena(heap);
  const integers = (values) => arena.copyIn(BigInt64Array.from(values));

  function frameOf(values) {
    const frame = arena.allocate(8 * values.length + 64);
    const end = kernels.writeFrame(integers(values), values.length, frame);
    // In a page, other sections follow.
    heap.u8.fill(255, end, end + 32);
    return frame;
  }

  function within(values, first, edges) {
    const [rows, out] = [values.length - first, arena.allocate(values.length)];
    const outcome = kernels.frameWithin(frameOf(values), first, rows, integers(edges), edges.length, out);
    return { outcome, verdicts: [...heap.view(out, rows)] };
  }

  test.each(WIDTHS)('judge a frame of %i bits from any slot, or decline a wide one', (width) => {
    const values = valuesOf(width, 75);
    for (let first = 0; first < 18; first++) {
      const near = times(first % 5, () => BigInt.asIntN(64, random.pick(values) + BigInt(random.below(3) - 1)));
      const edges = [...BigInt64Array.from(near).sort()];
      const inside = edges.some((edge) => edge > values[0] && edge <= values[1]);
      if (inside && width > NARROW) expect(within(values, first, edges).outcome).toBe(DECLINED);
      else
        expect(within(values, first, edges)).toEqual({
          outcome: inside ? COMPARED : SETTLED,
          verdicts: values.slice(first).map((value) => 2 * (edges.filter((edge) => edge <= value).length % 2)),
        });
    }
  });

  test('decline many edges, unless they fall outside the frame', () => {
    const edges = times(9, (edge) => BigInt(edge + 1));
    expect(within([0n, 15n], 0, edges).outcome).toBe(DECLINED);
    expect(within([9n, 15n], 0, edges)).toEqual({ outcome: SETTLED, verdicts: [2, 2] });
  });

  test.each(WIDTHS.slice(0, 12))('look up codes of %i bits', (width) => {
    const size = 3 + 2 ** width;
    const codes = times(2100, (row) => 3 + ([0, 2 ** width - 1][row] ?? random.below(2 ** width)));
    const [frame, out] = [frameOf(codes.map(BigInt)), arena.allocate(codes.length)];
    const lookUp = (entries, first = 0) =>
      kernels.entriesOfFrame(frame, first, codes.length - first, arena.copyIn(entries), entries.length, out);
    const entries = Uint8Array.from(times(size, (code) => (code < 5 ? code : random.below(5))));
    for (let first = 0; first < 9; first++) {
      expect(lookUp(entries, first)).toBe(width === 0 ? SETTLED : COMPARED);
      expect([...heap.view(out, codes.length - first)]).toEqual(codes.slice(first).map((code) => entries[code]));
    }
    expect(lookUp(entries.slice(0, -1))).toBe(DECLINED);
    expect(lookUp(entries.with(codes.at(-1), UNSEEN))).toBe(DECLINED);
    expect(lookUp(entries.fill(2, 3))).toBe(SETTLED);
    expect(new Set(heap.view(out, codes.length))).toEqual(new Set([2]));
  });
});

/** How many times a filter unpacks a column's numbers or codes. */
async function unpackings(cursor, where) {
  const spies = ['cells', 'codedCells'].map((method) => vi.spyOn(PageWindow.prototype, method));
  await runFilter(cursor, { where });
  const count = spies[0].mock.calls.length + spies[1].mock.calls.length;
  for (const spy of spies) spy.mockRestore();
  return count;
}

function conditionsOn(name, values) {
  const near = () => random.pick(values) + BigInt(random.below(3) - 1);
  return [
    `${name} >= ${near()}`,
    `${name} != ${random.pick(values)}`,
    `${name} NOT BETWEEN ${near()} AND ${near()}.5`,
    `${name} IN (${times(2, near)}, ${2n ** 70n}, ${-(2n ** 70n)})`,
  ];
}

const withNulls = (values) => values.map((value, row) => (row > 1 && random() < 0.1 ? '' : value));

test.each(WIDTHS)('a column of %i bits with nulls is filtered, and unpacked only if wide', async (width) => {
  const half = 2n ** BigInt(width) / 2n;
  const values = times(300, () => (random.bits(64) % (2n * half || 1n)) - half);
  const input = csvOf({ id: times(300, (row) => row), value: withNulls(values) });
  const cursor = await cursorOver(input, { level: 'fast', pageSize: 1024 });
  for (const where of conditionsOn('value', values)) {
    await matchingRows(cursor, where, 37);
    // A constant has no frame.
    if (width > 0 && width <= NARROW) expect(await unpackings(cursor, where), where).toBe(0);
  }
});

const SCATTERED = times(16, () => random.bits(40) - 2n ** 39n);

test.each([
  ['steps of 1000, frames', () => 1000n * (random.bits(12) - 2000n) + 7n],
  ['dictionary, frames', () => random.pick(SCATTERED)],
])('so is one in %s', async (encoding, make) => {
  const values = times(4000, make);
  const cursor = await cursorOver(csvOf({ value: values, other: withNulls(times(4000, () => random.below(9))) }));
  const { streams } = cursor.file.contents(segmentsOf(cursor)[0]).layout;
  expect(streams[0].reader.describe()).toBe(encoding);
  for (const where of times(4, () => conditionsOn('value', values)).flat()) {
    await matchingRows(cursor, where, 501);
    expect(await unpackings(cursor, where), where).toBe(0);
  }
});

test.each([
  [5, []],
  [5, ['', '""', 'NA']],
  [40, ['']],
])('codes of %i words and %j are unpacked only until their entries are judged', async (count, others) => {
  const words = [...times(count, (word) => `word ${String.fromCharCode(65 + word)}`.replace('\\', '')), ...others];
  const lines = times(6000, (row) => `${row},${random.pick(words)}\n`);
  const cursor = await cursorOver(`id,word\n${lines.join('')}`, { level: 'fast', pageSize: 1024 });
  for (const where of ["word = 'word B'", "word NOT LIKE '%C'", "word IS NULL OR word > 'word C'", "word != 'x'"]) {
    expect((await matchingRows(cursor, where, 99)).length).toBeGreaterThan(0);
    expect(await unpackings(cursor, where), where).toBeLessThanOrEqual(2);
  }
});
