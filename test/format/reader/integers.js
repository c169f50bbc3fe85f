// docs/format-encodings.md, "Integers". Each entry reads a header, and returns a function from a page, and which
// of its rows are present, to their values.
import { readBins } from './binned.js';
import { decodeColumn } from './coded.js';
import { Bytes, i64, times } from './notation.js';
import { BLOCK, blockCount, readFrame, readMarks } from './packing.js';

const FLOAT32 = 255;

function round(double) {
  if (Number.isNaN(double)) return 0n;
  if (Math.abs(double) >= 2 ** 63) return double < 0 ? -(2n ** 63n) : 2n ** 63n - 1n;
  const nearest = Math.round(double);
  return BigInt(nearest - double === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest);
}

const readFactor = (header) => Number(`${header.int()}e${header.int()}`);
const bitsOf = (double) => new BigInt64Array(Float64Array.of(double).buffer)[0];
const undivide = (divisor, quotient, remainder) => quotient * (divisor > 1n ? divisor : 1n) + remainder;

function readTable({ header, used }) {
  const count = header.uint();
  let sectionCount = 0;
  const decode = readIntegers({ header, used, claim: () => sectionCount++ });
  const sections = times(sectionCount, () => header.blob());
  return decode({ rows: count, section: (index) => new Bytes(sections[index]) }, new Array(count).fill(true));
}

function readStream({ header }) {
  const stream = header.uint();
  return (page) => page.stream(stream);
}

function inSection(layout, decode) {
  const index = layout.claim();
  return (page, present) => {
    const section = page.section(index);
    const values = decode(section, present, page);
    section.end();
    return values;
  };
}

/** Applies `formula` to each present row of some children and streams. */
function combine(inputs, formula) {
  return (page, present) => {
    const vectors = inputs.map((input) => input(page, present));
    return present.map((flag, row) => (flag ? i64(formula(...vectors.map((vector) => vector[row]))) : 0n));
  };
}

const children = (layout, count) => times(count, () => readIntegers(layout));

/** In the order of their ids. */
export const INTEGER_ENCODINGS = {
  constant({ header }) {
    const value = header.int();
    return combine([], () => value);
  },

  frame: (layout) => inSection(layout, (section, present) => readFrame(section, present.length)),

  patched: (layout) =>
    inSection(layout, (section, present) => {
      const marks = readMarks(section);
      return readFrame(section, present.length).map((value, slot) => marks.get(slot) ?? value);
    }),

  sparse(layout) {
    const common = layout.header.int();
    return inSection(layout, (section, present) => {
      const marks = readMarks(section);
      return present.map((_, slot) => marks.get(slot) ?? common);
    });
  },

  runs: (layout) =>
    inSection(layout, (section, present) => {
      const marks = readMarks(section);
      const values = [];
      for (const slot of present.keys()) values.push(marks.get(slot) ?? values.at(-1));
      return values;
    }),

  trend: (layout) =>
    inSection(layout, (section, present) => {
      const [intercepts, slopes] = times(2, () => readFrame(section, blockCount(present.length)));
      return readFrame(section, present.length).map((residual, slot) => {
        const block = Math.floor(slot / BLOCK);
        return i64(intercepts[block] + (i64(slopes[block] * BigInt(slot % BLOCK)) >> 8n) + residual);
      });
    }),

  binned: (layout) => inSection(layout, readBins(layout.header)),

  dictionary(layout) {
    const table = readTable(layout);
    return combine(children(layout, 1), (index) => table[index]);
  },

  divided(layout) {
    const divisor = layout.header.int();
    return combine(children(layout, 2), (quotient, remainder) => undivide(divisor, quotient, remainder));
  },

  decimalFloat(layout) {
    const places = layout.header.u8();
    return combine(children(layout, 3), (digits, narrow, correction) => {
      if (places === FLOAT32) {
        const [single] = new Float32Array(Int32Array.of(Number(BigInt.asIntN(32, digits))).buffer);
        return bitsOf(Number.isNaN(single) ? 0 : single) + correction;
      }
      const double = Number(digits) / Number(`1e${places}`);
      return bitsOf(narrow === 0n ? double : Math.fround(double)) + correction;
    });
  },

  lookup(layout) {
    const stream = readStream(layout);
    const [keys, lengths, lists] = times(3, () => readTable(layout));
    const listOf = new Map(keys.map((key, index) => [key, lists.splice(0, Number(lengths[index]))]));
    return combine([stream, readIntegers(layout)], (key, rank) => listOf.get(key)[rank]);
  },

  sum(layout) {
    const terms = layout.header.list(() => ({ stream: readStream(layout), factor: readFactor(layout.header) }));
    const term = (factor, x) => (Number.isInteger(factor) ? round(factor) * x : round(factor * Number(x)));
    return combine([readIntegers(layout), ...terms.map(({ stream }) => stream)], (residual, ...xs) =>
      xs.reduce((sum, x, index) => sum + term(terms[index].factor, x), residual),
    );
  },

  product(layout) {
    const streams = times(2, () => readStream(layout));
    const [divides, factor] = [layout.header.flag(), readFactor(layout.header)];
    return combine([...streams, readIntegers(layout)], (x, y, residual) => {
      if (!divides) return residual + round(factor * Number(x) * Number(y));
      return y === 0n ? residual : residual + round((factor * Number(x)) / Number(y));
    });
  },

  multiple: (layout) => combine([readStream(layout), ...children(layout, 2)], undivide),

  entropy(layout) {
    const streams = layout.header.list(() => readStream(layout));
    return inSection(layout, (section, present, page) => {
      const related = streams.map((stream) => stream(page));
      return decodeColumn(section, present, related);
    });
  },
};

export function readIntegers(layout) {
  const [name, read] = Object.entries(INTEGER_ENCODINGS)[layout.header.u8()];
  layout.used.add(name);
  return read(layout);
}
