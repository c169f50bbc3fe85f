/**
 * Every combination of a number below each size, in reflected Gray order: the last place goes forward and backward in
 * turn, and so on up, so that neighbours differ in one place. The array is reused.
 */
export function* grayOrder(sizes: readonly number[]): Generator<readonly number[]> {
  const [digits, steps] = [sizes.map(() => 0), sizes.map(() => 1)];
  for (let place = 0; place >= 0; ) {
    yield digits;
    for (place = sizes.length - 1; place >= 0; place--) {
      const next = digits[place] + steps[place];
      if (next >= 0 && next < sizes[place]) {
        digits[place] = next;
        break;
      }
      steps[place] = -steps[place];
    }
  }
}
