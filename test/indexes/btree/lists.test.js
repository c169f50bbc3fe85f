import { describe, expect, it } from 'vitest';
import { ByteWriter } from '../../../dist/bytes/writer.js';
import { DeltaCoding } from '../../../dist/indexes/btree/lists/deltas.js';
import { eliasFanoCoding } from '../../../dist/indexes/btree/lists/elias-fano.js';
import { findPatterns } from '../../../dist/indexes/btree/lists/patterns.js';
import { plainCoding } from '../../../dist/indexes/btree/lists/plain.js';
import { TwoWayReader, writeTwoWay } from '../../../dist/indexes/btree/lists/two-way.js';
import { seeded, times } from '../../support/random.js';

const FRAME = { base: 0, width: 6 };
/** Around the edges of each size of code, and of what a pattern may be. */
const STRIDES = [1, 100, 128, 200, 4000, 8100, 8190, 16_384, 20_000, 1_040_000, 2 ** 21, 2 ** 33];

function drawList(random) {
  const [strides, jitter] = [times(1 + random.below(3), () => random.pick(STRIDES)), random.pick([1, 3, 16, 2000])];
  let id = random.below(2 ** 34);
  return times(2 + random.below(random.pick([5, 120])), () => {
    id += random.pick(strides) + random.below(jitter);
    return id;
  });
}

const gapsOf = (ids) => Float64Array.from(ids.slice(1), (id, at) => id - ids[at] - 1);
const sizeOf = (coding, ids) => coding.size(ids, 0, ids.length);

function stored(coding, ids) {
  const out = new ByteWriter().byte(255);
  coding.write(out, ids, 0, ids.length);
  return { start: 1, end: out.length, bytes: out.byte(255).finish(), count: ids.length, first: ids[0] };
}

it('marks the first and last byte of a number, so that it reads from either end', () => {
  const values = [5, 128, 0, 2 ** 14, 127, 2 ** 52 + 1];
  const out = new ByteWriter();
  for (const value of values) writeTwoWay(out, value);
  expect([...out.finish().subarray(0, 7)]).toEqual([5, 0x81, 0x80, 0, 0x81, 0, 0x80]);
  const reader = new TwoWayReader(out.finish(), 0);
  expect(values.map(() => reader.next())).toEqual(values);
  expect(values.map(() => reader.previous()).reverse()).toEqual(values);
});

describe.each([
  ['plain ids', () => plainCoding(FRAME)],
  ['deltas', () => new DeltaCoding(FRAME)],
  ['deltas with patterns', (ids) => new DeltaCoding(FRAME, findPatterns(gapsOf(ids)))],
  ['Elias-Fano', () => eliasFanoCoding],
])('%s', (_, codingFor) => {
  it('take the size that they predict, and give the ids back', () => {
    const random = seeded(1);
    for (const ids of times(150, () => drawList(random))) {
      const [coding, found, backward] = [codingFor(ids), [ids[0]], []];
      const list = stored(coding, ids);
      expect(list.end - list.start).toBe(sizeOf(coding, ids));
      coding.read(list, found);
      expect(found).toEqual(ids);
      if (coding.readBackward?.(list, backward)) expect(backward.reverse()).toEqual(ids);
    }
  });

  it('never grow when any one id is deleted', () => {
    const random = seeded(2);
    for (const ids of times(400, () => drawList(random)).filter(({ length }) => length > 2)) {
      const coding = codingFor(ids);
      const largest = Math.max(...ids.map((_, at) => sizeOf(coding, ids.toSpliced(at, 1))));
      expect(largest, String(ids)).toBeLessThanOrEqual(sizeOf(coding, ids));
    }
  });
});

it('finds an id through the primer, in just one block', () => {
  const random = seeded(3);
  const coding = new DeltaCoding(FRAME);
  for (const ids of times(60, () => drawList(random))) {
    const [list, probes] = [stored(coding, ids), ids.flatMap((id) => [id - 1, id, id + 1])];
    expect(probes.filter((id) => coding.holds(list, id))).toEqual(probes.filter((id) => ids.includes(id)));
  }
  const ids = times(2000, (at) => 300 * at);
  const list = stored(coding, ids);
  const codes = list.end - 2 * 1999;
  list.bytes.fill(0, codes, codes + 31 * 64).fill(0, codes + 32 * 64, list.end);
  expect([ids[1000], ids[1000] + 1, ids[900]].map((id) => coding.holds(list, id))).toEqual([true, false, false]);
});

it.each([
  [[700, 3000], 1, 1],
  [[700], 12, 1],
  [[50_000], 1500, 2],
])('eliminates the pattern in gaps of %j that vary by %i', (strides, jitter, bytesEach) => {
  const random = seeded(4);
  const gaps = Float64Array.from(times(100, () => random.pick(strides) + random.below(jitter)));
  const patterns = findPatterns(gaps);
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(128 ** bytesEach);
  expect(Math.max(...gaps.map((gap) => patterns.codeOf(gap)))).toBeLessThan(128 ** bytesEach);
});
