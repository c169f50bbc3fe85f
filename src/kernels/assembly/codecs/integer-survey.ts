// Quick measures of a column, from which the encoder plans how to model it.
import { at, hashPair, magnitude } from './magnitudes';
import { holdsKey, recallBytes, recallEntry, recallKey, remember } from './recall';

function tableBits(rows: i32): i32 {
  return max(magnitude(rows), 4);
}

export function surveyStateBytes(rows: i32): usize {
  return recallBytes(tableBits(rows));
}

/**
 * Guesses each value by recall under a kind of key, or as the previous value if `kind` is negative. Writes the errors,
 * and two i32 totals: the exact guesses, and the errors' magnitudes.
 */
export function surveyGuesses(
  values: usize,
  rows: i32,
  first: usize,
  second: usize,
  kind: i32,
  state: usize,
  errors: usize,
  totals: usize,
): void {
  const bits = tableBits(rows);
  if (kind >= 0) memory.fill(state, 0, recallBytes(bits));
  let hits = 0;
  let errorBits = 0;
  for (let row = 0; row < rows; row++) {
    const value = at(values, row);
    let guess = at(values, max(row - 1, 0));
    if (kind >= 0) {
      const key = inline.always(recallKey(kind, values, first, second, row));
      const entry = recallEntry(state, bits, key);
      guess = select<i64>(load<i64>(entry), guess, holdsKey(entry, key));
      remember(entry, key, value);
    }
    store<i64>(errors + (usize(row) << 3), value - guess);
    hits += i32(value === guess);
    errorBits += magnitude(value - guess) + i32(value < guess);
  }
  store<i32>(totals, hits);
  store<i32>(totals, errorBits, 4);
}

/** The total magnitude of the values' distances from `centre`. */
export function surveySpread(values: usize, rows: i32, centre: i64): i32 {
  let bits = 0;
  for (let row = 0; row < rows; row++) bits += magnitude(at(values, row) - centre) + i32(at(values, row) < centre);
  return bits;
}

/**
 * How many more values end in the same two bits as the last one that shared their other bits than chance would have.
 * Near zero, the low bits are noise. Values within `ignored` bits of `centre` are left out.
 */
export function surveyLowBitRepeats(values: usize, rows: i32, centre: i64, ignored: i32, state: usize): i32 {
  const bits = tableBits(rows);
  memory.fill(state, 0, recallBytes(bits));
  let excess = 0;
  for (let row = 0; row < rows; row++) {
    const residual = at(values, row) - centre;
    if (magnitude(residual) <= ignored) continue;
    const key = hashPair(residual >> 2, 0);
    const entry = recallEntry(state, bits, key);
    if (holdsKey(entry, key)) excess += load<i64>(entry) === residual ? 3 : -1;
    remember(entry, key, residual);
  }
  return excess / 3;
}
