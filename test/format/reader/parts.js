// docs/format-indexes.md, "Parts".
const NULL = '\xff\0';

export function integerOf(part) {
  const negative = part.charCodeAt(0) < 128;
  const digits = [...Buffer.from(part.slice(1, -1), 'latin1')].map((byte) => (negative ? 128 - byte : byte - 1));
  return digits.reduce((sum, digit) => 128n * sum + BigInt(digit), 0n) * (negative ? -1n : 1n);
}

export function valueIn(part) {
  if (part === NULL) return null;
  if (part[0] !== '\x02') return integerOf(part);
  const [plain, ...escaped] = part.slice(1, -1).replaceAll('\x01\x01', '\0').split('\x01\x02');
  return [plain, ...escaped].join('\x01');
}
