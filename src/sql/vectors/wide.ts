// An integer beyond 64 bits, as bytes that sort as the integers do:
//
//   | 1 if it is negative, else 3 | number of digits: 8 hex digits | hex digits |
//
// A negative one has the complement of each hex digit.
const NEGATIVE = '\x01';
const POSITIVE = '\x03';
const LENGTH_DIGITS = 8;

function complement(digits: string): string {
  return digits.replace(/./g, (digit) => (15 - Number.parseInt(digit, 16)).toString(16));
}

export function encodeWide(value: bigint): string {
  const digits = (value < 0n ? -value : value).toString(16);
  const counted = digits.length.toString(16).padStart(LENGTH_DIGITS, '0') + digits;
  return value < 0n ? NEGATIVE + complement(counted) : POSITIVE + counted;
}

export function decodeWide(bytes: string): bigint {
  const digits = bytes.slice(1 + LENGTH_DIGITS);
  return bytes[0] === NEGATIVE ? -BigInt(`0x${complement(digits)}`) : BigInt(`0x${digits}`);
}
