import { describe, expect, test } from 'vitest';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { assertSameItems } from '../support/agreement.js';
import { seeded, times } from '../support/random.js';

const arena = new Arena(new Heap());
const { heap, kernels } = arena;
const [input, section, output, scratch] = times(4, () => arena.allocate(64 * 1024));
const [MIN, MAX] = [-(2n ** 63n), 2n ** 63n - 1n];

function load(values) {
  heap.i64.set(values.map(BigInt), input / 8);
  return input;
}

const decoded = (count) => [...heap.i64.subarray(output / 8, output / 8 + count)];
const littleEndian = (bytes) => bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);

/** Writes a frame, and reads its bytes with no kernel. */
function frameOf(values) {
  const bytes = heap.view(section, kernels.writeFrame(load(values), values.length, section) - section);
  const baseLength = bytes.findIndex((byte) => byte < 128) + 1;
  const zigzag = bytes.subarray(0, baseLength).reduceRight((sum, byte) => 128 * sum + (byte & 127), 0);
  const width = bytes[baseLength];
  const packed = littleEndian(bytes.subarray(baseLength + 1));
  const offsets = values.map((_, at) => BigInt.asUintN(width, packed >> BigInt(at * width)));
  return { base: zigzag / 2, width, offsets: offsets.map((offset) => offset.toString(2).padStart(width, '0')) };
}

describe("the paper's frame of reference", () => {
  test('33 to 37 take 3 bits', () => {
    expect(frameOf([33, 34, 35, 36, 37])).toEqual({ base: 33, width: 3, offsets: ['000', '001', '010', '011', '100'] });
  });

  test('(511,1001), (517,1007), (514,1031) become (000,00000), (110,00110), (011,11110)', () => {
    expect(frameOf([511, 517, 514])).toEqual({ base: 511, width: 3, offsets: ['000', '110', '011'] });
    expect(frameOf([1001, 1007, 1031])).toEqual({ base: 1001, width: 5, offsets: ['00000', '00110', '11110'] });
  });

  test('equal values take no bits, and the whole range of 64-bit integers takes 64', () => {
    expect([frameOf([7, 7, 7]).width, frameOf([MIN, MAX]).width]).toEqual([0, 64]);
  });
});

test('every width from 0 to 64 packs lowest bit first, and unpacks from any start', () => {
  const random = seeded(1);
  for (let width = 0; width <= 64; width++) {
    for (const count of [0, 1, 7, 16, 127, 128, 129, 256, 257 + random.below(200)]) {
      const base = BigInt.asIntN(64, random.bits(64));
      const offsets = times(count, () => (random() < 0.1 ? 2n ** BigInt(width) - 1n : random.bits(width)));
      const values = offsets.map((offset) => BigInt.asIntN(64, base + offset));
      heap.u8.fill(0xff, section, section + 4096);
      const length = kernels.packBits(load(values), count, base, width, section) - section;
      expect(length).toBe(Math.ceil((count * width) / 8));
      const model = offsets.reduceRight((sum, offset) => (sum << BigInt(width)) | offset, 0n);
      expect(littleEndian(heap.view(section, length)), `${count} values of ${width} bits`).toBe(model);
      heap.u8.fill(0xff, section + length, section + length + 64);
      for (const first of times(Math.min(count, 10), (at) => (at < 9 ? at : random.below(count)))) {
        const taken = first === 0 ? count : random.below(count - first + 1);
        kernels.unpackBits(section, first, taken, base, width, output);
        assertSameItems(decoded(taken), values.slice(first, first + taken), `${width} bits from ${first}`);
      }
    }
  }
});

const SHAPES = {
  constant: () => 5n,
  'a line': (row) => 1000n + 7n * BigInt(row),
  'a falling line with noise': (row, random) => -999n * BigInt(row) + random.bits(3),
  runs: (row) => BigInt((row >> 4) % 5),
  outliers: (_, random) => (random() < 0.05 ? random.bits(50) : random.bits(3)),
  extremes: (_, random) => random.pick([MIN, MAX, 0n, -1n, 5n]),
};

const CODERS = {
  frames: {
    write: (count) => kernels.writeFrame(input, count, section),
    read: (_, from, to) => kernels.readFrame(section, from, to - from, output),
  },
  patches: {
    write: (count) => kernels.writePatched(input, count, 0n, 7n, scratch, section),
    read: (count, from, to) => kernels.readPatched(section, count, from, to, 0, output),
  },
  'sparse marks': {
    write: (count) => kernels.writePatched(input, count, 5n, 5n, scratch, section),
    read: (count, from, to) => kernels.readPatched(section, count, from, to, load([5n]), output),
  },
  runs: {
    write: (count) => kernels.writeRuns(input, count, scratch, section),
    read: (count, from, to) => kernels.readRuns(section, count, from, to, output),
  },
  trends: {
    write: (count) => kernels.writeTrend(input, count, scratch, section),
    read: (count, from, to) => kernels.readTrend(section, count, from, to, output),
  },
};

test.each(Object.keys(CODERS))('%s give back any range of any values', (name) => {
  const random = seeded(2);
  for (const [shape, make] of Object.entries(SHAPES)) {
    for (const count of [1, 2, 128, 129, 700]) {
      const values = times(count, (row) => make(row, random));
      load(values);
      CODERS[name].write(count);
      for (let trial = 0; trial < 12; trial++) {
        const from = trial === 0 ? 0 : random.below(count);
        const to = trial === 0 ? count : from + 1 + (trial % 2) * random.below(count - from);
        CODERS[name].read(count, from, to);
        assertSameItems(decoded(to - from), values.slice(from, to), `${shape} from ${from} of ${count}`);
      }
    }
  }
});

test.each([
  ['trends', 'a line', 24],
  ['runs', 'runs', 90],
  ['sparse marks', 'constant', 1],
])('%s take few bytes for %s', (name, shape, bytes) => {
  load(times(700, SHAPES[shape]));
  expect(CODERS[name].write(700) - section).toBeLessThanOrEqual(bytes);
});
