// The Arrow types of the columns of a table that came as text.
import { isUtf8 } from 'node:buffer';
import { DATE_UNIT, type Field, FLOAT_UNIT, makeField, TIME_UNIT } from '../../arrow/field.js';
import { bufferOf, type Plain, plainOfStrings, stringsOfPlain } from '../../arrow/plain.js';
import type { Reading } from '../../columns/evidence.js';

const STRING = makeField('utf8');
const PRECISIONS = [18, 38];
/** A number that is not long has no more digits before its point. */
const SHORT_DIGITS = 16;
const MICROSECOND_SCALE = 6;
const NANOSECOND_YEARS = { first: '1678', end: '2262' };

/** Learns from a column's values, as text, what its type alone does not say. */
export class Survey {
  /** Some timestamp says its time zone. */
  zoned = false;
  readonly needsValues: boolean;
  private readonly reading: Reading;
  private digits = SHORT_DIGITS;
  private least = 0n;
  private greatest = 0n;
  private fitsNanoseconds = true;

  constructor(reading: Reading) {
    const { type, scale, long } = reading;
    this.reading = reading;
    this.needsValues =
      type === 'timestamp'
        ? scale > MICROSECOND_SCALE
        : type === 'bigint' || (type === 'decimal' && (long || scale + SHORT_DIGITS > PRECISIONS[1]));
    if (this.needsValues) this.digits = 1;
  }

  add(values: Plain): void {
    for (const value of stringsOfPlain(values)) {
      if (value === null) continue;
      if (this.reading.type === 'timestamp')
        this.fitsNanoseconds &&= value >= NANOSECOND_YEARS.first && value < NANOSECOND_YEARS.end;
      else this.digits = Math.max(this.digits, `${value}.`.indexOf('.') - Number(value[0] === '-'));
      if (this.reading.type !== 'bigint' || (value.length <= PRECISIONS[0] && value[0] !== '-')) continue;
      const integer = BigInt(value);
      if (integer < this.least) this.least = integer;
      if (integer > this.greatest) this.greatest = integer;
    }
  }

  /** What no type of Arrow holds exactly stays a string. */
  field(): Field {
    const { type, scale } = this.reading;
    const unit = scale > MICROSECOND_SCALE ? TIME_UNIT.nanosecond : TIME_UNIT.microsecond;
    if (type === 'text') return STRING;
    if (type === 'boolean') return makeField('bool');
    if (type === 'float') return makeField('float', { unit: FLOAT_UNIT.double });
    if (type === 'date') return makeField('date', { unit: DATE_UNIT.day });
    if (type === 'time') return makeField('time', { bits: 64, unit });
    if (type === 'timestamp')
      return this.fitsNanoseconds ? makeField('timestamp', { unit, zone: this.zoned ? 'UTC' : '' }) : STRING;
    if (type !== 'decimal' && this.least >= -(2n ** 63n) && this.greatest < 2n ** 63n)
      return makeField('int', { bits: 64, signed: 1 });
    if (type !== 'decimal' && this.least === 0n && this.greatest < 2n ** 64n) return makeField('int', { bits: 64 });
    const precision = PRECISIONS.find((most) => this.digits + scale <= most);
    return precision ? makeField('decimal', { bits: 128, precision, scale }) : STRING;
  }
}

/** Arrow's strings must be UTF-8, so other bytes become U+FFFD, as in JSON. */
export function asUtf8(plain: Plain): Plain {
  const { bytes, offsets, valid } = plain;
  let whole = isUtf8(bytes);
  for (let row = 0; whole && row < valid.length; row++)
    whole = offsets[row] === bytes.length || (bytes[offsets[row]] & 0xc0) !== 0x80;
  if (whole) return plain;
  const text = bufferOf(bytes);
  return plainOfStrings(
    Array.from(valid, (present, row) =>
      present ? Buffer.from(text.toString('utf8', offsets[row], offsets[row + 1])).toString('latin1') : null,
    ),
  );
}
