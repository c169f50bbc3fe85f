// docs/format-encodings.md, "Binned".
import { i64, times } from './notation.js';
import { Bits, BLOCK, blockCount, readFrame } from './packing.js';

const [STEPS, REPEATS] = [1, 2];

function buildStates(symbols, stateBits) {
  const size = 2 ** stateBits;
  const stride = ((size >> 1) + (size >> 3) + 3) | 1;
  const owners = new Array(size);
  for (const [item, symbol] of symbols.flatMap((each) => times(each.weight, () => each)).entries())
    owners[(item * stride) % size] = symbol;
  const lower = new Map();
  return owners.map((symbol) => {
    const r = symbol.weight + (lower.get(symbol) ?? 0);
    lower.set(symbol, r - symbol.weight + 1);
    const stepBits = stateBits - Math.floor(Math.log2(r));
    return { symbol, stepBits, next: (r << stepBits) - size };
  });
}

/** Returns a function from a section, and which of its page's rows are present, to their values. */
export function readBins(header) {
  const [mode, stateBits] = [header.u8(), header.u8()];
  let end = 0n;
  const symbols = header.list(() => {
    const bin = { low: end + header.int(), width: header.u8(), weight: header.uint() };
    end = bin.low + 2n ** BigInt(bin.width);
    return bin;
  });
  if (mode === REPEATS) symbols.push({ repeat: true, width: 0, weight: header.uint() });
  const states = buildStates(symbols, stateBits);

  function readBlock(bits, count, first) {
    const values = mode === STEPS ? [first] : [];
    let state = values.length < count ? Number(bits.read(stateBits)) : undefined;
    while (values.length < count) {
      const { symbol, stepBits, next } = states[state];
      const offset = bits.read(symbol.width);
      values.push(symbol.repeat ? values.at(-1) : i64(symbol.low + offset + (mode === STEPS ? values.at(-1) : 0n)));
      if (values.length < count) state = next + Number(bits.read(stepBits));
    }
    return values;
  }

  return (section, present) => {
    const lengths = readFrame(section, blockCount(present.length));
    const firsts = mode === STEPS ? readFrame(section, lengths.length) : [];
    const bits = new Bits(section.rest());
    return lengths.flatMap((length, block) => {
      const flags = present.slice(BLOCK * block, BLOCK * (block + 1));
      const start = bits.at;
      const values = readBlock(bits, flags.filter(Boolean).length, firsts[block]);
      if (bits.at - start !== Number(length)) throw new Error(`a block does not take its ${length} bits`);
      return flags.map((flag) => (flag ? values.shift() : 0n));
    });
  };
}
