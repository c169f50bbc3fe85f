// Parsers here are lenient: a cell takes a form only if printing its value gives its bytes back.
import { decimalToDouble, shortestDigits, shortestExponent } from '../float-decimal';
import { digitCount, MINUS, PLUS, powerOfTen, writeDigits, writeFraction, ZERO } from './digits';
import { Form, parsed, SIGN_IN_AFFIX, SIGN_PLUS } from './form';

const MAX_PLACES = 31;

function writeSign(form: Form, negative: bool, out: usize): usize {
  store<u8>(out, negative ? MINUS : PLUS);
  return out + usize((i32(negative) & i32(form.style !== SIGN_IN_AFFIX)) | i32(form.style === SIGN_PLUS));
}

function writeGrouped(whole: u64, digits: i32, form: Form, out: usize): usize {
  if (digits <= 3) return writeDigits(whole, digits, out);
  const at = writeGrouped(whole / 1000, digits - 3, form, out);
  store<u32>(at, form.group);
  return writeDigits(whole % 1000, 3, at + usize(form.mark));
}

export function printNumber(form: Form, value: i64, scale: i32, out: usize): usize {
  const magnitude = u64(abs(value));
  const whole = scale === 0 ? magnitude : scale > 19 ? 0 : magnitude / powerOfTen(scale);
  const digits = max(inline.always(digitCount(whole)), i32(form.minDigits));
  let at = inline.always(writeSign(form, value < 0, out));
  if (form.mark !== 0) at = writeGrouped(whole, digits, form, at);
  else at = inline.always(writeDigits(whole, digits, at));
  const minPlaces = i32(form.minPlaces);
  const point = form.point;
  if (scale === 0 && minPlaces === 0) return at;
  const fraction = magnitude - whole * powerOfTen(min(scale, 19));
  return inline.always(writeFraction(fraction, scale, minPlaces, point, at));
}

/** Reads a sign, digits, separators and a point into `parsed`. Returns where they stop, or 0 with no digit. */
export function parseNumber(form: Form, grouped: bool, start: usize, end: usize): usize {
  const first = load<u8>(start);
  let at = start + usize(i32(first === MINUS) | i32(first === PLUS));
  let magnitude: u64 = 0;
  let digits = 0;
  let wholeDigits = -1;
  for (; at < end; at++) {
    const byte = i32(load<u8>(at));
    if (u32(byte - ZERO) < 10) {
      magnitude = magnitude * 10 + u64(byte - ZERO);
      digits++;
    } else if (byte === i32(form.point) && wholeDigits < 0) wholeDigits = digits;
    else if (!grouped) break;
  }
  const negative = first === MINUS || form.style === SIGN_IN_AFFIX;
  parsed.value = negative ? -i64(magnitude) : i64(magnitude);
  parsed.places = wholeDigits < 0 ? 0 : digits - wholeDigits;
  // A magnitude that wrapped prints differently; one past i64 whose sign is in an affix would not.
  const fits = i64(magnitude) >= 0 || (negative && magnitude === u64(i64.MIN_VALUE));
  return digits > 0 && fits && parsed.places <= MAX_PLACES ? at : 0;
}

function writeZeros(count: i32, out: usize): usize {
  for (let i = 0; i < count; i++) store<u8>(out + usize(i), ZERO);
  return out + usize(max(count, 0));
}

export function printFloat(form: Form, bits: i64, out: usize): usize {
  const magnitude = abs(reinterpret<f64>(bits));
  if (!isFinite(magnitude)) unreachable();
  const digits = magnitude === 0 ? 0 : shortestDigits(magnitude);
  const exponent = magnitude === 0 ? 0 : shortestExponent();
  const count = max(digitCount(digits), 1);
  const leading = exponent + count - 1;
  const positional = leading >= i32(form.low) && leading < i32(form.high);
  const places = positional ? max(-exponent, 0) : count - 1;
  const whole = places > 19 ? 0 : digits / powerOfTen(places);
  let at = writeDigits(whole, max(count - places, 1), writeSign(form, bits < 0, out));
  if (positional) at = writeZeros(exponent, at);
  // Python writes 1.0 but 1e+16, so only the upper-case styles keep their padding beside an exponent.
  const minPlaces = positional || form.low >= form.high || form.mark < 97 ? i32(form.minPlaces) : 0;
  at = writeFraction(digits - whole * powerOfTen(min(places, 19)), places, minPlaces, form.point, at);
  if (positional) return at;
  store<u8>(at++, form.mark);
  if (leading < 0 || form.flag) store<u8>(at++, leading < 0 ? MINUS : PLUS);
  return writeDigits(abs(leading), max(digitCount(abs(leading)), i32(form.minDigits)), at);
}

export function parseFloatBits(form: Form, start: usize, end: usize): bool {
  let at = parseNumber(form, false, start, end);
  if (at === 0) return false;
  let exponent = 0;
  if (at < end) {
    if (load<u8>(at++) !== form.mark || end - at > 5) return false;
    const negative = load<u8>(at) === MINUS;
    if (negative || load<u8>(at) === PLUS) at++;
    for (; at < end; at++) exponent = exponent * 10 + (i32(load<u8>(at)) & 15);
    if (negative) exponent = -exponent;
  }
  const magnitude = decimalToDouble(u64(abs(parsed.value)), exponent - parsed.places);
  parsed.value = reinterpret<i64>(load<u8>(start) === MINUS ? -magnitude : magnitude);
  parsed.places = 0;
  return isFinite(magnitude);
}
