/** A seeded source of test data. Calling it gives a number from 0 up to 1. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  random.below = (limit) => Math.floor(random() * limit);
  random.pick = (choices) => choices[random.below(choices.length)];
  random.bits = (width) =>
    BigInt.asUintN(width, (BigInt(random.below(2 ** 32)) << 32n) | BigInt(random.below(2 ** 32)));
  random.string = (alphabet, length) => times(length, () => random.pick(alphabet)).join('');
  random.bytes = (length) => Buffer.alloc(length).map(() => random.below(256));
  /** Any bytes, as Latin-1, but for those that match `unwanted`. */
  random.noise = (unwanted) =>
    random
      .bytes(1 + random.below(40))
      .toString('latin1')
      .replace(unwanted, 'x');
  return random;
}

export function times(count, make) {
  return Array.from({ length: count }, (_, index) => make(index));
}

export const DIGITS = '0123456789';
export const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
