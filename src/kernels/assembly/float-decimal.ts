// Exact conversions between doubles and decimals of the form digits × 10^exponent.
import { binaryExponentOfPower, MIN_POWER, powerOfTenBits } from './powers-of-ten';

const HIDDEN_BIT: u64 = 1 << 52;
const LOW_HALF: u64 = 0xffffffff;
const MAX_EXACT_POWER = 22;
const EXACT_POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** The high 64 bits of a 128-bit product. */
function productHigh(a: u64, b: u64): u64 {
  const inner = (a >> 32) * (b & LOW_HALF) + (((a & LOW_HALF) * (b & LOW_HALF)) >> 32);
  const cross = (a & LOW_HALF) * (b >> 32) + (inner & LOW_HALF);
  return (a >> 32) * (b >> 32) + (inner >> 32) + (cross >> 32);
}

/** The double nearest to digits × 10^exponent, with ties to even. */
export function decimalToDouble(digits: u64, exponent: i32): f64 {
  // Clinger: both operands are exact, so the one rounding is the right one.
  if (digits <= HIDDEN_BIT * 2 && exponent >= -MAX_EXACT_POWER && exponent <= MAX_EXACT_POWER) {
    const exact = <f64>(<i64>digits);
    const scale = load<f64>(EXACT_POWERS + abs(exponent) * 8);
    return exponent < 0 ? exact / scale : exact * scale;
  }
  if (digits === 0 || exponent < MIN_POWER) return 0;
  return exponent > 308 ? Infinity : roundProduct(digits, exponent);
}

/** Eisel-Lemire. Mushtak and Lemire proved that 128 bits of the power settle every 64-bit input. */
function roundProduct(digits: u64, exponent: i32): f64 {
  const power = powerOfTenBits(exponent);
  const zeros = clz(digits);
  const normal = digits << zeros;
  let high = inline.always(productHigh(normal, load<u64>(power)));
  let low = normal * load<u64>(power);
  if ((high & 0x1ff) === 0x1ff) {
    // These powers can divide the digits exactly, which only shows if they are rounded up.
    const roundUp = <u64>(exponent < 0 && exponent >= -27);
    const carry = productHigh(normal, load<u64>(power, 8) + roundUp);
    low += carry;
    high += <u64>(low < carry);
  }

  const topBit = high >> 63;
  let withRoundingBit = high >> (topBit + 9);
  let biased = binaryExponentOfPower(exponent) + 1086 + <i32>topBit - <i32>zeros;
  if (biased <= 0) {
    if (biased <= -63) return 0;
    withRoundingBit >>= <u64>(1 - biased);
    biased = 1;
  } else if (low <= 1 && exponent >= -4 && exponent <= 23) {
    const isTieAboveEven = (withRoundingBit & 3) === 1 && withRoundingBit << (topBit + 9) === high;
    withRoundingBit -= <u64>isTieAboveEven;
  }
  if (biased >= 0x7ff) return Infinity;
  // Adding lets the hidden bit, and any carry from rounding, raise the exponent.
  return reinterpret<f64>(((<u64>(biased - 1)) << 52) + ((withRoundingBit + 1) >> 1));
}

let lastExponent = 0;

/** The power of ten that goes with the last result of `shortestDigits`. */
export function shortestExponent(): i32 {
  return lastExponent;
}

/** The top 64 of the product's 192 bits, made odd if inexact, so that comparing with even numbers is exact. */
function scaleToOdd(powerHigh: u64, powerLow: u64, factor: u64): u64 {
  const carry = inline.always(productHigh(powerLow, factor));
  const middle = powerHigh * factor + carry;
  return (inline.always(productHigh(powerHigh, factor)) + <u64>(middle < carry)) | <u64>(middle > 1);
}

/** Multiplying by the inverse of 5^n and rotating n bits divides by 10^n, or else gives a large number. */
function dropZeros(digits: u64, zeros: i32, inverse: u64, largest: u64): u64 {
  const quotient = rotr<u64>(digits * inverse, <u64>zeros);
  if (quotient > largest) return digits;
  lastExponent += zeros;
  return quotient;
}

const INVERSE_5: u64 = 0xcccccccccccccccd;
const INVERSE_5_2: u64 = INVERSE_5 * INVERSE_5;
const INVERSE_5_4: u64 = INVERSE_5_2 * INVERSE_5_2;
const INVERSE_5_8: u64 = INVERSE_5_4 * INVERSE_5_4;

function withoutZeros(digits: u64, exponent: i32): u64 {
  lastExponent = exponent;
  let rest = inline.always(dropZeros(digits, 1, INVERSE_5, u64.MAX_VALUE / 10));
  if (rest === digits) return rest;
  rest = inline.always(dropZeros(rest, 8, INVERSE_5_8, u64.MAX_VALUE / 100000000));
  rest = inline.always(dropZeros(rest, 4, INVERSE_5_4, u64.MAX_VALUE / 10000));
  rest = inline.always(dropZeros(rest, 2, INVERSE_5_2, u64.MAX_VALUE / 100));
  return inline.always(dropZeros(rest, 1, INVERSE_5, u64.MAX_VALUE / 10));
}

/** The digits that JavaScript prints for a finite value above 0, without trailing zeros (Giulietti's Schubfach). */
export function shortestDigits(value: f64): u64 {
  const bits = reinterpret<u64>(value);
  const biased = <i32>(bits >> 52) & 0x7ff;
  const fraction = bits & (HIDDEN_BIT - 1);
  const significand = biased === 0 ? fraction : fraction | HIDDEN_BIT;
  const binary = max(biased, 1) - 1075;
  if (binary <= 0 && <i32>ctz(significand) >= -binary) return withoutZeros(significand >> <u64>-binary, 0);

  // Below a power of two the doubles lie twice as close. The scale leaves one to ten integers in the interval.
  const isLopsided = fraction === 0 && biased > 1;
  const decimal = (binary * 1262611 - (isLopsided ? 524031 : 0)) >> 22;
  const shift = <u64>(binary + binaryExponentOfPower(-decimal) + 1);
  const power = powerOfTenBits(-decimal);
  const high = load<u64>(power);
  const low = load<u64>(power, 8) + <u64>(decimal > 0 || decimal < -55);

  // The value, and the ends of the interval that reads back as it, in quarters of 10^decimal.
  const quarters = significand << 2;
  const isOpen = significand & 1;
  const lower = inline.always(scaleToOdd(high, low, (quarters - 2 + <u64>isLopsided) << shift)) + isOpen;
  const exact = inline.always(scaleToOdd(high, low, quarters << shift));
  const upper = inline.always(scaleToOdd(high, low, (quarters + 2) << shift)) - isOpen;

  const below = exact >> 2;
  if (below >= 10) {
    const tens = below / 10;
    const nextTenFits = tens * 40 + 40 <= upper;
    if (nextTenFits !== lower <= tens * 40) return withoutZeros(tens + <u64>nextTenFits, decimal + 1);
  }
  const aboveFits = below * 4 + 4 <= upper;
  if (aboveFits !== lower <= below * 4) return withoutZeros(below + <u64>aboveFits, decimal);
  return withoutZeros(below + <u64>(exact + (below & 1) > below * 4 + 2), decimal);
}
