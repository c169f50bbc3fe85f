/** Puts strings (one character a byte) or byte arrays in the heap back to back, and returns their spans. */
export function storeStrings(arena, strings) {
  const buffers = strings.map((string) => Buffer.from(string, 'latin1'));
  let address = arena.copyIn(Buffer.concat(buffers));
  const spans = new Uint32Array(buffers.length * 2);
  buffers.forEach(({ length }, index) => {
    spans.set([address, length], index * 2);
    address += length;
  });
  return arena.copyIn(spans);
}

export function loadStrings({ heap }, spans, count) {
  return Array.from({ length: count }, (_, index) =>
    heap.view(heap.u32[spans / 4 + index * 2], heap.u32[spans / 4 + index * 2 + 1]).toString('latin1'),
  );
}

export function loadIntegers({ heap }, address, count) {
  return Array.from(heap.i64.subarray(address / 8, address / 8 + count));
}

/** `count` results of `make(random, index)`, where `random(n)` is a repeatable integer below n. */
export function generate(count, make) {
  let state = 1;
  const random = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  return Array.from({ length: count }, (_, index) => make(random, index));
}

export function randomText(random, alphabet, length) {
  return Array.from({ length }, () => alphabet[random(alphabet.length)]).join('');
}
