/** A seeded source of integers below `limit`, which is at most 2^32. */
export function randomSource(seed) {
  let state = BigInt(seed);
  return (limit) => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(((state >> 32n) * BigInt(limit)) >> 32n);
  };
}

export function series(count, valueAt) {
  return BigInt64Array.from({ length: count }, (_, row) => BigInt(valueAt(row)));
}

export function loadColumn(arena, { values, mask, contexts = [] }) {
  return {
    values: arena.copyIn(values),
    count: values.length,
    mask: mask ? arena.copyIn(mask) : 0,
    contexts: contexts.map((context) => arena.copyIn(context)),
  };
}

/** Decodes into memory that holds rubbish, as a fresh allocation may. */
export function decodeColumn(arena, decode, bytes, column) {
  const values = arena.copyIn(new Uint8Array(column.count * 8).fill(0xa5));
  decode(arena, arena.copyIn(bytes), bytes.length, { ...column, values });
  return arena.heap.i64.slice(values / 8, values / 8 + column.count);
}

/** Kinds of column, each with the bits a value that the best codec must stay within. */
export function columnKinds(count) {
  const random = randomSource(1);
  const walk = (start, step) => {
    let value = start;
    return series(count, () => (value = step(value)));
  };
  const keys = series(count, () => random(300));
  const otherKeys = series(count, () => random(6));
  const scales = series(count, () => 2 ** random(20));
  const lookup = Array.from({ length: 2000 }, () => random(1e6));
  const masked = series(count, () => random(4));
  return {
    constant: { bits: 0.01, values: series(count, () => -77) },
    'nearly constant': { bits: 0.03, values: series(count, () => (random(1000) === 0 ? 9 : 5)) },
    'skewed codes': { bits: 2.05, values: series(count, () => Math.clz32(random(2 ** 32))) },
    'many codes': { bits: 11.3, values: series(count, () => random(2000)) },
    runs: { bits: 0.45, values: walk(0, (value) => (random(50) === 0 ? random(1000) : value)) },
    'a constant stride': { bits: 0.02, values: series(count, (row) => 1e12 + 3600 * row) },
    'a smooth series': { bits: 4.1, values: walk(1e9, (value) => value + random(15) - 7) },
    'a repeating sequence': { bits: 0.2, values: series(count, (row) => lookup[row % 97]) },
    'a function of one column': { bits: 0.6, values: series(count, (row) => lookup[keys[row]]), contexts: [keys] },
    'a function of two columns': {
      bits: 1.5,
      values: series(count, (row) => lookup[keys[row] * 6n + otherKeys[row]] % 256),
      contexts: [keys, otherKeys],
    },
    'residuals scaled by another column': {
      bits: 10.9,
      values: series(count, (row) => random(2 * Number(scales[row])) - Number(scales[row])),
      contexts: [scales],
    },
    noise: { bits: 64.2, values: series(count, () => (BigInt(random(2 ** 32)) << 32n) + BigInt(random(2 ** 32))) },
    'mostly absent': {
      bits: 0.55,
      values: masked.map((value) => (value ? 0n : BigInt(random(4)))),
      mask: Uint8Array.from(masked, (value) => (value ? 0 : 1)),
    },
  };
}
