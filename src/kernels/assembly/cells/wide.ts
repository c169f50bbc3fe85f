// Numbers that no form holds are kept as text, but still count as numbers when they follow JSON's grammar.
import { isPresent, spanLength, spanStart } from '../access';
import { quote, SPACE, spaced } from '../csv/dialect';
import { decimalToDouble, shortestDigits } from '../float-decimal';
import { MINUS, PLUS, ZERO } from './digits';

// The findings, as `columns/evidence.ts` numbers them.
const INTEGER = 1;
const DECIMAL = 2;
const FLOAT = 4;
export const TEXT = 8;
const LONG = 16;
const LONG_INTEGER = 32;
/** `columns/scan.ts` gives this one its number. */
const INFINITY = 64;

let digits: u64 = 0;
let significant = 0;

function skipDigits(from: usize, end: usize): usize {
  let at = from;
  for (; at < end && u32(load<u8>(at)) - ZERO < 10; at++) {
    digits = digits * 10 + u64(load<u8>(at) - ZERO);
    significant += i32(significant > 0 || load<u8>(at) !== ZERO);
  }
  return at;
}

/** Inf or Infinity, in any case and with any sign. */
export function isInfinity(start: usize, end: usize): bool {
  const word = start + usize(start < end && (load<u8>(start) === MINUS || load<u8>(start) === PLUS));
  const letters = load<u64>(word) | 0x2020202020202020;
  return end - word === 8
    ? letters === ((u64(0x7974696e) << 32) | 0x69666e69)
    : end - word === 3 && (letters & 0xffffff) === 0x666e69;
}

/** Writes 1e999 with the sign of the word at `start`. */
export function writeInfinity(start: usize, out: usize): usize {
  const digits = out + usize(load<u8>(start) === MINUS);
  store<u8>(out, MINUS);
  store<u64>(digits, 0x3939396531);
  return digits + 5;
}

/** The findings in the low byte, and the decimal places above it. */
function classify(start: usize, end: usize): i32 {
  digits = 0;
  significant = 0;
  const whole = start + usize(start < end && load<u8>(start) === MINUS);
  let at = skipDigits(whole, end);
  if (at === whole) return isInfinity(start, end) ? INFINITY : TEXT;
  if (at > whole + 1 && load<u8>(whole) === ZERO) return TEXT;
  const wholeDigits = significant;
  if (at === end) return significant > 15 ? INTEGER | LONG | LONG_INTEGER : INTEGER;
  let places = 0;
  if (load<u8>(at) === 46) {
    const fraction = at + 1;
    at = skipDigits(fraction, end);
    places = i32(at - fraction);
    if (places === 0) return TEXT;
  }
  if (at === end) {
    if (significant <= 15) return DECIMAL | (min(places, 0xffff) << 8);
    const value = significant <= 17 ? decimalToDouble(digits, -places) : 0;
    return value > 0 && shortestDigits(value) === digits ? FLOAT : DECIMAL | LONG | (min(places, 0xffff) << 8);
  }
  if ((load<u8>(at++) | 32) !== 101) return TEXT;
  const signed = at < end && (load<u8>(at) === MINUS || load<u8>(at) === PLUS);
  const exponent = at + usize(signed);
  digits = 0;
  const wellFormed = skipDigits(exponent, end) === end && exponent < end && end - exponent <= 3;
  // Codes such as 12E345 are not numbers, and neither is what a double cannot reach.
  const reachable =
    signed && load<u8>(at) === MINUS ? digits <= 323 && wholeDigits <= 308 : digits + u64(wholeDigits) <= 308;
  return wellFormed && reachable && (signed || places > 0 || end - exponent === 1) ? FLOAT : TEXT;
}

/** The findings for one field, which may still have its quotes. */
export function classifyWideField(span: usize): i32 {
  let start = spanStart(span, 0);
  let end = start + spanLength(span, 0);
  while (spaced && start < end && load<u8>(start) === SPACE) start++;
  while (spaced && start < end && load<u8>(end - 1) === SPACE) end--;
  const quoted = usize(end - start >= 2 && i32(load<u8>(start)) === quote && i32(load<u8>(end - 1)) === quote);
  return classify(start + quoted, end - quoted);
}

/** The union of the findings for the present rows, with the most decimal places. Stops at the first text. */
export function classifyWideNumbers(spans: usize, mask: usize, rows: i32): i32 {
  let findings = 0;
  let places = 0;
  for (let row = 0; row < rows && (findings & TEXT) === 0; row++) {
    if (!isPresent(mask, row)) continue;
    const found = classify(spanStart(spans, row), spanStart(spans, row) + spanLength(spans, row));
    findings |= found & 255;
    places = max(places, found >> 8);
  }
  return findings | (places << 8);
}
