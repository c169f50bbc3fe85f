// docs/format-codecs.md, "A coded column" and "Arithmetic".
import { decodeMixing } from '../../codecs/reference/integers.js';
import { len, RangeDecoder } from '../../codecs/reference/terms.js';
import { i64, times } from './notation.js';

function decodeArithmetic(bytes, count) {
  const [least, span] = [bytes.int(), bytes.int()];
  const frequencies = [];
  while (frequencies.length < 256) {
    frequencies.push(bytes.uint());
    if (frequencies.at(-1) === 0) frequencies.push(...times(bytes.u8(), () => 0));
  }
  const decoder = new RangeDecoder(bytes.rest());
  const width = Math.max(1, Math.ceil(len(span) / 8));
  const offset = () => times(width, () => decoder.symbol(frequencies)).reduceRight((a, b) => 256n * a + BigInt(b), 0n);
  return times(count, () => i64(least + offset()));
}

export function decodeColumn(section, present, related) {
  const id = section.u8();
  const count = present.filter(Boolean).length;
  if (count === 0) return present.map(() => 0n);
  const kept = related.map((column) => BigInt64Array.from(column.filter((_, row) => present[row])));
  const values = id === 0 ? decodeMixing(section.rest(), count, kept) : decodeArithmetic(section, count);
  let next = 0;
  return present.map((flag) => (flag ? values[next++] : 0n));
}
