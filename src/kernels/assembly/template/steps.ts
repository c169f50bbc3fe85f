// A template set in memory is an array of u32, which the host lays out:
//
//   pattern count
//   the address of each pattern's first step
//   steps: literal address, literal length, slot kind, slot width
//
// A step is a literal and the slot after it. The last step of a pattern has the kind END.

export const STEP_BYTES = 16;

export const DECIMAL = 0;
const LOWER_HEX = 1;
export const END = 3;

export function patternCount(set: usize): u32 {
  return load<u32>(set);
}

/** Patterns are numbered from 1. */
export function firstStep(set: usize, pattern: u32): usize {
  return load<usize>(set + pattern * 4);
}

export function literalOf(step: usize): usize {
  return load<usize>(step);
}

export function literalLength(step: usize): i32 {
  return load<i32>(step, 4);
}

export function slotKind(step: usize): i32 {
  return load<i32>(step, 8);
}

export function slotWidth(step: usize): i32 {
  return load<i32>(step, 12);
}

/** The character that stands for ten in a hex slot. */
export function letterForTen(step: usize): u32 {
  return slotKind(step) === LOWER_HEX ? 0x61 : 0x41;
}
