// docs/format-encodings.md, "Text". Each entry reads a header, and returns a function from a page to its strings.
// `presence` is a function from a page to which of its rows are present.
import { Bytes, times } from './notation.js';
import { Bits, blockCount, readFrame } from './packing.js';

function readUnits(layout, presence, width, spell) {
  const [lengths, index] = [layout.declare(presence), layout.claim()];
  return (page) => {
    const section = page.section(index);
    // The blocks' totals serve only to skip ahead.
    readFrame(section, blockCount(page.rows));
    const units = new Bits(section.rest());
    return page.stream(lengths).map((length) => times(Number(length), () => spell(Number(units.read(width)))).join(''));
  };
}

function spellHole({ prefix, kind, width }, value) {
  const digits = BigInt.asUintN(64, value)
    .toString(kind === 0 ? 10 : 16)
    .padStart(width, '0');
  return prefix + (kind === 2 ? digits.toUpperCase() : digits);
}

/** In the order of their ids. */
export const TEXT_ENCODINGS = {
  plain: (layout, presence) => readUnits(layout, presence, 8, String.fromCharCode),

  dimension(layout, presence) {
    const { header, strings } = layout;
    const extents = header.list(() => ({ first: header.uint(), count: header.uint() }));
    const table = extents.flatMap(({ first, count }) => strings.slice(first, first + count));
    const codes = layout.declare(presence);
    return (page) => presence(page).map((flag, row) => (flag ? table[page.stream(codes)[row]] : ''));
  },

  tokens(layout, presence) {
    const { header } = layout;
    const [_strategy, heads, tails] = [header.u8(), header.blob(), new Bytes(header.blob())];
    const tokens = [];
    for (const byte of heads)
      tokens.push((tokens.at(-1) ?? '').slice(0, byte >> 4) + tails.take((byte & 15) + 1).toString('latin1'));
    return readUnits(layout, presence, Math.max(1, Math.ceil(Math.log2(tokens.length))), (unit) => tokens[unit]);
  },

  templates(layout, presence) {
    const { header } = layout;
    const patterns = header.list(() => ({
      holes: header.list(() => ({ prefix: header.string(), kind: header.u8(), width: header.u8() })),
      suffix: header.string(),
    }));
    const stream = layout.declare(presence);
    const numbers = (page) => page.stream(stream).map(Number);
    const holeStreams = times(Math.max(0, ...patterns.map(({ holes }) => holes.length)), (hole) =>
      layout.declare((page) => numbers(page).map((number) => patterns[number - 1]?.holes.length > hole)),
    );
    const isMisfit = (page) => numbers(page).map((number) => number === patterns.length + 1);
    const readMisfits = header.flag() ? readText(layout, isMisfit) : () => [];
    return (page) => {
      const misfits = readMisfits(page);
      return numbers(page).map((number, row) => {
        if (number === 0 || number > patterns.length) return misfits[row] ?? '';
        const { holes, suffix } = patterns[number - 1];
        return holes.map((hole, index) => spellHole(hole, page.stream(holeStreams[index])[row])).join('') + suffix;
      });
    };
  },

  overlap(layout, presence) {
    const column = layout.header.uint();
    const streams = times(2, () => layout.declare(presence));
    const readMiddles = readText(layout, presence);
    return (page) => {
      const [heads, tails] = streams.map((stream) => page.stream(stream).map(Number));
      const middles = readMiddles(page);
      return page.text(column).map((other, row) => {
        const start = heads[row] === 1 ? other : other.slice(0, Math.max(heads[row] - 1, 0));
        return start + middles[row] + other.slice(other.length - tails[row]);
      });
    };
  },
};

export function readText(layout, presence) {
  const [name, read] = Object.entries(TEXT_ENCODINGS)[layout.header.u8()];
  layout.used.add(name);
  return read(layout, presence);
}
